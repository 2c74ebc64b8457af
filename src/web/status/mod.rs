//! The status page: made on the server, escaped by its templates, and needing nothing from elsewhere.

mod budgets;
mod collectors;
mod spend;

use jiff::Timestamp;
use maud::{DOCTYPE, Markup, PreEscaped, html};

use crate::billing::period::utc_date;
use crate::poll::{Snapshot, Statement};

pub fn page(snapshot: &Snapshot, statements: &[Statement]) -> Markup {
    let is_polling = snapshot.accounts.iter().any(|state| !state.has_polled());
    let failures = snapshot.accounts.iter().flat_map(|state| state.failures()).count();
    let today = utc_date(snapshot.at);
    html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta http-equiv="refresh" content=(if is_polling { 5 } else { 300 });
                link rel="icon" href="data:,";
                title { "GitHub billing" }
                style { (PreEscaped(include_str!("style.css"))) }
            }
            body {
                header {
                    h1 { "GitHub billing" }
                    p { (today.strftime("%B %Y")) ", day " (today.day()) " of " (snapshot.period.days()) " (UTC)" }
                    a href="metrics" { "Metrics" }
                }
                main {
                    @if is_polling {
                        p.notice role="status" { "The first poll is still running. Figures appear as they arrive." }
                    }
                    @if failures > 0 {
                        p.notice.bad role="alert" {
                            (failures) @if failures == 1 { " collector is" } @else { " collectors are" }
                            " failing, so figures may be old or missing. Causes and fixes are under each account."
                        }
                    }
                    @if snapshot.last_reload_failed {
                        p.notice.bad role="alert" { "The last reload failed, and the earlier configuration still runs. The log says why." }
                    }
                    @for statement in statements { (account(statement, snapshot.at)) }
                }
                footer { "github-billing-exporter " (env!("CARGO_PKG_VERSION")) " · US dollars, month to date. This is not the invoice." }
            }
        }
    }
}

fn account(statement: &Statement, now: Timestamp) -> Markup {
    let id = &statement.state.config.id;
    html! {
        section {
            h2 {
                (id.name) " "
                small { (id.kind.label()) @if let Some(payer) = &statement.within { ", already counted in " (payer) } }
            }
            (spend::headlines(statement))
            (budgets::budgets(statement, now))
            .columns {
                (spend::by_day(statement))
                (budgets::allowances(statement, now))
                (spend::top_spenders(statement))
            }
            (collectors::collectors(&statement.state, now))
        }
    }
}

/// A bar that is `used` full, with a paler part up to `expected`.
fn bar(used: f64, expected: Option<f64>) -> Markup {
    let width = |share: f64| format!("width:{:.1}%", share.clamp(0.0, 1.0) * 100.0);
    html! {
        .bar aria-hidden="true" {
            @if let Some(expected) = expected { i.expected style=(width(expected)) {} }
            i style=(width(used)) {}
        }
    }
}
