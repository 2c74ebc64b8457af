//! What a budget has spent: GitHub's own figure where there is one, and otherwise the sum of the rows.

use jiff::Timestamp;

use super::covered::Covered;
use crate::billing::{Amount, Period};

/// What GitHub says that a budget has spent.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Consumed {
    /// GitHub gives no figure for it.
    NotGiven,
    /// Every look-up so far has failed, so GitHub may have a figure that is far under the rows.
    Unread,
    /// The last figure that could be read.
    Given(Figure),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Figure {
    pub amount: Amount,
    /// By GitHub's clock, which decides the month that it belongs to.
    pub given: Timestamp,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spend {
    pub amount: Amount,
    pub source: Source,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Source {
    /// With the rows of any days after the one on which it was given.
    GitHub(Figure),
    Usage,
}

impl Consumed {
    pub fn figure(self) -> Option<Figure> {
        match self {
            Self::Given(figure) => Some(figure),
            Self::NotGiven | Self::Unread => None,
        }
    }

    /// A figure holds only in the month in which GitHub gave it.
    pub fn figure_in(self, period: Period) -> Option<Figure> {
        self.figure()
            .filter(|figure| Period::at(figure.given) == period)
    }
}

impl Spend {
    pub(super) fn of(figure: Option<Figure>, covered: Option<&Covered<'_>>) -> Option<Self> {
        let Some(figure) = figure else {
            return Some(Self {
                amount: covered?.spent(),
                source: Source::Usage,
            });
        };
        let since = covered.map(|covered| covered.spent_on_days_after(figure.given));
        Some(Self {
            amount: figure.amount + since.unwrap_or_default(),
            source: Source::GitHub(figure),
        })
    }
}

impl Source {
    pub fn label(self) -> &'static str {
        match self {
            Self::GitHub(_) => "github",
            Self::Usage => "usage",
        }
    }
}
