//! How much use was free in a month before paying began, read from the bill with no idea of the
//! allowance's size.

use crate::billing::{Allowance, Calendar, DailyUse, Day, Days, LATE_DAYS, Month, Visibility};
use crate::budget::consumption::{AllowanceConsumption, NEGLIGIBLE_UNSURE_SHARE, units};
use crate::budget::usage::Usage;

/// In the allowance's own unit.
pub struct FreeUntilPaid {
    /// Up to the end of the day on which paying began.
    pub before: f64,
    /// In the rest of the month.
    pub after: f64,
    /// The part of `before` that may never have drawn, such as Dependabot's, judged by what stayed
    /// free.
    pub always_free: f64,
    /// Use has been mostly paid for since, and no row from before can still be late.
    pub has_surely_ended: bool,
}

impl FreeUntilPaid {
    /// `None` if nothing was paid for, or if the bill does not tell which use came first or which
    /// was public.
    pub fn find(usage: &Usage, month: &Month, allowance: Allowance) -> Option<Self> {
        let calendar = usage.calendar();
        let days = if month.period == calendar.period {
            calendar.this_month
        } else {
            calendar.last_month
        };
        let whole = usage.whole().iter();
        let alike: Vec<_> = whole
            .filter(|series| series.sku.allowance == Some(allowance))
            .collect();
        let standard = standard_draw(&alike, calendar);
        let began = first_lasting_charge(&standard, days)?;
        if month.has_undated_usage() {
            return None;
        }

        let until_then = days.through(began);
        let since = days.after(began);
        let mut before = 0.0;
        let mut after = 0.0;
        let mut unsure = 0.0;
        for series in alike {
            let draw = AllowanceConsumption::of(series, calendar);
            let is_lower_price =
                !series.sku.is_sure_to_draw && !draw.has_free_share_fallen(until_then, since);
            let is_public = series.should_be_free() && draw.paid_days(days).is_empty();
            if is_lower_price || is_public {
                continue;
            }
            let drawn = free_on(series, month, until_then);
            before += drawn;
            after += free_on(series, month, since);
            if series.visibility == Visibility::Unknown && series.sku.is_free_in_public {
                unsure += drawn;
            }
        }
        if unsure > NEGLIGIBLE_UNSURE_SHARE * before {
            return None;
        }
        let days_since = standard.used.days_above(0.0).within(since).iter().count();
        let is_mostly_paid = days
            .since(began)
            .into_iter()
            .any(|day| standard.is_mostly_paid_on(day));
        Some(Self {
            before,
            after,
            always_free: after / days_since.max(1) as f64 * f64::from(until_then.count()),
            has_surely_ended: is_mostly_paid && began + LATE_DAYS < calendar.today,
        })
    }
}

/// Of the use that is only paid for once the allowance is gone. A larger runner may always be paid
/// for, and a capped cost center pays while the pool lasts.
fn standard_draw(alike: &[&DailyUse], calendar: &Calendar) -> AllowanceConsumption {
    let mut draw = AllowanceConsumption::NONE;
    for series in alike {
        if series.sku.is_sure_to_draw && series.capped_center.is_none() && !series.should_be_free()
        {
            draw.add(&AllowanceConsumption::of(series, calendar));
        }
    }
    draw
}

/// A charge is a stray one if the next use is mostly free, as after a job that began in the month
/// before.
fn first_lasting_charge(draw: &AllowanceConsumption, month: Days) -> Option<Day> {
    let days_with_use = draw.used.days_above(0.0);
    draw.paid_days(month).iter().find(|day| {
        let next_use = days_with_use.within(month.after(*day)).first();
        next_use.is_none_or(|next| draw.is_mostly_paid_on(next))
    })
}

/// By the month's own hours and prices, where a `AllowanceConsumption` has this month's for both.
fn free_on(series: &DailyUse, month: &Month, days: Days) -> f64 {
    let discount = series.gross.sum(days) - series.net.sum(days);
    units(
        &series.sku,
        series.free_quantity.sum(days),
        discount,
        month.period,
    )
}
