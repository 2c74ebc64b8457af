//! Finds the usage that a budget applies to, or the reason why that cannot be told.

use std::collections::{BTreeMap, BTreeSet};

use super::cover::{Cover, Pricing, bundle_unit};
use super::definition::{Budget, Scope, SoftScope};
use super::state::Unknown;
use crate::billing::{
    AccountId, AccountKind, Amount, CostCenter, Filter, Ledger, Month, OTHER, Pattern,
    RepositoryPattern, sku,
};

/// The organizations and repositories of each team, which is named in lower case.
pub type TeamRepositories = BTreeMap<String, Vec<(String, String)>>;

pub struct Resolver<'a> {
    pub account: &'a AccountId,
    pub centers: &'a [CostCenter],
    pub ledger: Option<&'a Ledger>,
    pub teams: Option<&'a TeamRepositories>,
}

pub(super) struct Resolved {
    /// The organization, `owner/repository`, cost center's name, login or enterprise.
    pub entity: String,
    pub filter: Result<Filter, Unknown>,
}

impl Resolver<'_> {
    /// Whether a budget applies to the whole account, and so to its allowances.
    pub fn is_account_wide(&self, budget: &Budget) -> bool {
        match (&budget.scope, self.account.kind) {
            (
                Scope::Enterprise {
                    without_cost_centers,
                },
                _,
            ) => !without_cost_centers || self.centers.iter().all(|center| center.deleted),
            (Scope::Organization, AccountKind::Organization) => self.scope(budget).1.is_ok(),
            _ => false,
        }
    }

    /// There is a filter only if the rows under it give the budget's whole spend.
    pub(super) fn resolve(&self, budget: &Budget) -> Resolved {
        let (entity, filter) = self.scope(budget);
        let checked = |filter| match self.ledger {
            _ if !budget.cover.is_understood() => Err(Unknown::NewKind),
            Some(ledger) => self
                .check(&ledger.current, &filter, budget)
                .map(|()| filter),
            None => Err(Unknown::UsageUnread),
        };
        Resolved {
            entity,
            filter: filter.and_then(checked),
        }
    }

    fn check(&self, month: &Month, filter: &Filter, budget: &Budget) -> Result<(), Unknown> {
        let names_owner = self.account.kind == AccountKind::Enterprise
            && filter.repositories.iter().any(|r| r.owner.is_some());
        let lacks_owner = || {
            month
                .lines(filter)
                .any(|line| line.organization.is_empty() && budget.cover.has(line.sku))
        };
        if !filter
            .centers
            .iter()
            .flatten()
            .flatten()
            .all(|id| month.has_center(id))
        {
            Err(Unknown::NoSuchCenter)
        } else if names_owner && month.has_organization("") && lacks_owner() {
            Err(Unknown::AmbiguousRepository)
        } else if may_be_misspelt(month, &budget.cover) {
            Err(Unknown::UnidentifiedSku)
        } else if may_be_unplaced(month, filter, budget) {
            Err(Unknown::UnplacedUsage)
        } else {
            Ok(())
        }
    }

    fn scope(&self, budget: &Budget) -> (String, Result<Filter, Unknown>) {
        let name = budget.entity.trim().to_lowercase();
        let own = || self.account.name.clone();
        let is_enterprise = self.account.kind == AccountKind::Enterprise;

        match &budget.scope {
            Scope::Enterprise {
                without_cost_centers,
            } if is_enterprise => (
                own(),
                Ok(Filter {
                    centers: without_cost_centers.then(|| vec![None]),
                    ..Filter::default()
                }),
            ),
            Scope::Organization
                if !is_enterprise && (name.is_empty() || name == self.account.name) =>
            {
                (own(), Ok(Filter::default()))
            }
            Scope::Organization if is_enterprise && !name.is_empty() => (
                name.clone(),
                Ok(Filter {
                    // GitHub checks an organization's AI budget only for people in no cost center.
                    centers: budget.cover.is_ai_credits().then(|| vec![None]),
                    organizations: vec![Pattern::Name(name)],
                    ..Filter::default()
                }),
            ),
            Scope::Repository if !name.is_empty() => self.repository(name),
            Scope::CostCenter | Scope::MultiUserCostCenter => {
                match CostCenter::find(self.centers, &budget.entity) {
                    Some(center) => (
                        center.name.clone(),
                        Ok(Filter {
                            centers: Some(vec![Some(center.id.clone())]),
                            ..Filter::default()
                        }),
                    ),
                    None => (budget.entity.clone(), Err(self.missing_center())),
                }
            }
            Scope::MultiUserCustomer => (own(), Ok(Filter::default())),
            Scope::User => (name, Err(Unknown::NoFigure)),
            Scope::Soft(scope) => (budget.entity.clone(), self.soft(scope)),
            Scope::Unknown(_) => (budget.entity.clone(), Err(Unknown::NewKind)),
            _ => (name, Err(Unknown::OtherAccount)),
        }
    }

    fn missing_center(&self) -> Unknown {
        match self.ledger {
            _ if self.account.kind != AccountKind::Enterprise => Unknown::OtherAccount,
            Some(_) => Unknown::NoSuchCenter,
            None => Unknown::UsageUnread,
        }
    }

    fn repository(&self, name: String) -> (String, Result<Filter, Unknown>) {
        let filter = |name: &str| Filter {
            repositories: vec![RepositoryPattern::new(name)],
            ..Filter::default()
        };
        let full = match (name.split_once('/'), self.account.kind) {
            (Some(_), AccountKind::Enterprise) => name,
            (Some((owner, _)), _) if owner == self.account.name => name,
            (Some(_), _) => return (name, Err(Unknown::OtherAccount)),
            (None, AccountKind::Enterprise) => {
                let anywhere = filter(&name);
                let lines = self
                    .ledger
                    .iter()
                    .flat_map(|ledger| ledger.lines(&anywhere));
                let owners: BTreeSet<_> = lines.map(|line| line.organization).collect();
                match (owners.first(), owners.len()) {
                    (None, _) | (Some(&""), 1) => name,
                    (Some(owner), 1) => format!("{owner}/{name}"),
                    _ => return (name, Err(Unknown::AmbiguousRepository)),
                }
            }
            (None, _) => format!("{}/{name}", self.account.name),
        };
        let filter = filter(&full);
        (full, Ok(filter))
    }

    fn soft(&self, scope: &SoftScope) -> Result<Filter, Unknown> {
        let mut ids = Vec::new();
        for pattern in &scope.cost_centers {
            match pattern {
                Pattern::Name(name) => {
                    ids.push(Some(
                        CostCenter::find(self.centers, name)
                            .ok_or(self.missing_center())?
                            .id
                            .clone(),
                    ));
                }
                Pattern::Glob(_) => {
                    let matching = self
                        .centers
                        .iter()
                        .filter(|c| !c.deleted && pattern.matches(&c.name.to_lowercase()));
                    ids.extend(matching.map(|center| Some(center.id.clone())));
                }
            }
        }
        Ok(Filter {
            centers: (!scope.cost_centers.is_empty()).then_some(ids),
            organizations: scope.organizations.clone(),
            repositories: scope.repositories.clone(),
            places: (!scope.teams.is_empty())
                .then(|| self.repositories_of(&scope.teams))
                .transpose()?,
        })
    }

    fn repositories_of(&self, wanted: &[Pattern]) -> Result<Vec<(String, String)>, Unknown> {
        let teams = self.teams.ok_or(
            self.ledger
                .map_or(Unknown::UsageUnread, |_| Unknown::TeamsUnread),
        )?;
        let named = teams
            .iter()
            .filter(|(team, _)| wanted.iter().any(|pattern| pattern.matches(team)));
        let mut places: Vec<_> = named.flat_map(|(_, places)| places).cloned().collect();
        places.sort_unstable();
        Ok(places)
    }
}

/// A SKU that matches nothing may be there all the same, under a spelling that is still unidentified.
fn may_be_misspelt(month: &Month, cover: &Cover) -> bool {
    let hidden = |id: &String| {
        let by_prefix = || {
            month
                .skus()
                .map(|s| s.product.as_str())
                .find(|product| id.starts_with(product))
        };
        let product = sku::product_of(id).or_else(by_prefix);
        month.skus().all(|sku| sku.id != *id)
            && month
                .skus()
                .any(|sku| !sku.identified && product.is_none_or(|product| product == sku.product))
    };
    cover.pricing == Pricing::Sku
        && cover
            .items
            .iter()
            .filter(|id| bundle_unit(id).is_none())
            .any(hidden)
}

/// Spend known only from the summary has no organization or repository, so it may or may not be under `filter`.
/// Up to a hundredth of the budget is let pass, as a summary that is a moment ahead leaves that much.
fn may_be_unplaced(month: &Month, filter: &Filter, budget: &Budget) -> bool {
    if !filter.needs_places() || !month.has_organization(OTHER) {
        return false;
    }
    let unplaced = Filter {
        centers: filter.centers.clone(),
        organizations: vec![Pattern::new(OTHER)],
        ..Filter::default()
    };
    let covered = month
        .lines(&unplaced)
        .filter(|line| budget.cover.has(line.sku));
    covered
        .map(|line| line.total().net.abs())
        .sum::<Amount>()
        .to_f64()
        > budget.amount.to_f64() / 100.0
}
