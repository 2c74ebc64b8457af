//! Budgets that tell the same story on any day: healthy, near the limit, blocked, unwatched, and $0 with a hard stop.

use std::collections::BTreeMap;

use axum::http::Method;
use jiff::civil::Date;
use serde_json::{Value, json};

use super::call::{Call, Reply, not_found, refuse};
use super::world::{self, COPILOT_SEATS, ENTERPRISE, GPU_BUDGET, Row, STARTUP};

/// By account and id, with `None` for one that was deleted.
pub type Changes = BTreeMap<(String, String), Option<Value>>;

const PER_USER: f64 = 40.0;
/// The one budget for which a look by id gives GitHub's own figure.
const PLATFORM: &str = "demo-platform-actions";

pub fn answer(call: &Call<'_>, path: &[&str], changes: &mut Changes) -> Reply {
    let key = |id: &str| (call.account.to_owned(), id.to_owned());
    let mut budgets = story(call.account, call.today);
    budgets.retain(|budget| !changes.contains_key(&key(budget["id"].as_str().unwrap_or_default())));
    budgets.extend(
        changes
            .iter()
            .filter(|((account, _), _)| account == call.account)
            .filter_map(|(_, budget)| budget.clone()),
    );
    let with_body = |mut budget: Value| {
        call.body
            .as_object()
            .into_iter()
            .flatten()
            .for_each(|(name, value)| budget[name] = value.clone());
        budget
    };
    let Some(id) = path.first() else {
        if call.method == Method::GET {
            return call.page("budgets", &budgets, 10);
        }
        if !call.body["budget_amount"].is_u64() {
            return refuse(400, "budget_amount must be a whole number");
        }
        let id = format!("demo-new-{}", changes.len() + 1);
        changes.insert(key(&id), Some(with_body(json!({"id": id}))));
        return (200, json!({"message": "Budget successfully created."}));
    };
    let Some(mut budget) = budgets.into_iter().find(|budget| budget["id"] == *id) else {
        return not_found();
    };
    match (call.method.clone(), &path[1..]) {
        (Method::GET, ["user-states"]) => call.page("user_states", &user_states(call.today), 100),
        (Method::GET, []) => {
            if *id == PLATFORM {
                let counts =
                    |row: &Row| row.organization == "demo-platform" && row.sku.product == "actions";
                budget["consumed_amount"] = json!(net(call.today, call.today, counts));
            }
            (200, budget)
        }
        (Method::PATCH, []) => {
            changes.insert(key(id), Some(with_body(budget)));
            (200, json!({"message": "Budget successfully updated."}))
        }
        (Method::DELETE, []) => {
            changes.insert(key(id), None);
            (200, json!({"message": "Budget successfully deleted."}))
        }
        _ => not_found(),
    }
}

fn net(today: Date, through: Date, counts: impl Fn(&Row) -> bool) -> f64 {
    world::round(
        world::month(today, today)
            .iter()
            .filter(|row| row.date <= through && counts(row))
            .map(Row::net)
            .sum(),
    )
}

fn story(account: &str, today: Date) -> Vec<Value> {
    let budget = |id: &str,
                  [scope, entity]: [&str; 2],
                  [pricing, covers]: [&str; 2],
                  amount: f64,
                  hard_stop: bool| {
        json!({
            "id": id,
            "budget_scope": scope,
            "budget_entity_name": entity,
            "budget_type": format!("{pricing}Pricing"),
            "budget_product_sku": covers,
            "budget_amount": amount.ceil() as u64,
            "prevent_further_usage": hard_stop,
            "budget_alerting": {"will_alert": scope != "user", "alert_recipients": if scope == "user" { vec![] } else { vec!["demo-admin"] }},
        })
    };
    let (all, actions, credits) = (
        ["enterprise", ""],
        ["Product", "actions"],
        ["Bundle", "ai_credits"],
    );
    match account {
        ENTERPRISE => {}
        STARTUP => {
            return vec![budget(
                "demo-startup-stop",
                ["organization", STARTUP],
                actions,
                0.0,
                true,
            )];
        }
        "demo-mobile" => {
            return vec![budget(
                "demo-ios-app",
                ["repository", "demo-mobile/ios-app"],
                actions,
                5_000.0,
                false,
            )];
        }
        _ => return Vec::new(),
    }
    // These two are set from the spend, so that one is always near its limit and the other always set to pass it.
    let mobile = net(today, today, |row| {
        row.organization == "demo-mobile" && row.sku.product == "actions"
    });
    let ai = net(today, Date::MAX, |row| row.sku.unit == "ai-credits");
    let mut budgets = vec![
        budget("demo-actions", all, actions, 15_000.0, false),
        budget(
            PLATFORM,
            ["organization", "demo-platform"],
            actions,
            4_000.0,
            false,
        ),
        budget(
            "demo-mobile-actions",
            ["cost_center", "Mobile"],
            actions,
            mobile / 0.95,
            true,
        ),
        budget(
            "demo-gpu",
            ["repository", "demo-data/model-training"],
            ["Sku", "actions_linux_4_core_gpu"],
            GPU_BUDGET,
            true,
        ),
        // Its cost center was renamed, so nothing can tell how near it is.
        budget(
            "demo-research",
            ["cost_center", "Research"],
            ["Product", "codespaces"],
            500.0,
            true,
        ),
        budget("demo-lfs-stop", all, ["Product", "git_lfs"], 0.0, true),
        budget(
            "demo-ai",
            all,
            credits,
            (ai * 0.8 / 50.0).ceil() * 50.0,
            false,
        ),
        budget(
            "demo-copilot-seats",
            all,
            ["Sku", "copilot_for_business"],
            225.0,
            false,
        ),
        budget(
            "demo-everyone",
            ["multi_user_customer", ""],
            credits,
            PER_USER,
            true,
        ),
    ];
    for user in 1..=5 {
        let mut own = budget(
            &format!("demo-user-{user}-ai"),
            ["user", ""],
            credits,
            150.0,
            true,
        );
        own["user"] = json!(format!("demo-user-{user}"));
        own["consumed_amount"] = json!((f64::from(today.day()) * 9.0 / f64::from(user)).min(150.0));
        budgets.push(own);
    }
    budgets
}

fn user_states(today: Date) -> Vec<Value> {
    let state = |rank: u32| {
        let consumed = (f64::from(today.day()) * 5.0 / f64::from(rank).powf(0.42)).min(PER_USER);
        json!({"user": format!("demo-user-{}", rank + 5), "consumed_amount": world::round(consumed), "target_amount": PER_USER})
    };
    (1..=COPILOT_SEATS.iter().sum::<f64>() as u32 - 5)
        .map(state)
        .collect()
}
