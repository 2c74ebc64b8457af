//! How `usage` and `reports summarize` print their sums.

use anyhow::Result;

use super::output;
use crate::billing::Amount;
use crate::report::{Dimension, Sum, Totals};
use crate::table::{self, Cell, Format, Table};

const FIGURES: [&str; 6] = [
    "rows",
    "quantity",
    "unit",
    "gross_usd",
    "discount_usd",
    "net_usd",
];

/// Each column once, in the order given.
pub fn columns(by: &[Dimension]) -> Vec<Dimension> {
    by.iter()
        .enumerate()
        .filter(|(index, column)| !by[..*index].contains(column))
        .map(|(_, column)| *column)
        .collect()
}

/// `period` is a sentence. It heads a table, and goes to standard error beside anything that a program reads.
pub fn print(
    Totals {
        by, groups, all, ..
    }: Totals,
    period: &str,
    format: Format,
) -> Result<()> {
    let mut groups: Vec<_> = groups.into_iter().filter(|_| !by.is_empty()).collect();
    if !matches!(by.first(), Some(Dimension::Date | Dimension::Month)) {
        groups.sort_by_key(|(_, sum)| std::cmp::Reverse((sum.net, sum.gross)));
    }
    let mut table = Table::new(
        by.iter()
            .map(|by| by.name())
            .chain(FIGURES.map(str::to_owned)),
    );
    let name = |name: &String| {
        Cell::text(if name.is_empty() && format == Format::Table {
            "(none)"
        } else {
            name
        })
    };
    for (names, sum) in &groups {
        table.add(names.iter().map(name).chain(figures(sum)));
    }
    if format == Format::Table {
        output::print(format!("{period}\n\n"))?
    } else {
        output::note(period)
    }
    match format {
        Format::Json => {
            let mut whole: serde_json::Value = FIGURES
                .into_iter()
                .zip(figures(&all).map(|cell| cell.json()))
                .collect();
            whole["groups"] = table.json();
            output::print(table::pretty(&whole))
        }
        // A total among the groups would be summed with them.
        Format::Csv | Format::Excel if !by.is_empty() => table.print(format),
        _ => {
            table.add(
                (0..by.len())
                    .map(|index| Cell::text(if index == 0 { "TOTAL" } else { "" }))
                    .chain(figures(&all)),
            );
            table.print(format)
        }
    }
}

fn figures(sum: &Sum) -> [Cell; 6] {
    let (quantity, unit) = sum.quantity.clone().unzip();
    let [gross, discount, net] =
        [sum.gross, sum.discount, sum.net].map(|amount| Cell::Dollars(amount.map(Amount::to_f64)));
    [
        Cell::Number(Some(sum.rows as f64)),
        Cell::Number(quantity.map(Amount::to_f64)),
        Cell::Text(unit),
        gross,
        discount,
        net,
    ]
}
