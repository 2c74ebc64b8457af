//! How long the coming use of an allowance stays free, and how much of it is billed before and
//! after that.

use super::consumption::{AllowanceConsumption, Outcome};
use super::plan::Terms;
use super::timeline::Timeline;
use super::to_come::{Scenario, ToCome};
use crate::billing::{Daily, Day, DaySet, Days, Moment};
use crate::forecast::Rhythm;

/// A month may have this much more use than the last through its length and its working days alone.
const LEEWAY: f64 = 1.25;
/// Last month's free use is no guide once this month's is this many times as much.
const OUTGROWN: f64 = 1.1;
/// Paid use was only the jobs under way at a stop if it is under this share of the free use.
const LAST_JOBS: f64 = 0.05;
/// The days that show what is paid for although there is room.
const EARLY_PAYING_DAYS: i32 = 3;

#[derive(Clone, Debug)]
pub struct FreeUse {
    /// The days on which use had stopped at the allowance, last month and this.
    pub(super) halted: DaySet,
    pub to_come: ToCome,
    is_gone: bool,
    /// How much more is free, as far as that can be told.
    left: Option<f64>,
    /// Beyond this much more, it is not known whether use is free.
    surely_left: Option<f64>,
    /// The whole days since paying began, this month and then the last.
    paying: Vec<Days>,
    /// The newest days, if some use is paid for although there is room.
    paying_early: Option<Days>,
}

impl FreeUse {
    /// `size` is `None` where the allowance cannot be measured.
    pub(super) fn new(
        terms: Terms,
        draw: &AllowanceConsumption,
        timeline: &Timeline,
        size: Option<f64>,
        last_month: Outcome,
        this_month: Outcome,
    ) -> Self {
        let calendar = &timeline.calendar;
        let mut halted = DaySet::EMPTY;
        let mut paying = Vec::new();
        for (month, outcome) in [
            (calendar.this_month, this_month),
            (calendar.last_month, last_month),
        ] {
            halted |= days_stopped_by_allowance(draw, month, outcome);
            if let Outcome::Paying(since) = outcome {
                paying.push(month.after(since.day()));
            }
        }
        let is_gone = this_month.gone_at().is_some();
        let pays_early = !is_gone && !draw.paid_days(calendar.this_month).is_empty();

        let mut misleading = halted;
        if last_month == Outcome::Disproved {
            misleading |= calendar.last_month.into();
        }
        // Use that is paid for while the allowance lasts does not draw on it.
        let demand = if pays_early { &draw.free } else { &draw.used };
        let rhythm = if terms.allowance.is_storage() {
            Rhythm::Storage
        } else {
            Rhythm::Work
        };
        let recent = calendar
            .this_month
            .since(timeline.history.end - EARLY_PAYING_DAYS);
        let drawn = draw.free.sum(calendar.this_month);
        let mut free_use = Self {
            halted,
            to_come: ToCome::new(timeline, demand, rhythm, misleading),
            is_gone,
            left: size.map(|size| size - drawn),
            surely_left: None,
            paying,
            paying_early: pays_early.then_some(recent),
        };
        if size.is_none() {
            free_use.guess_what_is_left(terms, draw, last_month);
        }
        free_use
    }

    /// For an allowance that cannot be measured: what last month's bill suggests is left.
    fn guess_what_is_left(
        &mut self,
        terms: Terms,
        draw: &AllowanceConsumption,
        last_month: Outcome,
    ) {
        let drawn = draw.free.sum(Days::THIS_MONTH);
        if let Outcome::Paying(since) = last_month {
            let free_then = draw.free.sum(Days::LAST_MONTH.through(since.day()));
            if drawn <= OUTGROWN * free_then {
                self.left = Some(free_then - drawn);
                return;
            }
        }
        let seen_free = LEEWAY * draw.used.sum(Days::LAST_MONTH).max(drawn);
        self.surely_left = Some(seen_free.max(terms.size().unwrap_or(0.0)) - drawn);
        // A share of an enterprise's allowance is at most the whole of it.
        if terms.is_shared && draw.unsure.sum(Days::ALL) == 0.0 {
            self.left = terms.included.map(|whole| whole - drawn);
        }
    }

    /// From when further use is paid for, in a scenario of the forecast.
    pub(super) fn ends(&self, scenario: Scenario) -> Option<Moment> {
        if self.is_gone {
            return Some(Day::FIRST.start());
        }
        self.when_used(self.left?, scenario)
    }

    /// The share of each day's coming use that is expected to be paid for.
    pub fn paid_shares(&self) -> Daily {
        shares_after(self.ends(Scenario::LIKELY))
    }

    /// The share of each day's coming use that is taken as free, though it may not be. What is
    /// expected to be `paid` for is in no such doubt.
    pub fn doubtful_shares(&self, paid: &Daily) -> Daily {
        let from = self
            .surely_left
            .and_then(|left| self.when_used(left, Scenario::LIKELY));
        let unsure = shares_after(from);
        Daily::on(Days::THIS_MONTH, |day| (unsure[day] - paid[day]).max(0.0))
    }

    /// The share of `whole` that is `paid` while there is room.
    pub(super) fn rate_before(&self, whole: &Daily, paid: &Daily) -> f64 {
        match self.paying_early {
            Some(days) => paid.sum(days) / whole.sum(days).max(f64::MIN_POSITIVE),
            None => 0.0,
        }
    }

    /// The share of `whole` that is `paid` once there is none. Days without paid use may have been
    /// stopped.
    pub fn rate_after(&self, whole: &Daily, paid: &Daily) -> f64 {
        for days in &self.paying {
            let with_paid_use = paid.days_above(0.0).within(*days);
            let whole: f64 = with_paid_use.iter().map(|day| whole[day]).sum();
            if whole > 0.0 {
                return (paid.sum(*days) / whole).clamp(0.0, 1.0);
            }
        }
        1.0
    }

    fn when_used(&self, amount: f64, scenario: Scenario) -> Option<Moment> {
        self.to_come
            .days(scenario)
            .reaches(amount, Days::THIS_MONTH)
    }
}

/// The share of each day of this month that lies after a moment, if there is one.
pub fn shares_after(moment: Option<Moment>) -> Daily {
    match moment {
        Some(moment) => Daily::on(Days::THIS_MONTH, |day| moment.share_left_of(day)),
        None => Daily::ZERO,
    }
}

fn days_stopped_by_allowance(draw: &AllowanceConsumption, month: Days, outcome: Outcome) -> DaySet {
    let was_stopped = draw.used.sum(month) < (1.0 + LAST_JOBS) * draw.free.sum(month);
    match outcome {
        Outcome::Filled(since) => month.since(since.day()).into(),
        Outcome::Paying(since) if was_stopped => month.since(since.day()).into(),
        Outcome::Paying(_) | Outcome::Room | Outcome::Disproved => DaySet::EMPTY,
    }
}
