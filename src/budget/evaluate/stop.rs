//! What the rows show of a hard stop that is reached.

use super::budget_usage::BudgetUsage;
use crate::billing::{Day, DaySet, Days, LATE_DAYS};
use crate::budget::limit_status::{Effect, Stop};

/// Spend has ended if there was none in so many days, which allow for a weekend and for usage that
/// is late.
pub const QUIET_DAYS: i32 = 2 + LATE_DAYS;
/// Jobs that were under way at a stop may run into the next day, so spend counts as after it from
/// this day on.
const FIRST_DAY_AFTER: i32 = 2;
/// Less than this many dollars after a stop wakes nobody.
const LEAK: f64 = 1.0;
/// Spend has stopped near a limit if it is within this share of it, or within `LEAK`.
const NEAR: f64 = 0.05;
const HALF_A_CENT: f64 = 0.005;

impl Stop {
    pub const WITHOUT_ROWS: Self = Self {
        effect: Effect::Unproven,
        spent_after: None,
        last_day: None,
    };

    /// For a limit that was `reached` on that day. `spent` may be GitHub's figure and not the
    /// rows'.
    pub fn of(covered: &BudgetUsage<'_>, reached: Day, spent: f64, limit: f64) -> Self {
        let today = covered.usage.calendar().today;
        let after = Days::THIS_MONTH.since(reached + FIRST_DAY_AFTER);
        // GitHub's own figure bounds it, as that leaves out whatever came before the budget.
        let over = (spent - limit).max(0.0);
        let spent_after = covered.blockable.sum(after).min(over);
        let since = Days::THIS_MONTH.since(reached);
        let accrued = covered.net.sum(since) - covered.blockable.sum(since);
        let recent = after.since(today - QUIET_DAYS);
        let effect = if spent_after >= LEAK && covered.blockable.sum(recent) > 0.0 {
            Effect::SpendingOn
        } else if spent_after >= HALF_A_CENT {
            Effect::Overrun
        } else if reached < today && over - accrued <= (NEAR * limit).max(LEAK) {
            Effect::Blocked
        } else {
            Effect::Unproven
        };
        let last_paid = covered.blockable.days_above(0.0).last();
        Self {
            effect,
            spent_after: Some(spent_after),
            last_day: match effect {
                Effect::SpendingOn => None,
                _ => last_paid.max(Some(reached)),
            },
        }
    }
}

/// The days on which a hard stop held use back: after this month's `stop`, and after last month's
/// spend came to about `limit` and ended.
pub fn halted_days(covered: &BudgetUsage<'_>, limit: f64, stop: Option<Stop>) -> DaySet {
    let mut halted = DaySet::EMPTY;
    if let Some(last_day) = stop.and_then(|stop| stop.last_day) {
        halted |= Days::THIS_MONTH.since(last_day).into();
    }
    let paid_days = covered.blockable.days_above(0.0);
    if let Some(last_day) = paid_days.within(Days::LAST_MONTH).last()
        && came_near_last_month(covered, limit)
        && covered.net.sum(Days::LAST_MONTH.before(last_day)) <= (1.0 + NEAR) * limit
    {
        halted |= Days::LAST_MONTH.since(last_day).into();
    }
    halted
}

pub fn came_near_last_month(covered: &BudgetUsage<'_>, limit: f64) -> bool {
    let spent = covered.net.sum(Days::LAST_MONTH);
    spent > 0.0 && spent >= (1.0 - NEAR) * limit
}
