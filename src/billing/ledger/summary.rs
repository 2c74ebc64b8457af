//! What GitHub's summary adds to the usage rows: the ids of new SKUs, and usage that it alone reports.

use std::collections::{BTreeMap, BTreeSet};

use super::center::CenterUsage;
use crate::billing::amount::{Amount, Amounts};
use crate::billing::sku::Sku;

#[derive(Clone, Debug, PartialEq)]
pub struct SummaryRow {
    pub sku: Sku,
    pub price: Option<Amount>,
    /// Empty but in the AI breakdowns.
    pub model: String,
    pub amounts: Amounts,
}

#[derive(Default)]
struct Seen {
    prices: BTreeSet<Amount>,
    gross: Amount,
}

/// Gives each spelling in the rows its final SKU. One that no table knows takes the id of the one
/// summary row with the same product, unit and price, and otherwise stays as it is.
pub fn identify<'a>(
    centers: impl Iterator<Item = &'a CenterUsage>,
    summary: &[SummaryRow],
) -> BTreeMap<Sku, Sku> {
    let mut seen: BTreeMap<&Sku, Seen> = BTreeMap::new();
    for spelling in centers.flat_map(|center| &center.spellings) {
        let entry = seen.entry(&spelling.sku).or_default();
        entry.prices.extend(&spelling.prices);
        entry.gross += spelling.gross;
    }
    let candidates: Vec<_> = seen
        .iter()
        .map(|(sku, seen)| (*sku, seen.gross, candidate(sku, seen, summary)))
        .collect();
    let mut claimed: BTreeMap<&str, Amount> = BTreeMap::new();
    for (sku, gross, candidate) in &candidates {
        *claimed.entry(&candidate.unwrap_or(sku).id).or_default() += *gross;
    }
    let settle = |sku: &Sku, gross: Amount, candidate: &Sku| {
        // A summary that lags may lack the new SKU and have an old one at the same price. So a row that other
        // spellings claim too is only taken if its total is nearer with this spelling than without.
        let all = claimed
            .get(candidate.id.as_str())
            .copied()
            .unwrap_or_default();
        let reported: Amount = summary
            .iter()
            .filter(|r| r.sku.id == candidate.id)
            .map(|r| r.amounts.gross)
            .sum();
        let fits = all == gross
            || sku.id == candidate.id
            || (reported - all).abs() < (reported - (all - gross)).abs();
        fits.then(|| Sku {
            identified: true,
            ..candidate.clone()
        })
    };
    candidates
        .iter()
        .map(|(sku, gross, candidate)| {
            let settled = candidate.and_then(|candidate| settle(sku, *gross, candidate));
            ((*sku).clone(), settled.unwrap_or_else(|| (*sku).clone()))
        })
        .collect()
}

fn candidate<'a>(sku: &Sku, seen: &Seen, summary: &'a [SummaryRow]) -> Option<&'a Sku> {
    if sku.identified {
        return None;
    }
    let alike = || {
        summary
            .iter()
            .filter(|row| row.sku.product == sku.product && row.sku.unit == sku.unit)
    };
    if let Some(row) = alike().find(|row| row.sku.id == sku.id) {
        return Some(&row.sku);
    }
    let mut priced =
        alike().filter(|row| row.price.is_some_and(|price| seen.prices.contains(&price)));
    let first = priced.next()?;
    priced
        .all(|row| row.sku.id == first.sku.id)
        .then_some(&first.sku)
}

/// What the summary holds beyond `counted`. Where a spelling is still unidentified, the SKUs of its product
/// and unit cannot be told apart, and their remainder is one row named `other`.
pub fn remainder<'a>(
    summary: &[SummaryRow],
    counted: impl Iterator<Item = (&'a Sku, Amounts)>,
) -> Vec<SummaryRow> {
    let mut ours: BTreeMap<&Sku, Amounts> = BTreeMap::new();
    counted.for_each(|(sku, amounts)| *ours.entry(sku).or_default() += amounts);
    let key = |sku: &Sku| {
        let blurred = ours
            .keys()
            .any(|s| !s.identified && s.product == sku.product && s.unit == sku.unit);
        Sku::new(
            &sku.product,
            if blurred { "other" } else { &sku.id },
            &sku.unit,
        )
    };
    let mut left: BTreeMap<Sku, Amounts> = BTreeMap::new();
    summary
        .iter()
        .for_each(|row| *left.entry(key(&row.sku)).or_default() += row.amounts);
    for (sku, amounts) in &ours {
        left.entry(key(sku))
            .and_modify(|total| *total = *total - *amounts);
    }
    // Less than this is rounding, and less than nothing is a summary that lags, unless none of it was counted.
    let counted: BTreeSet<Sku> = ours.keys().map(|sku| key(sku)).collect();
    left.into_iter()
        .filter(|(sku, amounts)| {
            amounts.gross > Amount::ROUNDING
                || amounts.quantity > Amount::CENT
                || !(counted.contains(sku) || *amounts == Amounts::default())
        })
        .map(|(sku, amounts)| SummaryRow {
            sku,
            price: None,
            model: String::new(),
            amounts,
        })
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::billing::testing::{amounts, center_usage, row};

    fn ids(usage: &[(&'static str, f64)], summary: &[(&str, f64)]) -> Vec<String> {
        let rows: Vec<_> = usage
            .iter()
            .map(|(name, quantity)| row("2026-09-01", name, *quantity, 0.0))
            .collect();
        let summary = summary.iter().map(|(id, quantity)| SummaryRow {
            sku: Sku::new("Actions", id, "minutes"),
            price: rows[0].price,
            model: String::new(),
            amounts: amounts(*quantity, 0.0),
        });
        identify(
            [&center_usage(&rows)].into_iter(),
            &summary.collect::<Vec<_>>(),
        )
        .into_values()
        .map(|sku| sku.id)
        .collect()
    }

    #[test]
    fn one_row_at_the_same_price_gives_its_id() {
        assert_eq!(
            ids(&[("Actions Quantum", 5.0)], &[("actions_qpu", 5.0)]),
            ["actions_qpu"]
        );
        assert_eq!(
            ids(
                &[("Actions Quantum", 5.0)],
                &[("actions_a", 5.0), ("actions_b", 1.0)]
            ),
            ["actions_quantum"]
        );
    }

    #[test]
    fn a_lagging_summary_does_not_lend_an_old_id_to_a_new_sku() {
        let usage = [("Actions Linux", 100.0), ("Actions Quantum", 50.0)];
        assert_eq!(
            ids(&usage, &[("actions_linux", 100.0)]),
            ["actions_linux", "actions_quantum"]
        );
        assert_eq!(
            ids(&usage, &[("actions_linux", 150.0)]),
            ["actions_linux", "actions_linux"]
        );
    }
}
