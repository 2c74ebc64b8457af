//! Learns the flows of any part of an account from its cells. A day that any stop blocked teaches
//! nothing, whichever budget that stop belongs to.

use std::collections::BTreeMap;

use super::breakdown::{Cell, Kind};
use super::demand::Demand;
use super::flow::{Flow, Part};
use super::history::History;
use super::partition::Segment;
use crate::billing::{Daily, DaySet, Days};
use crate::budget::allowance::{AllowanceBalance, Outcome};
use crate::budget::usage::Usage;

/// The days from which the usual discount of use without an allowance is taken.
const DISCOUNT_DAYS: i32 = 14;
/// So many days with use show what is always paid for. They are more than a weekend, on which such
/// use may be most of all that there is.
const ALWAYS_PAID_DAYS: usize = 3;
/// Use has ended once its product has gone on elsewhere for so many days, which are more than a
/// weekend.
const IDLE_DAYS: i32 = 3;

/// An account's use, and the days on which hard stops held it back.
pub struct Forecaster<'a> {
    pub usage: &'a Usage,
    /// For each segment, the days on which a hard stop over it was reached.
    pub stop_days: Vec<DaySet>,
}

/// The history of one part of a flow.
struct PartHistory {
    segment: Segment,
    cap: Option<usize>,
    gross: Daily,
    net: Daily,
}

impl<'a> Forecaster<'a> {
    /// One for each kind of use among the `cells`.
    pub fn flows<'c>(&self, cells: impl IntoIterator<Item = &'c Cell<'a>>) -> Vec<Flow<'a>>
    where
        'a: 'c,
    {
        let mut by_kind = BTreeMap::new();
        for cell in cells.into_iter().filter(|cell| cell.is_demand()) {
            let (kind, parts) = by_kind
                .entry(cell.kind.key())
                .or_insert((cell.kind, BTreeMap::new()));
            // Stops make no difference to use that they cannot end.
            let segment = if kind.is_blockable() { cell.segment } else { 0 };
            let part = parts.entry((segment, cell.cap)).or_insert(PartHistory {
                segment,
                cap: cell.cap,
                gross: Daily::ZERO,
                net: Daily::ZERO,
            });
            part.gross += &cell.gross;
            part.net += &cell.net;
        }
        let flows = by_kind
            .into_values()
            .map(|(kind, parts)| self.flow(kind, &Vec::from_iter(parts.into_values())));
        flows.collect()
    }

    /// Whether the use of a cell has ended, with no limit to explain that.
    pub fn has_ended(&self, cell: &Cell<'_>) -> bool {
        let Some(last) = cell.gross.days_above(0.0).last() else {
            return true;
        };
        let arrival = cell.kind.arrival;
        let elsewhere = arrival.rows.within(arrival.complete.after(last));
        elsewhere
            .without(self.blocked_days(&cell.kind, cell.segment, cell.cap))
            .count()
            >= IDLE_DAYS
    }

    fn flow(&self, kind: Kind<'a>, histories: &[PartHistory]) -> Flow<'a> {
        let completeness = &self.usage.completeness;
        let mut parts: Vec<_> = histories.iter().map(|history| self.part(history)).collect();
        let demand = match histories {
            [only] => Demand::new(&self.history(&kind, only), completeness),
            _ => self.joint_demand(&kind, histories, &mut parts),
        };
        let billed_before = self.billed_while_there_is_room(&kind, histories);
        let billed_after = match kind.allowance {
            _ if kind.is_always_free => 0.0,
            Some(_) => self.billed_once_it_is_gone(&kind, histories),
            None => usual_billed_share(&kind, histories),
        };
        Flow {
            kind,
            demand,
            parts,
            billed_before,
            billed_after: billed_after.max(billed_before),
        }
    }

    /// As the only part of its flow.
    fn part(&self, history: &PartHistory) -> Part {
        // No field says whether a cap blocks use, but a stop would be the only other reason.
        let is_refused = |cap: &AllowanceBalance| match cap.this_month {
            Outcome::Stopped(since) => !self.stop_days[history.segment].contains(since.day() + 1),
            _ => false,
        };
        Part {
            segment: history.segment,
            cap: history.cap,
            is_refused_past_cap: self.cap(history.cap).is_some_and(is_refused),
            share_of_usual: 1.0,
            share_of_surge: 1.0,
        }
    }

    /// The demand of several parts together, of which it sets their shares. On a day that blocked
    /// only some of them, those count as much as they usually use.
    fn joint_demand(
        &self,
        kind: &Kind<'_>,
        histories: &[PartHistory],
        parts: &mut [Part],
    ) -> Demand {
        let completeness = &self.usage.completeness;
        let coming = completeness
            .calendar
            .this_month
            .since(completeness.calendar.today);
        let mut observed = Daily::ZERO;
        let mut held_back = Daily::ZERO;
        let mut arrived = Daily::ZERO;
        let mut expected = Daily::ZERO;
        let mut always_blocked = DaySet::from(Days::ALL);
        for (history, part) in histories.iter().zip(&mut *parts) {
            let history = self.history(kind, history);
            let model = history.model(completeness);
            let usual = Daily::on(Days::ALL, |day| {
                model.expected(completeness.day_kind(day)).likely
            });
            part.share_of_usual = usual.sum(coming);
            part.share_of_surge = history
                .surge(&history.baseline(model, completeness), completeness)
                .map_or(0.0, |surge| surge.a_day);
            observed += history.observed;
            always_blocked = always_blocked & history.blocked;
            for day in Days::ALL.since(completeness.first_day) {
                if history.blocked.contains(day) {
                    held_back.add(day, (usual[day] - history.observed[day]).max(0.0));
                } else {
                    arrived.add(day, history.observed[day]);
                    expected.add(day, usual[day]);
                }
            }
        }
        observed += &Daily::on(Days::ALL, |day| {
            // Of a day that is still arriving, as much is filled in as the other parts have of it.
            let is_complete = kind.arrival.complete.contains(day);
            let share = if is_complete {
                1.0
            } else {
                arrived[day] / expected[day].max(f64::MIN_POSITIVE)
            };
            held_back[day] * share.min(1.0)
        });
        to_shares(parts);
        let history = History {
            observed: &observed,
            blocked: always_blocked,
            ..self.history(kind, &histories[0])
        };
        Demand::new(&history, completeness)
    }

    fn history<'h>(&self, kind: &Kind<'_>, part: &'h PartHistory) -> History<'h> {
        let is_misleading = self
            .allowance(kind)
            .is_some_and(AllowanceBalance::is_last_month_misleading);
        History {
            observed: &part.gross,
            rhythm: kind.rhythm,
            arrival: kind.arrival,
            blocked: self.blocked_days(kind, part.segment, part.cap),
            misleading: if is_misleading {
                Days::LAST_MONTH.into()
            } else {
                DaySet::EMPTY
            },
        }
    }

    /// A stop blocks only what would be paid for, so it spares use whose allowance has room.
    fn blocked_days(&self, kind: &Kind<'_>, segment: Segment, cap: Option<usize>) -> DaySet {
        if !kind.is_blockable() {
            return DaySet::EMPTY;
        }
        let stop_days = self.stop_days[segment];
        if kind.allowance.is_none() {
            return stop_days;
        }
        let blocked_by =
            |limit: &AllowanceBalance| (stop_days & limit.gone_days()) | limit.stopped_days();
        self.days_of_limits(kind, cap, blocked_by)
    }

    /// The lowest share of the newest days with room, so that a stray charge is not taken to last.
    fn billed_while_there_is_room(&self, kind: &Kind<'_>, parts: &[PartHistory]) -> f64 {
        if kind.allowance.is_none() {
            return 0.0;
        }
        let [gross, net] = sums(parts, |part| {
            DaySet::from(Days::ALL).without(self.days_of_limits(
                kind,
                part.cap,
                AllowanceBalance::gone_days,
            ))
        });
        let newest = gross.days_above(0.0).iter().rev().take(ALWAYS_PAID_DAYS);
        let lowest = newest.map(|day| net[day] / gross[day]).reduce(f64::min);
        lowest.unwrap_or(0.0).clamp(0.0, 1.0)
    }

    /// Some use stays free, such as Dependabot's. Days without paid use may have been stopped.
    fn billed_once_it_is_gone(&self, kind: &Kind<'_>, parts: &[PartHistory]) -> f64 {
        let [gross, net] = sums(parts, |part| {
            self.days_of_limits(kind, part.cap, AllowanceBalance::paying_days)
                & part.net.days_above(0.0)
        });
        for month in [Days::THIS_MONTH, Days::LAST_MONTH] {
            if gross.sum(month) > 0.0 {
                return (net.sum(month) / gross.sum(month)).clamp(0.0, 1.0);
            }
        }
        1.0
    }

    /// The `days` of a part's allowance together with those of its cap.
    fn days_of_limits(
        &self,
        kind: &Kind<'_>,
        cap: Option<usize>,
        days: impl Fn(&AllowanceBalance) -> DaySet,
    ) -> DaySet {
        let limits = self.allowance(kind).into_iter().chain(self.cap(cap));
        limits.fold(DaySet::EMPTY, |all, limit| all | days(limit))
    }

    fn allowance(&self, kind: &Kind<'_>) -> Option<&'a AllowanceBalance> {
        self.usage.allowances.get(&kind.allowance?)
    }

    fn cap(&self, position: Option<usize>) -> Option<&'a AllowanceBalance> {
        Some(&self.usage.credit_caps.get(position?)?.balance)
    }
}

/// Scales the parts' amounts to shares that add up to 1. Where there are none, the parts count
/// alike.
fn to_shares(parts: &mut [Part]) {
    let count = parts.len() as f64;
    let usual: f64 = parts.iter().map(|part| part.share_of_usual).sum();
    let surge: f64 = parts.iter().map(|part| part.share_of_surge).sum();
    for part in parts {
        part.share_of_usual = if usual > 0.0 {
            part.share_of_usual / usual
        } else {
            1.0 / count
        };
        part.share_of_surge = if surge > 0.0 {
            part.share_of_surge / surge
        } else {
            part.share_of_usual
        };
    }
}

/// The gross and the net of all parts, each on its own `days`.
fn sums(parts: &[PartHistory], days: impl Fn(&PartHistory) -> DaySet) -> [Daily; 2] {
    let mut gross = Daily::ZERO;
    let mut net = Daily::ZERO;
    for part in parts {
        for day in days(part).iter() {
            gross.add(day, part.gross[day]);
            net.add(day, part.net[day]);
        }
    }
    [gross, net]
}

/// The share of gross that was billed on a typical day, so that one day's discount is not taken to
/// last.
fn usual_billed_share(kind: &Kind<'_>, parts: &[PartHistory]) -> f64 {
    let [gross, net] = sums(parts, |_| Days::ALL.into());
    let median = |days| {
        let used = gross.days_above(0.0).within(days);
        let mut shares: Vec<_> = used.iter().map(|day| net[day] / gross[day]).collect();
        shares.sort_by(f64::total_cmp);
        shares.get(shares.len() / 2).copied()
    };
    let recent = Days::ALL.since(kind.arrival.complete.end - DISCOUNT_DAYS);
    median(recent)
        .or_else(|| median(Days::ALL))
        .map_or(1.0, |share| share.clamp(0.0, 1.0))
}
