//! Storage: the month's expected average, and how much each repository holds now.

use std::collections::BTreeMap;

use crate::billing::top::KeptRepositories;
use crate::billing::{
    Allowance, Amount, Filter, Line, Measure, Month, NO_USE, Products, THIS_MONTH, sku,
};
use crate::budget::{LATE_DAYS, Usage};
use crate::forecast::Rhythm;

pub const GIGABYTE: f64 = (1u64 << 30) as f64;

pub struct StoredBytes {
    pub organization: String,
    pub repository: String,
    pub sku: String,
    pub bytes: f64,
}

pub fn products(usage: &Usage) -> Products {
    let (storage, paid_storage) = shared_storage(usage).unzip();
    let metered = Products::metered(
        usage
            .ledger
            .current
            .all_lines()
            .map(|line| (&**line.sku, line.total())),
    );
    Products {
        storage,
        paid_storage: paid_storage.flatten(),
        ..metered
    }
}

/// The expected average of shared storage, and the part of it that will be paid for.
fn shared_storage(usage: &Usage) -> Option<(f64, Option<f64>)> {
    let (timeline, calendar) = (&usage.timeline, usage.calendar());
    let allowance = usage
        .allowances
        .get(&Allowance::SharedStorage)
        .filter(|_| !timeline.history.is_empty())?;
    let (mut all, mut drawing, mut paid) = (NO_USE, NO_USE, NO_USE);
    for used in usage.daily(Filter::ALL, |sku| {
        sku.allowance == Some(Allowance::SharedStorage)
    }) {
        for slot in 0..NO_USE.len() {
            all[slot] += used.quantity[slot];
            drawing[slot] += used.draws_on().map_or(0.0, |_| used.quantity[slot]);
            paid[slot] += used.quantity[slot] - used.free_quantity[slot];
        }
    }
    let [all_to_come, drawing_to_come] =
        [&all, &drawing].map(|days| timeline.to_come(days, Rhythm::Storage, &[]).days(0.0));
    let average = |on: &dyn Fn(usize) -> f64| {
        calendar.this_month().map(on).sum::<f64>() / calendar.period.hours()
    };
    let total = average(&|slot| all[slot] + all_to_come[slot]);
    let (rate, (paid_share, doubtful_share)) = (
        allowance.paid_rate(&drawing, &paid).unwrap_or(1.0),
        allowance.shares(),
    );
    let to_pay =
        average(&|slot| paid[slot] + drawing_to_come[slot] * paid_share[slot] * rate).min(total);
    let doubt = average(&|slot| drawing_to_come[slot] * doubtful_share[slot]);
    Some((total, (doubt <= 0.1 * total).then_some(to_pay)))
}

/// On the newest full day of each SKU. Beyond the `limit` largest repositories it is summed under `(other)`.
pub fn stored_bytes(usage: &Usage, limit: usize) -> Vec<StoredBytes> {
    // Codespaces storage is said to be in GB-hours, but its figures look like GB-months.
    let is_storage =
        |sku: &sku::Sku| sku.unit == sku::GIGABYTE_HOURS && sku.product != "codespaces";
    let (calendar, full) = (usage.calendar(), &usage.timeline.history);
    let (daily, mut newest) = (usage.daily(Filter::ALL, is_storage), BTreeMap::new());
    for used in &daily {
        let slot = full
            .clone()
            .rev()
            .take(1 + LATE_DAYS)
            .find(|slot| used.quantity[*slot] > 0.0);
        newest
            .entry(&*used.sku)
            .and_modify(|known| *known = slot.max(*known))
            .or_insert(slot);
    }
    let hours = |line: Line<'_>| -> Option<Amount> {
        let wanted = (*newest.get(&**line.sku)?)
            .filter(|slot| calendar.slots_with_rows(&line) & 1 << slot != 0)?;
        calendar
            .dated(&line, Measure::Quantity)
            .find(|(slot, _)| *slot == wanted)
            .map(|(_, hours)| hours)
    };
    let months = || {
        usage
            .ledger
            .months()
            .filter(|month| month.period == calendar.period || full.end <= THIS_MONTH + LATE_DAYS)
    };
    let lines = || {
        months()
            .flat_map(Month::all_lines)
            .filter(|line| is_storage(line.sku) && !line.is_credit())
    };
    let sizes = || lines().filter_map(|line| Some((line, hours(line)?)));
    let (kept, mut sums) = (
        KeptRepositories::among(sizes(), limit),
        BTreeMap::<_, Amount>::new(),
    );
    for (line, hours) in sizes() {
        *sums
            .entry((kept.labels(&line), line.sku.id.as_str()))
            .or_default() += hours;
    }
    let stored =
        |(([organization, repository], sku), hours): (([&str; 2], &str), Amount)| StoredBytes {
            organization: organization.to_owned(),
            repository: repository.to_owned(),
            sku: sku.to_owned(),
            bytes: (hours.to_f64() / 24.0 * GIGABYTE).round(),
        };
    sums.into_iter().map(stored).collect()
}
