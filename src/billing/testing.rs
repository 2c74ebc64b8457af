//! Small ledgers for the tests of this module. Everything costs a cent a unit.

use std::sync::Arc;

use jiff::civil::Date;

use super::amount::{Amount, Amounts};
use super::ledger::{Ledger, LedgerBuilder, Row};
use super::month::{Month, Part};
use super::period::{Period, end_of_day, midnight};
use super::reach::Watch;
use super::usage::{PublicRepositories, Usage};

pub fn amounts(quantity: f64, free: f64) -> Amounts {
    let [quantity, gross, discount] = [quantity, quantity / 100.0, free / 100.0].map(|n| Amount::new(n).unwrap());
    Amounts { quantity, gross, discount, net: gross - discount }
}

pub fn row(date: &str, sku: &'static str, minutes: f64, free: f64) -> Row<'static> {
    Row {
        date: date.parse().unwrap(),
        product: "actions",
        sku,
        unit: "Minutes",
        price: Some(Amount::CENT),
        amounts: amounts(minutes, free),
        organization: "north",
        repository: "api",
        ..Row::default()
    }
}

/// A row for each day of August and September 2026, from its date and its day of the month.
pub fn daily(row: impl Fn(&str, f64) -> Row<'static>) -> Vec<Row<'static>> {
    let days = (1..=31).map(|day| (8, day)).chain((1..=30).map(|day| (9, day)));
    days.map(|(month, day)| row(&format!("2026-{month:02}-{day:02}"), f64::from(day))).collect()
}

pub fn ledger(rows: &[Row<'_>]) -> Ledger {
    let watch = Watch::default();
    let mut builder = LedgerBuilder::new(&watch);
    rows.iter().for_each(|row| builder.add(row, midnight(row.date)).unwrap());
    builder.finish()
}

/// What would be known at the end of `day`.
pub fn usage(rows: &[Row<'_>], day: &str) -> Usage {
    let day: Date = day.parse().unwrap();
    let month = |period: Period| {
        let rows: Vec<_> =
            rows.iter().filter(|row| Period::of(row.date) == period && row.date <= day).copied().collect();
        Month::new(
            period,
            vec![Part { center_id: None, center_name: String::new(), ledger: Arc::new(ledger(&rows)) }],
            &[],
        )
    };
    let (period, public) = (Period::of(day), Some(PublicRepositories::new()));
    Usage::new(end_of_day(day), month(period), Some(Arc::new(month(period.previous()))), public)
}
