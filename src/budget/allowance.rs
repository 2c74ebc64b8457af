//! How much of an allowance is drawn, and when it ran or will run out.

use jiff::Timestamp;

use super::state::{State, Unknown};
use super::timeline::{Timeline, halted_last_month, share_after, usual_rate};
use super::to_come::ToCome;
use crate::billing::{
    Allowance, Calendar, Daily, DailyUse, Day, DaySet, Days, Moment, Os, Sku, Visibility,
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
    /// The days in which use had stopped at the allowance, last month and this.
    pub(super) halted: DaySet,
    /// Some use is paid for although the allowance is not gone.
    pub(super) pays_early: bool,
    used: f64,
    to_come: ToCome,
    /// The use this month beyond which it is paid for, and beyond which that is not known.
    paid_beyond: Option<f64>,
    doubtful_beyond: Option<f64>,
    /// The days in which paying began, last month and this.
    began_paying: [Option<Day>; 2],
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

impl Draw {
    pub fn new(allowance: Allowance) -> Self {
        Self {
            allowance,
            units: Daily::ZERO,
            free: Daily::ZERO,
            net: Daily::ZERO,
            unsure_units: Daily::ZERO,
            unsure_free: Daily::ZERO,
        }
    }

    pub fn add(&mut self, used: &DailyUse, calendar: &Calendar) {
        let (weight, is_unsure) = (
            weight(&used.sku, calendar),
            f64::from(used.visibility == Visibility::Unknown),
        );
        for day in Days::ALL {
            let units = used.quantity[day] * weight;
            let free = used.free_quantity[day] * weight;
            self.units.add(day, units);
            self.free.add(day, free);
            self.net.add(day, used.net[day]);
            self.unsure_units.add(day, units * is_unsure);
            self.unsure_free.add(day, free * is_unsure);
        }
    }

    /// For a capped cost center, whose paid use says nothing of the pool.
    pub fn add_free_part(&mut self, used: &DailyUse, calendar: &Calendar) {
        self.add(
            &DailyUse {
                quantity: used.free_quantity,
                net: Daily::ZERO,
                ..used.clone()
            },
            calendar,
        );
    }

    /// The day from which use was paid for, if that proves the allowance gone. The less of a known `limit` the free
    /// use accounts for, the more it takes: a capped cost center pays early, and more seats bring more credits.
    fn began_paying(&self, month: Days, limit: Option<f64>) -> Option<Day> {
        let starts_a_run = |day: &Day| {
            self.net[*day] > 0.0 && self.net.sum(month.since(*day - 4).before(*day)) <= 0.0
        };
        let sure = |days: Days| {
            let of = |daily: &Daily| daily.sum(days);
            (
                of(&self.units) - of(&self.unsure_units),
                of(&self.free) - of(&self.unsure_free),
            )
        };
        let proves = |day: &Day| match limit {
            Some(limit) if sure(month.through(*day)).1 >= 0.98 * limit => true,
            Some(limit) if sure(month).1 < 0.9 * limit => {
                let newest = month
                    .since(*day)
                    .into_iter()
                    .rfind(|later| sure(Days::ending_on(*later, 1)).0 > 0.0)
                    .unwrap_or(*day);
                // The day on which an allowance ends has both free and paid use.
                let is_last_free_day = newest == *day && self.allowance != Allowance::AiCredits;
                let (units, free) = sure(Days::ending_on(newest, 1));
                free <= units * if is_last_free_day { 0.75 } else { 0.25 }
            }
            _ => {
                let (units, free) = sure(month.since(*day + 2));
                free <= (0.5 * units).max(0.05 * self.free.sum(month))
            }
        };
        month
            .into_iter()
            .filter(starts_a_run)
            .filter(|day| self.net.sum(month.since(*day)) > PAID)
            .find(proves)
    }

    /// Whether free use has passed `limit` and gone on, either far beyond it or for days at much the same pace.
    /// A trickle proves nothing, as some jobs, such as Dependabot's, are always free.
    fn disproves(&self, limit: f64, month: Days) -> bool {
        let goes_on = |day: Day| {
            let pace = self.free[day].max(self.free[day - 1]);
            month
                .since(day + 2)
                .into_iter()
                .filter(|later| self.free[*later] >= 0.5 * pace)
                .count()
                >= 2
        };
        let crossed = self
            .free
            .reaches(limit * (1.0 + 1e-9), month)
            .filter(|_| !self.allowance.is_storage());
        self.free.sum(month) > WELL_PAST * limit + 1e-9
            || crossed.is_some_and(|at| goes_on(at.day()))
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
        let (last_month, this_month) = (calendar.last_month, calendar.this_month);
        let began_paying = [last_month, this_month]
            .map(|month| draw.began_paying(month, included.filter(|_| !is_shared)));
        let (used_before, used) = (draw.free.sum(last_month), draw.free.sum(this_month));
        let unsure = draw
            .unsure_units
            .sum(Days::ALL.since(Day::FIRST.min(calendar.today - 6)));
        let limit = match included {
            _ if is_shared => Err(Unknown::SharedAllowance),
            None if draw.allowance == Allowance::AiCredits => Err(Unknown::NoCreditPool),
            None => Err(Unknown::NoPlan),
            Some(limit) if unsure > NEGLIGIBLE * limit => Err(Unknown::PublicUnread),
            Some(limit) if draw.disproves(limit, this_month) => Err(Unknown::Disproved),
            Some(limit) => Ok(limit),
        };
        let reached = match began_paying[1] {
            Some(day) => Some(day.at(draw.free[day] / draw.units[day].max(1e-9))),
            None => limit
                .ok()
                .and_then(|limit| draw.free.reaches(limit * (1.0 - 1e-9), this_month)),
        };

        let unpaid_limit = |month: usize| limit.ok().filter(|_| began_paying[month].is_none());
        let halted = [
            unpaid_limit(0).map_or(DaySet::EMPTY, |limit| {
                halted_last_month(used_before, &draw.units, limit)
            }),
            unpaid_limit(1)
                .and(reached)
                .map_or(DaySet::EMPTY, |moment| {
                    this_month.since(moment.day()).into()
                }),
        ];
        // Whatever made last month's free use exceed the limit, it did not all draw on the allowance.
        let is_misleading =
            limit.is_ok_and(|limit| used_before > WELL_PAST * limit) && began_paying[0].is_none();
        let skipped = if is_misleading {
            DaySet::from(last_month) | halted[1]
        } else {
            halted[0] | halted[1]
        };
        let rhythm = if draw.allowance.is_storage() {
            Rhythm::Storage
        } else {
            Rhythm::Work
        };
        // Use that is paid for while the allowance lasts does not draw on it.
        let pays_early = reached.is_none() && draw.net.sum(this_month) > PAID;
        let mut allowance = Self {
            included,
            state: limit.map_or_else(State::Unknown, |_| State::Fine),
            used_ratio: None,
            exhaustion: reached.map(|moment| calendar.time(moment).min(calendar.now)),
            probability: None,
            is_measured: limit.is_ok(),
            was_used_up_last_month: began_paying[0].is_some() || !halted[0].is_empty(),
            halted: halted[0] | halted[1],
            used,
            to_come: ToCome::new(
                timeline,
                if pays_early { &draw.free } else { &draw.units },
                rhythm,
                skipped,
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
        let free_last_month = self.began_paying[0].map(|day| draw.free.sum(Days::ALL.through(day)));
        self.paid_beyond = free_last_month.filter(|mark| self.used <= WELL_PAST * mark);
        if self.paid_beyond.is_none() {
            // Beyond what was seen to be free it is unknown, and a share of an allowance is at most the whole.
            let seen_free = LEEWAY * draw.units.sum(Days::LAST_MONTH).max(self.used);
            self.doubtful_beyond =
                Some(seen_free.max(self.included.filter(|_| !is_shared).unwrap_or(0.0)));
            self.paid_beyond = self
                .included
                .filter(|_| is_shared && draw.unsure_units.sum(Days::ALL) == 0.0);
        }
    }

    /// In its own unit. It is 0 once the allowance is gone, even if its size is unknown.
    pub(super) fn left(&self) -> Option<f64> {
        (self.state == State::Reached)
            .then_some(0.0)
            .or_else(|| Some(self.included? * (1.0 - self.used_ratio?)))
    }

    /// The day and fraction from which further use is paid for, in a scenario of the forecast.
    pub fn paid_from(&self, scenario: f64) -> Option<Moment> {
        if self.state == State::Reached {
            return Some(Day::FIRST.start());
        }
        self.to_come
            .days(scenario)
            .reaches(self.paid_beyond? - self.used, Days::THIS_MONTH)
    }

    /// The share of each day's coming use that is expected to be paid for, and the share that is taken as free
    /// though it may not be.
    pub fn shares(&self) -> (Daily, Daily) {
        let doubtful_from = self.doubtful_beyond.and_then(|mark| {
            self.to_come
                .days(0.0)
                .reaches(mark - self.used, Days::THIS_MONTH)
        });
        let paid_from = self.paid_from(0.0);
        let paid: Daily = Daily::on(Days::ALL, |day| share_after(paid_from, day));
        (
            paid,
            Daily::on(Days::ALL, |day| {
                (share_after(doubtful_from, day) - paid[day]).max(0.0)
            }),
        )
    }

    /// How much of `whole` was `paid` on a typical day after paying began, this month or else the last.
    pub fn paid_rate(&self, whole: &Daily, paid: &Daily) -> Option<f64> {
        let [last, this] = self.began_paying;
        let paying = [
            this.map(|day| Days::THIS_MONTH.after(day)),
            last.map(|day| Days::LAST_MONTH.after(day)),
        ];
        paying
            .into_iter()
            .flatten()
            .find_map(|days| usual_rate(whole, paid, days))
    }
}
