//! Spend by team, and each team's repositories.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use foldhash::HashMap;

use crate::billing::{Cost, Ledger, Month, OTHER, Teams, top};
use crate::budget::{Budget, TeamRepositories, time_spenders};
use crate::poll::AccountState;

/// `None` if no teams are configured, or if a property is and has not been read for every
/// organization in this month.
pub fn teams(state: &AccountState, ledger: &Ledger) -> Option<Teams> {
    let _timed = time_spenders();
    let rules = &state.config.teams;
    if !rules.is_set() {
        return None;
    }
    if rules.property.is_none() {
        return Some(Teams::new(rules, Arc::default()));
    }
    let owners = state.owners()?;
    for (organization, has_usage_this_month) in ledger.owners() {
        if has_usage_this_month && !owners.contains_key(organization) {
            return None;
        }
    }
    Some(Teams::new(rules, owners.clone()))
}

/// By team and product. Beyond the `limit` largest teams it is summed under `(other)`.
pub fn team_spend(month: &Month, teams: &Teams, limit: usize) -> BTreeMap<[String; 2], Cost> {
    let mut sums = HashMap::<[&str; 2], Cost>::default();
    // The lines of a repository come together, so its team is looked up once.
    let mut place = None;
    let mut team = "";
    for line in month.all_lines() {
        if place != Some((line.organization, line.repository)) {
            place = Some((line.organization, line.repository));
            team = teams.of(line.organization, line.repository);
        }
        *sums.entry([team, &line.sku.product]).or_default() += line.total().cost();
    }
    let named = sums
        .iter()
        .filter(|([team, _], _)| !team.is_empty())
        .map(|([team, _], cost)| (*team, cost.gross));
    let kept: BTreeSet<_> = top::largest(named, limit)
        .into_iter()
        .map(|(team, _)| team)
        .collect();
    let mut spend: BTreeMap<_, Cost> = BTreeMap::new();
    for ([team, product], cost) in sums {
        let is_kept = team.is_empty() || kept.contains(team);
        let team = if is_kept { team } else { OTHER };
        *spend
            .entry([team.to_owned(), product.to_owned()])
            .or_default() += cost;
    }
    spend
}

/// Only if a budget asks for them, and the teams are known.
pub fn team_repositories(state: &AccountState, ledger: &Ledger) -> Option<TeamRepositories> {
    if !state.config.budgets.iter().any(Budget::names_teams) {
        return None;
    }
    let teams = teams(state, ledger)?;
    let _timed = time_spenders();
    let mut members = TeamRepositories::new();
    ledger.for_each_repository(|lines| {
        let Some(line) = lines.first().filter(|line| line.has_repository()) else {
            return;
        };
        let team = teams.of(line.organization, line.repository);
        if !team.is_empty() {
            members
                .entry(team.to_lowercase())
                .or_default()
                .push((line.organization.to_owned(), line.repository.to_owned()));
        }
    });
    Some(members)
}
