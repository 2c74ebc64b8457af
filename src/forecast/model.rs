//! What a day is expected to bring, and how far the sum of the coming days may stray from that.

use super::cleaning::cleaned;
use super::day::{Day, Point};

pub const MIN_HISTORY_DAYS: usize = 3;
/// Each week counts this much of the one after it.
const WEEKLY_DECAY: f64 = 2.0 / 3.0;
/// Until there are two weeks to go on, the level itself is unsure.
const SHORT_HISTORY_DAYS: usize = 14;
/// How far the level may wander in a day, as a share of itself.
const SHORT_HISTORY_DRIFT: f64 = 0.12;
const MOST_DRIFT: f64 = 0.06;
const LEAST_DRIFT: f64 = 0.01;
const SEAT_DRIFT: f64 = 0.003;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rhythm {
    /// Follows people's weeks, and varies from day to day.
    Work,
    /// Accrues every day alike, and changes slowly.
    Storage,
    /// Stays at its newest count.
    Seats,
}

#[derive(Clone, Copy, Debug)]
pub struct Model {
    working_day: Usual,
    weekend_day: Usual,
    holiday: Usual,
    drift: f64,
}

#[derive(Clone, Copy, Debug, Default)]
struct Usual {
    mean: f64,
    variance: f64,
}

impl Model {
    /// `history` is consecutive days, with `None` for one that says nothing of demand.
    pub fn fit(
        history: impl ExactSizeIterator<Item = (Day, Option<f64>)> + Clone,
        rhythm: Rhythm,
    ) -> Self {
        let points = |with_christmas: bool| -> Vec<Point> {
            let days = history
                .clone()
                .enumerate()
                .filter(|(_, (day, _))| with_christmas || !day.is_near_christmas);
            let point = |(position, (day, value)): (_, (Day, Option<f64>))| {
                Some(Point {
                    position,
                    is_weekend: day.is_weekend,
                    value: value?.max(0.0),
                })
            };
            days.filter_map(point).collect()
        };
        let newest = || {
            points(true)
                .into_iter()
                .rev()
                .take(3)
                .map(|point| point.value)
        };
        match rhythm {
            Rhythm::Seats => Self::even(
                newest().find(|seats| *seats > 0.0).unwrap_or(0.0),
                SEAT_DRIFT,
            ),
            Rhythm::Storage => {
                let mut days: Vec<_> = newest().collect();
                days.sort_by(f64::total_cmp);
                Self::even(
                    days.get(days.len() / 2).copied().unwrap_or(0.0),
                    LEAST_DRIFT,
                )
            }
            Rhythm::Work => {
                let usual = Some(points(false)).filter(|points| points.len() >= MIN_HISTORY_DAYS);
                let mut model = Self::of_work(
                    &cleaned(&usual.unwrap_or_else(|| points(true))),
                    history.len(),
                );
                let holidays = history
                    .filter_map(|(day, value)| Some((1.0, value.filter(|_| day.is_holiday)?)));
                let seen = Usual::of(holidays);
                model.holiday = if seen.mean > model.holiday.mean {
                    seen
                } else {
                    model.holiday
                };
                model
            }
        }
    }

    fn even(level: f64, drift: f64) -> Self {
        let usual = Usual {
            mean: level,
            variance: 0.0,
        };
        Self {
            working_day: usual,
            weekend_day: usual,
            holiday: usual,
            drift,
        }
    }

    fn of_work(points: &[Point], days: usize) -> Self {
        let last = points.last().map_or(0, |point| point.position);
        let [working_day, weekend_day] = [false, true].map(|is_weekend| {
            // A kind of day that was never seen is taken to be like the other.
            let is_seen = points.iter().any(|point| point.is_weekend == is_weekend);
            let alike = points
                .iter()
                .filter(|point| !is_seen || point.is_weekend == is_weekend);
            Usual::of(alike.map(|point| {
                (
                    WEEKLY_DECAY.powi(((last - point.position) / 7) as i32),
                    point.value,
                )
            }))
        });
        let scatter = working_day.variance.sqrt() / working_day.mean;
        let drift = match days {
            ..SHORT_HISTORY_DAYS => SHORT_HISTORY_DRIFT,
            _ if scatter.is_finite() => (scatter / 5.0).clamp(LEAST_DRIFT, MOST_DRIFT),
            _ => MOST_DRIFT,
        };
        Self {
            working_day,
            weekend_day,
            holiday: weekend_day,
            drift,
        }
    }

    pub fn expected(&self, day: Day) -> f64 {
        self.usual(day).mean
    }

    /// Whether a day is over two standard deviations under what is expected of it.
    pub fn is_short(&self, day: Day, value: f64) -> bool {
        let usual = self.usual(day);
        value < usual.mean * (1.0 - 1e-9) - 2.0 * usual.variance.sqrt()
    }

    /// The standard deviation of the logarithm of what `days` will bring, of which `expected` is the median.
    pub fn spread(&self, days: &[Day], expected: f64) -> f64 {
        let variance: f64 = days.iter().map(|day| self.usual(*day).variance).sum();
        // Busy days come in runs, so their variances count twice.
        // People may also work through the holidays, which is taken to be two standard deviations away.
        let holidays = days.iter().filter(|day| day.is_holiday).count() as f64;
        let variance =
            2.0 * variance + (holidays * (self.working_day.mean - self.holiday.mean) / 2.0).powi(2);
        let scatter = if expected > 0.0 {
            (variance / expected.powi(2)).ln_1p()
        } else {
            0.0
        };
        (scatter + self.drift.powi(2) * days.len() as f64).sqrt()
    }

    fn usual(&self, day: Day) -> Usual {
        match day {
            Day {
                is_weekend: true, ..
            } => self.weekend_day,
            Day {
                is_holiday: true, ..
            } => self.holiday,
            _ => self.working_day,
        }
    }
}

impl Usual {
    fn of(weighted: impl Iterator<Item = (f64, f64)> + Clone) -> Self {
        let weights = weighted
            .clone()
            .map(|(weight, _)| weight)
            .sum::<f64>()
            .max(f64::MIN_POSITIVE);
        let mean = weighted
            .clone()
            .map(|(weight, value)| weight * value)
            .sum::<f64>()
            / weights;
        Self {
            mean,
            variance: weighted
                .map(|(weight, value)| weight * (value - mean).powi(2))
                .sum::<f64>()
                / weights,
        }
    }
}
