//! How much of each allowance is drawn, and when it ran or will run out.

use std::collections::BTreeMap;

use jiff::Timestamp;

use super::allowance::{Allowance, Entitlement, credits_per_seat};
use super::products::{Os, seats};
use super::reach::Reach;
use super::timeline::{self, EMPTY, FIRST, Rhythm, Series, Timeline};
use super::usage::{Usage, Use};

/// Paid use below this many dollars is rounding, and proves nothing.
const PAID: f64 = 1e-4;

#[derive(Clone, Debug, Default)]
pub struct Pool {
    pub included: Option<f64>,
    /// Stops at 1.
    pub used_ratio: Option<f64>,
    pub exhaustion: Option<Timestamp>,
    /// The slot, and how far through it, from which further use is paid for.
    paid_from: Option<(usize, f64)>,
    /// The slots in which paying was seen to begin, last month and this.
    began_paying: [Option<usize>; 2],
}

pub type Pools = BTreeMap<Allowance, Pool>;

#[derive(Clone)]
struct Draw {
    /// In the allowance's own unit.
    units: Series,
    gross: Series,
    net: Series,
}

/// The allowance that an entry draws on.
pub fn drawn_by(entry: &Use<'_>) -> Option<Allowance> {
    entry.sku.allowance.filter(|allowance| !(allowance.spares_public_repositories() && entry.is_public))
}

pub fn pools(usage: &Usage, timeline: &Timeline, entitlement: &Entitlement) -> Pools {
    let mut draws: BTreeMap<_, _> = Allowance::ALL.map(|a| (a, Draw { units: EMPTY, gross: EMPTY, net: EMPTY })).into();
    let linux_price = linux_prices(usage);
    for (slot, entry) in timeline::entries(usage, Reach::ALL) {
        let Some(allowance) = drawn_by(&entry) else { continue };
        let (quantity, gross) = (entry.amounts.quantity.to_f64(), entry.amounts.gross.to_f64());
        let units = match allowance {
            Allowance::ActionsMinutes => linux_minutes(&entry, linux_price[usize::from(slot >= FIRST)]),
            _ if allowance.is_storage() => quantity / timeline.period.hours(),
            _ => quantity,
        };
        draws.entry(allowance).and_modify(|draw| {
            draw.units[slot] += units;
            draw.gross[slot] += gross;
            draw.net[slot] += entry.amounts.net.to_f64();
        });
    }
    let pool = |(allowance, draw): (Allowance, Draw)| {
        let from_seats = || (allowance == Allowance::AiCredits).then(|| credit_pool(usage, timeline)).flatten();
        let included = entitlement.included(allowance).or_else(from_seats);
        let public_is_known = usage.public.is_some() || !allowance.spares_public_repositories();
        let measurable = public_is_known && entitlement.is_alone_on(allowance);
        (allowance, Pool::new(allowance, &draw, timeline, included, measurable))
    };
    draws.into_iter().map(pool).collect()
}

/// The price of a standard Linux minute last month and this, each standing in for the other.
fn linux_prices(usage: &Usage) -> [Option<f64>; 2] {
    let mut sums = [(0.0, 0.0); 2];
    for (slot, entry) in timeline::entries(usage, Reach::ALL).filter(|(_, entry)| entry.sku.id == "actions_linux") {
        let sum = &mut sums[usize::from(slot >= FIRST)];
        *sum = (sum.0 + entry.amounts.gross.to_f64(), sum.1 + entry.amounts.quantity.to_f64());
    }
    let [last, this] = sums.map(|(gross, minutes)| (gross > 0.0 && minutes > 0.0).then(|| gross / minutes));
    [last.or(this), this.or(last)]
}

/// Other runners weigh by price. With no Linux price to compare with, GitHub's long-standing multipliers do.
fn linux_minutes(entry: &Use<'_>, linux_price: Option<f64>) -> f64 {
    let minutes = entry.amounts.quantity.to_f64();
    match (linux_price, Os::of(&entry.sku.id)) {
        _ if entry.sku.id == "actions_linux" => minutes,
        (Some(price), _) => entry.amounts.gross.to_f64() / price,
        (None, Os::Windows) => minutes * 2.0,
        (None, Os::Macos) => minutes * 10.0,
        (None, _) => minutes,
    }
}

fn credit_pool(usage: &Usage, timeline: &Timeline) -> Option<f64> {
    let mut ids: Vec<&str> = usage.months().flat_map(|month| month.skus()).map(|sku| sku.id.as_str()).collect();
    ids.sort_unstable();
    ids.dedup();
    let credits = ids.into_iter().filter_map(|id| {
        Some(credits_per_seat(id, timeline.period)? * seats(usage, timeline, Reach::ALL, |sku| sku.id == id)?)
    });
    Some(credits.sum()).filter(|pool| *pool > 0.0)
}

impl Pool {
    fn new(allowance: Allowance, draw: &Draw, timeline: &Timeline, included: Option<f64>, measurable: bool) -> Self {
        let began_paying = [0..FIRST, timeline.this_month()].map(|mut slots| {
            let paid = draw.net[slots.clone()].iter().sum::<f64>() > PAID;
            slots.find(|slot| paid && draw.net[*slot] > 0.0)
        });
        let free_share = |slot: usize| (1.0 - draw.net[slot] / draw.gross[slot].max(draw.net[slot])).clamp(0.0, 1.0);
        let mut pool = Self { included, began_paying, ..Self::default() };
        if let Some(slot) = began_paying[1] {
            pool.paid_from = Some((0, 0.0));
            pool.used_ratio = included.map(|_| 1.0);
            pool.exhaustion = included.map(|_| timeline.time(slot, free_share(slot)).min(timeline.now));
            return pool;
        }

        let limit = included.filter(|_| measurable);
        // Without a figure, what was free last month is the best guide to when paying starts. It is not published.
        let free_last_month =
            began_paying[0].map(|slot| draw.units[..slot].iter().sum::<f64>() + draw.units[slot] * free_share(slot));
        let Some(free) = limit.or(free_last_month) else { return pool };
        let used: f64 = draw.units[timeline.this_month()].iter().sum();
        let rhythm = if allowance.is_storage() { Rhythm::Storage } else { Rhythm::Weekly };
        let past = timeline.crossing(0.0, &draw.units, free);
        let future = timeline.crossing(used, &timeline.still_to_come(&draw.units, rhythm), free);
        // Use that has passed last month's mark and is still free shows that the mark no longer holds.
        let outgrown = limit.is_none() && used > 1.1 * free;
        pool.paid_from = future.filter(|_| !outgrown);
        if let Some(limit) = limit {
            pool.used_ratio = (limit > 0.0).then(|| (used / limit).clamp(0.0, 1.0));
            let time = |(slot, fraction)| timeline.time(slot, fraction);
            let expected = future.filter(|_| timeline.can_forecast).map(|at| time(at).max(timeline.now));
            pool.exhaustion = past.map(|at| time(at).min(timeline.now)).or(expected);
        }
        pool
    }

    /// The share of a day's coming use that the allowance no longer covers.
    pub fn paid_share(&self, slot: usize) -> f64 {
        match self.paid_from {
            Some((from, fraction)) if slot == from => 1.0 - fraction,
            Some((from, _)) if slot > from => 1.0,
            _ => 0.0,
        }
    }

    /// The slots after paying began, this month's first. They show what paid use really costs.
    pub fn paying_days(&self) -> impl Iterator<Item = std::ops::Range<usize>> {
        let [last, this] = self.began_paying;
        [this.map(|slot| slot + 1..2 * FIRST), last.map(|slot| slot + 1..FIRST)].into_iter().flatten()
    }
}
