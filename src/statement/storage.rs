//! Storage: the month's expected average, and how much each repository holds now.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::billing::top::KeptRepositories;
use crate::billing::{
    Allowance, Amount, Daily, Day, DaySet, Days, Filter, LATE_DAYS, Line, Measure, Products, Sku,
    sku,
};
use crate::budget::{FreeUse, Scenario, ToCome, Usage};
use crate::forecast::Rhythm;

pub const GIGABYTE: f64 = (1u64 << 30) as f64;
/// The paid part is unknown if more than this share of the storage hangs on an unknown allowance.
const MOST_DOUBT: f64 = 0.1;

pub struct StoredBytes {
    pub organization: String,
    pub repository: String,
    pub sku: String,
    pub bytes: f64,
}

/// The minutes and bandwidth so far, and the storage that is expected for the whole month.
pub fn products(usage: &Usage) -> Products {
    let mut products = Products::metered(usage.ledger.current.totals());
    if let Some(allowance) = usage.allowances.get(&Allowance::SharedStorage)
        && usage.timeline.history.count() > 0
    {
        let (total, to_pay) = shared_storage(usage, &allowance.free_use);
        products.storage = Some(total);
        products.paid_storage = to_pay;
    }
    products
}

/// The expected average of shared storage, and the part of it that will be paid for, unless that is
/// too doubtful.
fn shared_storage(usage: &Usage, free_use: &FreeUse) -> (f64, Option<f64>) {
    let mut all = Daily::ZERO;
    let mut drawing = Daily::ZERO;
    let mut paid = Daily::ZERO;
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
    let all_to_come = to_come(usage, &all);
    let drawing_to_come = to_come(usage, &drawing);
    let rate = free_use.rate_after(&drawing, &paid);
    let paid_share = free_use.paid_shares();
    let doubtful_share = free_use.doubtful_shares(&paid_share);

    let total = average(usage, |day| all[day] + all_to_come[day]);
    let to_pay = average(usage, |day| {
        paid[day] + drawing_to_come[day] * paid_share[day] * rate
    });
    let doubt = average(usage, |day| drawing_to_come[day] * doubtful_share[day]);
    (
        total,
        (doubt <= MOST_DOUBT * total).then_some(to_pay.min(total)),
    )
}

fn to_come(usage: &Usage, so_far: &Daily) -> Daily {
    ToCome::new(&usage.timeline, so_far, Rhythm::Storage, DaySet::EMPTY).days(Scenario::LIKELY)
}

/// The gigabytes over this month, from each day's GB-hours.
fn average(usage: &Usage, hours_on: impl Fn(Day) -> f64) -> f64 {
    let calendar = usage.calendar();
    let hours: f64 = calendar.this_month.into_iter().map(hours_on).sum();
    hours / calendar.period.hours()
}

/// On the newest full day of each SKU. Beyond the `limit` largest repositories it is summed under
/// `(other)`.
pub fn stored_bytes(usage: &Usage, limit: usize) -> Vec<StoredBytes> {
    let newest = newest_days(usage);
    if newest.is_empty() {
        return Vec::new();
    }
    let hours = || {
        let lines = usage.ledger.lines(Filter::ALL);
        lines.filter_map(|line| Some((line, hours_on_newest_day(usage, &newest, &line)?)))
    };
    let kept = KeptRepositories::among(hours(), limit);
    let mut sums: BTreeMap<_, Amount> = BTreeMap::new();
    for (line, hours) in hours() {
        *sums.entry((kept.labels(&line), &line.sku.id)).or_default() += hours;
    }
    let mut stored = Vec::new();
    for (([organization, repository], sku), hours) in sums {
        stored.push(StoredBytes {
            organization: organization.to_owned(),
            repository: repository.to_owned(),
            sku: sku.clone(),
            bytes: (hours.to_f64() / 24.0 * GIGABYTE).round(),
        });
    }
    stored
}

/// Of the SKUs of storage that have had a full day lately.
fn newest_days(usage: &Usage) -> BTreeMap<Arc<Sku>, Day> {
    let recent = Days::ending_on(usage.timeline.history.last(), 1 + LATE_DAYS);
    let mut newest = BTreeMap::new();
    for used in usage.daily(Filter::ALL, is_storage) {
        if let Some(day) = used.quantity.days_above(0.0).within(recent).last() {
            let known = newest.entry(used.sku.clone()).or_insert(day);
            *known = day.max(*known);
        }
    }
    newest
}

fn hours_on_newest_day(
    usage: &Usage,
    newest: &BTreeMap<Arc<Sku>, Day>,
    line: &Line<'_>,
) -> Option<Amount> {
    if !is_storage(line.sku) || line.is_refund() {
        return None;
    }
    let wanted = *newest.get(line.sku)?;
    if !usage.calendar().days_with_rows(line).contains(wanted) {
        return None;
    }
    let mut days = usage.calendar().dated(line, Measure::Quantity);
    let (_, hours) = days.find(|(day, _)| *day == wanted)?;
    Some(hours)
}

/// Codespaces storage is said to be in GB-hours, but its figures look like GB-months.
fn is_storage(sku: &Sku) -> bool {
    sku.unit == sku::GIGABYTE_HOURS && sku.product != "codespaces"
}
