//! Holds spend against a budget. Whatever cannot be known is `None`, never zero.

use std::cmp::Ordering;
use std::collections::BTreeSet;

use jiff::Timestamp;

use super::OTHER;
use super::account::{AccountId, AccountKind, CostCenter};
use super::amount::Amount;
use super::budget::{Budget, Cover, Filter, Pricing, Scope, bundle_unit};
use super::month::Month;
use super::outlook::Outlook;
use super::products::seats;
use super::reach::{Pattern, Reach, RepositoryPattern};
use super::sku::{self, Sku};
use super::usage::Usage;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    GitHub,
    Usage,
    Unknown,
}

impl Source {
    pub fn label(self) -> &'static str {
        match self {
            Self::GitHub => "github",
            Self::Usage => "usage",
            Self::Unknown => "unknown",
        }
    }
}

#[derive(Clone, Debug)]
pub struct Standing {
    pub budget: Budget,
    /// The organization, `owner/repository`, cost center's name, login or enterprise.
    pub entity: String,
    /// Dollars, or seats for a licence budget.
    pub used: Option<f64>,
    pub source: Source,
    pub forecast: Option<f64>,
    pub exhaustion: Option<Timestamp>,
}

impl Standing {
    pub fn limit(&self) -> f64 {
        self.budget.amount.to_f64()
    }

    pub fn ratio(&self) -> Option<f64> {
        // Rounded, so that exactly 90% of any limit is not a hair under a threshold of 0.9.
        self.used.filter(|_| self.limit() > 0.0).map(|used| (used / self.limit() * 1e12).round() / 1e12)
    }

    /// The ratio, extended to rank every budget: any spend on a $0 budget is over it, and unknown comes last.
    pub fn fullness(&self) -> f64 {
        self.ratio().or(self.used.map(|used| if used > 0.0 { 1.0 } else { 0.0 })).unwrap_or(-1.0)
    }

    /// First those that are used up, then those that run out soonest, then the fullest.
    pub fn by_risk(&self, other: &Self) -> Ordering {
        let urgency =
            |s: &Self| if s.fullness() >= 1.0 { Timestamp::MIN } else { s.exhaustion.unwrap_or(Timestamp::MAX) };
        urgency(self).cmp(&urgency(other)).then(other.fullness().total_cmp(&self.fullness()))
    }
}

/// What an account's budgets are held against.
pub struct Books<'a> {
    pub account: &'a AccountId,
    pub centers: &'a [CostCenter],
    pub outlook: Option<&'a Outlook<'a>>,
}

impl Books<'_> {
    pub fn standing(&self, budget: &Budget) -> Standing {
        let (entity, reach) = self.resolve(budget);
        let mut standing = Standing {
            budget: budget.clone(),
            entity,
            used: None,
            source: Source::Unknown,
            forecast: None,
            exhaustion: None,
        };
        let countable = self.outlook.zip(reach).filter(|(o, reach)| self.is_countable(&o.usage.current, reach, budget));
        let covers = |sku: &Sku| budget.cover.has(sku);

        if budget.counts_licenses() {
            standing.used =
                countable.and_then(|(o, reach)| seats(o.usage, &o.timeline, &reach, |sku| covers(sku).then_some(1.0)));
            standing.source = standing.used.map_or(Source::Unknown, |_| Source::Usage);
            return standing;
        }
        let from_github =
            budget.consumed.filter(|_| !budget.scope.is_multi_user()).map(|spent| (spent, Source::GitHub));
        let from_usage = || {
            let (outlook, reach) = countable.as_ref()?;
            let totals = outlook.usage.current.totals(reach).filter(|total| covers(total.sku));
            Some((totals.map(|total| total.cost.net).sum::<Amount>(), Source::Usage))
        };
        let Some((spent, source)) = from_github.or_else(from_usage) else { return standing };
        let spent = spent.to_f64();
        (standing.used, standing.source) = (Some(spent), source);
        let hard_stop = budget.hard_stop.then(|| standing.limit());
        if let Some(projection) =
            countable.as_ref().and_then(|(outlook, reach)| outlook.project(reach, covers, hard_stop))
        {
            standing.forecast = projection.net_at_month_end(spent);
            standing.exhaustion = projection.exhaustion(spent, standing.limit());
        }
        standing
    }

    /// Whether the rows can give a budget's whole spend.
    fn is_countable(&self, month: &Month, reach: &Reach, budget: &Budget) -> bool {
        let names_owner =
            self.account.kind == AccountKind::Enterprise && reach.repositories.iter().any(|r| r.owner.is_some());
        let may_be_anothers =
            names_owner && month.totals(reach).any(|t| t.organization.is_empty() && budget.cover.has(t.sku));
        let has_centers = reach.centers.iter().flatten().flatten().all(|id| month.has_center(id));
        budget.cover.is_understood()
            && has_centers
            && !may_be_anothers
            && !may_be_misspelt(month, &budget.cover)
            && !may_be_unplaced(month, reach, budget)
    }

    /// Whether a budget applies to the whole account, and so to its allowances.
    pub fn is_account_wide(&self, budget: &Budget) -> bool {
        match (&budget.scope, self.account.kind) {
            (Scope::Enterprise { without_cost_centers }, _) => {
                !without_cost_centers || self.centers.iter().all(|c| c.deleted)
            }
            (Scope::Organization, AccountKind::Organization) => self.resolve(budget).1.is_some(),
            _ => false,
        }
    }

    /// The entity's label, and the usage that the budget applies to if this account can see all of it.
    fn resolve(&self, budget: &Budget) -> (String, Option<Reach>) {
        let name = budget.entity.trim().to_lowercase();
        let own = || self.account.name.clone();
        let is_enterprise = self.account.kind == AccountKind::Enterprise;

        match &budget.scope {
            Scope::Enterprise { without_cost_centers } if is_enterprise => {
                (own(), Some(Reach { centers: without_cost_centers.then(|| vec![None]), ..Reach::default() }))
            }
            Scope::Organization if !is_enterprise && (name.is_empty() || name == self.account.name) => {
                (own(), Some(Reach::default()))
            }
            Scope::Organization if is_enterprise && !name.is_empty() => {
                (name.clone(), Some(Reach { organizations: vec![Pattern::Name(name)], ..Reach::default() }))
            }
            Scope::Repository if !name.is_empty() => self.resolve_repository(name),
            Scope::CostCenter | Scope::MultiUserCostCenter => {
                let Some(center) = CostCenter::find(self.centers, &budget.entity) else {
                    return (budget.entity.clone(), None);
                };
                let reach = Reach { centers: Some(vec![Some(center.id.clone())]), ..Reach::default() };
                (center.name.clone(), budget.scope.is_shared().then_some(reach))
            }
            Scope::MultiUserCustomer => (own(), None),
            Scope::Custom(filter) => (budget.entity.clone(), self.resolve_filter(filter)),
            Scope::Unknown(_) => (budget.entity.clone(), None),
            _ => (name, None),
        }
    }

    fn resolve_repository(&self, name: String) -> (String, Option<Reach>) {
        let reach = |name: &str| Reach { repositories: vec![RepositoryPattern::new(name)], ..Reach::default() };
        let full = match (name.split_once('/'), self.account.kind) {
            (Some(_), AccountKind::Enterprise) => name,
            (Some((owner, _)), _) if owner == self.account.name => name,
            (Some(_), _) => return (name, None),
            (None, AccountKind::Enterprise) => {
                let anywhere = reach(&name);
                let months = self.outlook.iter().flat_map(|outlook| Usage::months(outlook.usage));
                let owners: BTreeSet<_> =
                    months.flat_map(|month| month.totals(&anywhere)).map(|t| t.organization).collect();
                match (owners.first(), owners.len()) {
                    (None, _) | (Some(&""), 1) => name,
                    (Some(owner), 1) => format!("{owner}/{name}"),
                    _ => return (name, None),
                }
            }
            (None, _) => format!("{}/{name}", self.account.name),
        };
        let reach = reach(&full);
        (full, Some(reach))
    }

    fn resolve_filter(&self, filter: &Filter) -> Option<Reach> {
        let mut ids = Vec::new();
        for pattern in &filter.cost_centers {
            match pattern {
                Pattern::Name(name) => ids.push(Some(CostCenter::find(self.centers, name)?.id.clone())),
                Pattern::Glob(_) => {
                    let matching =
                        self.centers.iter().filter(|c| !c.deleted && pattern.matches(&c.name.to_lowercase()));
                    ids.extend(matching.map(|center| Some(center.id.clone())));
                }
            }
        }
        Some(Reach {
            centers: (!filter.cost_centers.is_empty()).then_some(ids),
            organizations: filter.organizations.clone(),
            repositories: filter.repositories.clone(),
        })
    }
}

/// A SKU that matches nothing may be there all the same, under a spelling that is still unidentified.
fn may_be_misspelt(month: &Month, cover: &Cover) -> bool {
    let hidden = |id: &String| {
        let by_prefix = || month.skus().map(|s| s.product.as_str()).find(|product| id.starts_with(product));
        let product = sku::product_of(id).or_else(by_prefix);
        month.skus().all(|sku| sku.id != *id)
            && month.skus().any(|sku| !sku.identified && product.is_none_or(|product| product == sku.product))
    };
    cover.pricing == Pricing::Sku && cover.items.iter().filter(|id| bundle_unit(id).is_none()).any(hidden)
}

/// Spend known only from the summary has no organization or repository, so it may or may not be in `reach`.
/// Up to a hundredth of the budget is let pass, as a summary that is a moment ahead leaves that much.
fn may_be_unplaced(month: &Month, reach: &Reach, budget: &Budget) -> bool {
    if reach.organizations.is_empty() && reach.repositories.is_empty() {
        return false;
    }
    let unplaced =
        Reach { centers: reach.centers.clone(), organizations: vec![Pattern::new(OTHER)], repositories: vec![] };
    let covered = month.totals(&unplaced).filter(|total| budget.cover.has(total.sku));
    covered.map(|total| total.cost.net.abs()).sum::<Amount>().to_f64() > budget.amount.to_f64() / 100.0
}
