//! The series of an account's usage.

use std::collections::BTreeMap;

use foldhash::HashMap;

use super::catalogue::Metric::*;
use super::series::Writer;
use crate::billing::top::KeptRepositories;
use crate::billing::{
    Amount, Amounts, Cost, Filter, Line, Month, OTHER, Os, Period, Products, Shortfall, UNDATED,
    rounded,
};
use crate::statement::{GIGABYTE, Statement};

pub fn write(out: &mut Writer<'_>, statement: &Statement) {
    account(out, statement.period, statement.within.as_deref());
    if let Some(products) = &statement.products {
        metered(out, products);
    }
    let Some(ledger) = statement.usage.as_ref().map(|usage| &usage.ledger) else {
        return;
    };
    let month = &ledger.current;
    let kept = KeptRepositories::of(month, statement.account.limits.repositories);
    spend(
        out,
        month.all_lines().map(|line| (line, line.total())),
        &kept,
    );
    daily(out, month, month.period.days());
    missing(out, &ledger.shortfall);
    if let Some(month) = &ledger.previous {
        previous(out, month);
    }
    for (product, forecast) in &statement.forecasts.products {
        out.with(&[product])
            .set(ForecastGross, rounded(forecast.gross))
            .set(ForecastNet, forecast.net.map(rounded));
    }
    for finding in &statement.findings {
        out.with(&[&finding.assumption.label()])
            .set(AssumptionConfirmed, finding.is_confirmed);
    }
    let net = statement.forecasts.net;
    out.with(&[])
        .set(ForecastLow, net.map(|net| rounded(net.low)))
        .set(ForecastHigh, net.map(|net| rounded(net.high)))
        .set(Reconciliation, statement.reconciliation)
        .set(LatestUsage, ledger.months().filter_map(Month::latest).max())
        .set(UsageLate, statement.lateness.seconds);
}

fn missing(out: &mut Writer<'_>, shortfall: &Shortfall) {
    let mut skus: BTreeMap<[&str; 2], Amount> = BTreeMap::new();
    for (sku, amounts) in shortfall.under(Filter::ALL) {
        *skus.entry([&sku.product, &sku.id]).or_default() += amounts.gross;
    }
    for (labels, gross) in skus {
        out.with(&labels).set(UsageMissing, gross);
    }
}

pub fn account(out: &mut Writer<'_>, period: Period, within: Option<&str>) {
    out.with(&[within.unwrap_or_default()])
        .set(AccountInfo, true);
    out.with(&[])
        .set(PeriodStart, period.start())
        .set(PeriodEnd, period.end());
}

/// By SKU and by repository. Sums are made exactly, under the labels that they will have.
pub fn spend<'a>(
    out: &mut Writer<'_>,
    totals: impl Iterator<Item = (Line<'a>, Amounts)>,
    kept: &KeptRepositories<'a>,
) {
    let mut by_sku: HashMap<_, Amounts> = HashMap::default();
    let mut repositories: HashMap<[&str; 3], Cost> = HashMap::default();
    for (line, amounts) in totals {
        *by_sku
            .entry((line.organization, &line.part.center_name, line.sku))
            .or_default() += amounts;
        let [organization, repository] = kept.labels(&line);
        let labels = [organization, repository, &line.sku.product];
        *repositories.entry(labels).or_default() += amounts.cost();
    }
    let mut units: BTreeMap<[&str; 5], Amounts> = BTreeMap::new();
    for ((organization, center, sku), amounts) in by_sku {
        let labels = [organization, center, &sku.product, &sku.id, &sku.unit];
        *units.entry(labels).or_default() += amounts;
    }
    let mut skus: BTreeMap<&[&str], Amounts> = BTreeMap::new();
    for (labels, amounts) in &units {
        out.with(labels).set(UsageQuantity, amounts.quantity);
        *skus.entry(&labels[..4]).or_default() += *amounts;
    }
    for (labels, amounts) in skus {
        out.with(labels)
            .cost([UsageGross, UsageNet], amounts.cost())
            .set(UsageDiscount, amounts.discount);
    }
    for (labels, cost) in repositories {
        out.with(&labels)
            .cost([RepositoryGross, RepositoryNet], cost);
    }
}

/// Each day up to `last`.
pub fn daily(out: &mut Writer<'_>, month: &Month, last: u8) {
    let mut products: BTreeMap<&str, [Option<Cost>; 32]> = BTreeMap::new();
    for line in month.all_lines() {
        let days = products.entry(&line.sku.product).or_default();
        for (day, amounts) in line.days() {
            *days[usize::from(day)].get_or_insert_default() += amounts.cost();
        }
    }
    for (product, days) in products {
        for (day, cost) in (0..=last).zip(days) {
            let Some(cost) = cost else { continue };
            let day = if day == UNDATED {
                OTHER.to_owned()
            } else {
                format!("{day:02}")
            };
            out.with(&[&day, product])
                .cost([DailyGross, DailyNet], cost);
        }
    }
}

pub fn previous(out: &mut Writer<'_>, month: &Month) {
    let mut skus: HashMap<[&str; 2], Cost> = HashMap::default();
    for (sku, total) in month.totals() {
        *skus.entry([&sku.product, &sku.id]).or_default() += total.cost();
    }
    for (labels, cost) in skus {
        out.with(&labels).cost([PreviousGross, PreviousNet], cost);
    }
}

pub fn metered(out: &mut Writer<'_>, products: &Products) {
    for (os, minutes) in &products.minutes {
        out.with(&[os.label()])
            .set(ActionsUsed, rounded(minutes * 60.0));
    }
    for (os, minutes) in &products.paid_minutes {
        out.with(&[os.map_or("", Os::label)])
            .set(ActionsPaid, rounded(minutes * 60.0));
    }

    out.with(&[])
        .set(BandwidthUsed, bytes(products.bandwidth))
        .set(BandwidthPaid, bytes(products.paid_bandwidth))
        .set(Storage, bytes(products.storage))
        .set(StoragePaid, bytes(products.paid_storage));
}

fn bytes(gigabytes: Option<f64>) -> Option<f64> {
    Some((gigabytes? * GIGABYTE).round())
}
