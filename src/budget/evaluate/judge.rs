//! Gives the verdict on a budget from GitHub's newest answers, and never from an earlier verdict.
//! `docs/spend.md` has the rules.

use jiff::Timestamp;

use super::budget_usage::BudgetUsage;
use super::scarcest_limit::scarcest_limit;
use crate::budget::definition::Budget;
use crate::budget::definition::Consumed;

use super::spend::{Source, Spend};
use super::stop::halted_days;
use crate::budget::limit_status::{LimitStatus, NEARLY_FULL, Stop};
use crate::budget::projection::Projection;
use crate::budget::run_out::RunOut;
use crate::budget::state::Unknown;

use super::verdict::Verdict;
use crate::billing::{DaySet, Period};

/// The use that a budget covers, or why the rows do not give it.
pub type Rows<'a> = Result<&'a BudgetUsage<'a>, Unknown>;

pub fn judge(budget: &Budget, rows: Rows<'_>, period: Period, now: Timestamp) -> Verdict {
    if budget.scope.is_multi_user() {
        return Verdict::of(by_people(budget));
    }
    if budget.counts_licenses() {
        return by_seats(budget, rows);
    }
    let figure = budget.consumed.figure_in(period);
    let verdict = match (rows, figure) {
        (Ok(covered), _) => by_rows(budget, covered, Spend::of(figure, covered), now),
        (Err(reason), Some(figure)) => by_figure(budget, Spend::given(figure), reason),
        (Err(reason), None) => Verdict::of(LimitStatus::unknown(reason)),
    };
    if budget.consumed == Consumed::Unread && is_alarmed_by_spend(budget, &verdict) {
        return Verdict::of(LimitStatus::unknown(Unknown::FigureUnread));
    }
    verdict
}

/// The forecast behind a verdict.
pub fn project<'a>(
    budget: &Budget,
    covered: &BudgetUsage<'a>,
    source: Source,
    stop: Option<Stop>,
) -> Projection<'a> {
    let halted = if budget.hard_stop {
        halted_days(covered, budget.limit(), stop)
    } else {
        DaySet::EMPTY
    };
    let projection = Projection::new(covered.usage, &covered.series, halted);
    match source {
        Source::GitHub(figure) => projection.after(figure, covered.spent()),
        Source::Usage => projection,
    }
}

fn by_rows(budget: &Budget, covered: &BudgetUsage<'_>, spend: Spend, now: Timestamp) -> Verdict {
    let usage = covered.usage;
    let spent = spend.amount.to_f64();
    // A $0 budget lets included use run, and so it ends with an allowance.
    let scarcest = scarcest_limit(budget, covered);
    let by_allowance = scarcest.and_then(|limit| limit.used.limit_status.reached_at());
    let by_spend = spend.reached_at(budget.amount, covered);
    let reached = by_spend.into_iter().chain(by_allowance).min();
    let stop = match reached {
        Some(time) if budget.stops_use() => {
            let day = usage.calendar().day(time);
            Some(Stop::of(covered, day, spent, budget.limit()))
        }
        _ => None,
    };

    let projection = project(budget, covered, spend.source, stop);
    let mut forecast = projection.net_at_month_end(spent);
    let used_ratio = budget.ratio(spent);
    let limit_status = if reached.is_some() {
        LimitStatus::Reached { at: reached, stop }
    } else if let Some(limit) = scarcest {
        limit.used.limit_status
    } else if budget.allows_only_included_use() {
        LimitStatus::open(None, RunOut::NEVER)
    } else {
        let mut run_out = projection.run_out(budget.limit() - spent, now);
        if forecast.is_none() {
            run_out = run_out.without_odds();
        }
        LimitStatus::open(used_ratio, run_out)
    };
    if limit_status.run_out().is_imminent {
        let soon = spent + projection.net_at_present_pace(now);
        forecast = forecast.map(|forecast| forecast.at_least(soon));
    }
    Verdict {
        limit_status,
        used: Some(spent),
        used_ratio,
        source: Some(spend.source),
        forecast,
        follows: budget
            .allows_only_included_use()
            .then(|| covered.allowances()),
        allowance_left: scarcest.and_then(|limit| limit.left_under(&limit_status)),
    }
}

/// `reason` says why there are no rows.
fn by_figure(budget: &Budget, spend: Spend, reason: Unknown) -> Verdict {
    let spent = spend.amount.to_f64();
    let used_ratio = budget.ratio(spent);
    let limit_status = if spend.has_reached(budget.amount) {
        LimitStatus::Reached {
            at: None,
            stop: budget.stops_use().then_some(Stop::WITHOUT_ROWS),
        }
    } else if budget.allows_only_included_use() {
        LimitStatus::unknown(reason)
    } else {
        LimitStatus::open(used_ratio, RunOut::default())
    };
    Verdict {
        used: Some(spent),
        used_ratio,
        source: Some(spend.source),
        ..Verdict::of(limit_status)
    }
}

fn by_people(budget: &Budget) -> LimitStatus {
    match &budget.users {
        Some(users) => LimitStatus::Open {
            is_at_risk: users.counts.exhausted > 0,
            run_out: RunOut::default(),
        },
        None => LimitStatus::unknown(Unknown::NoFigure),
    }
}

fn by_seats(budget: &Budget, rows: Rows<'_>) -> Verdict {
    let seats = rows.and_then(|covered| {
        let seats = covered.usage.seats_of(covered.filter, &budget.selector);
        seats.ok_or(Unknown::UsageUnread)
    });
    let seats = match seats {
        Ok(seats) => seats,
        Err(reason) => return Verdict::of(LimitStatus::unknown(reason)),
    };
    let used_ratio = budget.ratio(seats);
    let limit_status = if seats > 0.0 && seats >= budget.limit() {
        LimitStatus::reached(None)
    } else {
        LimitStatus::open(used_ratio, RunOut::default())
    };
    Verdict {
        used: Some(seats),
        used_ratio,
        source: Some(Source::Usage),
        ..Verdict::of(limit_status)
    }
}

/// Whether the verdict would page, and would not if the spend were less.
fn is_alarmed_by_spend(budget: &Budget, verdict: &Verdict) -> bool {
    if budget.allows_only_included_use() {
        let stands_as_its_allowance = verdict.allowance_left.is_some();
        return verdict.has_use() && !stands_as_its_allowance;
    }
    verdict.is_used_to(NEARLY_FULL) || verdict.limit_status.run_out().is_imminent
}
