//! Storage: the month's expected average, and how much each repository holds now.

use std::collections::BTreeMap;

use crate::billing::top::KeptRepositories;
use crate::billing::{
    Allowance, Amount, Daily, Day, DaySet, Days, Filter, Line, Measure, Month, Products, sku,
};
use crate::budget::{LATE_DAYS, Scenario, ToCome, Usage};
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
    let metered = Products::metered(usage.ledger.current.totals());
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
        .filter(|_| timeline.history.count() > 0)?;
    let (mut all, mut drawing, mut paid) = (Daily::ZERO, Daily::ZERO, Daily::ZERO);
    for used in usage.daily(Filter::ALL, |sku| {
        sku.allowance == Some(Allowance::SharedStorage)
    }) {
        all += &used.quantity;
        if usage.draws_on(&used.sku, used.visibility).is_some() {
            drawing += &used.quantity;
        }
        paid += &Daily::on(Days::ALL, |day| {
            used.quantity[day] - used.free_quantity[day]
        });
    }
    let [all_to_come, drawing_to_come] = [&all, &drawing].map(|days| {
        ToCome::new(timeline, days, Rhythm::Storage, DaySet::EMPTY).days(Scenario::LIKELY)
    });
    let average = |on: &dyn Fn(Day) -> f64| {
        calendar.this_month.into_iter().map(on).sum::<f64>() / calendar.period.hours()
    };
    let total = average(&|day| all[day] + all_to_come[day]);
    let rate = allowance.free_use.rate_after(&drawing, &paid);
    let paid_share = allowance.free_use.paid_shares();
    let doubtful_share = allowance.free_use.doubtful_shares(&paid_share);
    let to_pay =
        average(&|day| paid[day] + drawing_to_come[day] * paid_share[day] * rate).min(total);
    let doubt = average(&|day| drawing_to_come[day] * doubtful_share[day]);
    Some((total, (doubt <= 0.1 * total).then_some(to_pay)))
}

/// On the newest full day of each SKU. Beyond the `limit` largest repositories it is summed under `(other)`.
pub fn stored_bytes(usage: &Usage, limit: usize) -> Vec<StoredBytes> {
    // Codespaces storage is said to be in GB-hours, but its figures look like GB-months.
    let is_storage =
        |sku: &sku::Sku| sku.unit == sku::GIGABYTE_HOURS && sku.product != "codespaces";
    let (calendar, full) = (usage.calendar(), usage.timeline.history);
    let (daily, mut newest) = (usage.daily(Filter::ALL, is_storage), BTreeMap::new());
    for used in &daily {
        let recent = Days::ending_on(full.last(), 1 + LATE_DAYS);
        let day = used.quantity.days_above(0.0).within(recent).last();
        newest
            .entry(&*used.sku)
            .and_modify(|known| *known = day.max(*known))
            .or_insert(day);
    }
    let hours = |line: Line<'_>| -> Option<Amount> {
        let wanted = (*newest.get(&**line.sku)?)
            .filter(|day| calendar.days_with_rows(&line).contains(*day))?;
        calendar
            .dated(&line, Measure::Quantity)
            .find(|(day, _)| *day == wanted)
            .map(|(_, hours)| hours)
    };
    let months = || {
        usage
            .ledger
            .months()
            .filter(|month| month.period == calendar.period || full.end <= Day::FIRST + LATE_DAYS)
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
