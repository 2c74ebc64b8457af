//! Changes budgets and cost centers. Only the commands that a person runs may import this; a test sees to it.

use reqwest::Method;
use serde::Deserialize;
use serde_json::{Map, Value, json};

use crate::billing::Member;
use crate::budget::{Budget, Scope};
use crate::github::client::Client;
use crate::github::error::{Kind, Result};
use crate::github::http::Json;
use crate::github::http::{Need, Request};

pub struct Admin<'a>(pub &'a Client);

/// The most members that GitHub takes in one request.
pub const MEMBERS_AT_ONCE: usize = 50;

/// A member that GitHub took out of another center.
#[derive(Debug, Deserialize)]
pub struct Moved {
    pub name: String,
    pub previous_cost_center: Option<String>,
}

impl Admin<'_> {
    /// Gives the new id, if GitHub tells it.
    pub async fn create_budget(&self, budget: &Budget) -> Result<Option<String>> {
        let mut body = json!({
            "budget_scope": budget.scope.label(),
            "budget_entity_name": budget.entity,
            "budget_type": budget.cover.pricing.label(),
            "budget_product_sku": budget.cover.label(),
            "budget_amount": whole(budget),
            "prevent_further_usage": budget.hard_stop,
            "budget_alerting": alerting(budget),
        });
        if budget.scope == Scope::User {
            body["user"] = json!(budget.entity);
            body["budget_entity_name"] = json!("");
            body["budget_alerting"] = json!({});
        }
        if let Some(date) = &budget.expires {
            body["expires_at"] = json!(date);
        }
        let answer = self
            .send(
                self.request("budgets", &["budgets"], Method::POST, Some(body)),
                "budgets list",
            )
            .await?;
        Ok(answer["budget"]["id"]
            .as_str()
            .or(answer["id"].as_str())
            .map(str::to_owned))
    }

    /// Sends only what differs, and the expiry if asked to. Alerting goes as a whole, or GitHub would drop the half that was left out.
    pub async fn update_budget(
        &self,
        before: &Budget,
        after: &Budget,
        with_expiry: bool,
    ) -> Result<()> {
        let changes = [
            (
                "budget_amount",
                before.amount != after.amount,
                json!(whole(after)),
            ),
            (
                "prevent_further_usage",
                before.hard_stop != after.hard_stop,
                json!(after.hard_stop),
            ),
            (
                "budget_alerting",
                alerting(before) != alerting(after),
                alerting(after),
            ),
            (
                "expires_at",
                with_expiry,
                after.expires.as_ref().map_or(json!(0), |date| json!(date)),
            ),
        ];
        let body: Map<_, _> = changes
            .into_iter()
            .filter(|change| change.1)
            .map(|(key, _, value)| (key.into(), value))
            .collect();
        let request = self.request(
            "budget",
            &["budgets", &before.id],
            Method::PATCH,
            Some(body.into()),
        );
        self.send(request, "budgets get").await.map(drop)
    }

    pub async fn delete_budget(&self, id: &str) -> Result<()> {
        self.send(
            self.request("budget", &["budgets", id], Method::DELETE, None),
            "budgets list",
        )
        .await
        .map(drop)
    }

    pub async fn add_members(&self, center: &str, members: &[Member]) -> Result<Vec<Moved>> {
        let answer = self.change_members(Method::POST, center, members).await?;
        let moved = answer["reassigned_resources"]
            .as_array()
            .into_iter()
            .flatten();
        Ok(moved
            .filter_map(|moved| Moved::deserialize(moved).ok())
            .collect())
    }

    pub async fn remove_members(&self, center: &str, members: &[Member]) -> Result<()> {
        self.change_members(Method::DELETE, center, members)
            .await
            .map(drop)
    }

    async fn change_members(
        &self,
        method: Method,
        center: &str,
        members: &[Member],
    ) -> Result<Value> {
        let lists = [
            ("users", "User"),
            ("organizations", "Org"),
            ("repositories", "Repo"),
            ("enterprise_teams", "Team"),
        ];
        let list = |(key, kind): (&str, &str)| {
            let names: Vec<_> = members
                .iter()
                .filter(|member| member.kind == kind)
                .map(|member| &member.name)
                .collect();
            (!names.is_empty()).then(|| (key.to_owned(), json!(names)))
        };
        let body: Map<_, _> = lists.into_iter().filter_map(list).collect();
        let request = self.request(
            "cost_center_resource",
            &["cost-centers", center, "resource"],
            method,
            Some(body.into()),
        );
        self.send(request, "cost-centers list").await
    }

    fn request(
        &self,
        endpoint: &'static str,
        path: &[&str],
        method: Method,
        body: Option<Value>,
    ) -> Request {
        self.0
            .connection
            .billing_request(endpoint, path)
            .needs(Need::Write)
            .sending(method, body)
    }

    async fn send(&self, request: Request, command_to_look: &str) -> Result<Value> {
        match self.0.fetch(&request, || Json::new(&|answer: Value| Ok(answer))).await {
            Ok(page) => Ok(Value::clone(&page.value)),
            Err(error) if error.kind.leaves_outcome_unknown() => Err(error.with_fix(format!(
                "The outcome is unknown, so it was not sent again. Look with `{command_to_look}` before you retry."
            ))),
            Err(error) if error.kind == Kind::Conflict => Err(error.with_fix(format!(
                "It conflicts with what is there now. Look with `{command_to_look}`, then change that or try again."
            ))),
            Err(error) => Err(error),
        }
    }
}

fn whole(budget: &Budget) -> i64 {
    budget.amount.to_f64() as i64
}

fn alerting(budget: &Budget) -> Value {
    json!({"will_alert": budget.alerting, "alert_recipients": budget.recipients})
}
