//! How much of an allowance is drawn, and when it ran or will run out.

use std::cmp::Ordering;

use super::consumption::{AllowanceConsumption, NEGLIGIBLE_UNSURE_SHARE, Outcome};
use super::free_use::FreeUse;
use super::limit_status::LimitStatus;
use super::plan::Terms;
use super::run_out::RunOut;
use super::state::Unknown;
use super::timeline::Timeline;
use crate::billing::{Calendar, Daily, Day, Days};

/// In a month's first week the forecast rests on last month's days, so they must be sure too.
const WEEK: i32 = 7;

#[derive(Clone, Debug)]
pub struct AllowanceUse {
    pub included: Option<f64>,
    /// It may be known to be reached when the amount included is not.
    pub limit_status: LimitStatus,
    /// Stops at 1.
    pub used_ratio: Option<f64>,
    /// Whether what draws on it can be told apart from what does not.
    pub is_measured: bool,
    pub was_used_up_last_month: bool,
    pub free_use: FreeUse,
    /// In its own unit.
    pub drawn: Daily,
}

impl AllowanceUse {
    pub(super) fn new(terms: Terms, draw: &AllowanceConsumption, timeline: &Timeline) -> Self {
        let calendar = &timeline.calendar;
        let mut size = measurable_size(terms, draw, calendar);
        let last_month = draw.outcome(calendar.last_month, size.ok());
        let this_month = draw.outcome(calendar.this_month, size.ok());
        if this_month == Outcome::Disproved {
            size = Err(Unknown::Disproved);
        }
        let free_use = FreeUse::new(terms, draw, timeline, size.ok(), last_month, this_month);

        let gone_at = this_month.gone_at();
        let used_ratio = match size {
            _ if gone_at.is_some() => terms.included.and(Some(1.0)),
            Ok(size) if size > 0.0 => {
                let drawn = draw.free.sum(calendar.this_month);
                Some((drawn / size).clamp(0.0, 1.0))
            }
            _ => None,
        };
        let limit_status = match (gone_at, size) {
            (Some(moment), _) => {
                LimitStatus::reached(Some(calendar.time(moment).min(calendar.now)))
            }
            (None, Ok(_)) => LimitStatus::open(used_ratio, run_out(&free_use, timeline)),
            (None, Err(Unknown::Disproved)) => LimitStatus::unknown(Unknown::Disproved),
            // Last month may show when paying starts, but not well enough for odds.
            (None, Err(reason)) => LimitStatus::Unknown {
                reason,
                run_out: run_out(&free_use, timeline).without_odds(),
            },
        };
        Self {
            included: terms.included,
            limit_status,
            used_ratio,
            is_measured: size.is_ok(),
            was_used_up_last_month: last_month.gone_at().is_some(),
            free_use,
            drawn: draw.free,
        }
    }

    /// The first to be gone, or else the fullest.
    pub(super) fn by_scarcity(&self, other: &Self) -> Ordering {
        let fullness = |used: &Self| used.used_ratio.unwrap_or(0.0);
        self.limit_status
            .by_urgency(&other.limit_status)
            .then(fullness(other).total_cmp(&fullness(self)))
    }

    /// In its own unit. It is 0 once the allowance is gone, even if its size is unknown.
    pub(super) fn left(&self) -> Option<f64> {
        if self.limit_status.is_reached() {
            return Some(0.0);
        }
        Some(self.included? * (1.0 - self.used_ratio?))
    }
}

/// The allowance's size, unless too much of the use is in repositories that may be public.
fn measurable_size(
    terms: Terms,
    draw: &AllowanceConsumption,
    calendar: &Calendar,
) -> Result<f64, Unknown> {
    let size = terms.size()?;
    let first = Days::ending_on(calendar.today, WEEK).start.min(Day::FIRST);
    if draw.unsure.sum(Days::ALL.since(first)) > NEGLIGIBLE_UNSURE_SHARE * size {
        return Err(Unknown::PublicUnread);
    }
    Ok(size)
}

fn run_out(free_use: &FreeUse, timeline: &Timeline) -> RunOut {
    let now = timeline.calendar.now;
    RunOut::foresee(timeline, now, |scenario| free_use.ends(scenario))
}
