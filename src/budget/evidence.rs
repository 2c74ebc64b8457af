//! Chooses between GitHub's figure for a budget and the sum of the rows, and remembers what that choice needs.

use jiff::Timestamp;

use super::definition::{Budget, Figure};
use crate::billing::Amount;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    GitHub,
    /// GitHub's last figure, which could not be renewed, and the rows that have come since.
    EarlierFigure(Timestamp),
    Usage,
    Unknown,
}

/// What is known of one budget in one month. Each statement hands it to the next.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Evidence {
    /// The last that GitHub gave.
    figure: Option<Figure>,
    /// The rows' total when it did, or else the first total after that.
    rows_then: Option<Amount>,
    /// The amount, and whether there is a hard stop.
    terms: Option<(Amount, bool)>,
    /// When the exporter saw the budget appear or its terms change. It cannot have stopped anything earlier.
    pub(super) terms_since: Option<Timestamp>,
    pub(super) reached: Option<Timestamp>,
}

impl Source {
    pub fn label(self) -> &'static str {
        match self {
            Self::GitHub | Self::EarlierFigure(_) => "github",
            Self::Usage => "usage",
            Self::Unknown => "unknown",
        }
    }
}

impl Evidence {
    /// For a budget that was not in the list when that was last read.
    pub fn of_new_budget(now: Timestamp) -> Self {
        Self {
            terms_since: Some(now),
            ..Self::default()
        }
    }

    pub(super) fn note_terms(&mut self, budget: &Budget, now: Timestamp) {
        let terms = (budget.amount, budget.hard_stop);
        if self
            .terms
            .replace(terms)
            .is_some_and(|earlier| earlier != terms)
        {
            (self.terms_since, self.reached) = (Some(now), None);
        }
    }

    /// `budget` holds a figure only if it is of this month. `is_current` says whether the last poll of the budgets succeeded.
    pub(super) fn spend(
        &mut self,
        budget: &Budget,
        is_current: bool,
        rows: Option<Amount>,
    ) -> Option<(Amount, Source)> {
        let given = budget.consumed;
        if given.is_some() && given != self.figure {
            (self.figure, self.rows_then) = (given, None);
        }
        self.rows_then = self.rows_then.or(rows);
        let Some(figure) = self.figure else {
            return rows.map(|rows| (rows, Source::Usage));
        };
        if given.is_some() && is_current {
            return Some((figure.amount, Source::GitHub));
        }
        // Rows beyond the figure were from before the budget was made, and never count. Rows short of it were late,
        // and must not count twice when they come.
        let before_the_budget = self
            .rows_then
            .map(|then| (then - figure.amount).max(Amount::ZERO));
        let by_rows = rows
            .zip(before_the_budget)
            .map(|(now, before)| now - before);
        Some((
            by_rows.unwrap_or(figure.amount).max(figure.amount),
            Source::EarlierFigure(figure.given),
        ))
    }
}
