//! The limit that ends a $0 budget. A stop speaks only for the use that it can stop.

use super::budget_usage::BudgetUsage;
use crate::billing::Allowance;
use crate::budget::allowance::AllowanceUse;
use crate::budget::definition::{Budget, Scope};
use crate::budget::limit_status::LimitStatus;
use crate::budget::state::State;

#[derive(Clone, Copy)]
pub struct Limit<'a> {
    /// `None` for a cost center's cap on credits.
    allowance: Option<Allowance>,
    pub used: &'a AllowanceUse,
}

impl Limit<'_> {
    fn is_fine(self) -> bool {
        self.used.limit_status.state() == State::Fine
    }

    /// What is left of the allowance, unless the budget, which has this `standing`, was ended by
    /// something else.
    pub fn left_under(self, limit_status: &LimitStatus) -> Option<(Allowance, f64)> {
        if limit_status.is_reached() && !self.used.limit_status.is_reached() {
            return None;
        }
        Some((self.allowance?, self.used.left()?))
    }
}

/// Of the limits that the use under a $0 budget drew on, the one that will end it first. An unknown
/// one may be nearer than any that is fine.
pub fn scarcest_limit<'a>(budget: &Budget, covered: &BudgetUsage<'a>) -> Option<Limit<'a>> {
    if !budget.allows_only_included_use() {
        return None;
    }
    let mut limits = Vec::new();
    for allowance in covered.allowances() {
        if let Some(used) = covered.usage.allowances.get(&allowance) {
            let allowance = Some(allowance);
            limits.push(Limit { allowance, used });
        }
    }
    // Under a wider budget, one center's cap ends only a part of the use.
    if budget.scope == Scope::CostCenter {
        for id in covered.capped_centers() {
            if let Some(used) = covered.usage.credit_caps.get(id)
                && used.limit_status.state().is_known()
            {
                limits.push(Limit {
                    allowance: None,
                    used,
                });
            }
        }
    }
    limits.into_iter().min_by(|one, other| {
        let fine_last = one.is_fine().cmp(&other.is_fine());
        fine_last.then_with(|| one.used.by_scarcity(other.used))
    })
}
