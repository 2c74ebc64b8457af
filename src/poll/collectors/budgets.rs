//! The `budgets` collector: the list, then what only a look at each shared budget tells.

use futures_util::{StreamExt, stream};

use super::round::Round;
use crate::billing::AccountKind;
use crate::budget::{Budget, UserCounts, UserSpend, Users};
use crate::github::{Client, Kind, Result};

/// After this many failed look-ups the rest are not tried, so that an outage does not hold back the list.
const MAX_FAILURES: usize = 5;

pub async fn collect(round: &Round<'_>, last: Option<&Vec<Budget>>) -> Result<Vec<Budget>> {
    let mut budgets = round.client.budgets().await?;
    if round.as_of().is_some() {
        budgets.iter_mut().for_each(|budget| budget.consumed = None);
        return Ok(budgets);
    }
    let has_states = |budget: &Budget| {
        budget.scope.is_multi_user() && round.account.id.kind == AccountKind::Enterprise
    };
    let positions = |wanted: &dyn Fn(&Budget) -> bool| {
        (0..budgets.len())
            .filter(|at| wanted(&budgets[*at]))
            .collect()
    };
    let mut shared: Vec<_> =
        positions(&|budget| budget.is_shared_dollars() && budget.consumed.is_none());
    let multi_user: Vec<_> = positions(&has_states);
    // GitHub's own figure matters most where GitHub acts on it.
    shared.sort_by_key(|at| !budgets[*at].hard_stop);
    shared.truncate(round.account.limits.budget_lookups);

    look_up(
        round,
        &mut budgets,
        &shared,
        "GitHub's own figure for a budget is not renewed",
    )
    .await;
    look_up(
        round,
        &mut budgets,
        &multi_user,
        "users are not counted anew",
    )
    .await;
    // An outage must not pass for everybody having room.
    for budget in budgets
        .iter_mut()
        .filter(|budget| has_states(budget) && budget.users.is_none())
    {
        budget.users = last
            .into_iter()
            .flatten()
            .find(|other| other.id == budget.id)
            .and_then(|b| b.users.clone());
    }
    Ok(budgets)
}

async fn look_up(
    round: &Round<'_>,
    budgets: &mut [Budget],
    positions: &[usize],
    consequence: &str,
) {
    let wanted: Vec<_> = positions
        .iter()
        .map(|at| (*at, budgets[*at].clone()))
        .collect();
    let ask = |(at, budget): (usize, Budget)| async move {
        let result = if budget.scope.is_multi_user() {
            users(round, &budget).await.map(|users| Budget {
                users: Some(users),
                ..budget
            })
        } else {
            round.client.budget(&budget.id).await.map(|found| Budget {
                consumed: found.consumed,
                ..budget
            })
        };
        (at, result)
    };
    let (mut answers, mut failures, mut first) = (
        stream::iter(wanted).map(ask).buffered(Client::SLOTS),
        0,
        None,
    );
    while let Some((at, result)) = answers.next().await.filter(|_| failures < MAX_FAILURES) {
        match result {
            Ok(budget) => budgets[at] = budget,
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
    first
        .into_iter()
        .for_each(|error| round.gap(consequence, error));
}

async fn users(round: &Round<'_>, budget: &Budget) -> Result<Users> {
    let (mut people, given) = round.client.user_states(budget).await?;
    let mut counts = UserCounts::default();
    people
        .iter()
        .for_each(|person| counts.count(person.spent, person.limit));
    people.retain(|person| round.account.name_users && !person.login.is_empty());
    let fullness = |person: &UserSpend| person.spent.to_f64() / person.limit.to_f64().max(0.01);
    people.sort_by(|a, b| {
        fullness(b)
            .total_cmp(&fullness(a))
            .then_with(|| a.login.cmp(&b.login))
    });
    people.truncate(round.account.limits.users);
    people.shrink_to_fit();
    Ok(Users {
        given,
        counts,
        fullest: people,
    })
}
