//! Advanced Security committers and Copilot seats.

use serde_json::{Value, json};

use super::call::{Call, Reply, not_found, refuse};
use super::world::{COPILOT_SEATS, ENTERPRISE, ORGANIZATIONS, STARTUP};

const COMMITTERS: [(&str, u32); 5] = [
    ("demo-platform/api", 48),
    ("demo-web/storefront", 27),
    ("demo-mobile/ios-app", 19),
    ("demo-mobile/android-app", 16),
    ("demo-data/pipelines", 22),
];

/// The enterprise has the two standalone products, which must be asked for by name.
pub fn committers(call: &Call<'_>) -> Reply {
    if call.account == STARTUP {
        return refuse(
            403,
            "Advanced Security is not enabled for this organization.",
        );
    }
    let extra = match call
        .query
        .get("advanced_security_product")
        .map(String::as_str)
    {
        Some("code_security") => 0,
        Some("secret_protection") => 3,
        _ => return refuse(422, "advanced_security_product is required for this plan."),
    };
    let own = || {
        COMMITTERS
            .iter()
            .filter(|(name, _)| call.account == ENTERPRISE || name.starts_with(call.account))
    };
    let repositories: Vec<Value> = own()
        .map(|(name, count)| json!({"name": name, "advanced_security_committers": count + extra}))
        .collect();
    let (status, mut body) = call.page("repositories", &repositories, 100);
    // Some people commit to several repositories.
    let (most, all) = own()
        .map(|(_, count)| count + extra)
        .fold((0, 0), |(most, all), count| (count.max(most), all + count));
    body["total_advanced_security_committers"] = json!(most + (all - most) * 2 / 3);
    if call.account == ENTERPRISE {
        (
            body["purchased_advanced_security_committers"],
            body["maximum_advanced_security_committers"],
        ) = (json!(150), json!(188));
    }
    (status, body)
}

pub fn copilot(call: &Call<'_>) -> Reply {
    match ORGANIZATIONS
        .iter()
        .zip(COPILOT_SEATS)
        .find(|(name, _)| **name == call.account)
    {
        Some((_, seats)) => (
            200,
            json!({"seat_breakdown": {"total": seats, "inactive_this_cycle": (seats / 8.0).floor()}}),
        ),
        None if call.account == ENTERPRISE => (
            200,
            json!({"total_seats": COPILOT_SEATS.iter().sum::<f64>(), "seats": []}),
        ),
        None => not_found(),
    }
}
