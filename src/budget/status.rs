//! Holds spend against a budget and gives the verdict. Whatever cannot be known is `None`, never zero.

use std::cmp::Ordering;

use jiff::Timestamp;

use super::covered::Covered;
use super::definition::{Budget, Scope};
use super::projection::{Estimate, Projection};
use super::resolve::{Resolved, Resolver};
use super::run_out::RunOut;
use super::spend::{Consumed, Source, Spend};
use super::spenders::{Spender, spenders};
use super::standing::Standing;
use super::state::{State, Unknown};
use super::timeline::halted_last_month;
use super::usage::Usage;
use crate::billing::{Allowance, Amount, Daily, DaySet, Days, Filter, Period};

/// A stop has failed while at least this many dollars were spent after it, some of them recently.
const LEAK: f64 = 1.0;
const TOP_SPENDERS: usize = 3;

#[derive(Clone, Debug)]
pub struct BudgetStatus {
    pub budget: Budget,
    /// The organization, `owner/repository`, cost center's name, login or enterprise.
    pub entity: String,
    /// The usage that it applies to, if the rows give all of it.
    pub filter: Option<Filter>,
    pub state: State,
    /// Dollars, or seats for a licence budget.
    pub used: Option<f64>,
    pub source: Option<Source>,
    pub forecast: Option<Estimate>,
    pub run_out: RunOut,
    pub reached: Option<Timestamp>,
    /// For a hard stop that is reached.
    pub spent_after_stop: Option<f64>,
    /// Whether anything that it covers was used this month or the last.
    is_in_use: bool,
    /// Empty until `Assessor::top_spenders` is asked for them.
    pub top_spenders: Vec<Spender>,
    /// For a $0 budget: the allowance that ends it, and how much of that is left.
    pub allowance_left: Option<(Allowance, f64)>,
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
        let Resolved { entity, filter } = self.resolver.resolve(budget);
        let mut status = BudgetStatus {
            budget: budget.during(self.period),
            entity,
            state: State::Unknown(
                filter
                    .as_ref()
                    .err()
                    .copied()
                    .unwrap_or(Unknown::UsageUnread),
            ),
            filter: filter.ok(),
            used: None,
            source: None,
            forecast: None,
            run_out: RunOut::default(),
            reached: None,
            spent_after_stop: None,
            is_in_use: false,
            top_spenders: Vec::new(),
            allowance_left: None,
        };
        if budget.scope.is_multi_user() {
            status.state = match &status.budget.users {
                Some(users) if users.counts.exhausted > 0 => State::AtRisk,
                Some(_) => State::Fine,
                None => State::Unknown(Unknown::NoFigure),
            };
        } else if budget.counts_licenses() {
            self.count_seats(&mut status);
        } else {
            self.count_dollars(&mut status);
            let usage = self
                .usage
                .filter(|_| budget.amount == Amount::ZERO && budget.scope.is_shared());
            let scarcest = usage.and_then(|usage| {
                let followed = usage
                    .allowances
                    .iter()
                    .filter(|(kind, _)| budget.cover.follows(**kind));
                let known = followed.filter(|(_, used)| used.left().is_some());
                let (kind, used) = known.min_by(|a, b| a.1.by_scarcity(b.1))?;
                Some((*kind, used.left()?))
            });
            status.allowance_left = scarcest
                .filter(|(_, left)| *left == 0.0 || status.state.is_reached() == Some(false));
        }
        status
    }

    /// In the week up to today, or up to its stop. Only for a shared budget of dollars that needs attention.
    pub fn top_spenders(&self, status: &BudgetStatus) -> Option<Vec<Spender>> {
        let needs_attention = status.ratio() >= Some(0.5) || status.exhaustion().is_some();
        let usage = self
            .usage
            .filter(|_| needs_attention && status.budget.is_shared_dollars())?;
        Some(spenders(
            usage,
            status.filter.as_ref()?,
            &status.budget.cover,
            status.week(usage),
            TOP_SPENDERS,
        ))
    }

    fn count_seats(&self, status: &mut BudgetStatus) {
        let Some((usage, filter)) = self.usage.zip(status.filter.as_ref()) else {
            return;
        };
        status.used = usage.seats(
            filter,
            |sku| status.budget.cover.has(sku),
            None,
            |_| Some(1.0),
        );
        if let Some(seats) = status.used {
            let is_full = seats > 0.0 && seats >= status.limit();
            status.source = Some(Source::Usage);
            status.state = if is_full {
                State::Reached
            } else {
                Standing::open(status.ratio(), RunOut::default()).state()
            };
        }
    }

    fn count_dollars(&self, status: &mut BudgetStatus) {
        let covered = self.usage.and_then(|usage| status.covered(usage));
        let figure = status.budget.consumed.figure_in(self.period);
        let Some(spend) = Spend::of(figure, covered.as_ref()) else {
            return;
        };
        let spent = spend.amount;
        let is_nearly_full = spent > Amount::ROUNDING && spent.to_f64() >= 0.9 * status.limit();
        if status.budget.consumed == Consumed::Unread && is_nearly_full {
            status.state = State::Unknown(Unknown::FigureUnread);
            return;
        }
        (status.used, status.source) = (Some(spent.to_f64()), Some(spend.source));
        status.is_in_use = spent != Amount::ZERO
            || covered
                .as_ref()
                .is_some_and(|covered| !covered.daily.is_empty());

        let reached = self.reached(status, spent, covered.as_ref());
        status.reached = reached.ok().flatten();
        if let Some(covered) = &covered {
            let (projection, spent) = (status.project(covered), spent.to_f64());
            status.forecast = projection.net_at_month_end(spent);
            if status.reached.is_none() {
                // With its allowance unknown, last month may show when paying starts, but not well enough for odds.
                let left = status.limit() - spent;
                status.run_out = RunOut::foresee(&covered.usage.timeline, self.now, |scenario| {
                    projection
                        .net_to_come(scenario)
                        .reaches(left, Days::THIS_MONTH)
                });
                if status.forecast.is_none() || reached.is_err() {
                    status.run_out = status.run_out.without_odds();
                }
            }
        }
        status.state = match reached {
            Err(reason) => State::Unknown(reason),
            Ok(None) => Standing::open(status.ratio(), status.run_out).state(),
            Ok(Some(_)) => State::Reached,
        };
        if let Some((covered, stopped)) = covered.zip(status.stopped()) {
            let (after_stop, is_recent) = covered.spent_after(stopped);
            // GitHub's own figure bounds it, as that leaves out whatever came before the budget.
            let after_stop = after_stop.min(spent.to_f64() - status.limit()).max(0.0);
            status.spent_after_stop = Some(after_stop);
            status.state = if is_recent && after_stop >= LEAK {
                State::StillSpending
            } else {
                State::Reached
            };
        }
    }

    /// When the budget was reached, if it was.
    fn reached(
        &self,
        status: &BudgetStatus,
        spent: Amount,
        covered: Option<&Covered<'_>>,
    ) -> Result<Option<Timestamp>, Unknown> {
        let limit = status.budget.amount;
        let is_spent = spent > Amount::ROUNDING && spent >= limit - Amount::CENT;
        let by_spend =
            is_spent.then(|| covered.map_or(self.now, |covered| covered.time_of(spent, limit)));
        if limit > Amount::ZERO || !status.budget.scope.is_shared() {
            return Ok(by_spend);
        }
        // A $0 budget lets included use run, and so it ends with an allowance.
        let followed: Vec<_> = Allowance::ALL
            .into_iter()
            .filter(|a| status.budget.cover.follows(*a))
            .collect();
        let Some(covered) = covered else {
            let reason = status
                .state
                .unknown()
                .filter(|_| by_spend.is_none() && !followed.is_empty());
            return reason.map_or(Ok(by_spend), Err);
        };
        let state = |allowance: &Allowance| covered.usage.allowances.get(allowance);
        let gone = followed
            .iter()
            .filter(|allowance| !covered.is_all_public(**allowance))
            .filter_map(state);
        let gone = gone
            .filter(|allowance| allowance.standing.is_reached())
            .filter_map(|allowance| allowance.standing.exhaustion());
        let capped = covered
            .end_of_cap()
            .filter(|_| status.budget.scope == Scope::CostCenter);
        if let Some(time) = gone.chain(by_spend).chain(capped).min() {
            return Ok(Some(time));
        }
        // An unknown allowance that nothing here draws on does not hide what is known of the others.
        let unknown = |allowance: &Allowance| state(allowance)?.standing.state().unknown();
        let is_drawn = |allowance: &Allowance| {
            covered
                .daily
                .iter()
                .any(|used| covered.usage.draws_on(&used.sku, used.visibility) == Some(*allowance))
        };
        let knows_none = followed
            .iter()
            .all(|allowance| unknown(allowance).is_some());
        followed
            .iter()
            .filter(|allowance| knows_none || is_drawn(allowance))
            .find_map(unknown)
            .map_or(Ok(None), Err)
    }
}

impl BudgetStatus {
    fn covered<'a>(&self, usage: &'a Usage) -> Option<Covered<'a>> {
        Some(Covered::new(
            usage,
            self.filter.as_ref()?,
            &self.budget.cover,
        ))
    }

    /// The days after a hard stop came and held, last month and this.
    fn halted(&self, covered: &Covered<'_>) -> DaySet {
        if !self.budget.hard_stop {
            return DaySet::EMPTY;
        }
        let spent_last_month = covered.net().sum(Days::LAST_MONTH);
        let mut halted = halted_last_month(spent_last_month, &covered.blockable(), self.limit());
        if let Some(stopped) = self.stopped()
            && covered.spent_after(stopped).0 < LEAK
        {
            let day = covered.usage.calendar().day(stopped);
            halted |= Days::THIS_MONTH.since(day).into();
        }
        halted
    }

    fn project<'a>(&self, covered: &Covered<'a>) -> Projection<'a> {
        let ahead = self.used.unwrap_or(0.0) - covered.spent().to_f64();
        Projection::new(covered.usage, &covered.daily, self.halted(covered)).with_counted(ahead)
    }

    pub fn source_label(&self) -> &'static str {
        self.source.map_or("unknown", Source::label)
    }

    pub fn limit(&self) -> f64 {
        self.budget.amount.to_f64()
    }

    pub fn ratio(&self) -> Option<f64> {
        // Rounded, so that exactly 90% of any limit is not a hair under a threshold of 0.9.
        self.used
            .filter(|_| self.limit() > 0.0)
            .map(|used| (used / self.limit() * 1e12).round() / 1e12)
    }

    /// When the limit was reached, or is likely to be.
    pub fn exhaustion(&self) -> Option<Timestamp> {
        self.reached.or(self.run_out.likely)
    }

    /// The chance that the limit is reached this month.
    pub fn probability(&self) -> Option<f64> {
        self.reached.map(|_| 1.0).or(self.run_out.probability)
    }

    /// From when a hard stop should have blocked use.
    pub fn stopped(&self) -> Option<Timestamp> {
        self.reached.filter(|_| self.budget.hard_stop)
    }

    /// The seven days up to today. A stop that holds keeps the days up to itself, as nothing was spent since.
    pub fn week(&self, usage: &Usage) -> Days {
        let (calendar, held) = (
            usage.calendar(),
            self.stopped().filter(|_| self.state == State::Reached),
        );
        let last = held.map_or(calendar.today, |stopped| calendar.day(stopped));
        Days::ending_on(last, 7)
    }

    /// Why a hard stop that is in use could come without warning.
    pub fn unwatched(&self) -> Option<Unknown> {
        let is_idle = self.used.is_some() && !self.is_in_use;
        self.state
            .unknown()
            .filter(|_| self.budget.hard_stop && self.budget.is_shared_dollars() && !is_idle)
    }

    /// The daily net spend of both months, and the forecast behind `forecast`.
    pub fn burn<'a>(&self, usage: &'a Usage) -> Option<(Daily, Projection<'a>)> {
        self.covered(usage)
            .map(|covered| (covered.net(), self.project(&covered)))
    }

    /// Whether it is a hard stop that last month's rows reached, at today's limit.
    pub fn stopped_last_month(&self, usage: &Usage) -> bool {
        let Some(covered) = self.covered(usage).filter(|_| self.budget.hard_stop) else {
            return false;
        };
        let spent: f64 = covered.net().sum(Days::LAST_MONTH);
        let mut followed = usage
            .allowances
            .iter()
            .filter(|(allowance, _)| self.budget.cover.follows(**allowance));
        (spent > 0.0 && spent >= 0.95 * self.limit())
            || (self.limit() == 0.0
                && followed.any(|(_, allowance)| allowance.was_used_up_last_month))
    }

    /// The gravest state first, then whatever runs out soonest, then the fullest.
    pub fn by_risk(&self, other: &Self) -> Ordering {
        let date = |status: &Self| status.exhaustion().unwrap_or(Timestamp::MAX);
        let fullness = |status: &Self| status.ratio().unwrap_or(0.0);
        other
            .state
            .level()
            .cmp(&self.state.level())
            .then(date(self).cmp(&date(other)))
            .then(fullness(other).total_cmp(&fullness(self)))
    }
}
