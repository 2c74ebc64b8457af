//! How much of an allowance is drawn, and when it ran or will run out.

use std::ops::Range;

use jiff::Timestamp;

use super::state::{State, Unknown};
use super::timeline::{END_OF_DAY, Timeline, ToCome, crossing, share_after, usual_rate};
use crate::billing::{
    Allowance, Calendar, Daily, DailyUse, NO_USE, Os, Sku, THIS_MONTH, Visibility,
};
use crate::forecast::{self, Rhythm};

/// Paid use below this many dollars is rounding, and proves nothing.
const PAID: f64 = 1e-4;
/// Jobs that were under way may take free use a little past the limit. This much past it, the limit is disproved.
const WELL_PAST: f64 = 1.1;
/// A month may have this much more use than the last through its length and its working days alone.
const LEEWAY: f64 = 1.25;
/// Use in repositories that may be public is let pass up to this share of the allowance.
const NEGLIGIBLE: f64 = 0.01;

#[derive(Clone, Debug)]
pub struct AllowanceUse {
    pub included: Option<f64>,
    /// It may be known to be reached when the amount included is not.
    pub state: State,
    /// Stops at 1.
    pub used_ratio: Option<f64>,
    pub exhaustion: Option<Timestamp>,
    pub probability: Option<f64>,
    /// Whether what draws on it can be told apart from what does not.
    pub is_measured: bool,
    pub was_used_up_last_month: bool,
    /// The slots in which use had stopped at the allowance, last month and this.
    pub(super) halted: [Range<usize>; 2],
    /// Some use is paid for although the allowance is not gone.
    pub(super) pays_early: bool,
    used: f64,
    to_come: ToCome,
    /// The use this month beyond which it is paid for, and beyond which that is not known.
    paid_beyond: Option<f64>,
    doubtful_beyond: Option<f64>,
    /// The slots in which paying began, last month and this.
    began_paying: [Option<usize>; 2],
}

/// What has drawn on one allowance, in its own unit.
pub(super) struct Draw {
    allowance: Allowance,
    units: Daily,
    free: Daily,
    /// Dollars.
    net: Daily,
    /// The parts of `units` and `free` in repositories that may be public.
    unsure_units: Daily,
    unsure_free: Daily,
}

/// What one unit of a SKU takes of its allowance. Minutes weigh by GitHub's long-standing multipliers.
pub fn weight(sku: &Sku, calendar: &Calendar) -> f64 {
    match (sku.allowance, Os::of(&sku.id)) {
        (Some(Allowance::ActionsMinutes), Os::Windows) => 2.0,
        (Some(Allowance::ActionsMinutes), Os::Macos) => 10.0,
        (Some(allowance), _) if allowance.is_storage() => 1.0 / calendar.period.hours(),
        _ => 1.0,
    }
}

fn sum(days: &Daily, slots: Range<usize>) -> f64 {
    days.get(slots).map_or(0.0, |days| days.iter().sum())
}

impl Draw {
    pub fn new(allowance: Allowance) -> Self {
        Self {
            allowance,
            units: NO_USE,
            free: NO_USE,
            net: NO_USE,
            unsure_units: NO_USE,
            unsure_free: NO_USE,
        }
    }

    pub fn add(&mut self, used: &DailyUse, calendar: &Calendar) {
        let (weight, is_unsure) = (
            weight(&used.sku, calendar),
            f64::from(used.visibility == Visibility::Unknown),
        );
        for slot in 0..NO_USE.len() {
            let (units, free) = (
                used.quantity[slot] * weight,
                used.free_quantity[slot] * weight,
            );
            self.units[slot] += units;
            self.free[slot] += free;
            self.net[slot] += used.net[slot];
            self.unsure_units[slot] += units * is_unsure;
            self.unsure_free[slot] += free * is_unsure;
        }
    }

    /// For a capped cost center, whose paid use says nothing of the pool.
    pub fn add_free_part(&mut self, used: &DailyUse, calendar: &Calendar) {
        self.add(
            &DailyUse {
                quantity: used.free_quantity,
                net: NO_USE,
                ..used.clone()
            },
            calendar,
        );
    }

    /// The slot from which use was paid for, if that proves the allowance gone. The less of a known `limit` the free
    /// use accounts for, the more it takes: a capped cost center pays early, and more seats bring more credits.
    fn began_paying(&self, month: Range<usize>, limit: Option<f64>) -> Option<usize> {
        let starts_a_run = |slot: &usize| {
            self.net[*slot] > 0.0
                && sum(&self.net, slot.saturating_sub(4).max(month.start)..*slot) <= 0.0
        };
        let sure = |slots: Range<usize>| {
            let of = |days: &Daily| sum(days, slots.clone());
            (
                of(&self.units) - of(&self.unsure_units),
                of(&self.free) - of(&self.unsure_free),
            )
        };
        let proves = |slot: &usize| match limit {
            Some(limit) if sure(month.start..slot + 1).1 >= 0.98 * limit => true,
            Some(limit) if sure(month.clone()).1 < 0.9 * limit => {
                let newest = (*slot..month.end)
                    .rfind(|later| sure(*later..later + 1).0 > 0.0)
                    .unwrap_or(*slot);
                // The day on which an allowance ends has both free and paid use.
                let is_last_free_day = newest == *slot && self.allowance != Allowance::AiCredits;
                let (units, free) = sure(newest..newest + 1);
                free <= units * if is_last_free_day { 0.75 } else { 0.25 }
            }
            _ => {
                let (units, free) = sure(slot + 2..month.end);
                free <= (0.5 * units).max(0.05 * sum(&self.free, month.clone()))
            }
        };
        month
            .clone()
            .filter(starts_a_run)
            .filter(|slot| sum(&self.net, *slot..month.end) > PAID)
            .find(proves)
    }

    /// Whether free use has passed `limit` and gone on, either far beyond it or for days at much the same pace.
    /// A trickle proves nothing, as some jobs, such as Dependabot's, are always free.
    fn disproves(&self, limit: f64, month: Range<usize>) -> bool {
        let goes_on = |slot: usize| {
            let pace = self.free[slot].max(self.free[slot - 1]);
            (slot + 2..month.end)
                .filter(|later| self.free[*later] >= 0.5 * pace)
                .count()
                >= 2
        };
        let crossed = crossing(0.0, &self.free, limit * (1.0 + 1e-9))
            .filter(|_| !self.allowance.is_storage());
        sum(&self.free, month.clone()) > WELL_PAST * limit + 1e-9
            || crossed.is_some_and(|at| goes_on(at as usize))
    }
}

impl AllowanceUse {
    /// `is_shared` says that other organizations draw on it unseen.
    pub(super) fn new(
        draw: &Draw,
        timeline: &Timeline,
        included: Option<f64>,
        is_shared: bool,
    ) -> Self {
        let calendar = &timeline.calendar;
        let (last_month, this_month) = (calendar.last_month(), calendar.this_month());
        let began_paying = [last_month.clone(), this_month.clone()]
            .map(|month| draw.began_paying(month, included.filter(|_| !is_shared)));
        let (used_before, used) = (
            sum(&draw.free, last_month.clone()),
            sum(&draw.free, this_month.clone()),
        );
        let unsure = sum(
            &draw.unsure_units,
            THIS_MONTH.min(calendar.today - 6)..this_month.end,
        );
        let limit = match included {
            _ if is_shared => Err(Unknown::SharedAllowance),
            None if draw.allowance == Allowance::AiCredits => Err(Unknown::NoCreditPool),
            None => Err(Unknown::NoPlan),
            Some(limit) if unsure > NEGLIGIBLE * limit => Err(Unknown::PublicUnread),
            Some(limit) if draw.disproves(limit, this_month.clone()) => Err(Unknown::Disproved),
            Some(limit) => Ok(limit),
        };
        let reached = match began_paying[1] {
            Some(slot) => Some(
                slot as f64 + (draw.free[slot] / draw.units[slot].max(1e-9)).clamp(0.0, END_OF_DAY),
            ),
            None => limit
                .ok()
                .and_then(|limit| crossing(0.0, &draw.free, limit * (1.0 - 1e-9))),
        };

        let unpaid_limit = |month: usize| limit.ok().filter(|_| began_paying[month].is_none());
        let halted = [
            unpaid_limit(0).map_or(0..0, |limit| {
                timeline.halted(used_before, &draw.units, limit)
            }),
            unpaid_limit(1)
                .and(reached)
                .map_or(0..0, |moment| moment as usize..this_month.end),
        ];
        // Whatever made last month's free use exceed the limit, it did not all draw on the allowance.
        let is_misleading =
            limit.is_ok_and(|limit| used_before > WELL_PAST * limit) && began_paying[0].is_none();
        let skipped = if is_misleading {
            [last_month, halted[1].clone()]
        } else {
            halted.clone()
        };
        let rhythm = if draw.allowance.is_storage() {
            Rhythm::Storage
        } else {
            Rhythm::Work
        };
        // Use that is paid for while the allowance lasts does not draw on it.
        let pays_early = reached.is_none() && sum(&draw.net, this_month.clone()) > PAID;
        let mut allowance = Self {
            included,
            state: limit.map_or_else(State::Unknown, |_| State::Fine),
            used_ratio: None,
            exhaustion: reached.map(|moment| calendar.time(moment).min(calendar.now)),
            probability: None,
            is_measured: limit.is_ok(),
            was_used_up_last_month: began_paying[0].is_some() || !halted[0].is_empty(),
            halted,
            used,
            to_come: timeline.to_come(
                if pays_early { &draw.free } else { &draw.units },
                rhythm,
                &skipped,
            ),
            pays_early,
            paid_beyond: limit.ok(),
            doubtful_beyond: None,
            began_paying,
        };
        match (reached, limit) {
            (Some(_), _) => {
                let certain = included.map(|_| 1.0);
                (allowance.state, allowance.used_ratio, allowance.probability) =
                    (State::Reached, certain, certain);
            }
            (None, Ok(limit)) => allowance.forecast(limit, timeline),
            (None, Err(_)) => allowance.guess(draw, is_shared),
        }
        allowance
    }

    fn forecast(&mut self, limit: f64, timeline: &Timeline) {
        let calendar = &timeline.calendar;
        self.used_ratio = (limit > 0.0).then(|| (self.used / limit).clamp(0.0, 1.0));
        if timeline.can_forecast {
            self.exhaustion = self
                .paid_from(0.0)
                .map(|moment| calendar.time(moment).max(calendar.now));
            self.probability = Some(forecast::chance(|scenario| {
                self.paid_from(scenario).is_some()
            }));
        }
        self.state = State::short_of_limit(self.used_ratio, self.probability);
    }

    /// For the forecast of spend alone, where the allowance cannot be measured.
    fn guess(&mut self, draw: &Draw, is_shared: bool) {
        // What was free last month is the best guide to when paying starts, unless free use has outgrown it.
        let free_last_month = self.began_paying[0].map(|slot| sum(&draw.free, 0..slot + 1));
        self.paid_beyond = free_last_month.filter(|mark| self.used <= WELL_PAST * mark);
        if self.paid_beyond.is_none() {
            // Beyond what was seen to be free it is unknown, and a share of an allowance is at most the whole.
            let seen_free = LEEWAY * sum(&draw.units, 0..THIS_MONTH).max(self.used);
            self.doubtful_beyond =
                Some(seen_free.max(self.included.filter(|_| !is_shared).unwrap_or(0.0)));
            self.paid_beyond = self
                .included
                .filter(|_| is_shared && sum(&draw.unsure_units, 0..NO_USE.len()) == 0.0);
        }
    }

    /// In its own unit. It is 0 once the allowance is gone, even if its size is unknown.
    pub(super) fn left(&self) -> Option<f64> {
        (self.state == State::Reached)
            .then_some(0.0)
            .or_else(|| Some(self.included? * (1.0 - self.used_ratio?)))
    }

    /// The slot and fraction from which further use is paid for, in a scenario of the forecast.
    pub fn paid_from(&self, scenario: f64) -> Option<f64> {
        if self.state == State::Reached {
            return Some(0.0);
        }
        crossing(self.used, &self.to_come.days(scenario), self.paid_beyond?)
    }

    /// The share of each day's coming use that is expected to be paid for, and the share that is taken as free
    /// though it may not be.
    pub fn shares(&self) -> (Daily, Daily) {
        let doubtful_from = self
            .doubtful_beyond
            .and_then(|mark| crossing(self.used, &self.to_come.days(0.0), mark));
        let paid_from = self.paid_from(0.0);
        let paid: Daily = std::array::from_fn(|slot| share_after(paid_from, slot));
        (
            paid,
            std::array::from_fn(|slot| (share_after(doubtful_from, slot) - paid[slot]).max(0.0)),
        )
    }

    /// How much of `whole` was `paid` on a typical day after paying began, this month or else the last.
    pub fn paid_rate(&self, whole: &Daily, paid: &Daily) -> Option<f64> {
        let [last, this] = self.began_paying;
        let paying = [
            this.map(|slot| slot + 1..NO_USE.len()),
            last.map(|slot| slot + 1..THIS_MONTH),
        ];
        paying
            .into_iter()
            .flatten()
            .find_map(|slots| usual_rate(whole, paid, slots))
    }
}
