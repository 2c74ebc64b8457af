//! What some part of an account will be billed: its demand, less what is still included, and less
//! what other budgets' stops end.

use super::flow::{Flow, PaidSpan};
use super::included_use::IncludedUse;
use super::pace::AHEAD_DAYS;
use super::partition::Segment;
use super::reported_pace::ReportedPace;
use super::scenario::{DailyRange, Scenario};
use super::steps::{Rates, Steps};
use crate::billing::{Amount, Day, Moment};
use crate::budget::completeness::Completeness;
use crate::budget::definition::ReportedSpend;
use crate::forecast::{HIGH, LOW};

/// There is no net forecast if more than this share of it, and more than a dollar, hangs on an
/// unknown allowance.
const MAX_DOUBT: f64 = 0.1;

/// Dollars at the 10th percentile, the median and the 90th percentile.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Estimate {
    pub low: f64,
    pub likely: f64,
    pub high: f64,
}

/// The net spend that is still to come of some flows.
#[derive(Clone, Copy)]
pub struct SpendForecast<'a> {
    flows: &'a [Flow<'a>],
    included: &'a IncludedUse,
    completeness: &'a Completeness,
    reported: Option<ReportedPace>,
}

/// What hard stops end in one scenario.
pub struct Cutoffs<'a> {
    /// When the paid use of a segment ends, if it does.
    pub end_of: &'a dyn Fn(Segment) -> Option<Moment>,
    /// For each segment, the dollars a day of a surge that only GitHub's figures show.
    pub reported_surges: &'a [f64],
}

impl Estimate {
    /// The same, with a likely amount of at `least` so many dollars.
    pub fn at_least(self, least: f64) -> Self {
        Self {
            low: self.low,
            likely: self.likely.max(least),
            high: self.high.max(least),
        }
    }
}

impl<'a> SpendForecast<'a> {
    pub fn new(
        flows: &'a [Flow<'a>],
        included: &'a IncludedUse,
        completeness: &'a Completeness,
    ) -> Self {
        Self {
            flows,
            included,
            completeness,
            reported: None,
        }
    }

    /// What is to come after GitHub gave its `figure`, which is ahead of the total of the `rows`.
    pub fn after(self, figure: ReportedSpend, rows: Amount) -> Self {
        let at = self.completeness.calendar.moment(figure.given);
        let beyond_rows = (figure.amount - rows).to_f64();
        let counted =
            |flow: &Flow<'_>, gross: &Rates| self.included.billed(flow, gross, Scenario::LIKELY);
        Self {
            reported: Some(ReportedPace::new(
                at,
                beyond_rows,
                self.flows,
                counted,
                self.completeness,
            )),
            ..self
        }
    }

    /// Gross dollars that are still to come, were there no stop.
    pub fn gross_to_come(&self) -> f64 {
        self.flows
            .iter()
            .fold(0.0, |sum, flow| sum + flow.likely_gross())
    }

    /// Net dollars at the month's end, were there no stop. All that is in doubt is taken as free.
    pub fn month_end(&self, so_far: f64) -> Estimate {
        let usual = |deviation| so_far + self.net(Scenario::Usual(deviation), None).total();
        Estimate {
            low: usual(LOW),
            likely: usual(0.0),
            high: usual(HIGH),
        }
    }

    /// The net dollars that the present pace brings, as far ahead as it outranks the usual one.
    pub fn at_present_pace(&self) -> f64 {
        let calendar = &self.completeness.calendar;
        let soon = calendar.moment(calendar.now) + AHEAD_DAYS;
        self.net(Scenario::PRESENT, None).total_until(soon)
    }

    /// Whether there is enough to go on for a forecast of `likely` dollars. There is not where too
    /// much of it depends on an allowance that is not known.
    pub fn is_known(&self, likely: f64) -> bool {
        let in_doubt: f64 = self
            .flows
            .iter()
            .map(|flow| self.included.in_doubt(flow))
            .sum();
        self.completeness.can_forecast && in_doubt <= (MAX_DOUBT * likely).max(1.0)
    }

    /// The net spend of each coming day, were there no stop.
    pub fn days(&self) -> DailyRange {
        DailyRange::of(|scenario| self.net(scenario, None).by_day())
    }

    pub(super) fn completeness(&self) -> &Completeness {
        self.completeness
    }

    /// The dollars a day that GitHub's figure shows beyond the usual.
    pub(super) fn reported_surge(&self) -> f64 {
        self.reported.map_or(0.0, |reported| reported.surge)
    }

    /// Those whose use a stop can end, in order and each once.
    pub(super) fn segments(&self) -> Vec<Segment> {
        let blockable = self.flows.iter().filter(|flow| flow.kind.is_blockable());
        let mut segments: Vec<_> = blockable
            .flat_map(|flow| &flow.parts)
            .map(|part| part.segment)
            .collect();
        segments.sort_unstable();
        segments.dedup();
        segments
    }

    /// Net dollars a day.
    pub(super) fn net(&self, scenario: Scenario, cutoffs: Option<&Cutoffs<'_>>) -> Steps {
        let of_flow = |flow: &Flow<'_>| {
            flow.billed(&flow.demand.rates(scenario), |part| {
                let span = self.included.paid_span(flow, part, scenario);
                let cutoffs = cutoffs.filter(|_| flow.kind.is_blockable());
                let stopped = cutoffs.and_then(|cutoffs| (cutoffs.end_of)(part.segment));
                PaidSpan {
                    until: span.until.into_iter().chain(stopped).reduce(Moment::min),
                    ..span
                }
            })
        };
        let billable = self.flows.iter().filter(|flow| !flow.kind.is_always_free);
        let by_rows: Rates = billable.map(of_flow).sum();
        let Some(reported) = &self.reported else {
            return by_rows.combined();
        };
        reported.correct(by_rows, scenario, |surge| match cutoffs {
            Some(cutoffs) => surge.times(&self.open_share_of_reported_surge(cutoffs)),
            None => surge,
        })
    }

    /// A figure does not say where its surge is. What the figures of narrower stops show of it ends
    /// with those, and the rest ends only when all of the use has.
    fn open_share_of_reported_surge(&self, cutoffs: &Cutoffs<'_>) -> Steps {
        let segments = self.segments();
        let placed: f64 = segments
            .iter()
            .map(|segment| cutoffs.reported_surges[*segment])
            .sum();
        let whole = placed.max(self.reported_surge());
        let mut changes = vec![(Day::FIRST.start(), 1.0)];
        for segment in &segments {
            if let Some(end) = (cutoffs.end_of)(*segment) {
                changes.push((end, -cutoffs.reported_surges[*segment] / whole));
            }
        }
        if changes.len() > segments.len().max(1) {
            let last = changes
                .iter()
                .map(|(end, _)| *end)
                .fold(Day::FIRST.start(), Moment::max);
            changes.push((last, -1.0));
        }
        Steps::of_changes(changes)
    }
}
