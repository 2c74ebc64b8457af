//! Reads budgets, and where each person stands under a multi-user one.

use serde::Deserialize;

use super::client::Client;
use super::error::Result;
use super::paging::Numbered;
use super::sink;
use crate::billing::amount::Amount;
use crate::billing::budget::{Budget, Cover, Pricing, Scope, UserCounts};
use crate::billing::ledger::TooLarge;

#[derive(Deserialize)]
struct List {
    budgets: Vec<Wire>,
    has_next_page: Option<bool>,
    total_count: Option<usize>,
}

#[derive(Deserialize)]
pub(super) struct Wire {
    #[serde(deserialize_with = "sink::id")]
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
    expires_at: Option<serde_json::Value>,
}

#[derive(Default, Deserialize)]
struct Alerting {
    will_alert: Option<bool>,
    alert_recipients: Option<Vec<String>>,
}

#[derive(Deserialize)]
struct States {
    user_states: Vec<State>,
    has_next_page: Option<bool>,
    total_count: Option<usize>,
}

#[derive(Clone, Deserialize)]
struct State {
    user: Option<String>,
    consumed_amount: Amount,
    /// The person's own limit, which an override may have changed.
    target_amount: Option<Amount>,
}

impl Client {
    pub async fn budgets(&self) -> Result<Vec<Budget>> {
        let convert = |list: List| {
            let items = list.budgets.into_iter().map(Wire::budget).collect::<Result<_>>()?;
            Ok(Numbered { head: (), items, has_next: list.has_next_page, total: list.total_count })
        };
        let request = self.link.billing_request("budgets", &["budgets"]);
        Ok(self.all_pages(&request, convert, |budget: &Budget| Some(budget.id.clone())).await?.1)
    }

    /// Unlike the list, this may say what a shared budget has consumed.
    pub async fn budget(&self, id: &str) -> Result<Budget> {
        let page = self.json(&self.link.billing_request("budget", &["budgets", id]), Wire::budget).await?;
        Ok(Budget::clone(&page.value))
    }

    /// Counts everybody, as GitHub's threshold filters ignore overrides.
    pub async fn user_states(&self, budget: &Budget) -> Result<UserCounts> {
        let request = self.link.billing_request("user_states", &["budgets", &budget.id, "user-states"]);
        let convert = |states: States| {
            Ok(Numbered {
                head: (),
                items: states.user_states,
                has_next: states.has_next_page,
                total: states.total_count,
            })
        };
        let mut counts = UserCounts::default();
        for state in self.all_pages(&request, convert, |state: &State| state.user.clone()).await?.1 {
            counts.count(state.consumed_amount, state.target_amount.unwrap_or(budget.amount));
        }
        Ok(counts)
    }
}

impl Wire {
    pub(super) fn budget(self) -> Result<Budget> {
        let scope = match Scope::parse(self.budget_scope.as_deref().unwrap_or("unknown")) {
            Scope::Enterprise { .. } => {
                Scope::Enterprise { without_cost_centers: self.exclude_cost_center_usage == Some(true) }
            }
            scope => scope,
        };
        let login = self.user.filter(|login| scope == Scope::User && !login.is_empty());
        let entity = login.or(self.budget_entity_name).unwrap_or_default();
        let names = self.budget_product_sku.iter().chain(self.budget_product_skus.iter().flatten());
        let pricing = Pricing::parse(self.budget_type.as_deref().unwrap_or("unknown"));
        let cover = Cover::new(pricing, names.flat_map(|names| names.split(',')));
        TooLarge::check_names([&*self.id, &entity, scope.label(), cover.pricing.label(), &cover.label()])?;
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
            expires: self.expires_at.as_ref().and_then(|date| date.as_str()).map(str::to_owned),
            consumed: self.consumed_amount,
            users: None,
        })
    }
}
