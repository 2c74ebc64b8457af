//! How long an account that has rows every day has gone without any, unless a hard stop explains it.

use super::budgets::Budgets;
use crate::billing::{Filter, THIS_MONTH};
use crate::budget::{BudgetStatus, LATE_DAYS, Usage};

/// From the end of the newest day with rows. `None` where days without rows are nothing unusual.
pub fn late_seconds(usage: &Usage, budgets: &Budgets, enterprise: Option<&Budgets>) -> Option<f64> {
    let (calendar, timeline) = (usage.calendar(), &usage.timeline);
    let newest = timeline.newest.filter(|_| timeline.has_rows_every_day())?;
    let since = |slot: usize| {
        calendar
            .now
            .duration_since(calendar.time(slot as f64))
            .as_secs()
            .max(0) as f64
    };
    if newest >= calendar.today {
        return Some(0.0);
    }
    let stops = || {
        budgets
            .shared
            .iter()
            .chain(enterprise.into_iter().flat_map(|budgets| &budgets.shared))
    };
    let stops =
        || stops().filter(|status| status.budget.hard_stop && status.budget.is_shared_dollars());
    // A stop that came well after the rows ended did not end them.
    let ended_them = |status: &&BudgetStatus| {
        status
            .reached
            .is_some_and(|time| calendar.slot(time) <= newest + LATE_DAYS)
    };
    Some(if explains(usage, stops().filter(ended_them)) {
        0.0
    } else if newest < THIS_MONTH
        && explains(
            usage,
            stops().filter(|status| status.stopped_last_month(usage)),
        )
    {
        since(THIS_MONTH)
    } else {
        since(newest + 1)
    })
}

/// Whether the rows that `stops` cannot block did not come every day by themselves.
fn explains<'a>(usage: &Usage, stops: impl Iterator<Item = &'a BudgetStatus>) -> bool {
    let (ledger, mut blocked) = (&usage.ledger, foldhash::HashSet::default());
    for (status, filter) in stops.filter_map(|status| Some((status, status.filter.as_ref()?))) {
        let lines = ledger
            .lines(filter)
            .filter(|line| status.budget.cover.has(line.sku) && !line.sku.accrues());
        blocked.extend(
            lines
                .filter(|line| !usage.is_public(line))
                .map(|line| (line.period, line.number)),
        );
    }
    let others = ledger
        .lines(Filter::ALL)
        .filter(|line| !blocked.contains(&(line.period, line.number)));
    !blocked.is_empty()
        && !usage.timeline.is_daily(others.fold(0, |rows, line| {
            rows | usage.calendar().slots_with_rows(&line)
        }))
}
