//! The second half of the pass: when each hard stop is reached, in the order of time. The first that
//! is reached over some use ends that use under all the others.

use std::cell::OnceCell;
use std::cmp::Ordering;
use std::collections::BinaryHeap;

use super::partition::Segment;
use super::run_out::RunOut;
use super::scenario::Scenario;
use super::spend_forecast::{Cutoffs, SpendForecast};
use crate::billing::Moment;

/// A hard stop that is expected to hold.
pub struct HardStop<'a> {
    /// The use under it.
    pub forecast: SpendForecast<'a>,
    pub state: StopState,
}

/// Whether a hard stop still lets paid use through.
#[derive(Clone, Copy, Debug)]
pub enum StopState {
    /// It allows so many more dollars.
    Open(f64),
    /// It lets nothing through from this moment on.
    Closed(Moment),
}

/// An account's hard stops, with what they end in each scenario.
pub struct HardStops<'a> {
    stops: Vec<HardStop<'a>>,
    /// For each stop, the segments under it.
    segments: Vec<Vec<Segment>>,
    /// For each segment, the number of stops over it.
    stop_counts: Vec<usize>,
    reported_surges: Vec<f64>,
    /// For each point of the grid of scenarios. A pass is run only when it is asked for.
    passes: Vec<OnceCell<Pass>>,
}

/// For each segment, the first stop that is reached over it.
type Pass = Vec<Option<Reached>>;

#[derive(Clone, Copy)]
struct Reached {
    at: Moment,
    stop: usize,
}

impl<'a> HardStops<'a> {
    pub fn new(stops: Vec<HardStop<'a>>, segment_count: usize) -> Self {
        let segments: Vec<_> = stops.iter().map(|stop| stop.forecast.segments()).collect();
        let mut stop_counts = vec![0; segment_count];
        for segment in segments.iter().flatten() {
            stop_counts[*segment] += 1;
        }
        Self {
            reported_surges: place_reported_surges(&stops, &segments, segment_count),
            stops,
            segments,
            stop_counts,
            passes: vec![OnceCell::new(); Scenario::GRID_POINTS],
        }
    }

    /// When a budget's spend grows by what is `left` of its limit, counting only the use that the
    /// other stops let through. `own` is its position among the stops, if it is one.
    pub fn run_out(&self, forecast: &SpendForecast<'_>, left: f64, own: Option<usize>) -> RunOut {
        let completeness = forecast.completeness();
        let month_end = completeness.calendar.this_month.end.start();
        let own_count = usize::from(own.is_some());
        let is_alone = forecast
            .segments()
            .iter()
            .all(|segment| self.stop_counts[*segment] <= own_count);
        RunOut::foresee(completeness, |scenario| {
            let unstopped = forecast.net(scenario, None).reaches(left)?;
            if is_alone {
                return Some(unstopped);
            }
            let end_of = |segment: Segment| {
                scenario.grid_position().moment(month_end, |point| {
                    let first = self.pass(point)[segment]?;
                    (Some(first.stop) != own).then_some(first.at)
                })
            };
            forecast
                .net(scenario, Some(&self.cutoffs(&end_of)))
                .reaches(left)
        })
    }

    fn cutoffs<'c>(&'c self, end_of: &'c dyn Fn(Segment) -> Option<Moment>) -> Cutoffs<'c> {
        Cutoffs {
            end_of,
            reported_surges: &self.reported_surges,
        }
    }

    fn pass(&self, point: usize) -> &Pass {
        self.passes[point].get_or_init(|| self.run_pass(Scenario::at_grid_point(point)))
    }

    /// One stop can only put another off. So the earliest is worked out again with those before it
    /// in force, and counts as reached if it is still the earliest then.
    fn run_pass(&self, scenario: Scenario) -> Pass {
        let mut pass: Pass = vec![None; self.stop_counts.len()];
        let all = 0..self.stops.len();
        let mut queue: BinaryHeap<_> = all
            .filter_map(|stop| self.reached(stop, scenario, &pass))
            .collect();
        while let Some(mut next) = queue.pop() {
            let segments = &self.segments[next.stop];
            if segments.iter().any(|segment| pass[*segment].is_some()) {
                let Some(later) = self.reached(next.stop, scenario, &pass) else {
                    continue;
                };
                if queue.peek().is_some_and(|other| other.at < later.at) {
                    queue.push(later);
                    continue;
                }
                next = later;
            }
            for segment in segments {
                pass[*segment].get_or_insert(next);
            }
        }
        pass
    }

    fn reached(&self, stop: usize, scenario: Scenario, so_far: &Pass) -> Option<Reached> {
        let HardStop { forecast, state } = &self.stops[stop];
        let at = match *state {
            StopState::Closed(since) => since,
            StopState::Open(left) => {
                let end_of = |segment: Segment| Some(so_far[segment]?.at);
                forecast
                    .net(scenario, Some(&self.cutoffs(&end_of)))
                    .reaches(left)?
            }
        };
        Some(Reached { at, stop })
    }
}

/// Each stop's figure may show a surge. The narrowest stop places it first, and a wider one adds
/// what it has beyond that to its remaining segments.
fn place_reported_surges(
    stops: &[HardStop<'_>],
    segments: &[Vec<Segment>],
    segment_count: usize,
) -> Vec<f64> {
    let mut placed: Vec<Option<f64>> = vec![None; segment_count];
    let mut narrowest_first: Vec<_> = stops.iter().zip(segments).collect();
    narrowest_first.sort_by_key(|(_, segments)| segments.len());
    for (stop, segments) in narrowest_first {
        let known: f64 = segments.iter().filter_map(|segment| placed[*segment]).sum();
        let remaining = segments
            .iter()
            .filter(|segment| placed[**segment].is_none())
            .count();
        let each = (stop.forecast.reported_surge() - known).max(0.0) / remaining.max(1) as f64;
        for segment in segments {
            placed[*segment].get_or_insert(each);
        }
    }
    placed.into_iter().map(Option::unwrap_or_default).collect()
}

/// The earlier is the greater, so that a heap gives it first.
impl Ord for Reached {
    fn cmp(&self, other: &Self) -> Ordering {
        other
            .at
            .total_cmp(&self.at)
            .then(other.stop.cmp(&self.stop))
    }
}

impl PartialOrd for Reached {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Reached {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Reached {}
