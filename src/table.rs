//! Listings as a table, JSON or CSV. Other people's text stays text in each.

use comfy_table::{CellAlignment, presets};
use jiff::Timestamp;
use serde_json::{Map, Value, json};

use crate::text::{dollars, percent, printable};

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
pub enum Format {
    #[default]
    Table,
    Json,
    Csv,
    /// CSV that Excel opens cleanly: with a byte-order mark, and with amounts rounded to the cent
    Excel,
}

/// `None` is unknown: a dash, null or an empty cell.
#[derive(Clone)]
pub enum Cell {
    Text(Option<String>),
    List(Vec<String>),
    Flag(bool),
    Number(Option<f64>),
    Dollars(Option<f64>),
    Ratio(Option<f64>),
    Time(Option<Timestamp>),
}

pub struct Table {
    columns: Vec<String>,
    rows: Vec<Vec<Cell>>,
}

impl Cell {
    pub fn text(text: impl ToString) -> Self {
        Self::Text(Some(text.to_string()))
    }

    pub fn for_people(&self) -> String {
        let text = match self {
            Self::Text(text) => text.as_deref().map(printable),
            Self::List(items) => Some(printable(&items.join(", "))),
            Self::Flag(flag) => Some(if *flag { "yes" } else { "no" }.to_owned()),
            Self::Number(number) => number.map(|number| ((number * 1e3).round() / 1e3).to_string()),
            Self::Dollars(amount) => amount.map(dollars),
            Self::Ratio(ratio) => ratio.map(percent),
            Self::Time(time) => time.map(|time| time.strftime("%F %H:%M").to_string()),
        };
        text.unwrap_or("-".to_owned())
    }

    pub fn json(&self) -> Value {
        match self {
            Self::Text(text) => json!(text),
            Self::List(items) => json!(items),
            Self::Flag(flag) => json!(flag),
            Self::Number(Some(whole)) if whole.fract() == 0.0 && whole.abs() < 1e15 => {
                json!(*whole as i64)
            }
            Self::Number(number) | Self::Dollars(number) | Self::Ratio(number) => json!(number),
            Self::Time(time) => json!(time.map(|time| format!("{time:.0}"))),
        }
    }

    fn excel(&self) -> String {
        match self {
            // Adding zero turns -0 into 0.
            Self::Dollars(Some(amount)) => {
                format!(
                    "{:.2}",
                    (amount * 100.0 * (1.0 + f64::EPSILON)).round() / 100.0 + 0.0
                )
            }
            Self::Time(Some(_)) => self.for_people(),
            _ => self.csv(),
        }
    }

    fn csv(&self) -> String {
        match (self, self.json()) {
            (Self::List(items), _) => inert(&items.join(", ")),
            (
                Self::Number(Some(number))
                | Self::Dollars(Some(number))
                | Self::Ratio(Some(number)),
                _,
            ) => number.to_string(),
            (_, Value::String(text)) => inert(&text),
            (_, Value::Null) => String::new(),
            (_, other) => other.to_string(),
        }
    }
}

/// Text that a spreadsheet will not take for a formula.
fn inert(text: &str) -> String {
    let text = printable(text);
    if text
        .trim_start()
        .starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
    {
        format!("'{text}")
    } else {
        text
    }
}

impl Table {
    /// The names are the keys in JSON and the header in CSV.
    pub fn new<S: ToString>(columns: impl IntoIterator<Item = S>) -> Self {
        Self {
            columns: columns.into_iter().map(|name| name.to_string()).collect(),
            rows: Vec::new(),
        }
    }

    pub fn add(&mut self, row: impl IntoIterator<Item = Cell>) {
        self.rows.push(row.into_iter().collect());
    }

    pub fn without(mut self, columns: &[&str]) -> Self {
        for column in columns {
            if let Some(index) = self.columns.iter().position(|name| name == column) {
                self.columns.remove(index);
                self.rows.iter_mut().for_each(|row| drop(row.remove(index)));
            }
        }
        self
    }

    pub fn json(&self) -> Value {
        let object = |row: &Vec<Cell>| {
            self.columns
                .iter()
                .cloned()
                .zip(row.iter().map(Cell::json))
                .collect::<Map<_, _>>()
        };
        self.rows.iter().map(object).collect()
    }

    pub fn text(&self, format: Format) -> String {
        match format {
            Format::Table => self.for_people(),
            Format::Json => pretty(&self.json()),
            Format::Csv => self.csv(Cell::csv, "\n"),
            Format::Excel => format!("\u{feff}{}", self.csv(Cell::excel, "\r\n")),
        }
    }

    /// Its one row as an object, or down the page.
    pub fn text_of_one(&self, format: Format) -> String {
        match format {
            Format::Json => pretty(&self.json()[0]),
            Format::Table => self.turned(&["value"]).text(format),
            Format::Csv | Format::Excel => self.text(format),
        }
    }

    fn csv(&self, cell: fn(&Cell) -> String, line_end: &str) -> String {
        // Text is always quoted, or a spreadsheet that splits at semicolons could find a formula inside it.
        let mut writer = csv::WriterBuilder::new()
            .quote_style(csv::QuoteStyle::NonNumeric)
            .flexible(true)
            .from_writer(Vec::new());
        // Writing to memory cannot fail, and no cell holds a line end.
        self.rows
            .iter()
            .for_each(|row| drop(writer.write_record(row.iter().map(cell))));
        let rows = String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into_owned();
        format!("{}\n{rows}", self.columns.join(",")).replace('\n', line_end)
    }

    /// With a row for each column, and a column for each row.
    pub fn turned(&self, titles: &[&str]) -> Self {
        let mut turned = Self::new(["field"].iter().chain(titles));
        for (index, column) in self.columns.iter().enumerate() {
            let cells = self
                .rows
                .iter()
                .filter_map(|row| row.get(index))
                .map(|cell| Cell::text(cell.for_people()));
            turned.add([Cell::text(title(column))].into_iter().chain(cells));
        }
        turned
    }

    fn for_people(&self) -> String {
        let mut table = comfy_table::Table::new();
        table
            .load_style(presets::NOTHING)
            .set_header(self.columns.iter().map(|name| title(name).to_uppercase()));
        table.add_rows(self.rows.iter().map(|row| row.iter().map(Cell::for_people)));
        for (index, column) in table.column_iter_mut().enumerate() {
            let first = self.rows.first().and_then(|row| row.get(index));
            let is_figure = matches!(
                first,
                Some(Cell::Number(_) | Cell::Dollars(_) | Cell::Ratio(_))
            );
            column.set_padding((0, 2)).set_cell_alignment(if is_figure {
                CellAlignment::Right
            } else {
                CellAlignment::Left
            });
        }
        table.trim_fmt() + "\n"
    }
}

fn title(column: &str) -> String {
    column
        .trim_end_matches("_usd")
        .trim_end_matches("_ratio")
        .replace('_', " ")
}

pub fn pretty(value: &Value) -> String {
    format!("{value:#}\n")
}
