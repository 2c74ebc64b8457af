//! A budget as it is declared: where it applies, what it covers and how much it allows.

use super::allowance::Allowance;
use super::amount::Amount;
use super::reach::{Pattern, RepositoryPattern, Watch};
use super::sku::{self, Sku};

#[derive(Clone, Debug, PartialEq)]
pub enum Scope {
    Enterprise {
        without_cost_centers: bool,
    },
    Organization,
    Repository,
    CostCenter,
    User,
    MultiUserCustomer,
    MultiUserCostCenter,
    /// Declared in the configuration.
    Custom(Filter),
    /// One that GitHub added after this was written.
    Unknown(String),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Filter {
    pub organizations: Vec<Pattern>,
    pub cost_centers: Vec<Pattern>,
    pub repositories: Vec<RepositoryPattern>,
}

impl Scope {
    pub fn parse(name: &str) -> Self {
        match sku::snake_case(name).as_str() {
            "enterprise" => Self::Enterprise { without_cost_centers: false },
            "organization" => Self::Organization,
            "repository" => Self::Repository,
            "cost_center" => Self::CostCenter,
            "user" => Self::User,
            "multi_user_customer" => Self::MultiUserCustomer,
            "multi_user_cost_center" => Self::MultiUserCostCenter,
            other => Self::Unknown(other.to_owned()),
        }
    }

    pub fn label(&self) -> &str {
        match self {
            Self::Enterprise { .. } => "enterprise",
            Self::Organization => "organization",
            Self::Repository => "repository",
            Self::CostCenter => "cost_center",
            Self::User => "user",
            Self::MultiUserCustomer => "multi_user_customer",
            Self::MultiUserCostCenter => "multi_user_cost_center",
            Self::Custom(_) => "custom",
            Self::Unknown(name) => name,
        }
    }

    /// The amount is for each user, so no total can be held against it.
    pub fn is_multi_user(&self) -> bool {
        matches!(self, Self::MultiUserCustomer | Self::MultiUserCostCenter)
    }

    pub fn is_shared(&self) -> bool {
        *self != Self::User && !self.is_multi_user()
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Pricing {
    Product,
    Sku,
    Bundle,
    /// A configured budget that names no product.
    Everything,
    Unknown(String),
}

impl Pricing {
    pub fn parse(name: &str) -> Self {
        match sku::snake_case(name).replace('_', "").trim_end_matches("pricing") {
            "product" => Self::Product,
            "sku" => Self::Sku,
            "bundle" => Self::Bundle,
            _ => Self::Unknown(name.to_owned()),
        }
    }

    /// The type of a product, SKU or bundle that is known by name.
    pub fn of(name: &str) -> Option<Self> {
        match sku::sku_id(name) {
            id if bundle_unit(&id).is_some() => Some(Self::Bundle),
            _ if sku::is_product(&sku::product_id(name)) => Some(Self::Product),
            id => sku::product_of(&id).map(|_| Self::Sku),
        }
    }

    /// GitHub's own name for it.
    pub fn label(&self) -> &str {
        match self {
            Self::Product | Self::Everything => "ProductPricing",
            Self::Sku => "SkuPricing",
            Self::Bundle => "BundlePricing",
            Self::Unknown(name) => name,
        }
    }
}

/// The products, SKUs or bundles that a budget counts.
#[derive(Clone, Debug, PartialEq)]
pub struct Cover {
    pub pricing: Pricing,
    /// Sorted ids.
    pub items: Vec<String>,
}

/// A bundle is every SKU in one unit.
pub fn bundle_unit(name: &str) -> Option<&'static str> {
    match name {
        "ai_credits" => Some(sku::AI_CREDITS),
        "premium_requests" => Some(sku::REQUESTS),
        _ => None,
    }
}

impl Cover {
    pub fn new<'a>(pricing: Pricing, names: impl IntoIterator<Item = &'a str>) -> Self {
        let id = if pricing == Pricing::Product { sku::product_id } else { sku::sku_id };
        let mut items: Vec<_> = names.into_iter().map(id).filter(|item| !item.is_empty()).collect();
        items.sort();
        items.dedup();
        Self { pricing, items }
    }

    pub fn label(&self) -> String {
        self.items.join(",")
    }

    pub fn is_understood(&self) -> bool {
        match self.pricing {
            Pricing::Everything => true,
            Pricing::Product | Pricing::Sku => !self.items.is_empty(),
            Pricing::Bundle => !self.items.is_empty() && self.items.iter().all(|item| bundle_unit(item).is_some()),
            Pricing::Unknown(_) => false,
        }
    }

    /// Items that are known to be of another type, such as a product in a SKU budget. They would match nothing.
    pub fn misfits(&self) -> impl Iterator<Item = &String> {
        self.items.iter().filter(|item| Pricing::of(item).is_some_and(|pricing| pricing != self.pricing))
    }

    pub fn has(&self, sku: &Sku) -> bool {
        let covers = |item: &String| match bundle_unit(item) {
            Some(unit) => sku.unit == unit,
            None => *item == sku.id || (self.pricing == Pricing::Product && *item == sku.product),
        };
        self.pricing == Pricing::Everything || self.items.iter().any(covers)
    }

    pub fn follows(&self, allowance: Allowance) -> bool {
        self.items.iter().any(|item| match self.pricing {
            _ if bundle_unit(item) == Some(sku::AI_CREDITS) => allowance == Allowance::AiCredits,
            Pricing::Product => allowance.products().contains(&item.as_str()),
            _ => sku::allowance_of(item) == Some(allowance),
        })
    }

    fn is_seats(&self) -> bool {
        !self.items.is_empty() && self.items.iter().all(|item| item == "ghec" || item == "ghas" || sku::is_seat(item))
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Budget {
    pub id: String,
    pub scope: Scope,
    /// As GitHub gave it; may be empty.
    pub entity: String,
    pub cover: Cover,
    pub amount: Amount,
    pub hard_stop: bool,
    pub alerting: bool,
    pub recipients: Vec<String>,
    pub expires: Option<String>,
    /// GitHub's own figure for this month.
    pub consumed: Option<Amount>,
    /// For a multi-user budget.
    pub users: Option<UserCounts>,
}

impl Budget {
    /// GitHub counts licence budgets in seats, and no field says so. A configured budget is always dollars.
    pub fn counts_licenses(&self) -> bool {
        !matches!(self.scope, Scope::Custom(_)) && self.cover.is_seats()
    }

    /// Adds the repositories whose days its forecast needs.
    pub fn watch(&self, watch: &mut Watch) {
        match &self.scope {
            Scope::Repository => watch.add(RepositoryPattern::new(&self.entity).name),
            Scope::Custom(filter) => filter.repositories.iter().for_each(|pattern| watch.add(pattern.name.clone())),
            _ => {}
        }
    }

    /// The same budget in a later month: the limit holds, what was spent does not.
    pub fn without_spend(&self) -> Self {
        Self { consumed: None, users: None, ..self.clone() }
    }
}

/// How many people stand where against their own limit.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct UserCounts {
    pub ok: u64,
    pub near: u64,
    pub exhausted: u64,
}

impl UserCounts {
    pub fn count(&mut self, consumed: Amount, limit: Amount) {
        let times = |amount, n| std::iter::repeat_n(amount, n).sum::<Amount>();
        if consumed >= limit {
            self.exhausted += 1;
        } else if times(consumed, 10) >= times(limit, 9) {
            self.near += 1;
        } else {
            self.ok += 1;
        }
    }

    pub fn by_state(self) -> [(&'static str, u64); 3] {
        [("ok", self.ok), ("near", self.near), ("exhausted", self.exhausted)]
    }
}
