//! The front page: what needs attention in any account, and then the accounts.

use std::collections::HashSet;

use maud::{Markup, html};

use super::account::budget_card;
use super::frame::{NotFound, Page, Visit};
use super::{explore, links, rows, spend, spikes};
use crate::billing::{AccountId, AccountKind, Allowance};
use crate::budget::{BudgetStatus, State};
use crate::statement::{AllowanceStatus, Entry, Statement, words};

/// The most rows of each kind that need attention.
const SHOWN: usize = 25;
/// Up to this many accounts are each shown with their budgets, and more are shown as a table.
const FEW_ACCOUNTS: usize = 10;

pub fn front(visit: &Visit<'_>) -> Result<Page, NotFound> {
    let lists = [
        limits(visit),
        large_spikes(visit),
        rising_bills(visit),
        problems(visit),
    ];
    let is_calm = lists.iter().all(|list| list.count == 0);
    let content = html! {
        section #attention {
            h2 { "Needs attention" }
            .card {
                @if !visit.caveats().is_empty() {
                    p.quiet { "This list may lack something, as figures are missing or old." }
                } @else if is_calm && visit.snapshot.has_polled() {
                    p.quiet {
                        "Nothing is reached, at risk, spiking or rising, and everything is watched."
                    }
                }
                @for list in &lists {
                    @for row in &list.rows { (row) }
                    @if list.count > list.rows.len() {
                        p.more {
                            (list.count - list.rows.len())
                            " more "
                            (list.what)
                            " are on the pages of their accounts."
                        }
                    }
                }
            }
        }
        @if visit.statements.iter().len() <= FEW_ACCOUNTS {
            @for entry in visit.statements.iter() { (account(&entry.statement, visit)) }
        } @else { (table(visit)) }
    };
    Ok(visit.page("", content))
}

struct List {
    what: &'static str,
    count: usize,
    rows: Vec<Markup>,
}

impl List {
    /// The first few are shown, and the rest only counted.
    fn of<T>(what: &'static str, items: Vec<T>, row: impl FnMut(T) -> Markup) -> Self {
        Self {
            what,
            count: items.len(),
            rows: items.into_iter().take(SHOWN).map(row).collect(),
        }
    }
}

/// What a row of the first list is about.
enum Limit<'a> {
    Budget(&'a BudgetStatus),
    Allowance(Allowance, &'a AllowanceStatus),
}

fn statements<'a>(visit: &Visit<'a>) -> impl Iterator<Item = &'a Statement> {
    visit.statements.iter().map(|entry| &*entry.statement)
}

/// Budgets, then allowances.
fn limits(visit: &Visit<'_>) -> List {
    let mut limits = Vec::new();
    for (account, status) in budgets_at_risk(visit) {
        limits.push((account, Limit::Budget(status)));
    }
    for statement in statements(visit) {
        for (&allowance, status) in &statement.allowances {
            if status.needs_attention() {
                limits.push((&statement.account.id, Limit::Allowance(allowance, status)));
            }
        }
    }
    List::of(
        "budgets and allowances",
        limits,
        |(account, limit)| match limit {
            Limit::Budget(status) => rows::budget(account, status, true, visit.now),
            Limit::Allowance(allowance, status) => {
                rows::allowance(account, allowance, status, visit.now)
            }
        },
    )
}

/// Or reached, the gravest first.
fn budgets_at_risk<'a>(visit: &Visit<'a>) -> Vec<(&'a AccountId, &'a BudgetStatus)> {
    let mut seen = HashSet::new();
    let mut budgets = Vec::new();
    for statement in statements(visit) {
        let account = &statement.account.id;
        let payer = statement.within.as_ref().unwrap_or(&account.name);
        for status in &statement.budgets.shared {
            if status.state() < State::AtRisk {
                continue;
            }
            // An organization lists some of the budgets that its enterprise does.
            if status.budget.is_soft() || seen.insert((payer, &status.budget.id)) {
                budgets.push((account, status));
            }
        }
    }
    budgets.sort_by(|(_, a), (_, b)| a.by_risk(b));
    budgets
}

fn large_spikes(visit: &Visit<'_>) -> List {
    let mut large = Vec::new();
    for entry in counted_once(visit) {
        for status in &entry.statement.spikes.largest {
            if status.needs_attention() {
                large.push((entry, status));
            }
        }
    }
    large.sort_by(|(_, a), (_, b)| b.spike.peak.rise().total_cmp(&a.spike.peak.rise()));
    List::of("spikes", large, |(entry, status)| {
        spikes::row(entry, status)
    })
}

fn rising_bills(visit: &Visit<'_>) -> List {
    let mut rising = Vec::new();
    for Entry { statement, .. } in counted_once(visit) {
        for (product, trend) in &statement.trends {
            if let Some(forecast) = statement.forecasts.products.get(product)
                && trend.is_rising(forecast.gross)
            {
                let excess = forecast.gross - trend.last_month.to_f64();
                let row = spend::rising(statement, product, trend, forecast.gross);
                rising.push((excess, row));
            }
        }
    }
    rising.sort_by(|(a, _), (b, _)| b.total_cmp(a));
    List::of("rising bills", rising, |(_, row)| row)
}

/// Without the organizations whose enterprise is polled too.
fn counted_once<'a>(visit: &Visit<'a>) -> impl Iterator<Item = &'a Entry> {
    let enterprises: HashSet<_> = statements(visit)
        .map(|statement| &statement.account.id)
        .filter(|id| id.kind == AccountKind::Enterprise)
        .map(|id| &id.name)
        .collect();
    visit.statements.iter().filter(move |entry| {
        let within = entry.statement.within.as_ref();
        within.is_none_or(|name| !enterprises.contains(name))
    })
}

fn problems(visit: &Visit<'_>) -> List {
    let mut notices = Vec::new();
    let mut contradictions = Vec::new();
    for Entry {
        state, statement, ..
    } in visit.statements.iter()
    {
        if !state.has_polled() {
            continue;
        }
        for notice in &statement.notices {
            notices.push(rows::notice(&statement.account.id, notice));
        }
        contradictions.extend(rows::contradictions(statement));
    }
    let rows = [notices, contradictions].concat();
    List::of("problems", rows, |row| row)
}

fn account(statement: &Statement, visit: &Visit<'_>) -> Markup {
    let id = &statement.account.id;
    html! {
        section {
            h2 {
                a href=(links::account(id)) { (id.name) }
                " "
                (spend::kind(statement))
            }
            (spend::headlines(statement))
            (explore::entrances(statement))
            (budget_card(statement, visit.now, SHOWN))
        }
    }
}

fn table(visit: &Visit<'_>) -> Markup {
    let mut ranked: Vec<_> = statements(visit).collect();
    ranked.sort_by_key(|statement| std::cmp::Reverse(statement.net()));
    html! {
        section {
            h2 { "Accounts" }
            .card {
                table {
                    tr {
                        th { "Account" }
                        th { "Billed" }
                        th { "Month end" }
                        th { "Budgets at risk" }
                    }
                    @for statement in ranked {
                        (table_row(statement))
                    }
                }
            }
        }
    }
}

fn table_row(statement: &Statement) -> Markup {
    let id = &statement.account.id;
    let budgets = &statement.budgets.shared;
    let at_risk = budgets
        .iter()
        .filter(|status| status.state() >= State::AtRisk);
    let unknown = budgets
        .iter()
        .filter(|status| !status.state().is_known())
        .count();
    html! {
        tr {
            td { a href=(links::account(id)) { (id.name) } " " (spend::kind(statement)) }
            td { (spend::dollars_if_known(statement.net())) }
            td {
                @match statement.forecasts.net {
                    Some(net) => (words::about(net.likely)),
                    None => "Unknown",
                }
            }
            td {
                @if budgets.is_empty() && !statement.budgets.is_listed {
                    "Unknown"
                } @else {
                    (at_risk.count()) " of " (budgets.len())
                    @if unknown > 0 { small { (unknown) " unknown" } }
                }
            }
        }
    }
}
