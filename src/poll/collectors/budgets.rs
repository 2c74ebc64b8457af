//! The `budgets` collector: the list, then what only a look at each shared budget tells.

use futures_util::{StreamExt, stream};

use super::Round;
use crate::billing::account::AccountKind;
use crate::billing::budget::Budget;
use crate::github::{Client, Kind, Result};

/// After this many failed look-ups the rest are not tried, so that an outage does not hold back the list.
const MAX_FAILURES: usize = 5;

pub async fn collect(round: &Round<'_>) -> Result<Vec<Budget>> {
    let mut budgets = round.client.budgets().await?;
    if round.as_of().is_some() {
        return Ok(budgets.iter().map(Budget::without_spend).collect());
    }
    let has_states = |budget: &Budget| budget.scope.is_multi_user() && round.account.id.kind == AccountKind::Enterprise;
    let lacks_spend =
        |budget: &Budget| budget.scope.is_shared() && !budget.counts_licenses() && budget.consumed.is_none();
    let mut shared: Vec<_> = budgets.iter().cloned().enumerate().filter(|(_, budget)| lacks_spend(budget)).collect();
    // GitHub's own figure matters most where GitHub acts on it.
    shared.sort_by_key(|(_, budget)| !budget.hard_stop);
    shared.truncate(round.account.limits.budget_lookups);
    let multi_user: Vec<_> = budgets.iter().cloned().enumerate().filter(|(_, budget)| has_states(budget)).collect();

    let look_up = |(index, budget): (usize, Budget)| async move {
        let result = if budget.scope.is_multi_user() {
            round.client.user_states(&budget).await.map(|users| Budget { users: Some(users), ..budget })
        } else {
            round.client.budget(&budget.id).await.map(|found| Budget { consumed: found.consumed, ..budget })
        };
        (index, result)
    };
    for (wanted, consequence) in [(shared, "spend is computed from usage"), (multi_user, "users are not counted anew")]
    {
        let (mut answers, mut failures, mut first) =
            (stream::iter(wanted).map(look_up).buffered(Client::SLOTS), 0, None);
        while let Some((index, result)) = answers.next().await.filter(|_| failures < MAX_FAILURES) {
            match result {
                Ok(budget) => budgets[index] = budget,
                Err(error) => {
                    failures += if error.kind == Kind::RateLimited {
                        MAX_FAILURES
                    } else {
                        usize::from(error.kind.is_transient())
                    };
                    first.get_or_insert(error);
                }
            }
        }
        first.into_iter().for_each(|error| round.gap(consequence, error));
    }
    // An outage must not pass for everybody having room.
    let state = round.slot.get();
    let earlier = state.budgets().and_then(|earlier| earlier.during(round.period));
    for budget in budgets.iter_mut().filter(|budget| has_states(budget) && budget.users.is_none()) {
        budget.users = earlier.and_then(|earlier| earlier.iter().find(|other| other.id == budget.id)?.users);
    }
    Ok(budgets)
}
