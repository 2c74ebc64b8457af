//! Budgets and allowances as bars, those at most risk first.

use jiff::Timestamp;
use maud::{Markup, html};

use super::bar;
use crate::billing::allowance::Allowance;
use crate::billing::budget::Scope;
use crate::billing::period::utc_date;
use crate::billing::standing::Standing;
use crate::poll::Statement;
use crate::text::{dollars, percent, thousands};

pub fn budgets(statement: &Statement, now: Timestamp) -> Markup {
    let mut ranked: Vec<_> = statement.budgets.iter().collect();
    ranked.sort_by(|a, b| Standing::by_risk(a, b));
    let (users, shared): (Vec<_>, Vec<_>) = ranked.into_iter().partition(|s| s.budget.scope == Scope::User);
    html! {
        @if statement.state.budgets().is_some() || !shared.is_empty() {
            .card {
                h3 { "Budgets" small { "solid: spent · pale: forecast for the month" } }
                @if shared.is_empty() { p.quiet { "This account has no shared budget." } }
                @for standing in shared { (budget(standing, now)) }
                @if !users.is_empty() {
                    details {
                        summary { "Budgets of single users, the fullest " (users.len()) }
                        @for standing in users { (budget(standing, now)) }
                    }
                }
            }
        }
    }
}

fn budget(standing: &Standing, now: Timestamp) -> Markup {
    let (budget, limit) = (&standing.budget, standing.limit());
    let in_seats = budget.counts_licenses();
    let amount = |amount| if in_seats { thousands(amount) } else { dollars(amount) };
    let is_reached = standing.fullness() >= 1.0;
    let tone = match standing.fullness() {
        ..0.0 => "unknown",
        0.9.. => "bad",
        0.75.. => "warn",
        _ if standing.exhaustion.is_some() => "warn",
        _ => "good",
    };
    let cover = Some(budget.cover.label()).filter(|cover| !cover.is_empty()).unwrap_or("all products".to_owned());
    html! {
        div class={ "row " (tone) } {
            .name {
                b { (standing.entity) }
                @if budget.hard_stop { span.tag { @if is_reached { "blocked" } @else { "hard stop" } } }
                small { (budget.scope.label().replace('_', " ")) " · " (cover) }
            }
            .gauge {
                .figures {
                    @if let Some(used) = standing.used {
                        span { b { (amount(used)) } " of " (amount(limit)) @if in_seats { " seats" } }
                        @if let Some(ratio) = standing.ratio() { b { (percent(ratio)) } }
                    } @else if budget.scope.is_multi_user() {
                        span { b { (amount(limit)) } " for each user" }
                    } @else {
                        span { "Unknown, of " (amount(limit)) }
                    }
                }
                @if standing.used.is_some() {
                    (bar(standing.fullness(), standing.forecast.filter(|_| limit > 0.0).map(|forecast| forecast / limit)))
                } @else if let Some(users) = budget.users {
                    small { (users.exhausted) " exhausted, " (users.near) " near the limit, " (users.ok) " with room" }
                }
            }
            .outlook {
                @if let Some(time) = standing.exhaustion { (run_out(time, is_reached, now)) }
                @if let Some(forecast) = standing.forecast { small { "Forecast " (dollars(forecast)) } }
            }
        }
    }
}

pub fn allowances(statement: &Statement, now: Timestamp) -> Markup {
    html! {
        @if !statement.allowances.is_empty() {
            .card {
                h3 { "Included in the plan" }
                @for (allowance, standing) in &statement.allowances {
                    @let (name, unit) = describe(*allowance);
                    @let stops = standing.hard_stop == Some(true);
                    div class={ "line " (match standing.exhaustion { None => "good", Some(_) if stops => "bad", Some(_) => "warn" }) } {
                        .figures {
                            span { (name) @if stops { span.tag { "$0 stop" } } }
                            span {
                                @if let Some(time) = standing.exhaustion { (run_out(time, standing.used_ratio >= Some(1.0), now)) " · " }
                                @if let Some(ratio) = standing.used_ratio { b { (percent(ratio)) } " of " }
                                @match standing.included {
                                    Some(included @ ..10.0) => { (included) " " (unit) }
                                    Some(included) => { (thousands(included)) " " (unit) }
                                    None => "amount unknown",
                                }
                            }
                        }
                        @if let Some(ratio) = standing.used_ratio { (bar(ratio, None)) }
                    }
                }
            }
        }
    }
}

fn run_out(time: Timestamp, is_reached: bool, now: Timestamp) -> Markup {
    let is_today = utc_date(time) == utc_date(now);
    html! {
        em { @if is_reached { "Ran out " } @else { "Runs out " } @if is_today { "today" } @else { (time.strftime("%-d %b")) } }
    }
}

fn describe(allowance: Allowance) -> (&'static str, &'static str) {
    match allowance {
        Allowance::ActionsMinutes => ("Actions", "minutes"),
        Allowance::PackagesBandwidth => ("Packages transfer", "GB"),
        Allowance::SharedStorage => ("Shared storage", "GB"),
        Allowance::LfsStorage => ("LFS storage", "GB"),
        Allowance::LfsBandwidth => ("LFS bandwidth", "GB"),
        Allowance::AiCredits => ("AI", "credits"),
    }
}
