//! Who is behind a budget's spend.

use std::ops::RangeInclusive;

use super::cover::Cover;
use super::usage::Usage;
use crate::billing::{Amount, Filter, Measure, top};

#[derive(Clone, Debug, PartialEq)]
pub struct Spender {
    pub organization: String,
    /// Empty for usage that belongs to none.
    pub repository: String,
    pub sku: String,
    pub gross: Amount,
}

/// The `limit` largest by gross spend in `slots`. Public repositories that run for free spend no budget.
pub fn spenders(
    usage: &Usage,
    filter: &Filter,
    cover: &Cover,
    slots: RangeInclusive<usize>,
    limit: usize,
) -> Vec<Spender> {
    let calendar = usage.calendar();
    let wanted = slots.clone().fold(0u64, |bits, slot| bits | 1 << slot);
    let lines = usage.ledger.lines(filter).filter(|line| {
        calendar.slots_with_rows(line) & wanted != 0
            && cover.has(line.sku)
            && !line.is_credit()
            && !usage.is_public(line)
    });
    let amounts = lines.map(|line| {
        let days = calendar
            .dated(&line, Measure::Gross)
            .filter(|(slot, _)| slots.contains(slot));
        (
            (line.organization, line.repository, line.sku.id.as_str()),
            days.map(|(_, gross)| gross).sum(),
        )
    });
    let spender =
        |((organization, repository, sku), gross): ((&str, &str, &str), Amount)| Spender {
            organization: organization.to_owned(),
            repository: repository.to_owned(),
            sku: sku.to_owned(),
            gross,
        };
    top::largest(amounts, limit)
        .into_iter()
        .filter(|(_, gross)| *gross > Amount::ZERO)
        .map(spender)
        .collect()
}
