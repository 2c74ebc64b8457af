//! The series of an account's usage.

use std::collections::BTreeMap;

use foldhash::HashMap;

use super::catalogue::Metric::*;
use super::series::{Writer, rounded};
use crate::billing::amount::{Amounts, Cost};
use crate::billing::month::{Entry, Month, Total};
use crate::billing::period::Period;
use crate::billing::reach::Reach;
use crate::billing::top::{self, Places};
use crate::poll::Statement;

pub fn write(out: &mut Writer<'_>, statement: &Statement) {
    account(out, statement.period, statement.within.as_deref());
    let Some(usage) = &statement.usage else { return };
    let month = &usage.current;
    spend(out, month.entries(Reach::ALL));
    let kept = top::largest_repositories(month.totals(Reach::ALL), statement.state.config.limits.repositories);
    repositories(out, month.totals(Reach::ALL), &kept);
    usage.previous.iter().for_each(|month| previous(out, month));
    for (product, (gross, net)) in &statement.forecasts {
        out.with(&[product]).set(ForecastGross, rounded(*gross)).set(ForecastNet, net.map(rounded));
    }
    out.set(Reconciliation, usage.summary_net.map(|net| net - month.net()));
    out.set(LatestUsage, usage.months().filter_map(Month::latest).max());
}

pub fn account(out: &mut Writer<'_>, period: Period, within: Option<&str>) {
    out.with(&[within.unwrap_or_default()]).set(AccountInfo, true);
    out.with(&[]).set(PeriodStart, period.start()).set(PeriodEnd, period.end());
}

/// By SKU and by day. Sums are made exactly, under the labels that they will have.
pub fn spend<'a>(out: &mut Writer<'_>, entries: impl Iterator<Item = Entry<'a>>) {
    let mut units: HashMap<[&str; 5], Amounts> = HashMap::default();
    let mut days: BTreeMap<(u8, &str), Cost> = BTreeMap::new();
    for Entry { organization, cost_center, sku, day, amounts, .. } in entries {
        *units.entry([organization, cost_center, &sku.product, &sku.id, &sku.unit]).or_default() += amounts;
        *days.entry((day, &sku.product)).or_default() += amounts.cost();
    }
    let mut skus: BTreeMap<&[&str], Amounts> = BTreeMap::new();
    for (labels, amounts) in &units {
        out.with(labels).set(UsageQuantity, amounts.quantity);
        *skus.entry(&labels[..4]).or_default() += *amounts;
    }
    for (labels, amounts) in skus {
        out.with(labels).cost([UsageGross, UsageNet], amounts.cost()).set(UsageDiscount, amounts.discount);
    }
    for ((day, product), cost) in days {
        out.with(&[&format!("{day:02}"), product]).cost([DailyGross, DailyNet], cost);
    }
}

pub fn repositories<'a>(out: &mut Writer<'_>, totals: impl Iterator<Item = Total<'a>>, kept: &Places<'a>) {
    for (labels, cost) in top::repositories(totals, kept) {
        out.with(&labels).cost([RepositoryGross, RepositoryNet], cost);
    }
}

pub fn previous(out: &mut Writer<'_>, month: &Month) {
    let mut skus: BTreeMap<[&str; 2], Cost> = BTreeMap::new();
    for total in month.totals(Reach::ALL) {
        *skus.entry([&total.sku.product, &total.sku.id]).or_default() += total.cost;
    }
    for (labels, cost) in skus {
        out.with(&labels).cost([PreviousGross, PreviousNet], cost);
    }
}
