//! How long an account that has rows every day has gone without any, unless a hard stop explains
//! it.

use super::budgets::Budgets;
use super::stopped::BlockedLines;
use crate::billing::{Day, DaySet, Filter, LATE_DAYS};
use crate::budget::{BudgetStatus, Usage};

/// From the end of the newest day with rows. `None` where days without rows are nothing unusual.
pub fn late_seconds(usage: &Usage, budgets: &Budgets, enterprise: Option<&Budgets>) -> Option<f64> {
    let calendar = usage.calendar();
    if !usage.completeness.account.is_daily {
        return None;
    }
    let newest = usage.completeness.account.newest()?;
    if newest >= calendar.today {
        return Some(0.0);
    }
    let stops = [budgets]
        .into_iter()
        .chain(enterprise)
        .flat_map(|budgets| &budgets.shared)
        .filter(|status| status.budget.hard_stop && status.budget.is_shared_dollars());
    // A stop that came well after the rows ended did not end them.
    let in_time = stops.clone().filter(|status| {
        let reached = status.verdict.limit_status.reached_at();
        reached.is_some_and(|time| calendar.day(time) <= newest + LATE_DAYS)
    });
    if explains(usage, newest, in_time) {
        return Some(0.0);
    }
    let mut due = newest + 1;
    let last_months = stops.filter(|status| {
        status
            .rows
            .as_ref()
            .is_some_and(|rows| rows.was_reached_last_month)
    });
    if due < Day::FIRST && explains(usage, newest, last_months) {
        due = Day::FIRST;
    }
    let late = calendar.now.duration_since(calendar.time(due.start()));
    Some(late.as_secs().max(0) as f64)
}

/// Whether the rows that `stops` cannot block did not come every day by themselves.
fn explains<'a>(usage: &Usage, newest: Day, stops: impl Iterator<Item = &'a BudgetStatus>) -> bool {
    let blocked = BlockedLines::under(usage, stops);
    if blocked.is_empty() {
        return false;
    }
    let mut others = DaySet::EMPTY;
    for line in usage.ledger.lines(Filter::ALL) {
        if !blocked.contains(&line) {
            others |= usage.calendar().days_with_rows(&line);
        }
    }
    !usage.completeness.is_daily_through(newest, others)
}
