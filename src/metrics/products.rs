//! The series of products and seats, and of the collectors whose readings are shown as they are.

use std::collections::BTreeMap;

use super::catalogue::Metric::{self, *};
use super::series::{Writer, rounded};
use crate::billing::account::CostCenter;
use crate::billing::amount::Cost;
use crate::billing::products::{Os, Products};
use crate::github::Committers;
use crate::poll::{Reading, Statement};

const GIGABYTE: f64 = (1u64 << 30) as f64;

pub fn write(out: &mut Writer<'_>, statement: &Statement) {
    statement.products.iter().for_each(|products| metered(out, products));
    for reading in statement.state.readings.values() {
        match reading {
            Reading::CostCenters(centers) => cost_centers(out, centers),
            Reading::Committers(products) => {
                products
                    .iter()
                    .for_each(|product| committers(out, product, statement.state.config.limits.repositories));
            }
            Reading::Licenses(licenses) => {
                out.with(&[]).set(LicensesConsumed, licenses.consumed).set(LicensesPurchased, licenses.purchased);
            }
            Reading::Copilot(seats) => {
                out.with(&[]).set(CopilotSeats, seats.total).set(CopilotInactive, seats.inactive);
            }
            Reading::Models(models) => {
                let mut spend: BTreeMap<_, Cost> = BTreeMap::new();
                for ([sku, model], cost) in models.during(statement.period).into_iter().flat_map(|models| &models.spend)
                {
                    let sku = statement.usage.as_ref().map_or(sku.as_str(), |usage| usage.current.final_id(sku));
                    *spend.entry([sku.to_owned(), model.clone()]).or_default() += *cost;
                }
                costs(out, [ModelGross, ModelNet], &spend);
            }
            Reading::Breakdown(breakdown) => {
                if let Some(breakdown) = breakdown.during(statement.period) {
                    costs(out, [WorkflowGross, WorkflowNet], &breakdown.workflows);
                    costs(out, [UserGross, UserNet], &breakdown.users);
                }
            }
            Reading::Usage(_) | Reading::Budgets(_) | Reading::Legacy(_) => {}
        }
    }
}

pub fn metered(out: &mut Writer<'_>, products: &Products) {
    for (os, minutes) in &products.minutes {
        out.with(&[os.label()]).set(ActionsUsed, rounded(minutes * 60.0));
    }
    for (os, minutes) in &products.paid_minutes {
        out.with(&[os.map_or("", Os::label)]).set(ActionsPaid, rounded(minutes * 60.0));
    }
    let bytes = |gigabytes: Option<f64>| gigabytes.map(|gigabytes| (gigabytes * GIGABYTE).round());
    out.with(&[])
        .set(BandwidthUsed, bytes(products.bandwidth))
        .set(BandwidthPaid, bytes(products.paid_bandwidth))
        .set(Storage, bytes(products.storage))
        .set(StoragePaid, bytes(products.paid_storage));
}

fn costs<const N: usize>(out: &mut Writer<'_>, metrics: [Metric; 2], spend: &BTreeMap<[String; N], Cost>) {
    for (labels, cost) in spend {
        out.with(&labels.each_ref().map(String::as_str)).cost(metrics, *cost);
    }
}

fn cost_centers(out: &mut Writer<'_>, centers: &[CostCenter]) {
    let mut members: BTreeMap<[&str; 2], u64> = BTreeMap::new();
    for center in centers {
        out.with(&[&center.name, &center.id, center.state()]).set(CenterInfo, true);
        for member in center.members.iter().filter(|_| !center.deleted) {
            *members.entry([&center.name, &member.kind]).or_default() += 1;
        }
    }
    for (labels, count) in members {
        out.with(&labels).set(CenterResources, count);
    }
}

fn committers(out: &mut Writer<'_>, committers: &Committers, limit: usize) {
    out.with(&[committers.product])
        .set(CommittersActive, committers.active)
        .set(CommittersPurchased, committers.purchased)
        .set(CommittersMaximum, committers.maximum);
    let mut ranked: Vec<_> = committers.repositories.iter().collect();
    ranked.sort_by(|a, b| b.2.total_cmp(&a.2).then_with(|| (&a.0, &a.1).cmp(&(&b.0, &b.1))));
    for (organization, repository, count) in ranked.into_iter().take(limit) {
        out.with(&[committers.product, organization, repository]).set(CommittersByRepository, *count);
    }
}
