//! The forecast for any part of an account: gross use is projected, then what is still included comes off.

use std::borrow::Cow;
use std::collections::BTreeMap;

use jiff::Timestamp;

use super::allowance::AllowanceUse;
use super::timeline::{Timeline, share_after, usual_rate};
use super::to_come::ToCome;
use super::usage::Usage;
use crate::billing::{Allowance, Daily, DailyUse, Day, DaySet, Days, Moment, Visibility, sku};
use crate::forecast::{self, HIGH, LOW, Rhythm};

/// The days from which the usual discount of use without an allowance is taken.
const RECENT_DAYS: i32 = 14;

/// The 10th percentile, the median and the 90th percentile.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Estimate {
    pub low: f64,
    pub likely: f64,
    pub high: f64,
}

/// When a limit that is not yet reached will be, if it is this month.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct RunOut {
    /// If use is at the top of its range.
    pub earliest: Option<Timestamp>,
    pub likely: Option<Timestamp>,
    pub probability: Option<f64>,
}

pub struct Projection<'a> {
    timeline: &'a Timeline,
    groups: Vec<Group<'a>>,
    /// Net spend that GitHub has counted and the rows do not show yet.
    ahead: f64,
}

/// Use that moves and is discounted alike is projected as one series.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct GroupKey<'a> {
    product: &'a str,
    rhythm: Rhythm,
    allowance: Option<Allowance>,
    is_public: bool,
    capped_center: Option<&'a str>,
}

struct Group<'a> {
    gross: ToCome,
    /// The share of gross that is billed once no allowance covers it.
    rate: f64,
    /// The share that is billed even before that.
    early_rate: f64,
    allowance: Option<&'a AllowanceUse>,
    cap: Option<&'a AllowanceUse>,
}

impl<'a> Projection<'a> {
    /// In the `halted` days a hard stop held this use back, so they say nothing of demand.
    pub fn new(usage: &'a Usage, daily: &[Cow<'_, DailyUse>], halted: DaySet) -> Self {
        let mut sums: BTreeMap<GroupKey<'_>, (Daily, Daily)> = BTreeMap::new();
        for used in daily {
            let key = GroupKey {
                product: &used.sku.product,
                rhythm: match used.sku.unit.as_str() {
                    sku::USER_MONTHS => Rhythm::Seats,
                    sku::GIGABYTE_HOURS => Rhythm::Storage,
                    _ => Rhythm::Work,
                },
                allowance: used.draws_on(),
                is_public: used.visibility == Visibility::Public,
                capped_center: used.capped_center.as_deref(),
            };
            let (gross, net) = sums.entry(key).or_insert((Daily::ZERO, Daily::ZERO));
            *gross += &used.gross;
            *net += &used.net;
        }
        let timeline = &usage.timeline;
        let group = |(key, (gross, net)): (GroupKey<'_>, (Daily, Daily))| {
            let allowance = key
                .allowance
                .and_then(|allowance| usage.allowances.get(&allowance));
            let cap = key
                .capped_center
                .and_then(|center| usage.credit_caps.get(center));
            let rate_in = |days| usual_rate(&gross, &net, days);
            let rate = match cap.or(allowance) {
                Some(allowance) => allowance.paid_rate(&gross, &net),
                None => rate_in(Days::ALL.since(timeline.history.end - RECENT_DAYS))
                    .or_else(|| rate_in(Days::ALL)),
            };
            let skipped = halted | allowance.map_or(DaySet::EMPTY, |allowance| allowance.halted);
            let early = allowance.filter(|allowance| allowance.pays_early && cap.is_none());
            let early_rate = early.and_then(|_| rate_in(Days::ALL.since(timeline.history.end - 3)));
            let (gross, rate) = (
                ToCome::new(timeline, &gross, key.rhythm, skipped),
                rate.unwrap_or(1.0),
            );
            Group {
                gross,
                rate,
                early_rate: early_rate.unwrap_or(0.0),
                allowance,
                cap,
            }
        };
        Self {
            timeline,
            groups: sums.into_iter().map(group).collect(),
            ahead: 0.0,
        }
    }

    /// For spend that GitHub's own figure has and the rows lack, which must not be forecast a second time.
    pub(super) fn with_counted(self, ahead: f64) -> Self {
        Self {
            ahead: ahead.max(0.0),
            ..self
        }
    }

    /// Gross dollars at month end, given those so far; `None` with too little to go on.
    pub fn gross_at_month_end(&self, so_far: f64) -> Option<f64> {
        let to_come: f64 = self
            .groups
            .iter()
            .map(|group| group.gross.days(0.0).sum(Days::THIS_MONTH))
            .sum();
        self.timeline.can_forecast.then_some(so_far + to_come)
    }

    /// Also `None` where too much depends on an allowance that is not known.
    pub fn net_at_month_end(&self, so_far: f64) -> Option<Estimate> {
        let [low, likely, high] = [LOW, 0.0, HIGH]
            .map(|scenario| so_far + self.net_to_come(scenario).sum(Days::THIS_MONTH));
        let doubt: f64 = self.groups.iter().map(Group::doubt).sum();
        (self.timeline.can_forecast && doubt <= (0.1 * likely).max(1.0)).then_some(Estimate {
            low,
            likely,
            high,
        })
    }

    /// The net spend still to come on each day in a scenario, with all that is in doubt taken as free.
    pub fn net_to_come(&self, scenario: f64) -> Daily {
        let (mut net, calendar) = (Daily::ZERO, &self.timeline.calendar);
        for group in &self.groups {
            let (gross, paid_from) = (group.gross.days(scenario), group.paid_from(scenario));
            let rate = |day| (share_after(paid_from, day) * group.rate).max(group.early_rate);
            net += &Daily::on(calendar.this_month, |day| gross[day] * rate(day));
        }
        let mut ahead = self.ahead;
        for day in calendar.this_month.through(calendar.today) {
            let counted = ahead.min(net[day]);
            net.add(day, -counted);
            ahead -= counted;
        }
        net
    }

    pub(super) fn run_out(&self, spent: f64, limit: f64, with_odds: bool) -> RunOut {
        let calendar = &self.timeline.calendar;
        let reaching = |scenario| {
            self.net_to_come(scenario)
                .reaches(limit - spent, calendar.this_month)
        };
        let time = |scenario| {
            let moment = reaching(scenario).filter(|_| self.timeline.can_forecast)?;
            let paying = self
                .groups
                .iter()
                .filter_map(|group| group.paid_from(scenario));
            let moment = paying
                .reduce(Moment::min)
                .map_or(moment, |from| moment.max(from));
            Some(calendar.time(moment).max(calendar.now))
        };
        let probability =
            with_odds.then(|| forecast::chance(|scenario| reaching(scenario).is_some()));
        RunOut {
            earliest: time(HIGH),
            likely: time(0.0),
            probability,
        }
    }
}

impl Group<'_> {
    fn paid_from(&self, scenario: f64) -> Option<Moment> {
        let Some(allowance) = self.allowance else {
            return Some(Day::FIRST.start());
        };
        [Some(allowance), self.cap]
            .into_iter()
            .filter_map(|limit| limit?.paid_from(scenario))
            .reduce(Moment::min)
    }

    /// Dollars that are taken as free, though no known allowance is sure to cover them.
    fn doubt(&self) -> f64 {
        let Some((_, doubtful)) = self.allowance.map(AllowanceUse::shares) else {
            return 0.0;
        };
        let paid_from = self.paid_from(0.0);
        let share = |day: Day| doubtful[day].min(1.0 - share_after(paid_from, day));
        let gross = self.gross.days(0.0);
        Days::THIS_MONTH
            .into_iter()
            .map(|day| gross[day] * share(day))
            .sum()
    }
}
