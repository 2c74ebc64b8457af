//! Reads one row of a report.

use csv::ByteRecord;
use jiff::civil::Date;

use super::agreement::{Figures, ROUNDING};
use super::date::{DateOrder, Dates};
use super::labels::{ends_in_label, has_label};
use super::layout::{self, Field, Header, Layout};
use super::number::{Decimal, Numbers};
use crate::billing::{Amount, Amounts, Row, utc_date};
use crate::files::mended;
use crate::text::excerpt;

const NUMBERS: [Field; 5] = [
    Field::Price,
    Field::Gross,
    Field::Discount,
    Field::Net,
    Field::Quantity,
];
const MONEY: [Field; 3] = [Field::Gross, Field::Discount, Field::Net];
/// What every row of GitHub's own has beside its date, and a row of totals does not.
const NAMES: [Field; 3] = [Field::Product, Field::Sku, Field::Unit];
/// Where a subtotal may have its label. A file that has none of `NAMES` goes by these in their place.
const PLACES: [Field; 4] = [
    Field::Repository,
    Field::Organization,
    Field::CostCenter,
    Field::User,
];

/// The column of a problem, and what it is.
pub type Problem = (usize, String);

pub struct Cells<'a> {
    text: &'a str,
    pub record: &'a ByteRecord,
}

impl<'a> Cells<'a> {
    pub fn of(record: &'a ByteRecord) -> Option<Self> {
        Some(Self {
            text: std::str::from_utf8(record.as_slice()).ok()?,
            record,
        })
    }

    pub fn get(&self, column: Option<usize>) -> &'a str {
        column
            .and_then(|column| self.text.get(self.record.range(column)?))
            .unwrap_or_default()
    }
}

pub struct RowParser {
    pub layout: Layout,
    pub dates: Dates,
    numbers: Numbers,
    /// The columns of `NAMES`, or else of `PLACES`, that most rows of this file fill.
    names: Vec<usize>,
    last_date: Option<LastDate>,
    /// As it was spelt, and as a number.
    last_price: (String, Option<f64>),
}

/// Rows mostly come in runs of one date.
struct LastDate {
    spelt: String,
    date: Date,
    /// As `2026-03-14`, unless the order of its parts is still open.
    text: String,
}

fn is_blank(text: &str) -> bool {
    text.trim_start().is_empty()
}

/// How spreadsheets show a zero.
fn is_blank_or_dash(text: &str) -> bool {
    text.chars()
        .all(|c| c.is_whitespace() || "-–—−‐".contains(c))
}

impl RowParser {
    pub fn new(
        header: &Header,
        sample: &[u8],
        order: Option<DateOrder>,
        decimal: Option<Decimal>,
    ) -> Self {
        let layout = header.layout.clone();
        let mut numbers = Numbers {
            decimal,
            presumed: (header.delimiter == b',').then_some(Decimal::Point),
        };
        let records: Vec<_> = layout::reader(header.delimiter)
            .from_reader(sample)
            .into_byte_records()
            .flatten()
            .skip(1)
            .collect();
        let filled = |field| {
            let is_filled = |record: &&ByteRecord| {
                layout
                    .column(field)
                    .and_then(|at| record.get(at))
                    .is_some_and(|cell| !cell.is_empty())
            };
            records.iter().filter(is_filled).count()
        };
        let naming: &[Field] = if NAMES.map(filled) == [0; 3] {
            &PLACES
        } else {
            &NAMES
        };
        let most = naming.iter().copied().map(filled).max().unwrap_or(0).max(1);
        let names = naming
            .iter()
            .copied()
            .filter(|field| {
                if naming == NAMES {
                    3 * filled(*field) >= most
                } else {
                    filled(*field) == most
                }
            })
            .filter_map(|field| layout.column(field))
            .collect();
        for record in &records {
            let cells = NUMBERS
                .iter()
                .filter_map(|field| record.get(layout.column(*field)?));
            cells.for_each(|cell| numbers.observe(&mended(cell)));
            if numbers.decimal.is_some() {
                break;
            }
        }
        Self {
            layout,
            dates: Dates::new(order, utc_date(jiff::Timestamp::now()).year()),
            numbers,
            names,
            last_date: None,
            last_price: Default::default(),
        }
    }

    /// Whether it has a date and says what was used, as no total, note or header does.
    pub fn is_plainly_usage(&mut self, cells: &Cells<'_>) -> bool {
        let is_labelled = |field| ends_in_label(cells.get(self.layout.column(field)));
        let is_subtotal = PLACES.into_iter().any(is_labelled);
        !is_subtotal && self.has_names(cells) && self.date(cells).is_ok()
    }

    fn has_names(&self, cells: &Cells<'_>) -> bool {
        let is_total = |name: &str| {
            ends_in_label(name)
                || name
                    .get(..6)
                    .is_some_and(|start| start.eq_ignore_ascii_case("total "))
        };
        self.names
            .iter()
            .map(|column| cells.get(Some(*column)))
            .all(|name| !is_blank(name) && !is_total(name))
    }

    /// Whether it has every name of a row of usage, and so must be mended if it cannot be read.
    pub fn has_only_a_bad_date(&mut self, cells: &Cells<'_>) -> bool {
        self.layout.has(Field::Sku) && self.has_names(cells) && self.date(cells).is_err()
    }

    /// Whether it has a date, a product and a SKU, so that only its figures can show it to be a total.
    pub fn says_what_was_used(&mut self, cells: &Cells<'_>) -> bool {
        let is_named = |field| {
            Some(cells.get(self.layout.column(field)))
                .is_some_and(|name| !is_blank(name) && !has_label(name))
        };
        is_named(Field::Sku)
            && (is_named(Field::Product) || !self.layout.has(Field::Product))
            && self.date(cells).is_ok()
    }

    /// Whether it has a date and any name that is no sentence, which a row that was cut short would.
    pub fn begins_like_usage(&mut self, cells: &Cells<'_>) -> bool {
        let is_name =
            |column: &usize| (1..=2).contains(&cells.get(Some(*column)).split_whitespace().count());
        self.names.iter().any(is_name) && self.date(cells).is_ok()
    }

    /// The number in a column, if it holds one.
    pub fn figure(&self, cells: &Cells<'_>, field: Field) -> Option<Amount> {
        let mut trial = Numbers { ..self.numbers };
        trial.parse(cells.get(self.layout.column(field))).ok()
    }

    /// Rows mostly come in runs of one price.
    fn price(&mut self, cells: &Cells<'_>) -> Option<f64> {
        let spelt = cells.get(self.layout.column(Field::Price));
        if self.last_price.0 != spelt {
            self.last_price.1 = self.figure(cells, Field::Price).map(Amount::to_f64);
            spelt.clone_into(&mut self.last_price.0);
        }
        self.last_price.1
    }

    /// The date of the last row.
    pub fn date_text(&self) -> &str {
        self.last_date.as_ref().map_or("", |last| &last.text)
    }

    /// Also says whether there is text to the right of the table.
    pub fn row<'a>(&mut self, cells: &Cells<'a>) -> Result<(Row<'a>, bool), Problem> {
        let (found, wanted) = (cells.record.len(), self.layout.names.len());
        let misfit = || {
            (
                found.min(wanted),
                format!("the row has {found} cells, and the header {wanted}"),
            )
        };
        if found < self.layout.width() {
            return Err(misfit());
        }
        let (date, amounts) = (self.date(cells)?, self.amounts(cells));
        let is_beside = |column| !is_blank(cells.get(Some(column)));
        let has_notes = (wanted..found).any(is_beside);
        // An unquoted comma also makes a cell too many. It moves the amounts, which then do not add up.
        let is_in_place = |amounts: &Amounts| {
            !is_beside(wanted) || (self.has_all_money() && adds_up_to_the_cent(amounts))
        };
        if has_notes && !amounts.as_ref().is_ok_and(is_in_place) {
            return Err(misfit());
        }
        let amounts = amounts?;
        let price = self.price(cells);
        let text = |field| cells.get(self.layout.column(field));
        let figures = Figures {
            amounts,
            price,
            unit: text(Field::Unit),
            is_from_spreadsheet: self.numbers.presumed.is_none(),
        };
        if let Some((field, why)) = figures.disagreement() {
            return Err(self.problem(cells, field, why));
        }
        let row = Row {
            date,
            product: text(Field::Product),
            sku: text(Field::Sku),
            unit: text(Field::Unit),
            price: None,
            amounts,
            organization: text(Field::Organization),
            repository: text(Field::Repository),
            cost_center: text(Field::CostCenter),
            user: text(Field::User),
            workflow: text(Field::Workflow),
            model: text(Field::Model),
        };
        Ok((row, has_notes))
    }

    fn date(&mut self, cells: &Cells<'_>) -> Result<Date, Problem> {
        let spelt = cells.get(self.layout.column(Field::Date));
        if let Some(last) = self.last_date.as_ref().filter(|last| last.spelt == spelt) {
            return Ok(last.date);
        }
        let parsed = if has_label(spelt) {
            Err("is not a date")
        } else {
            self.dates.parse(spelt.trim())
        };
        let (date, is_certain) = parsed.map_err(|why| self.problem(cells, Field::Date, why))?;
        let text = if is_certain {
            date.to_string()
        } else {
            spelt.trim().to_owned()
        };
        Ok(self
            .last_date
            .insert(LastDate {
                spelt: spelt.to_owned(),
                date,
                text,
            })
            .date)
    }

    fn amounts(&mut self, cells: &Cells<'_>) -> Result<Amounts, Problem> {
        let mut first_blank = None;
        let mut number = |field| {
            let Some(column) = self.layout.column(field) else {
                return Ok(None);
            };
            match self.numbers.parse(cells.get(Some(column))) {
                Ok(number) => Ok(Some(number)),
                Err(_) if is_blank_or_dash(cells.get(Some(column))) => {
                    first_blank.get_or_insert(field);
                    Ok(Some(Amount::ZERO))
                }
                Err(why) => Err(self.problem(cells, field, why)),
            }
        };
        let quantity = number(Field::Quantity)?.unwrap_or_default();
        let (gross, discount, net) = (
            number(Field::Gross)?,
            number(Field::Discount)?,
            number(Field::Net)?,
        );
        let gross = match gross.or(discount.zip(net).map(|(discount, net)| discount + net)) {
            Some(gross) => Some(gross),
            None => {
                Amount::new(quantity.to_f64() * number(Field::Price)?.unwrap_or_default().to_f64())
            }
        };
        let gross = gross.ok_or_else(|| {
            self.problem(
                cells,
                Field::Price,
                "times the quantity is beyond the limit of 1e15",
            )
        })?;
        if discount.is_some_and(|discount| discount < Amount::ZERO)
            && !self.has_all_money()
            && gross > Amount::ZERO
        {
            return Err(self.problem(
                cells,
                Field::Discount,
                "is negative, so it is unclear what was billed; keep the columns gross_amount and net_amount",
            ));
        }
        let net = net.unwrap_or(gross - discount.unwrap_or_default());
        let amounts = Amounts {
            quantity,
            gross,
            discount: discount.unwrap_or(gross - net),
            net,
        };
        match first_blank {
            Some(field) if !self.fits_with_zeros(cells, &amounts) => {
                Err(self.problem(cells, field, "is not a number, and the row does not add up if it stands for zero (a formula has no value until a spreadsheet has saved it)"))
            }
            _ => Ok(amounts),
        }
    }

    /// A blank or a dash is zero only where the rest of the row bears that out.
    fn fits_with_zeros(&self, cells: &Cells<'_>, amounts: &Amounts) -> bool {
        let by_price = self
            .figure(cells, Field::Price)
            .map(|price| price.to_f64() * amounts.quantity.to_f64());
        let is_blank = |field| {
            self.layout.has(field) && is_blank_or_dash(cells.get(self.layout.column(field)))
        };
        let gross_fits = !(is_blank(Field::Gross) || is_blank(Field::Quantity))
            || (amounts.gross.abs().to_f64() <= ROUNDING
                && by_price.is_none_or(|gross| gross.abs() <= ROUNDING));
        self.has_all_money() && adds_up_to_the_cent(amounts) && gross_fits
    }

    fn has_all_money(&self) -> bool {
        MONEY.into_iter().all(|field| self.layout.has(field))
    }

    fn problem(&self, cells: &Cells<'_>, field: Field, problem: &str) -> Problem {
        let column = self.layout.column(field);
        (
            column.unwrap_or(0),
            format!("\"{}\" {problem}", excerpt(cells.get(column))),
        )
    }
}

fn adds_up_to_the_cent(amounts: &Amounts) -> bool {
    (amounts.gross - amounts.discount - amounts.net)
        .abs()
        .to_f64()
        <= ROUNDING
}
