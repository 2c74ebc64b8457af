//! The forecast for any part of an account: gross use is projected, then what is still included
//! comes off.

use std::borrow::Cow;
use std::collections::BTreeMap;

use jiff::Timestamp;

use super::definition::ReportedSpend;
use super::free_use::{FreeUse, shares_after};
use super::pace::{AHEAD_DAYS, Pace};
use super::run_out::RunOut;
use super::timeline::Timeline;
use super::to_come::{Scenario, ToCome};
use super::usage::Usage;
use crate::billing::{Allowance, Amount, Daily, DailyUse, Day, DaySet, Days, Moment, sku};
use crate::forecast::{HIGH, LOW, Rhythm};

/// The days from which the usual discount of use without an allowance is taken.
const DISCOUNT_DAYS: i32 = 14;
/// There is no net forecast if more than this share of it, and more than a dollar, hangs on an
/// unknown allowance.
const MOST_DOUBT: f64 = 0.1;

/// The 10th percentile, the median and the 90th percentile.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Estimate {
    pub low: f64,
    pub likely: f64,
    pub high: f64,
}

impl Estimate {
    pub(super) fn at_least(self, least: f64) -> Self {
        Self {
            low: self.low,
            likely: self.likely.max(least),
            high: self.high.max(least),
        }
    }
}

pub struct Projection<'a> {
    timeline: &'a Timeline,
    groups: Vec<Group<'a>>,
    /// Spend before this is counted already, whether its rows have come or not.
    counted_until: Moment,
    /// Of what GitHub's figure has beyond the rows.
    figure_pace: Option<Pace>,
}

/// Use that moves and is discounted alike is projected as one series.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct GroupKey<'a> {
    product: &'a str,
    rhythm: Rhythm,
    allowance: Option<Allowance>,
    /// Nothing of it has been billed, and no allowance is the reason.
    is_free: bool,
    capped_center: Option<&'a str>,
}

struct Group<'a> {
    gross: ToCome,
    arrived: Daily,
    allowance: Option<&'a FreeUse>,
    /// Its cost center's cap on the allowance.
    cap: Option<&'a FreeUse>,
    /// The share of gross that is billed while the limits have room, and the share after that.
    rate_before: f64,
    rate_after: f64,
}

impl<'a> Projection<'a> {
    /// On the `halted` days a hard stop held this use back, so they say nothing of demand.
    pub fn new(usage: &'a Usage, daily: &[Cow<'_, DailyUse>], halted: DaySet) -> Self {
        let mut alike: BTreeMap<GroupKey<'_>, Vec<&DailyUse>> = BTreeMap::new();
        for series in daily {
            let allowance = usage.draws_on(&series.sku, series.visibility);
            let key = GroupKey {
                product: &series.sku.product,
                rhythm: match series.sku.unit.as_str() {
                    sku::USER_MONTHS => Rhythm::Seats,
                    sku::GIGABYTE_HOURS => Rhythm::Storage,
                    _ => Rhythm::Work,
                },
                allowance,
                is_free: allowance.is_none() && series.net.sum(Days::ALL) == 0.0,
                capped_center: series.capped_center.as_deref(),
            };
            alike.entry(key).or_default().push(series);
        }
        let groups = alike
            .iter()
            .map(|(key, series)| Group::new(usage, key, series, halted));
        Self {
            timeline: &usage.timeline,
            groups: groups.collect(),
            counted_until: Day::FIRST.start(),
            figure_pace: None,
        }
    }

    /// What is to come after GitHub gave its `figure`, which is ahead of the total of the `rows`.
    pub(super) fn after(self, figure: ReportedSpend, rows: Amount) -> Self {
        Self {
            counted_until: self.timeline.calendar.moment(figure.given),
            figure_pace: Some(Pace::of_figure(self.timeline, figure, rows)),
            ..self
        }
    }

    /// Gross dollars at month end, given those so far; `None` with too little to go on.
    pub fn gross_at_month_end(&self, so_far: f64) -> Option<f64> {
        let mut total = so_far;
        for group in &self.groups {
            total += group.gross.days(Scenario::LIKELY).sum(Days::THIS_MONTH);
        }
        self.timeline.can_forecast.then_some(total)
    }

    /// Also `None` where too much depends on an allowance that is not known.
    pub fn net_at_month_end(&self, so_far: f64) -> Option<Estimate> {
        let likely = so_far + self.usual_net_to_come(0.0);
        let doubt: f64 = self.groups.iter().map(Group::doubt).sum();
        if !self.timeline.can_forecast || doubt > (MOST_DOUBT * likely).max(1.0) {
            return None;
        }
        Some(Estimate {
            low: so_far + self.usual_net_to_come(LOW),
            likely,
            high: so_far + self.usual_net_to_come(HIGH),
        })
    }

    /// In the rest of the month, at so many standard deviations from the median.
    fn usual_net_to_come(&self, deviation: f64) -> f64 {
        self.net_to_come(Scenario::Usual(deviation))
            .sum(Days::THIS_MONTH)
    }

    /// When the net spend still to come adds up to what is `left` of a limit.
    pub(super) fn run_out(&self, left: f64, now: Timestamp) -> RunOut {
        RunOut::foresee(self.timeline, now, |scenario| {
            self.net_to_come(scenario).reaches(left, Days::THIS_MONTH)
        })
    }

    /// What the present pace brings, as far ahead as it outranks the usual one.
    pub(super) fn net_at_present_pace(&self, now: Timestamp) -> f64 {
        let horizon = self.timeline.calendar.moment(now) + AHEAD_DAYS;
        self.net_to_come(Scenario::PRESENT).sum_until(horizon)
    }

    /// The net spend still to come on each day in a scenario, with all that is in doubt taken as
    /// free.
    pub fn net_to_come(&self, scenario: Scenario) -> Daily {
        let mut net = Daily::ZERO;
        for group in &self.groups {
            let gross = group.gross.days(scenario);
            let past_limits = shares_after(group.free_until(scenario));
            for day in Days::THIS_MONTH {
                let whole = group.arrived[day] + gross[day];
                let uncounted = gross[day].min(whole * self.counted_until.share_left_of(day));
                let rate = (past_limits[day] * group.rate_after).max(group.rate_before);
                net.add(day, uncounted * rate);
            }
        }
        if let Scenario::Present(deviation) = scenario
            && let Some(pace) = self.figure_pace
        {
            let by_figure = pace.days(deviation);
            return Daily::on(Days::THIS_MONTH, |day| net[day].max(by_figure[day]));
        }
        net
    }
}

impl<'a> Group<'a> {
    fn new(usage: &'a Usage, key: &GroupKey<'_>, series: &[&DailyUse], mut halted: DaySet) -> Self {
        let gross: Daily = series.iter().map(|series| &series.gross).sum();
        let net: Daily = series.iter().map(|series| &series.net).sum();
        let allowance = key.allowance.and_then(|kind| usage.allowances.get(&kind));
        let cap = key.capped_center.and_then(|id| usage.credit_caps.get(id));
        let allowance = allowance.map(|used| &used.free_use);
        let cap = cap.map(|used| &used.free_use);
        for limit in [allowance, cap].into_iter().flatten() {
            halted |= limit.halted;
        }
        let mut group = Self {
            gross: ToCome::new(&usage.timeline, &gross, key.rhythm, halted),
            arrived: gross,
            allowance,
            cap,
            rate_before: 0.0,
            rate_after: 1.0,
        };
        if let Some(nearest) = cap.or(allowance) {
            group.rate_before = nearest.rate_before(&gross, &net);
            group.rate_after = nearest.rate_after(&gross, &net);
        } else {
            let recent = Days::ALL.since(usage.timeline.history.end - DISCOUNT_DAYS);
            let usual = usual_rate(&gross, &net, recent).or(usual_rate(&gross, &net, Days::ALL));
            group.rate_after = usual.unwrap_or(1.0);
        }
        group
    }

    /// When its allowance or its cap ends, whichever is first. With neither, nothing is free.
    fn free_until(&self, scenario: Scenario) -> Option<Moment> {
        if self.allowance.is_none() && self.cap.is_none() {
            return Some(Day::FIRST.start());
        }
        let limits = [self.allowance, self.cap].into_iter().flatten();
        limits
            .filter_map(|limit| limit.ends(scenario))
            .reduce(Moment::min)
    }

    /// Dollars that are taken as free, though no known allowance is sure to cover them.
    fn doubt(&self) -> f64 {
        let Some(limit) = self.allowance.or(self.cap) else {
            return 0.0;
        };
        let paid = shares_after(self.free_until(Scenario::LIKELY));
        let doubtful = limit.doubtful_shares(&paid);
        let gross = self.gross.days(Scenario::LIKELY);
        let days = Days::THIS_MONTH.into_iter();
        days.map(|day| gross[day] * doubtful[day]).sum()
    }
}

/// The share of gross that was billed on a typical day, so that one day's discount is not taken to
/// last.
fn usual_rate(gross: &Daily, net: &Daily, days: Days) -> Option<f64> {
    let used = gross.days_above(0.0).within(days);
    let mut rates: Vec<_> = used.iter().map(|day| net[day] / gross[day]).collect();
    rates.sort_by(f64::total_cmp);
    rates.get(rates.len() / 2).map(|rate| rate.clamp(0.0, 1.0))
}
