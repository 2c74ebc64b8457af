//! Forecasts for any part of an account: gross use is projected, then what is still included comes off.

use std::collections::BTreeMap;
use std::ops::Range;

use jiff::Timestamp;

use super::allowance::{Allowance, Entitlement};
use super::pool::{self, Pools};
use super::reach::Reach;
use super::sku::{self, Sku};
use super::timeline::{self, EMPTY, FIRST, Rhythm, Series, Timeline};
use super::usage::Usage;

/// The days from which the usual discount of use without an allowance is taken.
const RECENT_DAYS: usize = 14;

pub struct Outlook<'a> {
    pub usage: &'a Usage,
    pub pools: Pools,
    pub(super) timeline: Timeline,
}

/// Use that moves and is discounted alike, and is therefore projected as one series.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Group<'a> {
    product: &'a str,
    rhythm: Rhythm,
    allowance: Option<Allowance>,
    /// Free because the repository is public.
    exempt: bool,
}

pub struct Projection<'a> {
    timeline: &'a Timeline,
    net: Series,
    net_to_come: Series,
    /// The share of each day in which use is paid for, which is its end if an allowance runs out during it.
    paid_share: Series,
    gross_to_come: f64,
    /// Dollars that are taken as free, though no known allowance is sure to cover them.
    doubt: f64,
}

impl<'a> Outlook<'a> {
    pub fn new(usage: &'a Usage, entitlement: &Entitlement) -> Self {
        let timeline = Timeline::new(usage);
        Self { usage, pools: pool::pools(usage, &timeline, entitlement), timeline }
    }

    /// `None` while the days of a repository in `reach` have not been read.
    /// `hard_stop` is the net spend at which GitHub blocks this use.
    pub fn project(
        &self,
        reach: &Reach,
        covers: impl Fn(&Sku) -> bool,
        hard_stop: Option<f64>,
    ) -> Option<Projection<'_>> {
        if !self.usage.months().all(|month| month.has_days(reach)) {
            return None;
        }
        let mut groups: BTreeMap<Group<'_>, (Series, Series)> = BTreeMap::new();
        for (slot, entry) in timeline::entries(self.usage, reach).filter(|(_, entry)| covers(entry.sku)) {
            let rhythm = match entry.sku.unit.as_str() {
                sku::USER_MONTHS => Rhythm::Seats,
                sku::GIGABYTE_HOURS => Rhythm::Storage,
                _ => Rhythm::Weekly,
            };
            let allowance = pool::drawn_by(&entry);
            let group =
                Group { product: &entry.sku.product, rhythm, allowance, exempt: allowance != entry.sku.allowance };
            let (gross, net) = groups.entry(group).or_insert((EMPTY, EMPTY));
            gross[slot] += entry.amounts.gross.to_f64();
            net[slot] += entry.amounts.net.to_f64();
        }

        let timeline = &self.timeline;
        let mut projection =
            Projection { timeline, net: EMPTY, net_to_come: EMPTY, paid_share: EMPTY, gross_to_come: 0.0, doubt: 0.0 };
        for (_, net) in groups.values() {
            projection.net.iter_mut().zip(net).for_each(|(all, own)| *all += own);
        }
        let blocked = hard_stop.and_then(|limit| timeline.halted(&projection.net, limit));
        for (group, (gross, net)) in &groups {
            let rate_in = |slots: Range<usize>| {
                let gross: f64 = gross[slots.clone()].iter().sum();
                (gross > 0.0).then(|| (net[slots].iter().sum::<f64>() / gross).clamp(0.0, 1.0))
            };
            let pool = group.allowance.and_then(|allowance| self.pools.get(&allowance));
            let recent = timeline.history.end.saturating_sub(RECENT_DAYS).max(FIRST)..2 * FIRST;
            let rate = match pool {
                Some(pool) => pool.paying_days().find_map(rate_in),
                None => rate_in(recent).or_else(|| rate_in(0..2 * FIRST)),
            };
            let halted = blocked.clone().or(pool.and_then(|pool| pool.halted.clone()));
            let to_come = timeline.still_to_come(gross, group.rhythm, halted);
            for slot in timeline.this_month() {
                let paid_share = pool.map_or(1.0, |pool| pool.paid_share(slot));

                let to_pay = to_come[slot] * paid_share * rate.unwrap_or(1.0);
                projection.net_to_come[slot] += to_pay;
                if to_pay > 0.0 {
                    projection.paid_share[slot] = projection.paid_share[slot].max(paid_share);
                }
                projection.gross_to_come += to_come[slot];
                projection.doubt += to_come[slot] * pool.map_or(0.0, |pool| pool.doubtful_share(slot));
            }
        }
        Some(projection)
    }
}

impl Projection<'_> {
    /// Gross dollars at month end, given those so far; `None` with too little to go on.
    pub fn gross_at_month_end(&self, so_far: f64) -> Option<f64> {
        self.timeline.can_forecast.then_some(so_far + self.gross_to_come)
    }

    /// Also `None` where too much depends on an allowance that is not known.
    pub fn net_at_month_end(&self, so_far: f64) -> Option<f64> {
        self.least_net_at_month_end(so_far).filter(|net| self.doubt <= (0.1 * net).max(1.0))
    }

    /// With all that is in doubt taken as free.
    pub fn least_net_at_month_end(&self, so_far: f64) -> Option<f64> {
        self.timeline.can_forecast.then(|| so_far + self.net_to_come.iter().sum::<f64>())
    }

    /// When spend reached or will reach `limit` this month. `spent` may be GitHub's figure and not the rows'.
    pub fn exhaustion(&self, spent: f64, limit: f64) -> Option<Timestamp> {
        let timeline = self.timeline;
        if spent >= limit && spent > 0.0 {
            // If GitHub counts less than the rows, the budget is younger than the month and began later.
            let uncounted = (spent - self.net[FIRST..].iter().sum::<f64>()).min(0.0);
            let reached = timeline.crossing(uncounted, &self.net, limit);
            return Some(
                reached.map_or(timeline.now, |(slot, fraction)| timeline.time(slot, fraction).min(timeline.now)),
            );
        }
        let (slot, fraction) = timeline.crossing(spent, &self.net_to_come, limit).filter(|_| timeline.can_forecast)?;
        Some(timeline.time(slot, 1.0 - self.paid_share[slot] * (1.0 - fraction)).max(timeline.now))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::billing::allowance::Plan;
    use crate::billing::ledger::Row;
    use crate::billing::testing::{daily, row, usage};

    /// 150 Linux minutes a day at a cent each, of which each month's first 3,000 are free.
    fn minutes() -> Vec<Row<'static>> {
        daily(|date, day| row(date, "Actions Linux", 150.0, (3_000.0 - 150.0 * (day - 1.0)).clamp(0.0, 150.0)))
    }

    fn month_end_net(usage: &Usage, entitlement: &Entitlement) -> Option<f64> {
        let outlook = Outlook::new(usage, entitlement);
        let net = outlook.project(Reach::ALL, |_| true, None)?.net_at_month_end(usage.current.net().to_f64())?;
        Some((net * 100.0).round() / 100.0)
    }

    fn team() -> Entitlement {
        Entitlement { plan: Some(Plan::Team), ..Entitlement::default() }
    }

    #[test]
    fn spend_hidden_by_an_allowance_is_foreseen() {
        let usage = usage(&minutes(), "2026-09-10");
        assert_eq!(month_end_net(&usage, &team()), Some(15.0));
        let pool = &Outlook::new(&usage, &team()).pools[&Allowance::ActionsMinutes];
        assert_eq!(pool.used_ratio, Some(0.5));
        assert_eq!(pool.exhaustion.unwrap().to_string(), "2026-09-20T23:59:59Z");
    }

    #[test]
    fn a_zero_dollar_budget_runs_out_with_the_allowance() {
        let usage = usage(&minutes(), "2026-09-10");
        let figures = [(Allowance::ActionsMinutes, 3_075.0)].into();
        let outlook = Outlook::new(&usage, &Entitlement { figures, ..Entitlement::default() });
        let exhaustion = outlook.project(Reach::ALL, |_| true, None).unwrap().exhaustion(0.0, 0.0).unwrap();
        let noon: Timestamp = "2026-09-21T12:00:00Z".parse().unwrap();
        assert!((exhaustion.as_second() - noon.as_second()).abs() <= 1, "{exhaustion}");
    }

    #[test]
    fn without_a_plan_last_month_guides_the_forecast_and_no_allowance_is_claimed() {
        let usage = usage(&minutes(), "2026-09-10");
        assert_eq!(month_end_net(&usage, &Entitlement::default()), Some(15.0));
        let pool = &Outlook::new(&usage, &Entitlement::default()).pools[&Allowance::ActionsMinutes];
        assert_eq!((pool.included, pool.used_ratio, pool.exhaustion), (None, None, None));
    }

    #[test]
    fn use_beyond_what_is_known_to_be_free_has_no_net_forecast() {
        let month = |august: f64| {
            let minutes = |date: &str| if date < "2026-09" { august } else { 500.0 };
            usage(&daily(|date, _| row(date, "Actions Linux", minutes(date), minutes(date))), "2026-09-10")
        };
        assert_eq!(
            [month(500.0), month(100.0)].map(|usage| month_end_net(&usage, &Entitlement::default())),
            [Some(0.0), None]
        );
        let figures = Entitlement { plan: Some(Plan::Team), shared: true, ..Entitlement::default() };
        assert!(month_end_net(&month(100.0), &figures).is_some_and(|net| (net - 100.0).abs() < 2.0));
    }

    #[test]
    fn days_after_a_hard_stop_are_not_low_demand() {
        let rows = daily(|date, day| {
            row(date, "Actions Linux", if day <= 10.0 { 300.0 } else { 0.0 }, if day <= 10.0 { 300.0 } else { 0.0 })
        });
        let usage = usage(&rows, "2026-09-02");
        let exhaustion = Outlook::new(&usage, &team()).pools[&Allowance::ActionsMinutes].exhaustion;
        assert_eq!(exhaustion.unwrap().strftime("%F").to_string(), "2026-09-10");
    }

    #[test]
    fn the_christmas_break_does_not_set_januarys_pace() {
        let rows: Vec<_> =
            (1..=22).map(|day| row(&format!("2026-12-{day:02}"), "Actions Linux 8-core", 100.0, 0.0)).collect();
        assert_eq!(month_end_net(&usage(&rows, "2027-01-02"), &team()), Some(31.0));
    }

    #[test]
    fn seats_are_forecast_from_their_newest_count() {
        let seats = |date: &str| Row {
            unit: "UserMonths",
            ..row(date, "Copilot Business", if date < "2026-09-10" { 100.0 } else { 1_000.0 }, 0.0)
        };
        assert_eq!(month_end_net(&usage(&daily(|date, _| seats(date)), "2026-09-10"), &team()), Some(9.0 + 210.0));
    }

    #[test]
    fn a_month_that_is_over_has_nothing_to_come() {
        let mut rows = daily(|date, _| row(date, "Actions Linux 8-core", 100.0, 0.0));
        rows.pop();
        assert_eq!(month_end_net(&usage(&rows, "2026-09-30"), &team()), Some(29.0));
    }

    #[test]
    fn paid_use_proves_the_allowance_gone() {
        let usage = usage(
            &daily(|date, day| row(date, "Actions Linux", 10.0, if day < 4.0 { 10.0 } else { 0.0 })),
            "2026-09-10",
        );
        let pool = &Outlook::new(&usage, &team()).pools[&Allowance::ActionsMinutes];
        assert_eq!(pool.used_ratio, Some(1.0));
        assert_eq!(pool.exhaustion.unwrap().to_string(), "2026-09-04T00:00:00Z");
        assert_eq!(month_end_net(&usage, &team()), Some(2.7));
    }

    #[test]
    fn an_organization_cannot_measure_the_allowance_of_its_enterprise() {
        let shared = Entitlement { plan: Some(Plan::Enterprise), shared: true, ..Entitlement::default() };
        let usage = usage(&minutes(), "2026-09-10");
        let pool = &Outlook::new(&usage, &shared).pools[&Allowance::ActionsMinutes];
        assert_eq!((pool.included, pool.used_ratio), (Some(50_000.0), None));
    }

    #[test]
    fn days_that_are_late_or_partial_are_made_up() {
        for arrived in [[0.0, 0.0], [100.0, 30.0], [60.0, 0.0]] {
            let mut rows = daily(|date, _| row(date, "Actions Linux 8-core", 100.0, 0.0));
            rows.retain(|row| row.date.to_string().as_str() < "2026-09-09");
            let newest = ["2026-09-09", "2026-09-10"].into_iter().zip(arrived).filter(|(_, minutes)| *minutes > 0.0);
            rows.extend(newest.map(|(date, minutes)| row(date, "Actions Linux 8-core", minutes, 0.0)));
            assert_eq!(month_end_net(&usage(&rows, "2026-09-10"), &team()), Some(30.0), "{arrived:?}");
        }
    }

    #[test]
    fn three_days_are_the_least_history() {
        let rows = ["2026-09-01", "2026-09-02", "2026-09-03"].map(|date| row(date, "Actions Linux 8-core", 100.0, 0.0));
        assert_eq!(month_end_net(&usage(&rows, "2026-09-02"), &team()), None);
        assert_eq!(month_end_net(&usage(&rows, "2026-09-03"), &team()), Some(30.0));
    }
}
