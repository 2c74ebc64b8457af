//! Soft budgets that an account declares for itself, beside GitHub's.

use super::node::{Node, Table};
use super::{Result, values};
use crate::billing::MAX_NAME_BYTES;
use crate::billing::account::AccountKind;
use crate::billing::budget::{Budget, Cover, Filter, Pricing, Scope, bundle_unit};
use crate::billing::reach::{Pattern, RepositoryPattern};

pub fn budgets(account: &Table<'_>, kind: AccountKind) -> Result<Vec<Budget>> {
    let mut budgets: Vec<Budget> = Vec::new();
    for node in account.list("budgets") {
        let budget = budget(&node, kind)?;
        if budgets.iter().any(|other| other.id == budget.id) {
            return Err(node.error("another budget of this account has the same name; rename one"));
        }
        budgets.push(budget);
    }
    Ok(budgets)
}

fn budget(node: &Node<'_>, kind: AccountKind) -> Result<Budget> {
    let keys = node.table(&["name", "amount", "product", "sku", "organizations", "cost_centers", "repositories"])?;
    if let Some(node) = keys.get("cost_centers").filter(|_| kind != AccountKind::Enterprise) {
        return Err(node.error("only an enterprise has cost centers"));
    }
    let filter = Filter {
        organizations: names(&keys, "organizations")?.iter().map(|name| Pattern::new(name)).collect(),
        cost_centers: names(&keys, "cost_centers")?.iter().map(|name| Pattern::new(name)).collect(),
        repositories: names(&keys, "repositories")?.iter().map(|name| RepositoryPattern::new(name)).collect(),
    };
    let name = keys.require("name")?.parse(name)?;
    Ok(Budget {
        id: name.clone(),
        scope: Scope::Custom(filter),
        entity: name,
        cover: cover(&keys)?,
        amount: keys.require("amount")?.parse(values::amount)?,
        hard_stop: false,
        alerting: false,
        recipients: Vec::new(),
        expires: None,
        consumed: None,
        users: None,
    })
}

fn cover(keys: &Table<'_>) -> Result<Cover> {
    let (products, skus) = (names(keys, "product")?, names(keys, "sku")?);
    let pricing = match (products.is_empty(), skus.is_empty()) {
        (true, true) => Pricing::Everything,
        (true, false) => Pricing::Sku,
        (false, true) if products.iter().all(|name| bundle_unit(name).is_some()) => Pricing::Bundle,
        (false, true) => Pricing::Product,
        (false, false) => return Err(keys.node.error("expected `product` or `sku`, not both")),
    };
    let cover = Cover::new(pricing, products.iter().chain(&skus).map(String::as_str));
    if let Some(product) = cover.misfits().find(|item| Pricing::of(item) == Some(Pricing::Product)) {
        return Err(keys.node.error(format_args!("{product} is a product; put it under `product`, not `sku`")));
    }
    Ok(cover)
}

fn names(keys: &Table<'_>, key: &str) -> Result<Vec<String>> {
    let given = keys.list(key).iter().map(|node| node.parse(name)).collect::<Result<Vec<_>>>()?;
    // Only a cost center's name can hold a comma.
    let names = given.iter().flat_map(|names| names.split(|c| c == ',' && key != "cost_centers")).map(str::trim);
    let names: Vec<_> = names.filter(|name| !name.is_empty()).map(str::to_owned).collect();
    match keys.get(key) {
        Some(node) if names.is_empty() => Err(node.error("the list is empty; name something, or leave the key out")),
        _ => Ok(names),
    }
}

fn name(text: &str) -> std::result::Result<String, &'static str> {
    match text.len() {
        _ if text.contains("://") => Err("expected a name, such as widgets/api, in place of a URL"),
        1..=MAX_NAME_BYTES => Ok(text.to_owned()),
        _ => Err("expected a name of 1 to 1024 bytes"),
    }
}
