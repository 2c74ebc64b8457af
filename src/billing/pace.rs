//! Estimates the coming days of one daily series from its past ones. The method is in `docs/forecasts.md`.

/// Days with less than this share of an average day say too little about the level.
const QUIET_DAY: f64 = 0.3;
/// A change has lasted once it has held for this many active days.
const LASTING_DAYS: usize = 3;
const LULL_DAYS: std::ops::RangeInclusive<usize> = 2..=12;
const HALF_LIFE_DAYS: f64 = 14.0;
/// The t-statistics from which a step or a trend is believed. A step is the best of many tried, so it needs more.
const STEP_SIGNIFICANCE: f64 = 4.0;
const TREND_SIGNIFICANCE: f64 = 3.0;
/// Each day ahead keeps this much of the slope: growth rarely goes on for ever.
const TREND_DAMPING: f64 = 0.97;
/// Sporadic use falls on less than this share of days, and its latest run is at least this likely by chance.
const SPORADIC_SHARE: f64 = 0.55;
const SPORADIC_CHANCE: f64 = 0.005;

/// A day's position in the history, and its value with the weekday's share divided out.
type Point = (f64, f64);

#[derive(Clone, Debug)]
pub struct Pace {
    /// Each weekday's use relative to an average day, by position in the history modulo 7.
    week: [f64; 7],
    last_day: f64,
    level: f64,
    slope: f64,
}

impl Pace {
    /// For use that follows people's weeks. `first_weekday` is that of `history[0]`, with Monday as 0.
    pub fn weekly(history: &[f64], first_weekday: usize) -> Self {
        if is_sporadic(history) {
            return Self::sporadic(history, first_weekday);
        }
        let (mut pace, spikes) = Self::fit(history, week_shape(history, first_weekday));
        pace.level += spikes;
        pace
    }

    /// Use on odd days shows neither steps nor trends through its gaps, so all of it is averaged.
    fn sporadic(history: &[f64], first_weekday: usize) -> Self {
        let is_weekend = |day: usize| (day + first_weekday) % 7 >= 5;
        let [workday, weekend] = [false, true].map(|weekend| {
            let days = history.iter().enumerate().filter(|(day, _)| is_weekend(*day) == weekend);
            mean_without_largest(days.map(|(_, value)| value.max(0.0)).collect())
        });
        let week = std::array::from_fn(|day| if is_weekend(day) { weekend } else { workday });
        Self { week, last_day: history.len() as f64 - 1.0, level: 1.0, slope: 0.0 }
    }

    /// For seats, of which only the newest count matters.
    pub fn flat(level: f64) -> Self {
        Self { week: [1.0; 7], last_day: 0.0, level, slope: 0.0 }
    }

    /// For storage, which accrues every day alike.
    pub fn steady(history: &[f64]) -> Self {
        Self::fit(history, [1.0; 7]).0
    }

    /// The use expected on a day, counted like the history.
    pub fn on(&self, day: usize) -> f64 {
        let ahead = (day as f64 - self.last_day).max(0.0);
        let growth = self.slope * TREND_DAMPING * (1.0 - TREND_DAMPING.powf(ahead)) / (1.0 - TREND_DAMPING);
        (self.level + growth).max(0.0) * self.week[day % 7]
    }

    /// The pace without spikes, and what recurring spikes add to an average day.
    fn fit(history: &[f64], week: [f64; 7]) -> (Self, f64) {
        let active = history.iter().enumerate().filter(|(day, _)| week[day % 7] >= QUIET_DAY);
        let mut points: Vec<Point> = active.map(|(day, value)| (day as f64, value.max(0.0) / week[day % 7])).collect();
        let last_day = history.len() as f64 - 1.0;
        remove_lulls(&mut points);
        let spikes = remove_spikes(&mut points);
        let recent = since_last_step(&points);
        let line = Line::through(recent);
        let (level, slope) = if recent.len() >= 10 && line.significance >= TREND_SIGNIFICANCE {
            (line.at(last_day), line.slope)
        } else {
            (recent_mean(recent.iter().copied(), last_day), 0.0)
        };
        let spike_rate = recent_mean(points.iter().zip(recurring(spikes)).map(|(p, excess)| (p.0, excess)), last_day);
        // Spikes grow and shrink with the use that they ride on, and end with it.
        let usual = recent_mean(points.iter().copied(), last_day);
        let scale = if recent.len() < points.len() && usual > 0.0 { (level / usual).min(1.0) } else { 1.0 };
        (Self { week, last_day, level, slope }, spike_rate * scale)
    }
}

/// Whether use comes and goes by chance: not by weekday, not in a few long runs, and not ended or become daily.
fn is_sporadic(history: &[f64]) -> bool {
    let used: Vec<bool> = history.iter().map(|value| *value > 0.0).collect();
    let unlike_last_week = used.windows(8).filter(|days| days[0] != days[7]).count();
    let changes = used.windows(2).filter(|pair| pair[0] != pair[1]).count();
    let share = mean(used.iter().map(|used| f64::from(*used)));
    let last_run = used.iter().rev().take_while(|day| Some(*day) == used.last()).count();
    let run_chance = if used.last() == Some(&true) { share } else { 1.0 - share }.powi(last_run as i32);
    let is_irregular = changes >= 6 && 5 * unlike_last_week >= used.len().saturating_sub(7).max(7);
    is_irregular && share < SPORADIC_SHARE && run_chance > SPORADIC_CHANCE
}

/// Each weekday's typical share of its week. Days of a kind are pooled, unless they differ by more than chance.
fn week_shape(history: &[f64], first_weekday: usize) -> [f64; 7] {
    let is_weekend = |slot: usize| (slot + first_weekday) % 7 >= 5;
    let mut shares: [Vec<f64>; 7] = Default::default();
    let mut end = history.len();
    while end >= 7 {
        let average = mean(history[end - 7..end].iter().map(|value| value.max(0.0)));
        if average > 0.0 {
            (end - 7..end).for_each(|day| shares[day % 7].push(history[day].max(0.0) / average));
        }
        end -= 7;
    }
    if history.len() < 7 {
        history.iter().enumerate().for_each(|(day, value)| shares[day].push(value.max(0.0)));
    }
    let kind = |weekend: bool| {
        let all: Vec<f64> =
            (0..7).filter(|slot| is_weekend(*slot) == weekend).flat_map(|slot| shares[slot].clone()).collect();
        (!all.is_empty()).then(|| mean_without_largest(all))
    };
    let (Some(workday), Some(weekend)) = (kind(false), kind(true)) else { return [1.0; 7] };
    let pooled: [f64; 7] = std::array::from_fn(|slot| if is_weekend(slot) { weekend } else { workday });
    let mut shape = pooled;
    let weeks = shares[0].len();
    if weeks >= 3 {
        let own: [f64; 7] = std::array::from_fn(|slot| mean(shares[slot].iter().copied()));
        let scatter = (0..7).flat_map(|slot| shares[slot].iter().map(move |share| (share - own[slot]).powi(2)));
        let chance = scatter.sum::<f64>() / (7 * (weeks - 1) * weeks) as f64;
        let difference = (0..7).map(|slot| (own[slot] - pooled[slot]).powi(2)).sum::<f64>() / 5.0;
        if difference > 4.0 * chance {
            shape = own;
        }
    }
    let average = mean(shape.into_iter());
    if average > 0.0 { shape.map(|share| share / average) } else { [1.0; 7] }
}

/// Drops holidays: a few nearly idle days amid regular use, after which it came back.
fn remove_lulls(points: &mut Vec<Point>) {
    const BEFORE: usize = 8;
    let mut at = BEFORE;
    while at < points.len() {
        let before: Vec<f64> = points[at - BEFORE..at].iter().map(|point| point.1).collect();
        let (least, usual) = (before.iter().copied().fold(f64::MAX, f64::min), median(before));
        let length = points[at..].iter().take_while(|point| point.1 < QUIET_DAY * usual).count();
        let came_back = points.get(at + length).is_some_and(|point| point.1 >= 0.65 * usual);
        if least > QUIET_DAY * usual && LULL_DAYS.contains(&length) && came_back {
            points.drain(at..at + length);
        }
        at += 1;
    }
}

/// Lowers each point that stands far above its neighbours to their median, and returns what was taken off.
/// A median of five leaves a change of three days or more alone.
fn remove_spikes(points: &mut [Point]) -> Vec<f64> {
    let width = points.len().min(2 * LASTING_DAYS - 1);
    let medians: Vec<f64> = (0..points.len())
        .map(|index| {
            let from = index.saturating_sub(width / 2).min(points.len() - width);
            median(points[from..from + width].iter().map(|point| point.1).collect())
        })
        .collect();
    // For normal noise, the median step between neighbours is 0.95 standard deviations.
    let noise = median(points.windows(2).map(|pair| (pair[1].1 - pair[0].1).abs()).collect()) / 0.95;
    let mut excesses = vec![0.0; points.len()];
    for ((point, median), excess) in points.iter_mut().zip(medians).zip(&mut excesses) {
        if point.1 - median > (3.5 * noise).max(0.75 * median) {
            *excess = point.1 - median;
            point.1 = median;
        }
    }
    excesses
}

/// Spikes that keep coming are part of the pace, but the largest is never expected again: alone or beside
/// one other it is dropped, and among more it counts as the second largest.
fn recurring(mut excesses: Vec<f64>) -> Vec<f64> {
    let mut sizes: Vec<f64> = excesses.iter().copied().filter(|excess| *excess > 0.0).collect();
    sizes.sort_by(|a, b| b.total_cmp(a));
    if let Some(largest) = excesses.iter_mut().max_by(|a, b| a.total_cmp(b)) {
        *largest = if sizes.len() >= 3 { sizes[1] } else { 0.0 };
    }
    excesses
}

/// The points after the latest change of level that a straight line does not explain better.
fn since_last_step(mut points: &[Point]) -> &[Point] {
    loop {
        let splits = LASTING_DAYS..=points.len().saturating_sub(LASTING_DAYS);
        let errors = splits.map(|at| (at, scatter(&points[..at]) + scatter(&points[at..])));
        let Some((at, error)) = errors.min_by(|a, b| a.1.total_cmp(&b.1)) else { return points };
        let noise = error / (points.len() - 2) as f64 + tolerance(points);
        let significant = scatter(points) - error > STEP_SIGNIFICANCE.powi(2) * noise;
        let line = Line::through(points);
        // A step has one more parameter than a line, so it must win by a margin.
        if !significant || (line.significance >= TREND_SIGNIFICANCE && line.error - error < 6.0 * noise) {
            return points;
        }
        points = &points[at..];
    }
}

/// A floor for the noise, so that rounding in an even series is no signal.
fn tolerance(points: &[Point]) -> f64 {
    (1e-4 * mean(points.iter().map(|point| point.1))).powi(2) + f64::MIN_POSITIVE
}

struct Line {
    center: Point,
    slope: f64,
    error: f64,
    significance: f64,
}

impl Line {
    fn through(points: &[Point]) -> Self {
        let center = (mean(points.iter().map(|p| p.0)), mean(points.iter().map(|p| p.1)));
        let spread: f64 = points.iter().map(|p| (p.0 - center.0).powi(2)).sum();
        let together: f64 = points.iter().map(|p| (p.0 - center.0) * (p.1 - center.1)).sum();
        let slope = if spread > 0.0 { together / spread } else { 0.0 };
        let error = (scatter(points) - slope * together).max(0.0);
        let noise = error / points.len().saturating_sub(2).max(1) as f64 + tolerance(points);
        Self { center, slope, error, significance: slope.abs() * (spread / noise).sqrt() }
    }

    fn at(&self, day: f64) -> f64 {
        self.center.1 + self.slope * (day - self.center.0)
    }
}

fn recent_mean(points: impl Iterator<Item = Point>, last_day: f64) -> f64 {
    let (mut sum, mut weights) = (0.0, 0.0);
    for (day, value) in points {
        let weight = 0.5f64.powf((last_day - day) / HALF_LIFE_DAYS);
        sum += weight * value;
        weights += weight;
    }
    if weights > 0.0 { sum / weights } else { 0.0 }
}

fn scatter(points: &[Point]) -> f64 {
    let center = mean(points.iter().map(|point| point.1));
    points.iter().map(|point| (point.1 - center).powi(2)).sum()
}

fn mean(values: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = values.len().max(1);
    values.sum::<f64>() / count as f64
}

/// The mean with the largest value lowered to the next, so that one spike does not shape the week.
fn mean_without_largest(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    if let [.., second, largest] = values.as_mut_slice() {
        *largest = *second;
    }
    mean(values.into_iter())
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values.get(values.len().saturating_sub(1) / 2).copied().unwrap_or(0.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The next fortnight after 40 days that began on a Monday, as forecast and as `shape` goes on.
    fn fortnight(shape: impl Fn(usize) -> f64) -> (f64, f64) {
        let pace = Pace::weekly(&(0..40).map(&shape).collect::<Vec<_>>(), 0);
        ((40..54).map(|day| pace.on(day)).sum(), (40..54).map(shape).sum())
    }

    fn assert_within(share: f64, name: &str, shape: impl Fn(usize) -> f64) {
        let (forecast, truth) = fortnight(shape);
        assert!((forecast - truth).abs() <= share * truth, "{name}: {forecast} for {truth}");
    }

    #[test]
    fn regular_shapes_are_continued() {
        let workday = |day: usize| if day % 7 < 5 { 1.0 } else { 0.0 };
        assert_within(1e-9, "even", |_| 10.0);
        assert_within(1e-9, "working weeks", workday);
        assert_within(1e-9, "Sunday to Thursday", |day| workday(day + 1));
        assert_within(1e-9, "a weekly job", |day| if day % 7 == 2 { 70.0 } else { 1.0 });
        assert_within(0.05, "growth", |day| 100.0 + 2.0 * day as f64);
    }

    #[test]
    fn a_lasting_change_is_followed() {
        assert_within(0.05, "up", |day| if day >= 36 { 30.0 } else { 10.0 });
        assert_within(0.05, "down", |day| if day >= 33 { 2.0 } else { 10.0 });
        assert_within(0.0, "ended", |day| if day >= 30 { 0.0 } else { 10.0 });
    }

    #[test]
    fn a_holiday_is_over_with_the_first_normal_day() {
        assert_within(0.1, "holiday", |day| if day % 7 >= 5 || (36..39).contains(&day) { 0.5 } else { 10.0 });
    }

    #[test]
    fn one_spike_on_any_day_is_not() {
        for spike in 0..40 {
            assert_within(0.03, &format!("day {spike}"), |day| if day == spike { 500.0 } else { 10.0 });
        }
    }

    #[test]
    fn a_few_busy_days_in_a_row_are_no_step_for_sporadic_use() {
        let history: Vec<_> =
            (0..40).map(|day| if [1, 4, 10, 15, 16, 24, 29, 37, 38, 39].contains(&day) { 10.0 } else { 0.0 }).collect();
        let pace = Pace::weekly(&history, 0);
        assert!((30.0..40.0).contains(&(40..54).map(|day| pace.on(day)).sum::<f64>()));
    }

    #[test]
    fn use_that_is_all_spikes_still_has_a_pace() {
        assert_within(0.3, "every fifth day", |day| if day % 5 == 0 { 50.0 } else { 0.0 });
    }
}
