//! How much of each allowance is drawn, and when it ran or will run out.

use std::collections::BTreeMap;
use std::ops::Range;

use jiff::Timestamp;

use super::allowance::{Allowance, Entitlement, credits_per_seat};
use super::products::{Os, seats};
use super::reach::Reach;
use super::timeline::{self, EMPTY, FIRST, Rhythm, Series, Timeline};
use super::usage::{Usage, Use};

/// Paid use below this many dollars is rounding, and proves nothing.
const PAID: f64 = 1e-4;
/// A month may have this much more use than the last through its length and its working days alone.
const LEEWAY: f64 = 1.25;

#[derive(Clone, Debug, Default)]
pub struct Pool {
    pub included: Option<f64>,
    /// Stops at 1.
    pub used_ratio: Option<f64>,
    pub exhaustion: Option<Timestamp>,
    /// The slot, and how far through it, from which further use is paid for.
    paid_from: Option<(usize, f64)>,
    /// The same, from which it is not known whether further use is paid for.
    unknown_from: Option<(usize, f64)>,
    /// The days of last month after use stopped at the allowance.
    pub halted: Option<Range<usize>>,
    /// The slots in which paying was seen to begin, last month and this.
    began_paying: [Option<usize>; 2],
}

pub type Pools = BTreeMap<Allowance, Pool>;

/// How much an account can see of what draws on an allowance.
#[derive(Clone, Copy, PartialEq)]
enum Sight {
    All,
    NotWhichArePublic,
    /// The other organizations of its enterprise.
    NotTheOthers,
    Neither,
}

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
        let sight = match (public_is_known, entitlement.is_alone_on(allowance)) {
            (true, true) => Sight::All,
            (false, true) => Sight::NotWhichArePublic,
            (true, false) => Sight::NotTheOthers,
            (false, false) => Sight::Neither,
        };
        (allowance, Pool::new(allowance, &draw, timeline, included, sight))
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
    seats(usage, timeline, Reach::ALL, |sku| credits_per_seat(&sku.id, timeline.period)).filter(|pool| *pool > 0.0)
}

impl Pool {
    fn new(allowance: Allowance, draw: &Draw, timeline: &Timeline, included: Option<f64>, sight: Sight) -> Self {
        let began_paying = [0..FIRST, timeline.this_month()].map(|mut slots| {
            let paid = draw.net[slots.clone()].iter().sum::<f64>() > PAID;
            slots.find(|slot| paid && draw.net[*slot] > 0.0)
        });
        let free_share = |slot: usize| (1.0 - draw.net[slot] / draw.gross[slot].max(draw.net[slot])).clamp(0.0, 1.0);
        let limit = included.filter(|_| sight == Sight::All);
        let halted = limit.filter(|_| began_paying[0].is_none()).and_then(|limit| timeline.halted(&draw.units, limit));
        let mut pool = Self { included, began_paying, halted, ..Self::default() };
        if let Some(slot) = began_paying[1] {
            pool.paid_from = Some((0, 0.0));
            pool.used_ratio = included.map(|_| 1.0);
            pool.exhaustion = included.map(|_| timeline.time(slot, free_share(slot)).min(timeline.now));
            return pool;
        }

        let used: f64 = draw.units[timeline.this_month()].iter().sum();
        let rhythm = if allowance.is_storage() { Rhythm::Storage } else { Rhythm::Weekly };
        let to_come = timeline.still_to_come(&draw.units, rhythm, pool.halted.clone());
        let reaching = |mark: f64| timeline.crossing(used, &to_come, mark);
        if let Some(limit) = limit {
            pool.paid_from = reaching(limit);
            pool.used_ratio = (limit > 0.0).then(|| (used / limit).clamp(0.0, 1.0));
            let time = |(slot, fraction)| timeline.time(slot, fraction);
            let expected = pool.paid_from.filter(|_| timeline.can_forecast).map(|at| time(at).max(timeline.now));
            pool.exhaustion =
                timeline.crossing(0.0, &draw.units, limit).map(|at| time(at).min(timeline.now)).or(expected);
            return pool;
        }

        // What was free last month is the best guide to when paying starts, unless free use has outgrown it.
        let free_before = |slot: usize| draw.units[..slot].iter().sum::<f64>() + draw.units[slot] * free_share(slot);
        if let Some(mark) = began_paying[0].map(free_before).filter(|mark| used <= 1.1 * mark) {
            pool.paid_from = reaching(mark);
            return pool;
        }
        // Beyond what was seen to be free it is unknown, and a share of an allowance is at most the whole.
        let seen_free = LEEWAY * draw.units[..FIRST].iter().sum::<f64>().max(used);
        let at_least = included.filter(|_| sight == Sight::NotWhichArePublic).unwrap_or(0.0);
        pool.unknown_from = reaching(seen_free.max(at_least));
        pool.paid_from = included.filter(|_| sight == Sight::NotTheOthers).and_then(reaching);
        pool
    }

    /// The share of a day's coming use that the allowance no longer covers.
    pub fn paid_share(&self, slot: usize) -> f64 {
        share_after(self.paid_from, slot)
    }

    /// The share of it that is taken as free, and may not be.
    pub fn doubtful_share(&self, slot: usize) -> f64 {
        (share_after(self.unknown_from, slot) - self.paid_share(slot)).max(0.0)
    }

    /// The slots after paying began, this month's first. They show what paid use really costs.
    pub fn paying_days(&self) -> impl Iterator<Item = Range<usize>> {
        let [last, this] = self.began_paying;
        [this.map(|slot| slot + 1..2 * FIRST), last.map(|slot| slot + 1..FIRST)].into_iter().flatten()
    }
}

fn share_after(moment: Option<(usize, f64)>, slot: usize) -> f64 {
    match moment {
        Some((from, fraction)) if slot == from => 1.0 - fraction,
        Some((from, _)) if slot > from => 1.0,
        _ => 0.0,
    }
}
