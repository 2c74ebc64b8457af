//! Tells a month that has lost rows from one that was revised. Usage only grows within a month, so
//! rows that have gone must have gone from the summary too.

use std::collections::HashSet;

use jiff::civil::Date;

use super::refused::Summary;
use crate::billing::{Cost, Month};
use crate::github::{Error, Kind, Result};
use crate::text::dollars;

/// A total under this share of another, less a dollar, is short of it.
const SHARE: f64 = 0.9;
/// A cost center whose rows have all gone is suspect even if it is a small part of the whole.
const SHARE_WITHOUT_A_CENTER: f64 = 0.99;
/// The summary may be ahead of the rows, but after this day of the month there should be some.
const LAST_DAY_WITHOUT_ROWS: u8 = 3;

/// A month that comes to less than it should.
pub struct Fall<'a> {
    month: &'a Month,
    is_since_last_poll: bool,
    share: f64,
    totals: Vec<Total>,
}

#[derive(Clone, Copy)]
enum Total {
    Gross,
    Net,
}

impl<'a> Fall<'a> {
    /// `last` is the last good reading of the same month.
    pub fn find(month: &'a Month, last: Option<&Month>, today: Date) -> Option<Self> {
        let mut share = SHARE;
        let mut totals = vec![Total::Gross, Total::Net];
        if let Some(last) = last {
            if !centers_with_rows(last).is_subset(&centers_with_rows(month)) {
                share = SHARE_WITHOUT_A_CENTER;
            }
            totals.retain(|total| total.is_short(month.cost(), last.cost(), share));
        } else if month.line_count() > 0 || today <= month.period.day(LAST_DAY_WITHOUT_ROWS) {
            return None;
        }
        if totals.is_empty() {
            return None;
        }
        Some(Self {
            month,
            is_since_last_poll: last.is_some(),
            share,
            totals,
        })
    }

    /// Fails unless the summary bears it out.
    pub fn check(&self, summary: &Result<Summary>) -> Result<()> {
        let objection = match summary {
            Ok(summary) => self.gap_to(summary),
            Err(error) => self.doubt_after(error),
        };
        let Some(objection) = objection else {
            return Ok(());
        };
        let cause = format!("the usage of {} {objection}", self.month.period);
        Err(Error::new(Kind::Contradicted, cause))
    }

    fn gap_to(&self, summary: &Summary) -> Option<String> {
        let of_rows = self.month.cost();
        let mut of_summary = Cost::default();
        for row in summary.iter() {
            of_summary += row.amounts.cost();
        }
        let mut totals = self.totals.iter();
        let total = totals.find(|total| total.is_short(of_rows, of_summary, self.share))?;
        Some(format!(
            "comes to {} {}, while its summary has {}",
            dollars(total.of(of_rows)),
            total.label(),
            dollars(total.of(of_summary))
        ))
    }

    /// A summary that is refused for good must not hold a revised month back for good.
    fn doubt_after(&self, error: &Error) -> Option<String> {
        let may_be_revised = self.month.line_count() > 0 && error.kind.is_refusal();
        if may_be_revised || !self.is_since_last_poll {
            return None;
        }
        Some("has fallen since the last poll, and its summary cannot be read".to_owned())
    }
}

fn centers_with_rows(month: &Month) -> HashSet<Option<&str>> {
    let parts = month.parts().filter(|part| part.usage.lines() > 0);
    parts.map(|part| part.center_id.as_deref()).collect()
}

impl Total {
    fn label(self) -> &'static str {
        match self {
            Self::Gross => "gross",
            Self::Net => "net",
        }
    }

    fn of(self, cost: Cost) -> f64 {
        match self {
            Self::Gross => cost.gross.to_f64(),
            Self::Net => cost.net.to_f64(),
        }
    }

    fn is_short(self, own: Cost, other: Cost, share: f64) -> bool {
        self.of(own) < share * self.of(other) - 1.0
    }
}
