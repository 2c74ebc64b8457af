//! What has drawn on an allowance day by day, and what those days prove of a month.

use super::plan::standard_minute_price;
use crate::billing::{
    Allowance, Amounts, Calendar, Daily, DailyUse, Day, DaySet, Days, Moment, Period, Sku,
    Visibility, sku,
};

/// Paid use below this many dollars is rounding, and proves nothing.
const PAID: f64 = 1e-4;
/// Rows are rounded, so the free use that filled an allowance may add up to this share less than
/// it.
const ROUNDING: f64 = 1e-4;
/// With this share drawn an allowance may be gone, as rows round and a few may be missing.
const NEARLY_ALL: f64 = 0.98;
/// Paying is not taken to have begun before this share of the month's free use has run. The rest
/// may be jobs that are always free.
const FREE_BEFORE_PAYING: f64 = 0.9;
/// Jobs that are under way may take free use this far past a limit, as a share of it.
const OVERSHOOT: f64 = 0.05;
/// Free use that has fallen to this share of what it was has ended. What is left is a trickle,
/// such as Dependabot's.
const TRICKLE_SHARE: f64 = 0.5;
/// Use in repositories that may be public is let pass up to this share of what it is held against.
pub const NEGLIGIBLE_UNSURE_SHARE: f64 = 0.01;
/// The days up to a limit that give the pace before it.
const WEEK: i32 = 7;

/// All in the allowance's own unit, but for `paid`.
#[derive(Clone)]
pub struct AllowanceConsumption {
    pub used: Daily,
    pub free: Daily,
    /// Dollars.
    pub paid: Daily,
    /// The part of `used` in repositories that may be public.
    pub unsure: Daily,
    /// What a minute of the cheapest runner takes. Runners are billed by the minute, so less than
    /// this cannot be used.
    smallest_step: Option<f64>,
}

/// What a month's rows show of an allowance.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Outcome {
    Room,
    /// Use has been paid for since then.
    Paying(Moment),
    /// Free use came to the allowance's size, and ended there.
    Filled(Moment),
    /// Free use went on well past the size. Either the size is wrong, or not all of that use drew
    /// on it.
    Disproved,
}

impl Outcome {
    /// When the allowance ran out, if it did.
    pub fn gone_at(self) -> Option<Moment> {
        match self {
            Self::Paying(moment) | Self::Filled(moment) => Some(moment),
            Self::Room | Self::Disproved => None,
        }
    }
}

/// How much of its allowance some use takes, whether it was free or not. Compute is included by the
/// dollar.
pub fn units(sku: &Sku, quantity: f64, gross: f64, period: Period) -> f64 {
    match sku.allowance {
        Some(Allowance::ActionsMinutes) => gross / standard_minute_price(period),
        Some(allowance) if allowance.is_storage() => quantity / period.hours(),
        _ => quantity,
    }
}

pub fn free_units(sku: &Sku, amounts: Amounts, period: Period) -> f64 {
    let quantity = amounts.quantity.to_f64() - amounts.paid_quantity();
    units(
        sku,
        quantity,
        (amounts.gross - amounts.net).to_f64(),
        period,
    )
}

impl AllowanceConsumption {
    pub const NONE: Self = Self {
        used: Daily::ZERO,
        free: Daily::ZERO,
        paid: Daily::ZERO,
        unsure: Daily::ZERO,
        smallest_step: None,
    };

    pub fn of(series: &DailyUse, calendar: &Calendar) -> Self {
        let in_units = |quantity, gross| units(&series.sku, quantity, gross, calendar.period);
        let used = Daily::on(Days::ALL, |day| {
            in_units(series.quantity[day], series.gross[day])
        });
        let free = Daily::on(Days::ALL, |day| {
            in_units(
                series.free_quantity[day],
                series.gross[day] - series.net[day],
            )
        });
        let mut draw = Self {
            used,
            free,
            paid: series.net,
            ..Self::NONE
        };
        if series.visibility == Visibility::Unknown {
            draw.unsure = used;
        }
        let total = used.sum(Days::ALL);
        if series.sku.unit == sku::MINUTES && total > 0.0 {
            draw.smallest_step = Some(total / series.quantity.sum(Days::ALL));
        }
        draw
    }

    /// For a capped cost center, whose paid use says nothing of the pool.
    pub fn free_part(self) -> Self {
        Self {
            used: self.free,
            paid: Daily::ZERO,
            ..self
        }
    }

    pub fn add(&mut self, other: &Self) {
        self.used += &other.used;
        self.free += &other.free;
        self.paid += &other.paid;
        self.unsure += &other.unsure;
        self.smallest_step = self
            .smallest_step
            .into_iter()
            .chain(other.smallest_step)
            .reduce(f64::min);
    }

    pub fn paid_days(&self, month: Days) -> DaySet {
        self.paid.days_above(PAID).within(month)
    }

    pub fn is_nearly_all_drawn(&self, days: Days, size: f64) -> bool {
        self.free.sum(days) >= NEARLY_ALL * size
    }

    /// Whether much less of the use was free on the `later` days than on the `earlier` ones.
    pub fn has_free_share_fallen(&self, earlier: Days, later: Days) -> bool {
        self.free_share(later) <= TRICKLE_SHARE * self.free_share(earlier)
    }

    pub fn is_mostly_paid_on(&self, day: Day) -> bool {
        self.paid[day] > PAID && self.free_share(Days::ending_on(day, 1)) <= TRICKLE_SHARE
    }

    /// `size` is `None` where the allowance cannot be measured.
    pub fn outcome(&self, month: Days, size: Option<f64>) -> Outcome {
        if let Some(day) = self.began_paying(month, size) {
            return Outcome::Paying(day.at(self.free_share(Days::ending_on(day, 1))));
        }
        let Some(size) = size else {
            return Outcome::Room;
        };
        let too_little_to_use = NEARLY_ALL * self.smallest_step.unwrap_or(0.0);
        let usable = size - too_little_to_use.max(ROUNDING * size);
        match self.free.reaches(usable, month) {
            None => Outcome::Room,
            Some(filled) if self.goes_on_past(size, month, filled.day()) => Outcome::Disproved,
            Some(filled) => Outcome::Filled(filled),
        }
    }

    /// Paid use proves an allowance gone, unless there is room in it and free use goes on, as when
    /// seats are added.
    fn began_paying(&self, month: Days, size: Option<f64>) -> Option<Day> {
        let paid_days = self.paid_days(month);
        let Some(size) = size else {
            return paid_days.first();
        };
        let most = FREE_BEFORE_PAYING * size.min(self.free.sum(month));
        let mut days = paid_days.iter();
        let began = days.find(|day| self.free.sum(month.through(*day)) >= most)?;
        let last = paid_days.last()?;
        let before = month.through(began);
        let since = month.since(last);
        let has_free_use_ended = self.has_free_share_fallen(before, since)
            && self.free.highest(since) <= TRICKLE_SHARE * self.free_pace(before);
        (has_free_use_ended || self.is_nearly_all_drawn(month.through(last), size)).then_some(began)
    }

    /// Only the days at much the old pace count, so that no trickle adds up to a proof.
    fn goes_on_past(&self, size: f64, month: Days, filled: Day) -> bool {
        let old_pace = self.free_pace(Days::ending_on(filled, WEEK));
        let mut past = self.free.sum(month.through(filled)) - size;
        for day in month.after(filled) {
            if self.free[day] > TRICKLE_SHARE * old_pace {
                past += self.free[day];
            }
        }
        past > OVERSHOOT * size
    }

    /// It is 0 where nothing was used.
    fn free_share(&self, days: Days) -> f64 {
        self.free.sum(days) / self.used.sum(days).max(f64::MIN_POSITIVE)
    }

    /// The mean of the days that had any free use.
    fn free_pace(&self, days: Days) -> f64 {
        let count = self.free.days_above(0.0).within(days).iter().count();
        self.free.sum(days) / count.max(1) as f64
    }
}
