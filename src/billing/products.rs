//! The figures of GitHub's billing pages that are derived from usage: minutes, bandwidth, storage and seats.

use std::collections::BTreeMap;
use std::ops::Range;

use super::allowance::Allowance;
use super::amount::Amounts;
use super::outlook::Outlook;
use super::reach::Reach;
use super::sku::{self, Sku};
use super::timeline::{self, EMPTY, LATE_DAYS, Rhythm, Series, Timeline};
use super::usage::Usage;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Os {
    Linux,
    Windows,
    Macos,
    Other,
}

impl Os {
    pub fn of(runner: &str) -> Self {
        let os = |word: &str| match word {
            "linux" | "ubuntu" => Some(Self::Linux),
            "windows" => Some(Self::Windows),
            "macos" => Some(Self::Macos),
            _ => None,
        };
        runner.split('_').find_map(os).unwrap_or(Self::Other)
    }

    pub fn label(self) -> &'static str {
        match self {
            Self::Linux => "linux",
            Self::Windows => "windows",
            Self::Macos => "macos",
            Self::Other => "other",
        }
    }
}

/// Minutes and gigabytes, from usage or from the retired endpoints.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Products {
    pub minutes: BTreeMap<Os, f64>,
    /// The retired endpoint does not break these down, and has them under `None`.
    pub paid_minutes: BTreeMap<Option<Os>, f64>,
    pub bandwidth: Option<f64>,
    pub paid_bandwidth: Option<f64>,
    /// The month's expected average.
    pub storage: Option<f64>,
    pub paid_storage: Option<f64>,
}

impl Products {
    /// Minutes and bandwidth from amounts by SKU and day.
    pub fn metered<'a>(used: impl Iterator<Item = (&'a Sku, u8, Amounts)>) -> Self {
        // Summed exactly by SKU and day first, so that the floats below do not depend on the order of rows.
        let mut days: BTreeMap<(&Sku, u8), Amounts> = BTreeMap::new();
        used.for_each(|(sku, day, amounts)| *days.entry((sku, day)).or_default() += amounts);
        let mut products = Self::default();
        let (mut bandwidth, mut paid_bandwidth) = (0.0, 0.0);
        for ((sku, _), amounts) in days {
            match (sku.product.as_str(), sku.unit.as_str()) {
                ("actions", sku::MINUTES) => {
                    let os = Os::of(&sku.id);
                    *products.minutes.entry(os).or_default() += amounts.quantity.to_f64();
                    *products.paid_minutes.entry(Some(os)).or_default() += amounts.paid_quantity();
                }
                ("packages", sku::GIGABYTES) => {
                    bandwidth += amounts.quantity.to_f64();
                    paid_bandwidth += amounts.paid_quantity();
                }
                _ => {}
            }
        }
        Self { bandwidth: Some(bandwidth), paid_bandwidth: Some(paid_bandwidth), ..products }
    }

    pub fn new(outlook: &Outlook<'_>) -> Self {
        let (storage, paid_storage) = storage(outlook).unzip();
        Self {
            storage,
            paid_storage: paid_storage.flatten(),
            ..Self::metered(outlook.usage.current_days().map(|used| (used.sku, used.day, used.amounts)))
        }
    }
}

/// The expected average of shared storage, and the part of it that will be paid for.
fn storage(outlook: &Outlook<'_>) -> Option<(f64, Option<f64>)> {
    let timeline = &outlook.timeline;
    if timeline.history.is_empty() {
        return None;
    }
    let (mut all, mut drawing, mut paid) = (EMPTY, EMPTY, EMPTY);
    for (slot, entry) in timeline::entries(outlook.usage, Reach::ALL) {
        if entry.sku.allowance == Some(Allowance::SharedStorage) {
            let hours = entry.amounts.quantity.to_f64();
            all[slot] += hours;
            drawing[slot] += if entry.is_public { 0.0 } else { hours };
            paid[slot] += entry.amounts.paid_quantity();
        }
    }
    let pool = outlook.pools.get(&Allowance::SharedStorage)?;
    let [all_to_come, drawing_to_come] =
        [&all, &drawing].map(|days| timeline.still_to_come(days, Rhythm::Storage, None));
    let average = |on: &dyn Fn(usize) -> f64| timeline.this_month().map(on).sum::<f64>() / timeline.period.hours();
    let total = average(&|slot| all[slot] + all_to_come[slot]);
    let sum = |days: &Series, slots: &Range<usize>| days[slots.clone()].iter().sum::<f64>();
    let paying = pool.paying_days().find(|slots| sum(&drawing, slots) > 0.0);
    let rate = paying.map_or(1.0, |slots| (sum(&paid, &slots) / sum(&drawing, &slots)).clamp(0.0, 1.0));
    let to_pay = average(&|slot| paid[slot] + drawing_to_come[slot] * pool.paid_share(slot) * rate).min(total);
    let doubt = average(&|slot| drawing_to_come[slot] * pool.doubtful_share(slot));
    Some((total, (doubt <= 0.1 * total).then_some(to_pay)))
}

/// Seats now, each counted by its `weight`. They accrue daily in fractions of a user-month, so this is the newest
/// day times the month's days.
pub(super) fn seats(
    usage: &Usage,
    timeline: &Timeline,
    reach: &Reach,
    weight: impl Fn(&Sku) -> Option<f64>,
) -> Option<f64> {
    let is_counted = |sku: &Sku| sku.unit == sku::USER_MONTHS && weight(sku).is_some();
    if !usage.months().all(|month| month.has_days(reach)) {
        return None;
    }
    let all = || timeline::entries(usage, Reach::ALL);
    let settled = timeline.history.end.saturating_sub(1);
    let newest = match all().filter(|(_, entry)| is_counted(entry.sku)).map(|(slot, _)| slot).max() {
        Some(newest) if newest + LATE_DAYS >= settled => newest,
        // Seats have ended only if other usage went on without them. Otherwise it is all late.
        Some(newest) => return all().any(|(slot, _)| slot > newest + LATE_DAYS).then_some(0.0),
        None => return (usage.previous.is_some() || timeline.can_forecast).then_some(0.0),
    };
    let mut by_sku: BTreeMap<(usize, &Sku), f64> = BTreeMap::new();
    for (slot, entry) in timeline::entries(usage, reach).filter(|(_, entry)| is_counted(entry.sku)) {
        *by_sku.entry((slot, entry.sku)).or_default() +=
            entry.amounts.quantity.to_f64() * f64::from(entry.period.days());
    }
    let mut days = EMPTY;
    for ((slot, sku), seats) in by_sku {
        days[slot] += (seats * 100.0).round() / 100.0 * weight(sku)?;
    }
    // Days after the last settled one may be partial, so they can only raise the count.
    Some(days[settled.min(newest)..=newest].iter().copied().fold(0.0, f64::max))
}
