//! The spend that no budget of GitHub's covers, and the spend that no hard stop does.

use std::collections::BTreeMap;

use foldhash::HashMap;

use super::budgets::Budgets;
use crate::billing::{Amount, Filter, Month, Sku};
use crate::budget::{BudgetStatus, Cover};

/// Net dollars. Each is `None` where a budget that cannot be resolved may cover some of it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Uncovered {
    pub unbudgeted: Option<Amount>,
    pub uncapped: Option<Amount>,
}

pub fn uncovered(month: &Month, budgets: &Budgets) -> BTreeMap<String, Uncovered> {
    let listed = || {
        budgets
            .shared
            .iter()
            .filter(|status| !status.budget.is_soft())
    };
    // For each line, whether a budget covers it and whether a hard stop does.
    let mut is_covered = vec![[false; 2]; month.line_count()];
    // Many budgets may cover the whole account, so those are held against each SKU and not against each line.
    for status in listed() {
        let Some(filter) = status
            .filter
            .as_ref()
            .filter(|filter| *filter != Filter::ALL)
        else {
            continue;
        };
        let stops = status.budget.stops_use();
        for line in month
            .lines(filter)
            .filter(|line| status.budget.cover.has(line.sku))
        {
            is_covered[line.number] = [true, is_covered[line.number][1] || stops];
        }
    }
    let mut by_sku: HashMap<&Sku, [Amount; 2]> =
        month.skus().map(|sku| (sku, [Amount::ZERO; 2])).collect();
    for line in month.all_lines().filter(|line| !is_covered[line.number][1]) {
        let ([unbudgeted, uncapped], net) = (by_sku.entry(line.sku).or_default(), line.total().net);
        *uncapped += net;
        *unbudgeted += if is_covered[line.number][0] {
            Amount::ZERO
        } else {
            net
        };
    }
    let unbudgeted = outside(
        by_sku.iter().map(|(sku, net)| (*sku, net[0])),
        listed(),
        budgets,
    );
    let stops = listed().filter(|status| status.budget.stops_use());
    let uncapped = outside(
        by_sku.iter().map(|(sku, net)| (*sku, net[1])),
        stops,
        budgets,
    );
    let products = unbudgeted.into_iter().zip(uncapped.into_values());
    products
        .map(|((product, unbudgeted), uncapped)| {
            (
                product.to_owned(),
                Uncovered {
                    unbudgeted,
                    uncapped,
                },
            )
        })
        .collect()
}

/// Each product's sum, without what those of `listed` cover that apply to the whole account.
fn outside<'a, 'b>(
    by_sku: impl Iterator<Item = (&'a Sku, Amount)>,
    listed: impl Iterator<Item = &'b BudgetStatus>,
    budgets: &Budgets,
) -> BTreeMap<&'a str, Option<Amount>> {
    let (whole, partial): (Vec<_>, Vec<_>) =
        listed.partition(|status| status.filter.as_ref() == Some(Filter::ALL));
    let unresolved: Vec<&BudgetStatus> = partial
        .into_iter()
        .filter(|status| status.filter.is_none())
        .collect();
    let mut products = BTreeMap::new();
    for (sku, net) in by_sku {
        let net = if whole.iter().any(|status| status.budget.cover.has(sku)) {
            Amount::ZERO
        } else {
            net
        };
        // Rows do not say which user they belong to.
        let may_be_a_users = net != Amount::ZERO
            && budgets
                .user_samples
                .iter()
                .any(|budget| budget.cover.has(sku));
        let is_known = !may_be_a_users
            && !unresolved
                .iter()
                .any(|status| may_cover(&status.budget.cover, sku));
        let sum = products
            .entry(sku.product.as_str())
            .or_insert(Some(Amount::ZERO));
        *sum = sum.filter(|_| is_known).map(|sum| sum + net);
    }
    products
}

/// Whether a budget is on the product of `sku`, or on something that is not known at all.
fn may_cover(cover: &Cover, sku: &Sku) -> bool {
    cover.has(sku)
        || cover.items.is_empty()
        || cover
            .products()
            .any(|product| product.is_none_or(|product| product == sku.product))
}
