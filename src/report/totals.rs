//! Sums report rows by any of their columns, under the same names as the metrics use.

use std::collections::{BTreeMap, BTreeSet};
use std::io::Read;
use std::ops::RangeInclusive;

use clap::ValueEnum;
use foldhash::HashMap;
use jiff::civil::Date;

use super::error::{Error, Result};
use super::layout::Field;
use super::reader::{self, Options, Reading};
use super::sum::Sum;
use crate::billing::sku::Sku;
use crate::billing::{Amounts, Period, Row, TooLarge, place};
use crate::text::excerpt;

const MAX_GROUPS: usize = 1_000_000;
/// Between the cells of a key. It occurs in no UTF-8 text.
const SEPARATOR: u8 = 0xff;

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
#[value(rename_all = "snake_case")]
pub enum Dimension {
    Date,
    Month,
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
    Team,
}

pub struct Totals {
    pub by: Vec<Dimension>,
    pub groups: BTreeMap<Vec<String>, Sum>,
    pub all: Sum,
    /// Rows of other days are left out.
    pub selected: Option<RangeInclusive<Date>>,
    /// A date that can be read in more than one order is taken in one of them.
    pub guesses_dates: bool,
    /// The file being read, by its cells as they are spelt, so that a row costs one look-up.
    spelt: HashMap<Box<[u8]>, (u64, Amounts)>,
    key: Vec<u8>,
}

/// What the user should know of a file that was read.
pub struct FileSummary {
    pub notes: Vec<String>,
    /// The first and the last day that it has rows for, unless the order of day and month is unknown.
    pub days: Option<RangeInclusive<Date>>,
}

/// Adds one file to each of `totals`. Notes on columns are for the first.
pub fn summarize(input: impl Read, options: Options, totals: &mut [Totals]) -> Result<FileSummary> {
    let (mut dates, mut last) = (BTreeSet::new(), String::new());
    let mut reading = reader::read(input, options, |row, date| {
        if last != date {
            date.clone_into(&mut last);
            dates.insert(date.to_owned());
            TooLarge::check_count("spellings of dates", dates.len(), MAX_GROUPS)?;
        }
        totals
            .iter_mut()
            .try_for_each(|totals| totals.add(row, date))
    })?;
    totals
        .iter_mut()
        .try_for_each(|totals| totals.close_file(&mut reading))?;
    let certain = |text: &String| {
        reading
            .dates
            .parse(text)
            .ok()
            .and_then(|(date, is_certain)| is_certain.then_some(date))
    };
    let days = dates
        .iter()
        .map(certain)
        .collect::<Option<BTreeSet<_>>>()
        .and_then(|days| Some(*days.first()?..=*days.last()?));

    let (layout, mut notes) = (&reading.layout, reading.notes);
    let unread: Vec<_> = layout.unread().collect();
    if !layout.money()[2] && !unread.is_empty() {
        notes.push(format!(
            "it has no net_amount column, so net is unknown; if one of these is it, rename it: {}",
            excerpt(&unread.join(", "))
        ));
    }
    if let Some(totals) = totals.first() {
        let names = || totals.groups.keys().flatten();
        // An owner may stand before the repository's name.
        let missing = totals.by.iter().filter(|by| {
            !layout.has(by.field()) && names().any(|name| name.is_empty() || name.ends_with('/'))
        });
        notes.extend(missing.map(|by| {
            format!(
                "it has no {} column, so its rows are under an empty name",
                if *by == Dimension::Team {
                    Dimension::Repository
                } else {
                    *by
                }
                .name()
            )
        }));
        if reading.guessed_encoding && names().any(|name| !name.is_ascii()) {
            notes.push("it is not UTF-8 and was read as windows-1252; if names look wrong, pass --encoding".to_owned());
        }
    }
    Ok(FileSummary { notes, days })
}

impl Dimension {
    pub fn name(self) -> String {
        self.to_possible_value()
            .map(|value| value.get_name().to_owned())
            .unwrap_or_default()
    }

    fn field(self) -> Field {
        match self {
            Self::Date | Self::Month => Field::Date,
            Self::Product => Field::Product,
            Self::Sku => Field::Sku,
            Self::Organization => Field::Organization,
            Self::Repository | Self::Team => Field::Repository,
            Self::Workflow => Field::Workflow,
            Self::User => Field::User,
            Self::Model => Field::Model,
            Self::CostCenter => Field::CostCenter,
        }
    }

    /// The two cells that its name is made from.
    fn cells<'a>(self, row: &Row<'a>, date: &'a str) -> [&'a str; 2] {
        match self {
            Self::Date | Self::Month => [date, ""],
            Self::Team => [row.organization, row.repository],
            Self::Product | Self::Sku => [row.product, row.sku],
            Self::Organization => [
                row.organization,
                if row.organization.is_empty() {
                    row.repository
                } else {
                    ""
                },
            ],
            Self::Repository => ["", row.repository],
            Self::Workflow => [row.workflow, ""],
            Self::User => [row.user, ""],
            Self::Model => [row.model, ""],
            Self::CostCenter => [row.cost_center, ""],
        }
    }

    fn label(
        self,
        first: &str,
        second: &str,
        mut date: impl FnMut(&str) -> Result<Date>,
    ) -> Result<String> {
        Ok(match self {
            Self::Date => date(first)?.to_string(),
            Self::Month => Period::of(date(first)?).to_string(),
            Self::Team => <[String; 2]>::from(place(first, second)).join("/"),
            Self::Product => Sku::new(first, second, "").product,
            Self::Sku => Sku::new(first, second, "").id,
            Self::Organization => place(first, second).0,
            Self::Repository => place(first, second).1,
            Self::User => first.to_lowercase(),
            Self::Workflow | Self::Model | Self::CostCenter => {
                first.replace(['\u{a0}', '\u{202f}'], " ")
            }
        })
    }
}

impl Totals {
    pub fn by(by: &[Dimension]) -> Self {
        Self {
            by: by.to_vec(),
            groups: BTreeMap::new(),
            all: Sum::EMPTY,
            selected: None,
            guesses_dates: false,
            spelt: HashMap::default(),
            key: Vec::new(),
        }
    }

    pub fn add_sum(&mut self, names: Vec<String>, sum: &Sum) {
        self.all.add(sum);
        self.groups.entry(names).or_insert(Sum::EMPTY).add(sum);
    }

    /// The organizations that own a repository, if rows are grouped by team.
    pub fn owners(&self) -> impl Iterator<Item = &str> {
        let column = self.by.iter().position(|by| *by == Dimension::Team);
        let places = self
            .groups
            .keys()
            .filter_map(move |names| names.get(column?)?.split_once('/'));
        places
            .filter(|(owner, name)| !owner.is_empty() && !name.is_empty())
            .map(|(owner, _)| owner)
    }

    /// A file's rows are kept by `organization/repository` in the place of their team, until this names the teams.
    pub fn name_teams(&mut self, team_of: impl Fn(&str, &str) -> String) {
        let Some(column) = self.by.iter().position(|by| *by == Dimension::Team) else {
            return;
        };
        for (mut names, sum) in std::mem::take(&mut self.groups) {
            let (organization, repository) = names[column].split_once('/').unwrap_or_default();
            names[column] = team_of(organization, repository);
            self.groups.entry(names).or_insert(Sum::EMPTY).add(&sum);
        }
    }

    fn add(&mut self, row: &Row<'_>, date: &str) -> std::result::Result<(), TooLarge> {
        self.key.clear();
        self.key.extend_from_slice(row.unit.as_bytes());
        self.key.push(SEPARATOR);
        self.key.extend_from_slice(if self.selected.is_some() {
            date.as_bytes()
        } else {
            b""
        });
        for cell in self.by.iter().flat_map(|by| by.cells(row, date)) {
            self.key.push(SEPARATOR);
            self.key.extend_from_slice(cell.as_bytes());
        }
        if let Some((rows, amounts)) = self.spelt.get_mut(self.key.as_slice()) {
            *rows += 1;
            *amounts += row.amounts;
            return Ok(());
        }
        TooLarge::check_names(
            self.by
                .iter()
                .flat_map(|by| by.cells(row, date))
                .chain([row.unit]),
        )?;
        TooLarge::check_count(
            "groups",
            self.spelt.len().max(self.groups.len()) + 1,
            MAX_GROUPS,
        )?;
        self.spelt
            .insert(self.key.as_slice().into(), (1, row.amounts));
        Ok(())
    }

    fn close_file(&mut self, reading: &mut Reading) -> Result<()> {
        let [gross, discount, net] = reading.layout.money();
        let has_quantity = reading.layout.has(Field::Quantity);
        for (key, (rows, amounts)) in std::mem::take(&mut self.spelt) {
            let mut cells = key
                .split(|byte| *byte == SEPARATOR)
                .map(|cell| std::str::from_utf8(cell).unwrap_or_default().trim());
            let mut next = || cells.next().unwrap_or_default();
            let unit = Sku::new("", "", next()).unit;
            let mut date = |text: &str| self.date(text, reading);
            let day = next();
            if self.selected.is_some() && self.is_left_out(date(day)?) {
                continue;
            }
            let names = self
                .by
                .iter()
                .map(|by| by.label(next(), next(), &mut date))
                .collect::<Result<_>>()?;
            let sum = Sum {
                rows,
                quantity: has_quantity.then_some((amounts.quantity, unit)),
                gross: gross.then_some(amounts.gross),
                discount: discount.then_some(amounts.discount),
                net: net.then_some(amounts.net),
            };
            self.add_sum(names, &sum);
        }
        Ok(())
    }

    fn is_left_out(&self, date: Date) -> bool {
        self.selected
            .as_ref()
            .is_some_and(|days| !days.contains(&date))
    }

    fn date(&self, text: &str, reading: &mut Reading) -> Result<Date> {
        let date = reading
            .dates
            .parse(text)
            .ok()
            .filter(|(_, is_certain)| *is_certain || self.guesses_dates);
        date.map(|(date, _)| date).ok_or_else(|| {
            let fix = "pass --date-order dmy, mdy or ymd";
            Error::File(format!(
                "the date {} can be read in more than one order; {fix}",
                excerpt(text)
            ))
        })
    }
}
