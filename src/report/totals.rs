//! Sums report rows by any of their columns, under the same names as the metrics use.

use std::collections::BTreeMap;
use std::io::Read;

use clap::ValueEnum;
use foldhash::HashMap;

use super::layout::Field;
use super::reader::{self, Options, Reading};
use super::{Error, Result};
use crate::billing::amount::{Amount, Amounts};
use crate::billing::ledger::{Row, TooLarge, place};
use crate::billing::sku::Sku;
use crate::text::excerpt;

const MAX_GROUPS: usize = 1_000_000;
/// Between the cells of a key. It occurs in no UTF-8 text.
const SEPARATOR: u8 = 0xff;

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
#[value(rename_all = "snake_case")]
pub enum Dimension {
    Date,
    Product,
    Sku,
    #[value(alias = "org")]
    Organization,
    #[value(alias = "repo")]
    Repository,
    Workflow,
    User,
    Model,
    #[value(alias = "cost-center")]
    CostCenter,
}

/// An amount is `None` if any of its rows came from a layout without it.
#[derive(Clone, Debug, PartialEq)]
pub struct Sum {
    pub rows: u64,
    /// With its unit, where all rows have the same.
    pub quantity: Option<(Amount, String)>,
    pub gross: Option<Amount>,
    pub discount: Option<Amount>,
    pub net: Option<Amount>,
}

pub struct Totals {
    pub by: Vec<Dimension>,
    pub groups: BTreeMap<Vec<String>, Sum>,
    pub all: Sum,
    /// The file being read, by its cells as they are spelt, so that a row costs one look-up.
    spelt: HashMap<Box<[u8]>, (u64, Amounts)>,
    key: Vec<u8>,
}

/// Adds one file to each of `totals`, and gives what the user should know of how it was read.
pub fn summarize(input: impl Read, options: Options, totals: &mut [Totals]) -> Result<Vec<String>> {
    let mut reading = reader::read(input, options, |row, date| totals.iter_mut().try_for_each(|t| t.add(row, date)))?;
    let mut notes = Vec::new();
    for totals in totals {
        totals.close_file(&mut reading)?;
        let missing = totals.by.iter().filter(|by| !reading.layout.has(by.field()));
        // An owner may stand before the repository's name.
        let missing = missing.filter(|_| totals.groups.keys().flatten().any(String::is_empty));
        notes.extend(missing.map(|by| format!("it has no {} column, so its rows are under an empty name", by.name())));
        let is_free_text = |name: &String| !name.is_ascii();
        if reading.guessed_encoding && totals.groups.keys().flatten().any(is_free_text) {
            notes.push("it is not UTF-8 and was read as windows-1252; if names look wrong, pass --encoding".to_owned());
        }
    }
    Ok(notes)
}

impl Dimension {
    pub fn name(self) -> String {
        self.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
    }

    fn field(self) -> Field {
        match self {
            Self::Date => Field::Date,
            Self::Product => Field::Product,
            Self::Sku => Field::Sku,
            Self::Organization => Field::Organization,
            Self::Repository => Field::Repository,
            Self::Workflow => Field::Workflow,
            Self::User => Field::User,
            Self::Model => Field::Model,
            Self::CostCenter => Field::CostCenter,
        }
    }

    /// The two cells that its name is made from.
    fn cells<'a>(self, row: &Row<'a>, date: &'a str) -> [&'a str; 2] {
        match self {
            Self::Date => [date, ""],
            Self::Product | Self::Sku => [row.product, row.sku],
            Self::Organization => [row.organization, if row.organization.is_empty() { row.repository } else { "" }],
            Self::Repository => ["", row.repository],
            Self::Workflow => [row.workflow, ""],
            Self::User => [row.user, ""],
            Self::Model => [row.model, ""],
            Self::CostCenter => [row.cost_center, ""],
        }
    }

    fn label(self, first: &str, second: &str, reading: &mut Reading) -> Result<String> {
        Ok(match self {
            Self::Date => match reading.dates.parse(first) {
                Ok((date, true)) => date.to_string(),
                _ => {
                    let fix = "pass --date-order dmy, mdy or ymd";
                    return Err(Error::File(format!(
                        "the date {} can be read in more than one order; {fix}",
                        excerpt(first)
                    )));
                }
            },
            Self::Product => Sku::new(first, second, "").product,
            Self::Sku => Sku::new(first, second, "").id,
            Self::Organization => place(first, second).0,
            Self::Repository => place(first, second).1,
            Self::User => first.to_lowercase(),
            Self::Workflow | Self::Model | Self::CostCenter => first.to_owned(),
        })
    }
}

impl Sum {
    const EMPTY: Self = Self {
        rows: 0,
        quantity: None,
        gross: Some(Amount::ZERO),
        discount: Some(Amount::ZERO),
        net: Some(Amount::ZERO),
    };

    fn add(&mut self, other: &Self) {
        let sum = |a: Option<Amount>, b: Option<Amount>| Some(a? + b?);
        self.quantity = match (self.quantity.take(), &other.quantity) {
            _ if self.rows == 0 => other.quantity.clone(),
            (Some((a, unit)), Some((b, other))) if unit == *other => Some((a + *b, unit)),
            _ => None,
        };
        self.rows += other.rows;
        self.gross = sum(self.gross, other.gross);
        self.discount = sum(self.discount, other.discount);
        self.net = sum(self.net, other.net);
    }
}

impl Totals {
    pub fn by(by: &[Dimension]) -> Self {
        Self { by: by.to_vec(), groups: BTreeMap::new(), all: Sum::EMPTY, spelt: HashMap::default(), key: Vec::new() }
    }

    fn add(&mut self, row: &Row<'_>, date: &str) -> std::result::Result<(), TooLarge> {
        self.key.clear();
        self.key.extend_from_slice(row.unit.as_bytes());
        for cell in self.by.iter().flat_map(|by| by.cells(row, date)) {
            self.key.push(SEPARATOR);
            self.key.extend_from_slice(cell.as_bytes());
        }
        if let Some((rows, amounts)) = self.spelt.get_mut(self.key.as_slice()) {
            *rows += 1;
            *amounts += row.amounts;
            return Ok(());
        }
        TooLarge::check_names(self.by.iter().flat_map(|by| by.cells(row, date)).chain([row.unit]))?;
        TooLarge::check_count("groups", self.spelt.len().max(self.groups.len()) + 1, MAX_GROUPS)?;
        self.spelt.insert(self.key.as_slice().into(), (1, row.amounts));
        Ok(())
    }

    fn close_file(&mut self, reading: &mut Reading) -> Result<()> {
        let [gross, discount, net] = reading.layout.money();
        let has_quantity = reading.layout.has(Field::Quantity);
        for (key, (rows, amounts)) in std::mem::take(&mut self.spelt) {
            let mut cells =
                key.split(|byte| *byte == SEPARATOR).map(|cell| std::str::from_utf8(cell).unwrap_or_default().trim());
            let mut next = || cells.next().unwrap_or_default();
            let unit = Sku::new("", "", next()).unit;
            let names = self.by.iter().map(|by| by.label(next(), next(), reading)).collect::<Result<_>>()?;
            let sum = Sum {
                rows,
                quantity: has_quantity.then_some((amounts.quantity, unit)),
                gross: gross.then_some(amounts.gross),
                discount: discount.then_some(amounts.discount),
                net: net.then_some(amounts.net),
            };
            self.all.add(&sum);
            self.groups.entry(names).or_insert(Sum::EMPTY).add(&sum);
        }
        Ok(())
    }
}
