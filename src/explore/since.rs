//! The day on which a rise began.

use crate::billing::{Calendar, Daily, Day, Days, SameDays};

/// A start must explain this many times the variance of a day. In two months of noise alone, the
/// best explains about ten.
const CLEAR: f64 = 20.0;
/// Without a step, a single day counts if it makes this share of the rise.
const MOST_OF_IT: f64 = 0.5;
/// Less than this share comes from adding floats.
const NOISE: f64 = 1e-9;

/// `None` if use has not risen over the same days, or has no clear start. It goes by `gross`, as
/// net jumps whenever an allowance ends.
pub fn rising_since(gross: &Daily, calendar: &Calendar, same: SameDays) -> Option<Day> {
    let rise = gross.sum(same.this_month) - gross.sum(same.last_month);
    if rise <= 0.0 {
        return None;
    }
    let days = Days::new(calendar.last_month.start, same.this_month.end);
    if let Some(day) = step(gross, calendar, days) {
        return Some(day);
    }
    let means = Means::of(gross, calendar, days);
    let excess = |day: Day| gross[day] - means.on(day);
    let this_month = same.this_month.into_iter();
    let highest = this_month.max_by(|a, b| excess(*a).total_cmp(&excess(*b)))?;
    let error = means.squared_error(gross, days);
    let stands_out = is_clear(error, error - excess(highest).powi(2), days);
    // A job that runs once in every month is no rise.
    let above_last_month = gross[highest] - gross.highest(same.last_month);
    (stands_out && above_last_month >= MOST_OF_IT * rise).then_some(highest)
}

/// The day from which a higher level fits best. Of a weekend without use and the Monday after it,
/// that is the Monday.
fn step(gross: &Daily, calendar: &Calendar, days: Days) -> Option<Day> {
    let means = Means::of(gross, calendar, days);
    let without_step = means.squared_error(gross, days);
    let mut best = None;
    let mut least_error = without_step;
    for day in days.after(days.start) {
        let mut error = 0.0;
        for part in [days.before(day), days.since(day)] {
            error += Means::of(gross, calendar, part).squared_error(gross, part);
        }
        let excess: f64 = days
            .since(day)
            .into_iter()
            .map(|day| gross[day] - means.on(day))
            .sum();
        if excess > 0.0 && error <= least_error + NOISE * without_step {
            best = Some(day);
            least_error = error;
        }
    }
    if is_clear(without_step, least_error, days) {
        best
    } else {
        None
    }
}

/// Whether an explanation, which lowers the squared error from `before` to `after`, is more than
/// chance.
fn is_clear(before: f64, after: f64, days: Days) -> bool {
    let variance = after / f64::from(days.count());
    before - after > CLEAR * variance
}

/// Of working days and of weekends apart, so that no Monday looks like a rise.
struct Means<'a> {
    calendar: &'a Calendar,
    working: f64,
    weekend: f64,
}

impl<'a> Means<'a> {
    fn of(gross: &Daily, calendar: &'a Calendar, days: Days) -> Self {
        let mean = |weekends: bool| {
            let alike = days
                .into_iter()
                .filter(|day| calendar.is_weekend(*day) == weekends);
            alike.clone().map(|day| gross[day]).sum::<f64>() / alike.count().max(1) as f64
        };
        Self {
            calendar,
            working: mean(false),
            weekend: mean(true),
        }
    }

    fn on(&self, day: Day) -> f64 {
        if self.calendar.is_weekend(day) {
            self.weekend
        } else {
            self.working
        }
    }

    fn squared_error(&self, gross: &Daily, days: Days) -> f64 {
        days.into_iter()
            .map(|day| (gross[day] - self.on(day)).powi(2))
            .sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::billing::Period;

    /// The day of November, in which the 7th is a Saturday. October's days are 0 and less.
    fn since(dollars: impl Fn(i32, bool) -> f64) -> Option<i32> {
        let now = "2026-11-21T09:00:00Z".parse().unwrap();
        let calendar = Calendar::new(Period::at(now), now);
        let same = SameDays::new(&calendar, calendar.today).unwrap();
        let number = |day: Day| day - Day::FIRST + 1;
        let gross = Daily::on(Days::ALL, |day| {
            dollars(number(day), calendar.is_weekend(day))
        });
        rising_since(&gross, &calendar, same).map(number)
    }

    #[test]
    fn a_step_is_dated_in_either_month_and_on_a_day_with_use() {
        for start in [-9, 1, 4, 20] {
            assert_eq!(
                since(|day, _| if day >= start { 40.0 } else { 1.0 }),
                Some(start)
            );
        }
        let on_working_days =
            |day, is_weekend: bool| if day >= 7 && !is_weekend { 9.0 } else { 0.0 };
        assert_eq!(since(on_working_days), Some(9));
    }

    #[test]
    fn one_dear_day_is_dated_and_a_fall_is_not() {
        assert_eq!(since(|day, _| if day == 5 { 400.0 } else { 10.0 }), Some(5));
        assert_eq!(
            since(|day, _| if day == -30 {
                50.0
            } else {
                10.0 + f64::from(day % 2)
            }),
            None
        );
        assert_eq!(since(|day, _| if day >= 5 { 1.0 } else { 10.0 }), None);
    }

    #[test]
    fn a_monthly_job_is_not_taken_for_the_start_of_a_later_rise() {
        let dollars = |day, _| match day {
            -30 | 1 => 260.0,
            19.. => 100.0,
            _ => 10.0,
        };
        assert_ne!(since(dollars), Some(1));
    }

    #[test]
    fn a_doubling_is_found_in_noise_and_noise_alone_rarely_has_a_start() {
        let mut dated_noise = 0;
        for seed in 0..100 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let noise: Vec<f64> = (0..63).map(|_| 0.8 + 0.4 * rng.f64()).collect();
            let calm = |day: i32, is_weekend| {
                noise[(day + 31) as usize] * if is_weekend { 20.0 } else { 100.0 }
            };
            let doubled =
                since(|day, is_weekend| calm(day, is_weekend) * if day >= 11 { 2.0 } else { 1.0 });
            assert_eq!(doubled, Some(11), "seed {seed}");
            dated_noise += since(calm).iter().count();
        }
        assert!(dated_noise <= 5, "{dated_noise}");
    }
}
