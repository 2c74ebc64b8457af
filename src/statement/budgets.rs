//! An account's budgets, GitHub's and the configured ones, each with its verdict.

use std::collections::BTreeMap;

use crate::billing::Amount;
use crate::budget::{Assessor, Budget, BudgetStatus, Scope, UserCounts};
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
        let assess = |budget: &Budget| assessor.assess(budget);
        let declared = state
            .budgets()
            .into_iter()
            .flatten()
            .chain(&state.config.budgets);
        let (users, shared): (Vec<_>, Vec<_>) =
            declared.partition(|budget| budget.scope == Scope::User);
        let mut shared: Vec<_> = shared.into_iter().map(assess).collect();
        shared.sort_by(BudgetStatus::by_risk);

        let (mut user_counts, mut user_samples) =
            (BTreeMap::<_, UserCounts>::new(), Vec::<Budget>::new());
        let mut ranked = Vec::new();
        for budget in users {
            let figure = budget.consumed.figure_in(assessor.period);
            let spent = figure.map(|figure| figure.amount);
            if let Some(spent) = spent {
                user_counts
                    .entry(budget.cover.label())
                    .or_default()
                    .count(spent, budget.amount);
            }
            if user_samples
                .iter()
                .all(|sample| sample.cover != budget.cover)
            {
                user_samples.push(budget.clone());
            }
            ranked.push((
                spent.map_or(-1.0, |spent| {
                    spent.to_f64() / budget.amount.max(Amount::CENT).to_f64()
                }),
                budget,
            ));
        }
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0).then_with(|| a.1.id.cmp(&b.1.id)));
        let users = ranked
            .into_iter()
            .take(state.config.limits.users)
            .map(|(_, budget)| assess(budget))
            .collect();
        Self {
            is_listed: state.budgets().is_some(),
            shared,
            users,
            user_counts,
            user_samples,
        }
    }

    pub fn all(&self) -> impl Iterator<Item = &BudgetStatus> {
        self.shared.iter().chain(&self.users)
    }
}
