//! A listing that is short enough to hold in memory.

use std::io::{self, Write};

use super::cell::Cell;
use super::write::{Format, Rows, object, title, write_json};

pub struct Table {
    columns: Vec<String>,
    rows: Vec<Vec<Cell>>,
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
                for row in &mut self.rows {
                    row.remove(index);
                }
            }
        }
        self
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

    pub fn write(&self, format: Format, out: &mut impl Write) -> io::Result<()> {
        let rows = Rows {
            columns: &self.columns,
            count: self.rows.len(),
            row: &|number| self.rows[number].clone(),
        };
        rows.write(format, out)
    }

    /// Its one row as an object, or down the page.
    pub fn write_one(&self, format: Format, out: &mut impl Write) -> io::Result<()> {
        match (format, self.rows.first()) {
            (Format::Json, Some(row)) => write_json(&object(&self.columns, row), out),
            (Format::Table, _) => self.turned(&["value"]).write(format, out),
            _ => self.write(format, out),
        }
    }
}
