//! Soft budgets that an account declares for itself, beside GitHub's.

use std::collections::HashSet;

use super::error::Result;
use super::node::{Node, Table};
use super::{names, values};
use crate::billing::{AccountKind, Pattern, TeamRules};
use crate::budget::{Budget, Consumed, Pricing, ProductSelector, Scope, SoftScope, bundle_unit};

pub fn budgets(account: &Table<'_>, kind: AccountKind, teams: &TeamRules) -> Result<Vec<Budget>> {
    let mut budgets = Vec::new();
    let mut names = HashSet::new();
    for node in account.list("budgets") {
        let budget = budget(&node, kind, teams)?;
        if !names.insert(budget.id.clone()) {
            return Err(node.error("another budget of this account has the same name; rename one"));
        }
        budgets.push(budget);
    }
    Ok(budgets)
}

fn budget(node: &Node<'_>, kind: AccountKind, teams: &TeamRules) -> Result<Budget> {
    let keys = node.table(&[
        "name",
        "amount",
        "product",
        "sku",
        "organizations",
        "cost_centers",
        "repositories",
        "teams",
    ])?;
    if let Some(node) = keys.get("cost_centers")
        && kind != AccountKind::Enterprise
    {
        return Err(node.error("only an enterprise has cost centers"));
    }
    if let Some(node) = keys.get("teams")
        && !teams.is_set()
    {
        return Err(node.error(
            "the account does not say which repositories a team owns; give it a `teams` block",
        ));
    }
    let scope = SoftScope {
        organizations: patterns(&keys, "organizations")?,
        cost_centers: patterns(&keys, "cost_centers")?,
        repositories: match keys.get("repositories") {
            Some(node) => names::repositories(&node)?,
            None => Vec::new(),
        },
        teams: patterns(&keys, "teams")?,
    };
    let name = keys.require("name")?.parse(names::name)?;
    Ok(Budget {
        id: name.clone(),
        scope: Scope::Soft(scope),
        entity: name,
        selector: selector(&keys)?,
        amount: keys.require("amount")?.parse(values::amount)?,
        hard_stop: false,
        alerting: false,
        recipients: Vec::new(),
        expires: None,
        consumed: Consumed::NotGiven,
        users: None,
    })
}

fn patterns(keys: &Table<'_>, key: &'static str) -> Result<Vec<Pattern>> {
    let names = list(keys, key)?;
    Ok(names.iter().map(|name| Pattern::new(name)).collect())
}

fn selector(keys: &Table<'_>) -> Result<ProductSelector> {
    let products = list(keys, "product")?;
    let skus = list(keys, "sku")?;
    let pricing = match (products.is_empty(), skus.is_empty()) {
        (true, true) => Pricing::Everything,
        (true, false) => Pricing::Sku,
        (false, true) if products.iter().all(|name| bundle_unit(name).is_some()) => Pricing::Bundle,
        (false, true) => Pricing::Product,
        (false, false) => return Err(keys.node.error("expected `product` or `sku`, not both")),
    };
    let selector = ProductSelector::new(pricing, products.iter().chain(&skus).map(String::as_str));
    if let Some(product) = selector
        .misfits()
        .find(|item| Pricing::of(item) == Some(Pricing::Product))
    {
        return Err(keys.node.error(format_args!(
            "{product} is a product; put it under `product`, not `sku`"
        )));
    }
    Ok(selector)
}

fn list(keys: &Table<'_>, key: &str) -> Result<Vec<String>> {
    let may_hold_commas = matches!(key, "cost_centers" | "teams");
    match keys.get(key) {
        Some(node) => names::names(&node, may_hold_commas),
        None => Ok(Vec::new()),
    }
}
