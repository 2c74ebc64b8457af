//! Spend by cost center, organization, team, repository or SKU.

use std::collections::{BTreeMap, BTreeSet};

use foldhash::HashMap;

use crate::billing::{Cost, Filter, Ledger, Line, Month, OTHER, Teams, top};
use crate::budget::TeamRepositories;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum By {
    CostCenter,
    Organization,
    Team,
    Repository,
    Sku,
}

#[derive(Clone, Debug)]
pub struct Share {
    /// A repository's organization, and empty for all else.
    pub owner: String,
    /// Empty for the usage that has none.
    pub name: String,
    pub this_month: Cost,
    pub last_month: Option<Cost>,
}

impl By {
    pub const ALL: [Self; 5] = [
        Self::CostCenter,
        Self::Organization,
        Self::Team,
        Self::Repository,
        Self::Sku,
    ];

    pub fn label(self) -> &'static str {
        match self {
            Self::CostCenter => "cost_center",
            Self::Organization => "organization",
            Self::Team => "team",
            Self::Repository => "repository",
            Self::Sku => "sku",
        }
    }
}

pub fn breakdown(ledger: &Ledger, by: By, teams: Option<&Teams>) -> Option<Vec<Share>> {
    let mut sums: HashMap<(&str, &str), [Cost; 2]> = HashMap::default();
    let mut team_of = teams.map(team_finder);
    for line in ledger.lines(Filter::ALL) {
        let key = match by {
            By::CostCenter => ("", &*line.part.center_name),
            By::Organization => ("", line.organization),
            By::Team => ("", team_of.as_mut()?(&line)),
            By::Repository => (line.organization, line.repository),
            By::Sku => ("", &*line.sku.id),
        };
        sums.entry(key).or_default()[usize::from(line.period == ledger.current.period)] +=
            line.total().cost();
    }
    let mut ranked: Vec<_> = sums.into_iter().collect();
    ranked.sort_unstable_by_key(|(key, [last, this])| (-this.net, -this.gross, -last.net, *key));
    let share = |((owner, name), [last, this_month]): ((&str, &str), [Cost; 2])| Share {
        owner: owner.to_owned(),
        name: name.to_owned(),
        this_month,
        last_month: ledger.previous.as_ref().map(|_| last),
    };
    Some(ranked.into_iter().map(share).collect())
}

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
