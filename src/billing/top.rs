//! Cuts a breakdown to its largest members without changing its total.

use std::collections::{BTreeMap, BTreeSet};

use super::OTHER;
use super::amount::{Amount, Cost};
use super::month::Total;

/// The `limit` keys with the most gross spend. Ties go by name, so the choice does not depend on row order.
pub fn largest<K: Ord>(spend: impl Iterator<Item = (K, Amount)>, limit: usize) -> BTreeSet<K> {
    let mut gross: BTreeMap<K, Amount> = BTreeMap::new();
    spend.for_each(|(key, amount)| *gross.entry(key).or_default() += amount);
    let mut ranked: Vec<_> = gross.into_iter().collect();
    ranked.sort_by_key(|(_, amount)| std::cmp::Reverse(*amount));
    ranked.into_iter().take(limit).map(|(key, _)| key).collect()
}

/// Organization and repository.
pub type Places<'a> = BTreeSet<(&'a str, &'a str)>;

pub fn largest_repositories<'a>(totals: impl Iterator<Item = Total<'a>>, limit: usize) -> Places<'a> {
    let named = totals.filter(|t| !t.repository.is_empty() && t.repository != OTHER);
    largest(named.map(|t| ((t.organization, t.repository), t.cost.gross)), limit)
}

/// Spend by organization, repository and product. Usage that has no repository is never cut.
pub fn repositories<'a>(totals: impl Iterator<Item = Total<'a>>, kept: &Places<'a>) -> BTreeMap<[&'a str; 3], Cost> {
    let mut spend: BTreeMap<_, Cost> = BTreeMap::new();
    for total in totals {
        let place = (total.organization, total.repository);
        let (organization, repository) =
            if place.1.is_empty() || kept.contains(&place) { place } else { (OTHER, OTHER) };
        *spend.entry([organization, repository, total.sku.product.as_str()]).or_default() += total.cost;
    }
    spend
}

/// Sums all but the `limit` largest under `(other)`. A key whose last name is empty stands for usage that
/// has no such name, and is never cut.
pub fn cut<const N: usize>(spend: BTreeMap<[String; N], Cost>, limit: usize) -> BTreeMap<[String; N], Cost> {
    let nameless = |key: &[String; N]| key.last().is_none_or(String::is_empty);
    let kept = largest(spend.iter().filter(|(key, _)| !nameless(key)).map(|(key, cost)| (key, cost.gross)), limit);
    let mut result: BTreeMap<_, Cost> = BTreeMap::new();
    for (key, cost) in &spend {
        let keep = nameless(key) || kept.contains(key);
        *result.entry(if keep { key.clone() } else { std::array::from_fn(|_| OTHER.to_owned()) }).or_default() += *cost;
    }
    result
}
