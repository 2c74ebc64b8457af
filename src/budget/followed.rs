//! The limit that ends a $0 budget. A stop speaks only for the use that it can stop.

use super::allowance::AllowanceUse;
use super::covered::Covered;
use super::definition::{Budget, Scope};
use super::standing::Standing;
use super::state::State;
use crate::billing::Allowance;

#[derive(Clone, Copy)]
pub struct Limit<'a> {
    /// `None` for a cost center's cap on credits.
    allowance: Option<Allowance>,
    pub used: &'a AllowanceUse,
}

impl Limit<'_> {
    /// What is left of the allowance, unless the budget, which has this `standing`, was ended by something else.
    pub fn left_under(self, standing: &Standing) -> Option<(Allowance, f64)> {
        if standing.is_reached() && !self.used.standing.is_reached() {
            return None;
        }
        Some((self.allowance?, self.used.left()?))
    }
}

/// Of the limits that the use under a $0 budget drew on, the one that will end it first. An unknown one may be
/// nearer than any that is fine.
pub fn scarcest_limit<'a>(budget: &Budget, covered: &Covered<'a>) -> Option<Limit<'a>> {
    if !budget.allows_only_included_use() {
        return None;
    }
    let mut limits = Vec::new();
    for allowance in covered.allowances() {
        let used = covered.usage.allowances.get(&allowance);
        limits.extend(used.map(|used| Limit {
            allowance: Some(allowance),
            used,
        }));
    }
    // Under a wider budget, one center's cap ends only a part of the use.
    if budget.scope == Scope::CostCenter {
        let centers = covered.capped_centers().into_iter();
        let caps = centers.filter_map(|id| covered.usage.credit_caps.get(id));
        let known = caps.filter(|cap| cap.standing.state().unknown().is_none());
        limits.extend(known.map(|used| Limit {
            allowance: None,
            used,
        }));
    }
    let is_fine = |limit: &Limit<'_>| limit.used.standing.state() == State::Fine;
    limits.into_iter().min_by(|one, other| {
        let fine_last = is_fine(one).cmp(&is_fine(other));
        fine_last.then_with(|| one.used.by_scarcity(other.used))
    })
}
