//! Small ledgers for unit tests. Everything costs a cent a unit.

use std::sync::Arc;

use jiff::civil::Date;

use super::amount::{Amount, Amounts};
use super::ledger::{CenterUsage, CenterUsageBuilder, Ledger, Month, Part, Row};
use super::period::{Period, end_of_day, midnight};

pub fn amounts(quantity: f64, free: f64) -> Amounts {
    let [quantity, gross, discount] =
        [quantity, quantity / 100.0, free / 100.0].map(|n| Amount::new(n).unwrap());
    Amounts {
        quantity,
        gross,
        discount,
        net: gross - discount,
    }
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
    let days = (1..=31)
        .map(|day| (8, day))
        .chain((1..=30).map(|day| (9, day)));
    days.map(|(month, day)| row(&format!("2026-{month:02}-{day:02}"), f64::from(day)))
        .collect()
}

pub fn center_usage(rows: &[Row<'_>]) -> CenterUsage {
    let mut builder = CenterUsageBuilder::default();
    rows.iter()
        .for_each(|row| builder.add(row, Some(midnight(row.date))).unwrap());
    builder.finish()
}

/// What would be known at the end of `day`.
pub fn ledger(rows: &[Row<'_>], day: &str) -> Ledger {
    let day: Date = day.parse().unwrap();
    let month = |period: Period| {
        let rows: Vec<_> = rows
            .iter()
            .filter(|row| Period::of(row.date) == period && row.date <= day)
            .copied()
            .collect();
        let part = Part {
            center_id: None,
            center_name: String::new(),
            usage: Arc::new(center_usage(&rows)),
        };
        Arc::new(Month::new(period, vec![part], &[]))
    };
    let period = Period::of(day);
    Ledger {
        at: end_of_day(day),
        current: month(period),
        previous: Some(month(period.previous())),
        centers: Arc::default(),
    }
}
