//! `reports summarize`: totals of report files.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use encoding_rs::Encoding;

use super::table::{Cell, Format, Listing, Table, print_json};
use super::{output, wrong};
use crate::billing::amount::Amount;
use crate::report::{self, DateOrder, Decimal, Dimension, Options, Sum, Totals};

const FIGURES: [&str; 6] = ["rows", "quantity", "unit", "gross_usd", "discount_usd", "net_usd"];

#[derive(clap::Args)]
pub struct Args {
    /// Report files of any layout, or - for standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The columns to group by
    #[arg(long, value_name = "COLUMN", value_delimiter = ',', ignore_case = true)]
    by: Vec<Dimension>,
    /// Whether 03/04 has the day or the month first, where the file does not show it
    #[arg(long, value_name = "ORDER")]
    date_order: Option<DateOrder>,
    /// The decimal mark, where the file does not show it
    #[arg(long, value_name = "MARK")]
    decimal: Option<Decimal>,
    /// The code page of a file that is not UTF-8, UTF-16 or windows-1252, such as shift_jis
    #[arg(long, value_name = "NAME", value_parser = encoding)]
    encoding: Option<&'static Encoding>,
    #[command(flatten)]
    listing: Listing,
}

fn encoding(name: &str) -> Result<&'static Encoding, &'static str> {
    Encoding::for_label_no_replacement(name.as_bytes()).ok_or("expected a name such as windows-1251, shift_jis or gbk")
}

pub fn run(args: &Args) -> Result<()> {
    let options = Options { date_order: args.date_order, decimal: args.decimal, encoding: args.encoding };
    let by: Vec<_> =
        args.by.iter().enumerate().filter(|(index, by)| !args.by[..*index].contains(by)).map(|(_, by)| *by).collect();
    let (mut totals, mut seen) = ([Totals::by(&by)], Vec::new());
    for path in &args.files {
        let real = path.canonicalize().unwrap_or(path.clone());
        if seen.contains(&real) {
            return Err(wrong(format!("{} is given twice, and would be counted twice", path.display())));
        }
        seen.push(real);
        let input = open(path).map_err(|error| wrong(format!("cannot read {}: {error}", path.display())))?;
        for note in report::summarize(input, options, &mut totals).with_context(|| path.display().to_string())? {
            output::note(format_args!("note: {}: {note}", path.display()));
        }
    }

    let [Totals { groups, all, .. }] = totals;
    let mut groups: Vec<_> = groups.into_iter().filter(|_| !by.is_empty()).collect();
    if by.first() != Some(&Dimension::Date) {
        groups.sort_by_key(|(_, sum)| std::cmp::Reverse((sum.net, sum.gross)));
    }
    let mut table = Table::new(by.iter().map(|by| by.name()).chain(FIGURES.map(str::to_owned)));
    for (names, sum) in &groups {
        table.add(names.iter().map(Cell::text).chain(figures(sum)));
    }
    match args.listing.format {
        Format::Json => {
            let mut whole: serde_json::Value = FIGURES.into_iter().zip(figures(&all).map(|cell| cell.json())).collect();
            whole["groups"] = table.json();
            print_json(&whole)
        }
        // A total among the groups would be summed with them.
        Format::Csv if !by.is_empty() => table.print(Format::Csv),
        format => {
            table
                .add((0..by.len()).map(|index| Cell::text(if index == 0 { "TOTAL" } else { "" })).chain(figures(&all)));
            table.print(format)
        }
    }
}

fn open(path: &Path) -> io::Result<Box<dyn Read>> {
    Ok(if path == Path::new("-") { Box::new(io::stdin()) } else { Box::new(File::open(path)?) })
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
