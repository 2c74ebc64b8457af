//! The card that says how to raise a budget, with a command that can be pasted.

use maud::{Markup, html};

use super::links;
use crate::billing::AccountKind;
use crate::budget::BudgetStatus;
use crate::config::Account;
use crate::text::printable;

pub fn card(account: &Account, status: &BudgetStatus) -> Markup {
    html! {
        .card {
            h3 { "Raise it" }
            @if status.budget.is_soft() {
                p {
                    "This is a soft budget, which GitHub does not know. Change its "
                    code { "amount" }
                    " in the configuration, and reload the exporter."
                }
            } @else {
                p {
                    "Open "
                    a href=(links::budgets_on_github(account)) { "the budgets on GitHub" }
                    ", or run this with a token that may change them:"
                }
                pre { (command(account, status)) }
            }
        }
    }
}

/// An amount that would probably last the month, rounded up to two digits.
fn raised_amount(status: &BudgetStatus) -> f64 {
    let by_forecast = status
        .verdict
        .forecast
        .map_or(0.0, |forecast| forecast.high);
    let so_far = status
        .budget
        .limit()
        .max(status.verdict.used.unwrap_or(0.0));
    let needed = by_forecast.max(1.25 * so_far).max(10.0);
    let step = 10f64.powf(needed.log10().floor() - 1.0);
    (needed / step).ceil() * step
}

fn command(account: &Account, status: &BudgetStatus) -> String {
    let flag = if account.id.kind == AccountKind::Enterprise {
        "--enterprise"
    } else {
        "--org"
    };
    let api = &account.github.api_url;
    let host = if api.host_str() == Some("api.github.com") {
        String::new()
    } else {
        format!(" --api-url {}", quoted(api.as_str()))
    };
    let name = &account.id.name;
    let id = &status.budget.id;
    let id = if id.starts_with('-') {
        format!("-- {}", quoted(id))
    } else {
        quoted(id)
    };
    format!(
        "github-billing-exporter budgets update {flag} {name}{host} --amount {} {id}",
        raised_amount(status)
    )
}

/// One word to a shell, whatever it holds.
fn quoted(text: &str) -> String {
    let is_plain = text
        .bytes()
        .all(|byte| byte.is_ascii_alphanumeric() || b"-_.:/".contains(&byte));
    if is_plain {
        text.to_owned()
    } else {
        format!("'{}'", printable(text).replace('\'', "'\\''"))
    }
}
