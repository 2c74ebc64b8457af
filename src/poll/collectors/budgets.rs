//! The `budgets` collector: the list, then what only a look at each shared budget tells.

use std::collections::HashMap;

use futures_util::{StreamExt, stream};

use super::round::Round;
use crate::billing::AccountKind;
use crate::budget::{Budget, Consumed, UserCounts, UserSpend, Users};
use crate::github::{Client, Kind, Result};

/// After this many failed look-ups the rest are not tried, so that an outage does not hold back the list.
const MAX_FAILURES: usize = 5;

/// What a look-up cannot renew stays as it was in the `last` reading.
pub async fn collect(round: &Round<'_>, last: Option<&Vec<Budget>>) -> Result<Vec<Budget>> {
    let mut budgets = round.client.budgets().await?;
    if round.as_of().is_some() {
        for budget in &mut budgets {
            budget.consumed = Consumed::NotGiven;
        }
        return Ok(budgets);
    }
    let last: HashMap<&str, &Budget> = last
        .into_iter()
        .flatten()
        .map(|budget| (&*budget.id, budget))
        .collect();

    let mut shared: Vec<&mut Budget> = budgets
        .iter_mut()
        .filter(|budget| budget.is_shared_dollars() && budget.consumed == Consumed::NotGiven)
        .collect();
    // GitHub's own figure matters most where GitHub acts on it.
    shared.sort_by_key(|budget| !budget.hard_stop);
    shared.truncate(round.account.limits.budget_lookups);
    for budget in &mut shared {
        let last = last.get(&*budget.id);
        budget.consumed = last.map_or(Consumed::Unread, |last| last.consumed);
    }
    let consequence = "GitHub's own figure for a budget is not renewed";
    renew_all(round, shared, consequence).await;

    if round.account.id.kind == AccountKind::Enterprise {
        let mut multi_user: Vec<&mut Budget> = budgets
            .iter_mut()
            .filter(|budget| budget.scope.is_multi_user())
            .collect();
        for budget in &mut multi_user {
            budget.users = last.get(&*budget.id).and_then(|last| last.users.clone());
        }
        renew_all(round, multi_user, "users are not counted anew").await;
    }
    Ok(budgets)
}

async fn renew_all(round: &Round<'_>, budgets: Vec<&mut Budget>, consequence: &str) {
    let look_ups: Vec<_> = budgets
        .into_iter()
        .map(|budget| renew(round, budget))
        .collect();
    let mut answers = stream::iter(look_ups).buffered(Client::SLOTS);
    let mut failures = 0;
    let mut first_error = None;
    while failures < MAX_FAILURES
        && let Some(answer) = answers.next().await
    {
        let Err(error) = answer else { continue };
        if error.kind == Kind::RateLimited {
            failures = MAX_FAILURES;
        } else if error.kind.is_transient() {
            failures += 1;
        }
        first_error.get_or_insert(error);
    }
    if let Some(error) = first_error {
        round.gap(consequence, error);
    }
}

async fn renew(round: &Round<'_>, budget: &mut Budget) -> Result<()> {
    if budget.scope.is_multi_user() {
        budget.users = Some(users(round, budget).await?);
        return Ok(());
    }
    match round.client.budget(&budget.id).await {
        Ok(found) => budget.consumed = found.consumed,
        Err(error) => {
            // A credential that may not look will never get a figure, so the rows must serve.
            if error.kind.is_refusal() && budget.consumed == Consumed::Unread {
                budget.consumed = Consumed::NotGiven;
            }
            return Err(error);
        }
    }
    Ok(())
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
