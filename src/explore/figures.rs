//! What a part of the bill came to, and how that has changed.

use crate::billing::{Amount, Amounts, Cost};

#[derive(Clone, Debug)]
pub struct Group<'a> {
    /// One for each column.
    pub names: Vec<String>,
    pub figures: Figures<'a>,
}

#[derive(Clone, Copy, Debug)]
pub struct Figures<'a> {
    /// Combinations of line and day.
    pub rows: u64,
    /// Of the month so far.
    pub amounts: Amounts,
    /// That of the quantity, if all rows have the same.
    pub unit: Option<&'a str>,
    /// All the chosen days of the month before, if that is known.
    pub month_before: Option<Cost>,
    /// `None` if there are no days to compare, or if GitHub gives some of the usage without its
    /// day.
    pub change: Option<Change>,
    /// The days after the compared ones, of which more may arrive. They can show a rise, but no fall.
    pub newer: Change,
    /// False where there are no rows although there may have been usage.
    pub is_known: bool,
}

/// The same days of both months.
#[derive(Clone, Copy, Debug, Default)]
pub struct Change {
    pub before: Cost,
    pub after: Cost,
}

impl Change {
    pub fn difference(&self) -> Cost {
        Cost {
            gross: self.after.gross - self.before.gross,
            net: self.after.net - self.before.net,
        }
    }

    pub(super) fn add(&mut self, cost: Cost, is_after: bool) {
        if is_after {
            self.after += cost;
        } else {
            self.before += cost;
        }
    }

    /// Unknown if either is.
    pub fn sum(one: Option<Self>, other: Option<Self>) -> Option<Self> {
        let mut sum = one?;
        sum.before += other?.before;
        sum.after += other?.after;
        Some(sum)
    }
}

impl<'a> Figures<'a> {
    pub fn cost(&self) -> Option<Cost> {
        self.is_known.then(|| self.amounts.cost())
    }

    /// What groups are ranked by: the change, with any rise that the newer days already show.
    pub fn movement(&self) -> Cost {
        let change = self.change.unwrap_or_default().difference();
        let newer = self.newer.difference();
        Cost {
            gross: change.gross.abs() + newer.gross.max(Amount::ZERO),
            net: change.net.abs() + newer.net.max(Amount::ZERO),
        }
    }

    pub(super) fn doubt_if_empty(&mut self) {
        if self.rows == 0 {
            self.is_known = false;
            self.change = None;
        }
    }

    pub(super) fn add_row(&mut self, amounts: Amounts, unit: &'a str) {
        if self.rows == 0 {
            self.unit = Some(unit);
        } else if self.unit != Some(unit) {
            self.unit = None;
        }
        self.rows += 1;
        self.amounts += amounts;
    }

    pub fn add(&mut self, other: &Self) {
        if self.rows == 0 {
            self.unit = other.unit;
        } else if other.rows > 0 && self.unit != other.unit {
            self.unit = None;
        }
        self.rows += other.rows;
        self.amounts += other.amounts;
        match (&mut self.month_before, other.month_before) {
            (Some(own), Some(more)) => *own += more,
            _ => self.month_before = None,
        }
        self.change = Change::sum(self.change, other.change);
        self.newer.before += other.newer.before;
        self.newer.after += other.newer.after;
        self.is_known |= other.is_known;
    }
}
