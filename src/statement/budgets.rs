//! An account's budgets, GitHub's and the configured ones, each with its verdict.

use std::collections::BTreeMap;

use crate::billing::Period;
use crate::budget::{Assessor, Budget, BudgetStatus, Scope, UserCounts, fullness};
use crate::poll::AccountState;

pub struct Budgets {
    /// Whether GitHub's list has been read.
    pub is_listed: bool,
    /// All but those of single users, with those at most risk first.
    pub shared: Vec<BudgetStatus>,
    /// The fullest of the single users'.
    pub users: Vec<BudgetStatus>,
    /// All of the single users', by what they cover.
    pub user_counts: BTreeMap<String, UserCounts>,
    /// One of the single users' for each thing that they cover.
    pub(super) user_samples: Vec<Budget>,
}

impl Budgets {
    pub(super) fn new(state: &AccountState, assessor: &Assessor<'_>) -> Self {
        let listed = state.budgets().into_iter().flatten();
        let mut shared = Vec::new();
        let mut of_users = Vec::new();
        for budget in listed.chain(&state.config.budgets) {
            if budget.scope == Scope::User {
                of_users.push(budget);
            } else {
                shared.push(assessor.assess(budget));
            }
        }
        shared.sort_by(BudgetStatus::by_risk);

        let period = assessor.period;
        let mut user_counts: BTreeMap<String, UserCounts> = BTreeMap::new();
        let mut user_samples: Vec<Budget> = Vec::new();
        for &budget in &of_users {
            if let Some(figure) = budget.consumed.figure_in(period) {
                let counts = user_counts.entry(budget.selector.label()).or_default();
                counts.count(figure.amount, budget.amount);
            }
            if user_samples
                .iter()
                .all(|sample| sample.selector != budget.selector)
            {
                user_samples.push(budget.clone());
            }
        }
        of_users.sort_by(|a, b| {
            let by_fullness = rank(b, period).total_cmp(&rank(a, period));
            by_fullness.then_with(|| a.id.cmp(&b.id))
        });
        of_users.truncate(state.config.limits.users);
        Self {
            is_listed: state.budgets().is_some(),
            shared,
            users: of_users
                .iter()
                .map(|budget| assessor.assess(budget))
                .collect(),
            user_counts,
            user_samples,
        }
    }

    /// A soft budget and one of GitHub's may have the same id. Only then does `is_soft` decide.
    pub fn find(&self, id: &str, is_soft: bool) -> Option<&BudgetStatus> {
        let named: Vec<_> = self.all().filter(|status| status.budget.id == id).collect();
        let of_that_kind = named
            .iter()
            .find(|status| status.budget.is_soft() == is_soft);
        of_that_kind.or(named.first()).copied()
    }

    pub fn all(&self) -> impl Iterator<Item = &BudgetStatus> {
        self.shared.iter().chain(&self.users)
    }
}

/// A person's budget whose spend is unknown comes after all others.
fn rank(budget: &Budget, period: Period) -> f64 {
    match budget.consumed.figure_in(period) {
        Some(figure) => fullness(figure.amount, budget.amount),
        None => -1.0,
    }
}
