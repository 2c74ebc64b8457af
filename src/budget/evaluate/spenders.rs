//! Who is behind a budget's spend.

use crate::billing::{Amount, DaySet, Days, Filter, Measure, top};
use crate::budget::definition::ProductSelector;
use crate::budget::usage::Usage;

#[derive(Clone, Debug, PartialEq)]
pub struct Spender {
    pub organization: String,
    /// Empty for usage that belongs to none.
    pub repository: String,
    pub sku: String,
    pub gross: Amount,
}

/// The `limit` largest by gross spend on `days`. Public repositories that run for free spend no
/// budget.
pub fn spenders(
    usage: &Usage,
    filter: &Filter,
    selector: &ProductSelector,
    days: Days,
    limit: usize,
) -> Vec<Spender> {
    let calendar = usage.calendar();
    let wanted = DaySet::from(days);
    let lines = usage.ledger.lines(filter).filter(|line| {
        calendar.days_with_rows(line).overlaps(wanted)
            && selector.has(line.sku)
            && !line.is_refund()
            && !usage.is_public(line)
    });
    let amounts = lines.map(|line| {
        let dated = calendar.dated(&line, Measure::Gross);
        let gross = dated.filter_map(|(day, gross)| days.contains(day).then_some(gross));
        let key = (line.organization, line.repository, line.sku.id.as_str());
        (key, gross.sum())
    });
    top::largest(amounts, limit)
        .into_iter()
        .filter(|(_, gross)| *gross > Amount::ZERO)
        .map(|((organization, repository, sku), gross)| Spender {
            organization: organization.to_owned(),
            repository: repository.to_owned(),
            sku: sku.to_owned(),
            gross,
        })
        .collect()
}

/// Until the guard is dropped, the debug log counts the time as spent on saying who spends. The
/// `enterprise` benchmark reads it from there.
pub fn time_spenders() -> tracing::span::EnteredSpan {
    tracing::debug_span!("spenders").entered()
}
