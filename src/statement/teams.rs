//! Spend by team, and each team's repositories.

use std::collections::{BTreeMap, BTreeSet};

use foldhash::HashMap;

use crate::billing::{Cost, Ledger, Line, Month, OTHER, Teams, top};
use crate::budget::TeamRepositories;

/// By team and product. Beyond the `limit` largest teams it is summed under `(other)`.
pub fn team_spend(month: &Month, teams: &Teams, limit: usize) -> BTreeMap<[String; 2], Cost> {
    let (mut sums, mut team_of) = (HashMap::<[&str; 2], Cost>::default(), team_finder(teams));
    for line in month.all_lines() {
        *sums.entry([team_of(&line), &line.sku.product]).or_default() += line.total().cost();
    }
    let named = sums
        .iter()
        .filter(|([team, _], _)| !team.is_empty())
        .map(|([team, _], cost)| (*team, cost.gross));
    let kept: BTreeSet<_> = top::largest(named, limit)
        .into_iter()
        .map(|(team, _)| team)
        .chain([""])
        .collect();
    let mut spend: BTreeMap<_, Cost> = BTreeMap::new();
    for ([team, product], cost) in &sums {
        *spend
            .entry([if kept.contains(team) { team } else { OTHER }, product].map(str::to_owned))
            .or_default() += *cost;
    }
    spend
}

pub fn team_repositories(ledger: &Ledger, teams: &Teams) -> TeamRepositories {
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
    members
}

/// Gives a line's team. Lines of one repository come together, so the last answer is kept.
fn team_finder<'a>(teams: &'a Teams) -> impl FnMut(&Line<'a>) -> &'a str {
    let mut last = None;
    move |line| match last {
        Some((place, team)) if place == (line.organization, line.repository) => team,
        _ => {
            last.insert((
                (line.organization, line.repository),
                teams.of(line.organization, line.repository),
            ))
            .1
        }
    }
}
