//! A budget together with the use that it applies to, and its verdict.

use std::cmp::Ordering;

use jiff::{SignedDuration, Timestamp};

use super::budget_usage::BudgetUsage;
use super::judge::{Rows, judge, project};
use super::resolve::{Resolved, Resolver};
use super::spenders::{Spender, spenders, time_spenders};
use super::stop::came_near_last_month;
use super::verdict::Verdict;
use crate::billing::{Allowance, Amount, Daily, Days, Filter, Period};
use crate::budget::definition::Budget;
use crate::budget::projection::Projection;
use crate::budget::state::{State, Unknown};
use crate::budget::usage::Usage;

const TOP_SPENDERS: usize = 3;
/// From this share, it matters who is spending a budget.
const WORTH_NAMING: f64 = 0.5;
const WEEK: i32 = 7;
/// An older figure would seem to leap when the next one comes.
const LIVE_FOR: SignedDuration = SignedDuration::from_hours(6);

#[derive(Clone, Debug)]
pub struct BudgetStatus {
    pub budget: Budget,
    /// The organization, `owner/repository`, cost center's name, login or enterprise.
    pub entity: String,
    /// The usage that it applies to, if the rows give all of it.
    pub filter: Option<Filter>,
    pub verdict: Verdict,
    /// Only for a shared budget of dollars that needs attention.
    pub top_spenders: Vec<Spender>,
    /// Only for a shared budget of dollars whose figure GitHub has given lately.
    pub live: Option<LiveFigure>,
}

/// GitHub's figure moves hours before the rows do, so its rise is the first sign of a runaway.
#[derive(Clone, Copy, Debug)]
pub struct LiveFigure {
    pub amount: Amount,
    /// Dollars, if the rows tell.
    pub usual_day: Option<f64>,
}

/// What an account's budgets are held against.
pub struct Assessor<'a> {
    pub resolver: Resolver<'a>,
    pub usage: Option<&'a Usage>,
    pub period: Period,
    pub now: Timestamp,
}

impl Assessor<'_> {
    pub fn assess(&self, budget: &Budget) -> BudgetStatus {
        let budget = budget.during(self.period);
        let Resolved { entity, filter } = self.resolver.resolve(&budget);
        let covered = match (&filter, self.usage) {
            (Ok(filter), Some(usage)) => Ok(BudgetUsage::new(usage, filter, &budget.selector)),
            (Ok(_), None) => Err(Unknown::UsageUnread),
            (Err(reason), _) => Err(*reason),
        };
        let rows = covered.as_ref().map_err(|reason| *reason);
        let mut status = BudgetStatus {
            verdict: judge(&budget, rows, self.period, self.now),
            live: self.live_figure(&budget, rows),
            budget,
            entity,
            filter: filter.ok(),
            top_spenders: Vec::new(),
        };
        if let Some(usage) = self.usage
            && let Some(filter) = &status.filter
            && status.needs_names()
        {
            let _timed = time_spenders();
            let week = status.week(usage);
            status.top_spenders =
                spenders(usage, filter, &status.budget.selector, week, TOP_SPENDERS);
        }
        status
    }

    fn live_figure(&self, budget: &Budget, rows: Rows<'_>) -> Option<LiveFigure> {
        let figure = budget.consumed.figure_in(self.period)?;
        if !budget.is_shared_dollars() || self.now.duration_since(figure.given) > LIVE_FOR {
            return None;
        }
        Some(LiveFigure {
            amount: figure.amount,
            usual_day: rows.ok().and_then(BudgetUsage::usual_day),
        })
    }
}

impl BudgetStatus {
    pub fn state(&self) -> State {
        self.verdict.limit_status.state()
    }

    /// For a $0 budget: the allowance that ends it, or one that may if none is known to.
    pub fn scarcest_allowance(&self) -> Option<Allowance> {
        match self.verdict.allowance_left {
            Some((allowance, _)) => Some(allowance),
            None if !self.state().is_known() => self.verdict.follows.as_ref()?.first().copied(),
            None => None,
        }
    }

    /// The seven days up to today. A stop that has ended the use keeps the days up to that end.
    fn week(&self, usage: &Usage) -> Days {
        let last_day = self
            .verdict
            .limit_status
            .stop()
            .and_then(|stop| stop.last_day);
        Days::ending_on(last_day.unwrap_or(usage.calendar().today), WEEK)
    }

    /// Why a hard stop could come without warning.
    pub fn unwatched(&self) -> Option<Unknown> {
        if !self.budget.hard_stop || !self.budget.is_shared_dollars() {
            return None;
        }
        self.state().why_unknown()
    }

    /// The daily net spend of both months, and the forecast behind the verdict.
    pub fn burn<'a>(&'a self, usage: &'a Usage) -> Option<(Daily, Projection<'a>)> {
        let covered = self.covered(usage)?;
        let stop = self.verdict.limit_status.stop();
        let projection = project(&self.budget, &covered, self.verdict.source?, stop);
        Some((covered.net, projection))
    }

    /// Whether last month's rows reached it, at today's limit.
    pub fn was_reached_last_month(&self, usage: &Usage) -> bool {
        let followed = self.verdict.follows.iter().flatten();
        let mut allowances = followed.filter_map(|allowance| usage.allowances.get(allowance));
        allowances.any(|allowance| allowance.was_used_up_last_month)
            || self
                .covered(usage)
                .is_some_and(|covered| came_near_last_month(&covered, self.budget.limit()))
    }

    /// The gravest state first, then whatever runs out soonest, then the fullest.
    pub fn by_risk(&self, other: &Self) -> Ordering {
        let fullness = |status: &Self| status.verdict.used_ratio.unwrap_or(0.0);
        let by_urgency = self
            .verdict
            .limit_status
            .by_urgency(&other.verdict.limit_status);
        by_urgency.then(fullness(other).total_cmp(&fullness(self)))
    }

    fn needs_names(&self) -> bool {
        let needs_attention = self.verdict.is_used_to(WORTH_NAMING)
            || self.verdict.limit_status.exhaustion().is_some();
        needs_attention && self.budget.is_shared_dollars()
    }

    fn covered<'a>(&'a self, usage: &'a Usage) -> Option<BudgetUsage<'a>> {
        let filter = self.filter.as_ref()?;
        Some(BudgetUsage::new(usage, filter, &self.budget.selector))
    }
}
