//! The card that says how to raise a budget, with a command that can be pasted.

use maud::{Markup, html};

use super::links;
use crate::billing::AccountKind;
use crate::budget::BudgetStatus;
use crate::config::{Account, Origins};
use crate::text::printable;

pub fn card(account: &Account, status: &BudgetStatus, origins: &Origins) -> Markup {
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
                pre { (command(account, status, origins)) }
                @if origins.has_accounts_variable && !origins.is_demo {
                    p.quiet {
                        "Set " code { "GBE_ACCOUNTS" } " as it is set for the exporter, or the preview will not know the allowances."
                    }
                } @else if origins.file.is_some() {
                    p.quiet { "The preview needs the exporter's configuration file. Add " code { "--token-file" } " to use another token than its own." }
                }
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

/// It has all that the exporter judges the budget by, so that its preview agrees with the page.
fn command(account: &Account, status: &BudgetStatus, origins: &Origins) -> String {
    let mut words = vec!["github-billing-exporter budgets update".to_owned()];
    if origins.is_demo {
        words.push("--demo".to_owned());
    } else if account.github.api_url.host_str() != Some("api.github.com") {
        words.push(format!(
            "--api-url {}",
            quoted(account.github.api_url.as_str())
        ));
    }
    if let Some(file) = &origins.file {
        words.push(format!("--config {}", quoted(&file.to_string_lossy())));
    }
    let flag = if account.id.kind == AccountKind::Enterprise {
        "--enterprise"
    } else {
        "--org"
    };
    words.push(format!("{flag} {}", account.id.name));
    if let Some(plan) = account.entitlement.plan {
        words.push(format!("--plan {}", plan.label()));
    }
    words.push(format!("--amount {}", raised_amount(status)));
    if status.budget.id.starts_with('-') {
        words.push("--".to_owned());
    }
    words.push(quoted(&status.budget.id));
    words.join(" ")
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
