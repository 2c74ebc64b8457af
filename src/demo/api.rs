//! The simulated API's routes, headers and conditional requests.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;
use std::time::Duration;

use axum::Router;
use axum::body::Bytes;
use axum::extract::{Query, State};
use axum::http::{HeaderMap, Method, StatusCode, Uri, header};
use axum::response::{IntoResponse, Response};
use jiff::Timestamp;
use jiff::tz::Offset;
use parking_lot::Mutex;
use serde_json::{Value, json};

use super::call::{Call, Reply, not_found, refuse};
use super::world::{self, ENTERPRISE, ORGANIZATIONS, OWNERS, PUBLIC, STARTUP};
use super::{ai_users, budgets, centers, exports, runs, seats, usage};
use crate::clock::{Clock, after};

/// What commands have changed. It lasts as long as the process.
#[derive(Default)]
pub struct Changes {
    pub budgets: budgets::Changes,
    pub centers: Option<Vec<Value>>,
    pub exports: Vec<(String, Timestamp)>,
}

pub fn router(clock: Clock) -> Router {
    Router::new()
        .fallback(answer)
        .with_state((clock, Arc::default()))
}

async fn answer(
    State((clock, changes)): State<(Clock, Arc<Mutex<Changes>>)>,
    Query(query): Query<HashMap<String, String>>,
    method: Method,
    uri: Uri,
    headers: HeaderMap,
    body: Bytes,
) -> Response {
    let (now, path): (_, Vec<_>) = (clock.now(), uri.path().split('/').skip(1).collect());
    let today = Offset::UTC.to_datetime(now).date();
    if let ["downloads", id, part] = path[..] {
        return exports::file(id, part, today)
            .ok_or(StatusCode::NOT_FOUND)
            .into_response();
    }
    if path == ["copilot-report"] {
        return ai_users::file().into_response();
    }
    let host = headers
        .get(header::HOST)
        .and_then(|host| host.to_str().ok())
        .unwrap_or_default();
    let (body, account) = (
        serde_json::from_slice(&body).unwrap_or_default(),
        path.get(1).copied().unwrap_or_default(),
    );
    let (status, body) = route(
        &Call {
            method,
            account,
            query,
            body,
            host,
            now,
            today,
        },
        &path,
        &mut changes.lock(),
    );

    let (body, mut hasher) = (body.to_string(), DefaultHasher::new());
    body.hash(&mut hasher);
    let etag = format!("W/\"{:x}\"", hasher.finish());
    let is_unchanged = status == 200
        && headers
            .get(header::IF_NONE_MATCH)
            .is_some_and(|known| *known == etag);
    let status = StatusCode::from_u16(if is_unchanged { 304 } else { status }).unwrap_or_default();
    let headers = [
        ("content-type", "application/json; charset=utf-8".to_owned()),
        ("date", now.strftime("%a, %d %b %Y %T GMT").to_string()),
        ("etag", etag),
        ("x-ratelimit-limit", "15000".to_owned()),
        (
            "x-ratelimit-remaining",
            (14_900 - now.as_second() % 3_600 / 12).to_string(),
        ),
        (
            "github-authentication-token-expiration",
            after(now, Duration::from_hours(24 * 75))
                .strftime("%F 00:00:00 UTC")
                .to_string(),
        ),
    ];
    (
        status,
        headers,
        if is_unchanged { String::new() } else { body },
    )
        .into_response()
}

fn route(call: &Call<'_>, path: &[&str], changes: &mut Changes) -> Reply {
    let account = call.account;
    let (is_enterprise, rest) = match path {
        ["enterprises", ENTERPRISE, rest @ ..] => (true, rest),
        ["repos", _, repository, "actions", "runs", rest @ ..]
            if world::has_repository(account, repository) =>
        {
            return runs::answer(call, repository, rest);
        }
        ["orgs" | "organizations", _, rest @ ..]
            if account == STARTUP || ORGANIZATIONS.contains(&account) =>
        {
            (false, rest)
        }
        _ => return not_found(),
    };
    match (
        rest.strip_prefix(&["settings", "billing"]).unwrap_or(rest),
        is_enterprise,
    ) {
        (["usage"], _) => usage::rows(call),
        (["usage", "summary"], _) => usage::summary(call, None),
        (["ai_credit", "usage"], _) => usage::summary(call, Some("ai-credits")),
        (["premium_request", "usage"], _) => usage::summary(call, Some("requests")),
        (["actions" | "packages" | "shared-storage"], _) => {
            refuse(410, "This endpoint has been moved.")
        }
        (["budgets", rest @ ..], _) => budgets::answer(call, rest, &mut changes.budgets),
        (["cost-centers", rest @ ..], true) => {
            centers::answer(call, rest, changes.centers.get_or_insert_with(centers::all))
        }
        (["reports", rest @ ..], true) => exports::answer(call, rest, &mut changes.exports),
        (["advanced-security"], _) => seats::committers(call),
        (["copilot", "metrics", "reports", "users-1-day"], _) => ai_users::links(call),
        (["copilot", "billing", ..], _) => seats::copilot(call),
        (["consumed-licenses"], true) => (
            200,
            json!({"total_seats_consumed": 212, "total_seats_purchased": 250, "users": []}),
        ),
        ([], false) => (
            200,
            json!({"login": account, "plan": {"name": if account == STARTUP { "team" } else { "enterprise" }}}),
        ),
        (["properties", "values"], false) => {
            let own = OWNERS
                .iter()
                .filter(|(organization, ..)| *organization == account);
            let entry = |(_, name, team): &(&str, &str, &str)| json!({"repository_name": name, "properties": [{"property_name": "team", "value": team}]});
            (200, own.map(entry).collect())
        }
        (["repos"], false) => (
            200,
            PUBLIC
                .iter()
                .filter(|(owner, _)| *owner == account)
                .map(|(_, name)| json!({"name": name, "private": false}))
                .collect(),
        ),
        _ => not_found(),
    }
}
