//! The enterprise's cost centers and their members.

use axum::http::Method;
use serde_json::{Value, json};

use super::call::{Call, Reply, not_found};

/// Id, name, and the organization in it. One with none was deleted.
const CENTERS: [(&str, &str, Option<&str>); 4] = [
    ("demo-center-platform", "Platform", Some("demo-platform")),
    ("demo-center-mobile", "Mobile", Some("demo-mobile")),
    ("demo-center-data", "Data & AI (R&D)", Some("demo-data")),
    ("demo-center-labs", "Labs", None),
];

pub fn name(id: Option<&str>) -> &'static str {
    CENTERS
        .iter()
        .find(|center| Some(center.0) == id)
        .map_or("", |center| center.1)
}

pub fn all() -> Vec<Value> {
    let center = |(index, (id, name, organization)): (usize, (&str, &str, Option<&str>))| {
        let members = |name| json!([{"type": "Org", "name": name}, {"type": "User", "name": format!("demo-user-{}", index + 1)}]);
        let state = if organization.is_some() {
            "active"
        } else {
            "deleted"
        };
        let mut center = json!({"id": id, "name": name, "state": state, "resources": organization.map_or(json!([]), members)});
        if id == "demo-center-data" {
            center["ai_credit_pool_enabled"] = json!(true);
            center["ai_credit_pool_state"] =
                json!({"target_amount": 64_600, "current_amount": 41_300});
        }
        center
    };
    CENTERS.into_iter().enumerate().map(center).collect()
}

/// A member is in one center at a time, so adding it moves it.
pub fn answer(call: &Call<'_>, path: &[&str], centers: &mut [Value]) -> Reply {
    let id = match path {
        [] => return (200, json!({"costCenters": centers})),
        [id, "resource"]
            if call.method != Method::GET && centers.iter().any(|center| center["id"] == *id) =>
        {
            *id
        }
        _ => return not_found(),
    };
    let (is_adding, mut moved) = (call.method == Method::POST, Vec::new());
    for (list, kind) in [
        ("users", "User"),
        ("organizations", "Org"),
        ("repositories", "Repo"),
        ("enterprise_teams", "Team"),
    ] {
        for name in call.body[list].as_array().into_iter().flatten() {
            let member = json!({"type": kind, "name": name});
            for center in centers
                .iter_mut()
                .filter(|center| is_adding || center["id"] == id)
            {
                let (is_target, from) = (center["id"] == id, center["name"].clone());
                let Some(members) = center["resources"].as_array_mut() else {
                    continue;
                };
                if !is_target && members.contains(&member) {
                    moved.push(
                        json!({"resource_type": kind, "name": name, "previous_cost_center": from}),
                    );
                }
                members.retain(|other| *other != member);
                members.extend((is_target && is_adding).then(|| member.clone()));
            }
        }
    }
    (
        200,
        json!({"message": "Resources successfully changed.", "reassigned_resources": moved}),
    )
}
