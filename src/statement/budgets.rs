//! An account's budgets, GitHub's and the configured ones, each with its verdict.

use std::collections::{BTreeMap, HashMap};

use crate::billing::Amount;
use crate::budget::{Assessor, Budget, BudgetStatus, Evidence, Scope, UserCounts};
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
    pub(super) fn new(state: &AccountState, assessor: &Assessor<'_>, earlier: Option<&Self>) -> Self {
        let known = earlier.into_iter().flat_map(Self::all);
        let known: HashMap<_, _> = known.map(|s| ((s.budget.is_soft(), &*s.budget.id), s.evidence)).collect();
        let was_listed = earlier.is_some_and(|earlier| earlier.is_listed);
        let assess = |budget: &Budget| {
            let new = if was_listed { Evidence::of_new_budget(assessor.now) } else { Evidence::default() };
            assessor.assess(budget, known.get(&(budget.is_soft(), &*budget.id)).copied().unwrap_or(new))
        };
        let declared = state.budgets().into_iter().flat_map(|listed| listed.iter()).chain(&state.config.budgets);
        let (users, shared): (Vec<_>, Vec<_>) = declared.partition(|budget| budget.scope == Scope::User);
        let mut shared: Vec<_> = shared.into_iter().map(assess).collect();
        shared.sort_by(BudgetStatus::by_risk);

        let (mut user_counts, mut user_samples) = (BTreeMap::<_, UserCounts>::new(), Vec::<Budget>::new());
        let mut ranked = Vec::new();
        for budget in users {
            let spent = budget.consumed_in(assessor.period);
            // Someone who is allowed nothing and has used nothing was shut out on purpose.
            if let Some(spent) = spent.filter(|spent| *spent > Amount::ZERO || budget.amount > Amount::ZERO) {
                user_counts.entry(budget.cover.label()).or_default().count(spent, budget.amount);
            }
            if user_samples.iter().all(|sample| sample.cover != budget.cover) {
                user_samples.push(budget.clone());
            }
            ranked
                .push((spent.map_or(-1.0, |spent| spent.to_f64() / budget.amount.max(Amount::CENT).to_f64()), budget));
        }
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0).then_with(|| a.1.id.cmp(&b.1.id)));
        let users = ranked.into_iter().take(state.config.limits.users).map(|(_, budget)| assess(budget)).collect();
        Self { is_listed: state.budgets().is_some(), shared, users, user_counts, user_samples }
    }

    pub fn all(&self) -> impl Iterator<Item = &BudgetStatus> {
        self.shared.iter().chain(&self.users)
    }
}
