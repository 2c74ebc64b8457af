//! The usage that one budget covers, and what its days say of when a limit was reached.

use std::borrow::Cow;

use jiff::Timestamp;

use super::cover::Cover;
use super::timeline::LATE_DAYS;
use super::usage::Usage;
use crate::billing::{Allowance, Amount, Daily, DailyUse, Day, Days, Filter};

/// Spend has ended if there was none in so many days, which allow for a weekend and for usage that is late.
const QUIET_DAYS: i32 = 2 + LATE_DAYS;

pub struct Covered<'a> {
    pub usage: &'a Usage,
    pub daily: Vec<Cow<'a, DailyUse>>,
}

impl<'a> Covered<'a> {
    pub fn new(usage: &'a Usage, filter: &Filter, cover: &Cover) -> Self {
        Self {
            usage,
            daily: usage.daily(filter, |sku| cover.has(sku)),
        }
    }

    pub fn spent(&self) -> Amount {
        self.daily.iter().map(|used| used.spent).sum()
    }

    pub fn spent_on_days_after(&self, time: Timestamp) -> Amount {
        let calendar = self.usage.calendar();
        let days = Days::THIS_MONTH.after(calendar.day(time));
        Amount::new(self.net().sum(days)).unwrap_or_default()
    }

    fn sum(&self, of: impl Fn(&DailyUse, Day) -> f64) -> Daily {
        Daily::on(Days::ALL, |day| {
            self.daily.iter().map(|used| of(used, day)).sum()
        })
    }

    pub fn net(&self) -> Daily {
        self.sum(|used, day| used.net[day] + used.credits[day])
    }

    /// The net spend that a hard stop can block.
    pub fn blockable(&self) -> Daily {
        self.sum(|used, day| {
            if used.sku.accrues() {
                0.0
            } else {
                used.net[day]
            }
        })
    }

    /// Whether there is use of the allowance's kind, and all of it is in public repositories, which run on without it.
    pub fn is_all_public(&self, allowance: Allowance) -> bool {
        let mut alike = self
            .daily
            .iter()
            .filter(|used| used.sku.allowance == Some(allowance))
            .peekable();
        alike.peek().is_some()
            && alike.all(|used| self.usage.draws_on(&used.sku, used.visibility).is_none())
    }

    /// The last day with AI credits in a cost center that has filled its cap on them.
    pub fn end_of_cap(&self) -> Option<Timestamp> {
        let (calendar, centers) = (self.usage.calendar(), &self.usage.ledger.centers);
        let is_full = |id: &String| {
            centers
                .iter()
                .any(|c| c.id == *id && c.credit_cap_used_ratio >= Some(1.0))
        };
        let capped = self
            .daily
            .iter()
            .filter(|used| used.capped_center.as_ref().is_some_and(is_full));
        let last = capped
            .filter_map(|used| {
                calendar
                    .this_month
                    .into_iter()
                    .rfind(|day| used.free_quantity[*day] > 0.0)
            })
            .max()?;
        Some(calendar.time(last.end()).min(calendar.now))
    }

    /// When spend last rose to `limit`. `spent` may be GitHub's figure and not the rows'.
    pub fn time_of(&self, spent: Amount, limit: Amount) -> Timestamp {
        let (calendar, net, blockable) = (self.usage.calendar(), self.net(), self.blockable());
        let mark = (limit - Amount::CENT).max(Amount::ROUNDING).to_f64();
        // If GitHub counts less than the rows, the budget is younger than the month and began later.
        let (mut total, mut moment) = ((spent - self.spent()).to_f64().min(0.0), None);
        for day in calendar.this_month {
            if total < mark - 1e-9 {
                moment = net.reaches(mark - total, Days::ending_on(day, 1));
            }
            total += net[day];
        }
        // The rows fall short of GitHub's figure. If they have ended for good, the stop came on their last day.
        let last_day = || {
            calendar
                .this_month
                .into_iter()
                .rfind(|day| blockable[*day] > 0.0)
        };
        let has_ended = |day: &Day| {
            *day + QUIET_DAYS < calendar.today || self.usage.timeline.newest > Some(*day)
        };
        let ended = || last_day().filter(has_ended).map(|day| day.end());
        moment.or_else(ended).map_or(calendar.now, |moment| {
            calendar.time(moment).min(calendar.now)
        })
    }

    /// The blockable spend later than the day after a stop, and whether any of it is recent.
    pub fn spent_after(&self, stopped: Timestamp) -> (f64, bool) {
        let (calendar, net) = (self.usage.calendar(), self.blockable());
        let after = Days::THIS_MONTH.since(calendar.day(stopped) + 2);
        (
            net.sum(after),
            after
                .into_iter()
                .any(|day| net[day] > 0.0 && day + QUIET_DAYS >= calendar.today),
        )
    }
}
