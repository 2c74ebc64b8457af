//! What is not being watched, each with the reason and with what would mend it.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use super::budgets::Budgets;
use crate::billing::{AccountKind, Allowance, Filter, Ledger, Line, Pattern, RepositoryPattern};
use crate::budget::{Assessor, BudgetStatus, Pricing, Scope, SoftScope, Unknown, Usage};
use crate::config::Account;
use crate::text::{excerpt, nearest};

/// The most budgets that one notice names.
const NAMED: usize = 5;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Notice {
    pub what: String,
    pub why: String,
    pub fix: String,
}

impl fmt::Display for Notice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Not watched: {}. {} {}", self.what, self.why, self.fix)
    }
}

/// `has_payer` says that the enterprise which pays for the account is polled too, and so watches its allowances.
pub fn notices(
    account: &Account,
    assessor: &Assessor<'_>,
    budgets: &Budgets,
    has_payer: bool,
) -> Vec<Notice> {
    let mut subjects: BTreeMap<Unknown, Vec<String>> = BTreeMap::new();
    for (reason, subject) in assessor
        .usage
        .filter(|_| !has_payer)
        .into_iter()
        .flat_map(unknown_allowances)
    {
        subjects.entry(reason).or_default().push(subject);
    }
    let mut notices = Vec::new();
    for status in &budgets.shared {
        let budget = &status.budget;
        let misses = match (&budget.scope, assessor.resolver.ledger) {
            (Scope::Soft(scope), Some(ledger)) => misses(status, scope, ledger, assessor),
            _ => Vec::new(),
        };
        if let Some(reason) = status.state().unknown().filter(|_| misses.is_empty()) {
            subjects
                .entry(reason)
                .or_default()
                .push(format!("the budget {}", excerpt(&budget.id)));
        }
        notices.extend(misses.into_iter().map(|miss| {
            miss.notice(format!(
                "some or all of the soft budget {}",
                excerpt(&budget.id)
            ))
        }));
    }
    for (ledger, (pattern, team)) in assessor
        .resolver
        .ledger
        .iter()
        .flat_map(|l| account.teams.patterns().map(move |p| (l, p)))
    {
        notices.extend(
            missing_repository(pattern, ledger)
                .map(|miss| miss.notice(format!("some or all of the team {}", excerpt(team)))),
        );
    }
    let is_listable = budgets.is_listed || account.id.kind == AccountKind::User;
    if is_listable
        && budgets.all().next().is_none()
        && budgets.user_samples.is_empty()
        && !has_payer
    {
        notices.push(Notice {
            what: "spend against a budget".to_owned(),
            why: "The account has no budget, so no budget alert can fire.".to_owned(),
            fix: "Make one on GitHub or with `budgets create`, or list a soft one under the account's `budgets`."
                .to_owned(),
        });
    }
    let of_reason = |(reason, subjects): (Unknown, Vec<String>)| Notice {
        what: listed(subjects),
        why: reason.why().to_owned(),
        fix: reason.fix().to_owned(),
    };
    subjects.into_iter().map(of_reason).chain(notices).collect()
}

/// A missing plan matters before anything is used. Other reasons, and custom images, matter only once in use.
fn unknown_allowances(usage: &Usage) -> Vec<(Unknown, String)> {
    let (mut unknown, whole) = (Vec::new(), usage.daily(Filter::ALL, |_| true));
    for (allowance, used) in &usage.allowances {
        let is_in_use = whole
            .iter()
            .any(|daily| usage.draws_on(&daily.sku, daily.visibility) == Some(*allowance));
        match used.standing.state().unknown() {
            Some(Unknown::NoPlan) if is_in_use || *allowance != Allowance::CustomImageStorage => {
                unknown.push((
                    Unknown::NoPlan,
                    "the included minutes, storage and transfer".to_owned(),
                ))
            }
            Some(reason) if is_in_use => {
                unknown.push((reason, format!("the included {}", allowance.title())))
            }
            _ => {}
        }
    }
    unknown.dedup();
    unknown
}

fn listed(mut subjects: Vec<String>) -> String {
    let more = subjects.len().saturating_sub(NAMED);
    subjects.truncate(NAMED);
    subjects.extend((more > 0).then(|| format!("{more} more")));
    let last = subjects.pop().unwrap_or_default();
    if subjects.is_empty() {
        last
    } else {
        format!("{}, and {last}", subjects.join(", "))
    }
}

/// A name in the configuration that matches nothing.
struct Miss {
    kind: &'static str,
    pattern: String,
    nearest: Option<String>,
}

impl Miss {
    fn new<'a>(kind: &'static str, pattern: &str, names: impl Iterator<Item = &'a str>) -> Self {
        Self {
            kind,
            pattern: format!("\"{}\"", excerpt(pattern)),
            nearest: nearest(pattern, names).map(str::to_owned),
        }
    }

    fn among<'a>(
        kind: &'static str,
        pattern: &Pattern,
        names: impl Iterator<Item = &'a str> + Clone,
    ) -> Option<Self> {
        let (pattern, is_found) = (
            pattern.to_string(),
            names
                .clone()
                .any(|name| pattern.matches(&name.to_lowercase())),
        );
        (!is_found).then(|| Self::new(kind, &pattern, names))
    }

    fn notice(self, what: String) -> Notice {
        let source = if self.kind == "cost center" {
            "GitHub lists"
        } else {
            "This month's and last month's usage has"
        };
        let guess = self
            .nearest
            .map(|name| format!("The nearest name is \"{}\". ", excerpt(&name)))
            .unwrap_or_default();
        Notice {
            what,
            why: format!("{source} no {} that matches {}.", self.kind, self.pattern),
            fix: format!(
                "{guess}Correct it in the configuration, unless it is right and has not been used yet."
            ),
        }
    }
}

fn misses(
    status: &BudgetStatus,
    scope: &SoftScope,
    ledger: &Ledger,
    assessor: &Assessor<'_>,
) -> Vec<Miss> {
    let organizations: BTreeSet<_> = ledger
        .months()
        .flat_map(|month| month.organizations())
        .collect();
    let centers = ledger
        .centers
        .iter()
        .flat_map(|center| [&*center.name, &*center.id]);
    let teams = assessor
        .resolver
        .teams
        .map(|teams| teams.keys().map(String::as_str));
    let of_organizations = scope
        .organizations
        .iter()
        .map(|p| Miss::among("organization", p, organizations.iter().copied()));
    let of_centers = scope
        .cost_centers
        .iter()
        .map(|pattern| Miss::among("cost center", pattern, centers.clone()));
    let of_teams = scope
        .teams
        .iter()
        .map(|pattern| Miss::among("team", pattern, teams.clone()?));
    let of_repositories = scope
        .repositories
        .iter()
        .map(|pattern| missing_repository(pattern, ledger));
    let ids = || {
        ledger
            .months()
            .flat_map(|month| month.skus())
            .flat_map(|sku| [&*sku.id, &*sku.product])
    };
    let strange = status
        .budget
        .cover
        .items
        .iter()
        .filter(|id| Pricing::of(id).is_none() && ids().all(|used| used != *id));
    let of_cover = strange.map(|id| Miss::new("product or SKU", id, ids()));
    let mut misses: Vec<_> = of_organizations
        .chain(of_centers)
        .chain(of_teams)
        .chain(of_repositories)
        .flatten()
        .chain(of_cover)
        .collect();
    let kinds = [
        scope.organizations.len(),
        scope.cost_centers.len(),
        scope.repositories.len(),
        scope.teams.len(),
    ];
    let is_idle = status
        .filter
        .as_ref()
        .is_some_and(|filter| ledger.lines(filter).next().is_none());
    if misses.is_empty() && is_idle && kinds.iter().filter(|count| **count > 0).count() > 1 {
        misses.push(Miss {
            kind: "row",
            pattern: "all of its lists at once".to_owned(),
            nearest: None,
        });
    }
    misses
}

fn missing_repository(pattern: &RepositoryPattern, ledger: &Ledger) -> Option<Miss> {
    let filter = Filter {
        repositories: vec![pattern.clone()],
        ..Filter::default()
    };
    if ledger.lines(&filter).next().is_some() {
        return None;
    }
    let mut names = Vec::new();
    ledger.for_each_repository(|lines| {
        let owner = |line: &Line<'_>| {
            pattern
                .owner
                .as_ref()
                .map(|_| format!("{}/", line.organization))
        };
        let line = lines.first().filter(|line| line.has_repository());
        names.extend(line.map(|line| owner(line).unwrap_or_default() + line.repository));
    });
    Some(Miss::new(
        "repository",
        &pattern.to_string(),
        names.iter().map(String::as_str),
    ))
}
