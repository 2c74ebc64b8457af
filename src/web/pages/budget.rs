//! The page of one budget: its burn curve, who spends it, where its figure comes from, and how to raise it.

use std::collections::HashMap;

use maud::{Markup, html};

use super::frame::{Page, Visit};
use super::spend::headline;
use super::{burn, links, rows};
use crate::billing::{AccountId, AccountKind, Allowance, Amount, Days};
use crate::budget::{BudgetStatus, Source, Spender, Usage, spenders};
use crate::config::Account;
use crate::poll::AiUsers;
use crate::statement::{Statement, words};
use crate::text::{dollars, percent, printable, thousands};

const SHOWN: usize = 10;

pub fn budget(visit: &Visit<'_>) -> Option<Page> {
    let entry = visit.entry()?;
    let statement = &entry.statement;
    let id = visit.address.id.as_deref()?;
    let named = statement
        .budgets
        .all()
        .filter(|status| status.budget.id == id);
    let status = named
        .min_by_key(|status| status.budget.is_soft() != visit.address.soft.unwrap_or(false))?;
    let (account, usage) = (
        &statement.account,
        statement
            .usage
            .as_ref()
            .filter(|_| status.budget.is_shared_dollars()),
    );
    let outlook = words::budget_outlook(status, visit.now);
    let content = html! {
        section {
            h2 class=(rows::tone(status.state())) {
                (status.entity) (rows::tags(status)) " "
                small { (rows::scope(status)) " in " a href=(links::account(&account.id)) { (account.id.name) } }
            }
            @if let Some(reason) = status.state().unknown() {
                p.notice.unknown { (reason.why()) br; b { "Fix: " } (reason.fix()) }
            } @else if !outlook.is_empty() {
                p class={ "notice " (rows::tone(status.state())) } { b { (outlook) "." } }
            }
            (headlines(status))
            @if let Some(chart) = usage.and_then(|usage| burn::chart(status, usage)) { (chart) }
            .columns {
                @if let Some(tables) = usage.and_then(|usage| who(status, usage)) { (tables) }
                (people(status))
                @if let Some(users) = entry.state.ai_users() && covers_credits(status, statement) { (credit_users(users, &account.id)) }
                (source(status))
                (raising(account, status))
            }
        }
    };
    visit.page(
        &format!("{}: {}", status.entity, status.budget.cover.title()),
        content,
    )
}

fn headlines(status: &BudgetStatus) -> Markup {
    let budget = &status.budget;
    let amount = |amount| {
        if budget.counts_licenses() {
            format!("{} seats", thousands(amount))
        } else {
            dollars(amount)
        }
    };
    let forecast = if budget.hard_stop {
        "Demand for the month"
    } else {
        "Forecast for the month"
    };
    html! {
        dl.headlines {
            @if !budget.scope.is_multi_user() { (headline("Used", status.verdict.used.map(amount), status.verdict.used_ratio.map(|ratio| format!("{} of the limit", percent(ratio))))) }
            (headline("Limit", Some(amount(status.budget.limit())), budget.scope.is_multi_user().then(|| "for each user".to_owned())))
            @if budget.is_shared_dollars() {
                (headline(forecast, status.verdict.forecast.map(|net| words::about(net.likely)), status.verdict.forecast.map(|net| format!("likely {}", words::range(net)))))
                (headline("At the limit", Some(if budget.hard_stop { "Use stops" } else { "Use goes on" }.to_owned()), None))
            }
        }
    }
}

/// Who has spent the most this month, and whose last week has grown the most over the one before.
fn who(status: &BudgetStatus, usage: &Usage) -> Option<Markup> {
    let (filter, week) = (status.filter.as_ref()?, status.week(usage));
    let during = |days, limit| spenders(usage, filter, &status.budget.cover, days, limit);
    let name = |spender: &Spender| html! { (rows::place(&spender.organization, &spender.repository)) small { (rows::sku_name(&spender.sku)) } };
    let key = |spender: &Spender| {
        [&spender.organization, &spender.repository, &spender.sku].map(String::clone)
    };
    let week_before = during(Days::ending_on(week.start - 1, week.count()), usize::MAX);
    let week_before: HashMap<_, _> = week_before
        .iter()
        .map(|spender| (key(spender), spender.gross))
        .collect();
    let rise = |spender: Spender| {
        (
            spender.gross - week_before.get(&key(&spender)).copied().unwrap_or_default(),
            spender,
        )
    };
    let mut grown: Vec<_> = during(week, usize::MAX)
        .into_iter()
        .map(rise)
        .filter(|(rise, _)| *rise >= Amount::CENT)
        .collect();
    grown.sort_by_key(|(rise, _)| -*rise);
    let largest = during(Days::THIS_MONTH, SHOWN);
    Some(html! {
        .card {
            h3 { "Who spends it" small { "this month, before discounts" } }
            @if largest.is_empty() { p.quiet { "Nothing has been used this month." } }
            table { @for spender in &largest { tr { td { (name(spender)) } td { (dollars(spender.gross.to_f64())) } } } }
        }
        .card {
            h3 { "Who has grown" small { "the seven days to " (usage.calendar().date(week.last()).strftime("%-d %B")) ", over the seven before" } }
            @if grown.is_empty() { p.quiet { "Nobody has spent more than in the week before." } }
            table {
                @for (rise, spender) in grown.iter().take(SHOWN) {
                    tr { td { (name(spender)) } td { (dollars(spender.gross.to_f64())) } td { em.warn { "+" (dollars(rise.to_f64())) } } }
                }
            }
        }
    })
}

fn people(status: &BudgetStatus) -> Markup {
    let fullest = status
        .budget
        .users
        .as_ref()
        .map_or(&[][..], |users| &users.fullest);
    html! {
        @if !fullest.is_empty() {
            .card {
                h3 { "The fullest people" }
                table { @for user in fullest.iter().take(2 * SHOWN) { tr { td { (user.login) } td { (dollars(user.spent.to_f64())) } } } }
            }
        }
    }
}

fn covers_credits(status: &BudgetStatus, statement: &Statement) -> bool {
    let months = statement
        .usage
        .iter()
        .flat_map(|usage| usage.ledger.months());
    let mut skus = months.flat_map(|month| month.skus());
    skus.any(|sku| sku.allowance == Some(Allowance::AiCredits) && status.budget.cover.has(sku))
}

fn credit_users(users: &AiUsers, account: &AccountId) -> Markup {
    html! {
        @if let Some(newest) = users.days.first() && !users.largest.is_empty() {
            .card {
                h3 { "Who uses AI credits" small { "in all of " (account.name) ", on " (users.days.len()) " days up to " (newest.strftime("%-d %B")) } }
                table { @for (login, share) in &users.largest { tr { td { (login) } td { (percent(*share)) } } } }
                p.more { "These shares are from Copilot's usage reports, which are not the bill." }
            }
        }
    }
}

fn source(status: &BudgetStatus) -> Markup {
    let (budget, time) = (&status.budget, |time: jiff::Timestamp| {
        time.strftime("%-d %B at %H:%M UTC")
    });
    html! {
        .card {
            h3 { "Where the figure comes from" }
            p {
                @match status.verdict.source {
                    Some(Source::GitHub(figure)) => {
                        "It is GitHub's own figure for this budget, given on " (time(figure.given))
                        @if status.verdict.used != Some(figure.amount.to_f64()) { ", with the usage of the days since" } "."
                    }
                    Some(Source::Usage) if budget.counts_licenses() => "It is the count of seats on the newest full day of usage.",
                    Some(Source::Usage) => {
                        "It is the sum of the billed usage that the budget covers, which arrives hours to two days late."
                        @if !budget.is_soft() { " GitHub leaves out what was used before a budget was made, so its figure for a new budget is lower." }
                    }
                    _ if budget.users.is_some() => "The amount is for each user, so people are counted from GitHub's list and no total is held against it.",
                    _ => "There is no figure.",
                }
            }
            p.quiet { "Its id is " code { (budget.id) } @if !budget.cover.items.is_empty() { ", and it covers " code { (budget.cover.label()) } } "." }
        }
    }
}

fn raising(account: &Account, status: &BudgetStatus) -> Markup {
    html! {
        .card {
            h3 { "Raise it" }
            @if status.budget.is_soft() {
                p { "This is a soft budget, which GitHub does not know. Change its " code { "amount" } " in the configuration, and reload the exporter." }
            } @else {
                p { "Open " a href=(links::budgets_on_github(account)) { "the budgets on GitHub" } ", or run this with a token that may change them:" }
                pre { (command(account, status)) }
            }
        }
    }
}

/// To an amount that would probably last the month.
fn command(account: &Account, status: &BudgetStatus) -> String {
    let needed = status
        .verdict
        .forecast
        .map_or(0.0, |forecast| forecast.high)
        .max(
            1.25 * status
                .budget
                .limit()
                .max(status.verdict.used.unwrap_or(0.0)),
        )
        .max(10.0);
    let step = 10f64.powf(needed.log10().floor() - 1.0);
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
    let (name, id) = (&account.id.name, &status.budget.id);
    let id = if id.starts_with('-') {
        format!("-- {}", quoted(id))
    } else {
        quoted(id)
    };
    format!(
        "github-billing-exporter budgets update {flag} {name}{host} --amount {} {id}",
        (needed / step).ceil() * step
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
