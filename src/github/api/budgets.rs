//! Reads budgets, and where each person stands under a multi-user one.

use std::sync::Arc;

use jiff::Timestamp;
use serde::Deserialize;

use super::wire::{self, List, Texts};
use crate::billing::{Amount, TooLarge};
use crate::budget::{Budget, Consumed, Cover, Figure, Pricing, Scope, UserSpend};
use crate::github::client::Client;
use crate::github::client::Numbered;
use crate::github::error::Result;

#[derive(Deserialize)]
struct Answer {
    budgets: List<Wire>,
    has_next_page: Option<bool>,
    total_count: Option<usize>,
}

#[derive(Deserialize)]
struct Wire {
    #[serde(deserialize_with = "wire::id")]
    id: String,
    budget_type: Option<String>,
    budget_scope: Option<String>,
    budget_entity_name: Option<String>,
    user: Option<String>,
    budget_product_sku: Option<String>,
    budget_product_skus: Option<Vec<String>>,
    budget_amount: Amount,
    consumed_amount: Option<Amount>,
    prevent_further_usage: Option<bool>,
    exclude_cost_center_usage: Option<bool>,
    budget_alerting: Option<Alerting>,
    expires_at: Option<Texts>,
}

#[derive(Default, Deserialize)]
struct Alerting {
    will_alert: Option<bool>,
    alert_recipients: Option<Vec<String>>,
}

#[derive(Deserialize)]
struct States {
    user_states: List<State>,
    has_next_page: Option<bool>,
    total_count: Option<usize>,
}

#[derive(Deserialize)]
struct State {
    user: Option<String>,
    consumed_amount: Amount,
    /// The person's own limit, which an override may have changed.
    target_amount: Option<Amount>,
    override_budget_id: Option<Texts>,
}

#[derive(Deserialize)]
struct ForUser {
    effective_budget: Option<Effective>,
}

#[derive(Deserialize)]
struct Effective {
    #[serde(deserialize_with = "wire::id")]
    id: String,
    budget_amount: Amount,
    consumed_amount: Amount,
}

impl Client {
    pub async fn budgets(&self) -> Result<Vec<Budget>> {
        let convert = |list: Answer| {
            let items = list
                .budgets
                .items("budgets")?
                .into_iter()
                .map(Wire::budget)
                .collect::<Result<_>>()?;
            Ok(Numbered {
                head: (),
                items,
                has_next: list.has_next_page,
                total: list.total_count,
            })
        };
        let request = self.connection.billing_request("budgets", &["budgets"]);
        let mut listed = self
            .all_pages(&request, convert, |budget: &Budget| Some(budget.id.clone()))
            .await?;
        listed
            .items
            .iter_mut()
            .for_each(|budget| date_figure(budget, listed.given));
        Ok(listed.items)
    }

    /// Unlike the list, this may say what a shared budget has consumed. It does not say when a budget expires.
    pub async fn budget(&self, id: &str) -> Result<Budget> {
        let page = self
            .json(
                &self.connection.billing_request("budget", &["budgets", id]),
                Wire::budget,
            )
            .await?;
        let mut budget = Budget::clone(&page.value);
        date_figure(&mut budget, page.given);
        Ok(budget)
    }

    /// The id of the budget that applies to a person, and where they stand under it.
    pub async fn effective_budget(&self, login: &str) -> Result<Option<(String, UserSpend)>> {
        let request = self.connection.billing_request("budgets", &["budgets"]);
        let convert = |wire: ForUser| Ok(wire.effective_budget);
        let page = self.json(&request.with("user", login), convert).await?;
        let Some(budget) = &*page.value else {
            return Ok(None);
        };
        let spend = UserSpend {
            login: login.to_lowercase(),
            spent: budget.consumed_amount,
            limit: budget.budget_amount,
        };
        Ok(Some((budget.id.clone(), spend)))
    }

    /// Everybody who has no budget of their own, and when GitHub said so. Its threshold filters are of no use, as
    /// they ignore such budgets.
    pub async fn user_states(&self, budget: &Budget) -> Result<(Vec<UserSpend>, Timestamp)> {
        let request = self
            .connection
            .billing_request("user_states", &["budgets", &budget.id, "user-states"]);
        let convert = |states: States| {
            let items = states.user_states.items("users")?;
            TooLarge::check_names(items.iter().filter_map(|state| state.user.as_deref()))?;
            let items = items.into_iter().map(Arc::new).collect();
            Ok(Numbered {
                head: (),
                items,
                has_next: states.has_next_page,
                total: states.total_count,
            })
        };
        let login = |state: &Arc<State>| state.user.as_deref().map(str::to_lowercase);
        let listed = self.all_pages(&request, convert, login).await?;
        let has_own = |state: &Arc<State>| {
            state
                .override_budget_id
                .iter()
                .flat_map(|ids| &ids.0)
                .any(|id| !id.is_empty())
        };
        let spend = |state: Arc<State>| UserSpend {
            login: login(&state).unwrap_or_default(),
            spent: state.consumed_amount,
            limit: state.target_amount.unwrap_or(budget.amount),
        };
        Ok((
            listed
                .items
                .into_iter()
                .filter(|state| !has_own(state))
                .map(spend)
                .collect(),
            listed.given,
        ))
    }
}

fn date_figure(budget: &mut Budget, given: Timestamp) {
    if let Consumed::Given(figure) = &mut budget.consumed {
        figure.given = given;
    }
}

impl Wire {
    fn budget(self) -> Result<Budget> {
        let scope = match Scope::parse(self.budget_scope.as_deref().unwrap_or("unknown")) {
            Scope::Enterprise { .. } => Scope::Enterprise {
                without_cost_centers: self.exclude_cost_center_usage == Some(true),
            },
            scope => scope,
        };
        let login = self
            .user
            .filter(|login| scope == Scope::User && !login.is_empty());
        let entity = login.or(self.budget_entity_name).unwrap_or_default();
        let names = self
            .budget_product_sku
            .iter()
            .chain(self.budget_product_skus.iter().flatten());
        let pricing = Pricing::parse(self.budget_type.as_deref().unwrap_or("unknown"));
        let cover = Cover::new(pricing, names.flat_map(|names| names.split(',')));
        TooLarge::check_names([
            &*self.id,
            &entity,
            scope.label(),
            cover.pricing.label(),
            &cover.label(),
        ])?;
        let alerting = self.budget_alerting.unwrap_or_default();
        Ok(Budget {
            id: self.id,
            scope,
            entity,
            cover,
            amount: self.budget_amount,
            hard_stop: self.prevent_further_usage == Some(true),
            alerting: alerting.will_alert == Some(true),
            recipients: alerting.alert_recipients.unwrap_or_default(),
            expires: self
                .expires_at
                .and_then(|mut dates| dates.0.pop())
                .filter(|date| date.contains('-')),
            // `date_figure` sets the time, as an answer is parsed once and may be confirmed many times.
            consumed: match self.consumed_amount {
                Some(amount) => Consumed::Given(Figure {
                    amount,
                    given: Timestamp::MIN,
                }),
                None => Consumed::NotGiven,
            },
            users: None,
        })
    }
}
