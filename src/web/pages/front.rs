//! The front page: what needs attention in any account, and then the accounts.

use std::collections::HashSet;

use maud::{Markup, html};

use super::account::budget_card;
use super::frame::{Page, Visit};
use super::{collectors, explore, links, rows, spend, spikes};
use crate::billing::AccountKind;
use crate::budget::State;
use crate::statement::{Entry, Statement, words};
use crate::text::dollars;

/// The most rows of each kind that need attention.
const SHOWN: usize = 25;
/// Up to this many accounts are each shown with their budgets, and more are shown as a table.
const FEW_ACCOUNTS: usize = 10;
/// A smaller rise is on its account's page only. These are the defaults of the alert rules.
const SPIKE_FACTOR: f64 = 2.0;
const SPIKE_DOLLARS: f64 = 50.0;

pub fn front(visit: &Visit<'_>) -> Option<Page> {
    let lists = [
        limits(visit),
        large_spikes(visit),
        rising_bills(visit),
        problems(visit),
    ];
    let content = html! {
        section #attention {
            h2 { "Needs attention" }
            .card {
                @if lists.iter().all(|list| list.count == 0) && visit.snapshot.has_polled() {
                    p.quiet { "Nothing is reached, at risk, spiking or rising, and everything is watched." }
                }
                @for list in &lists {
                    @for row in &list.rows { (row) }
                    @if list.count > list.rows.len() {
                        p.more { (list.count - list.rows.len()) " more " (list.what) " are on the pages of their accounts." }
                    }
                }
            }
        }
        @if visit.statements.iter().len() <= FEW_ACCOUNTS {
            @for entry in visit.statements.iter() { (account(&entry.statement, visit)) }
        } @else {
            (table(visit))
        }
    };
    visit.page("", content)
}

struct List {
    what: &'static str,
    count: usize,
    rows: Vec<Markup>,
}

fn statements<'a>(visit: &Visit<'a>) -> impl Iterator<Item = &'a Statement> {
    visit.statements.iter().map(|entry| &*entry.statement)
}

/// Budgets, then the allowances that a $0 stop does not already stand for. An allowance that only starts to cost
/// money needs attention until it is gone, and not after.
fn limits(visit: &Visit<'_>) -> List {
    let mut seen = HashSet::new();
    let shared = statements(visit).flat_map(|statement| {
        statement
            .budgets
            .shared
            .iter()
            .map(move |status| (statement, status))
    });
    let mut budgets: Vec<_> = shared
        .filter(|(_, status)| status.state() >= State::AtRisk)
        // An organization lists some of the budgets that its enterprise does.
        .filter(|(statement, status)| {
            status.budget.is_soft()
                || seen.insert((
                    statement
                        .within
                        .as_ref()
                        .unwrap_or(&statement.account.id.name),
                    &status.budget.id,
                ))
        })
        .collect();
    budgets.sort_by(|a, b| a.1.by_risk(b.1));
    let allowances = statements(visit).flat_map(|statement| {
        statement
            .allowances
            .iter()
            .map(move |pair| (statement, pair))
    });
    let allowances: Vec<_> = allowances
        .filter(|(_, (_, status))| {
            status.standing.state() == State::AtRisk && status.hard_stop != Some(true)
        })
        .collect();
    let of_budgets = budgets
        .iter()
        .map(|(statement, status)| rows::budget(&statement.account.id, status, true, visit.now));
    let of_allowances = allowances.iter().map(|(statement, (allowance, status))| {
        rows::allowance(&statement.account.id, **allowance, status, visit.now)
    });
    List {
        what: "budgets and allowances",
        count: budgets.len() + allowances.len(),
        rows: of_budgets.chain(of_allowances).take(SHOWN).collect(),
    }
}

fn large_spikes(visit: &Visit<'_>) -> List {
    let mut large = Vec::new();
    for entry in counted_once(visit) {
        for status in &entry.statement.spikes.largest {
            let peak = status.spike.peak;
            if peak.gross > SPIKE_FACTOR * peak.usual && peak.rise() > SPIKE_DOLLARS {
                large.push((entry, status));
            }
        }
    }
    large.sort_by(|a, b| b.1.spike.peak.rise().total_cmp(&a.1.spike.peak.rise()));
    let shown = large.iter().take(SHOWN);
    List {
        what: "spikes",
        count: large.len(),
        rows: shown
            .map(|(entry, status)| spikes::row(entry, status))
            .collect(),
    }
}

fn rising_bills(visit: &Visit<'_>) -> List {
    let mut rising = Vec::new();
    for Entry { statement, .. } in counted_once(visit) {
        for (product, trend) in &statement.trends {
            if let Some(forecast) = statement.forecasts.products.get(product)
                && trend.is_rising(forecast.gross)
            {
                let excess = forecast.gross - trend.last_month.to_f64();
                rising.push((
                    excess,
                    spend::rising(statement, product, trend, forecast.gross),
                ));
            }
        }
    }
    rising.sort_by(|a, b| b.0.total_cmp(&a.0));
    List {
        what: "rising bills",
        count: rising.len(),
        rows: rising.into_iter().map(|(_, row)| row).take(SHOWN).collect(),
    }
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
    let polled = || {
        visit
            .statements
            .iter()
            .filter(|entry| entry.state.has_polled())
    };
    let failures = visit
        .statements
        .iter()
        .flat_map(|entry| collectors::failures(&entry.state));
    let notices = polled().flat_map(|Entry { statement, .. }| {
        statement
            .notices
            .iter()
            .map(|notice| rows::notice(&statement.account.id, notice))
    });
    let contradictions = polled().flat_map(|entry| rows::contradictions(&entry.statement));
    let mut rows: Vec<_> = failures.chain(notices).chain(contradictions).collect();
    let count = rows.len();
    rows.truncate(SHOWN);
    List {
        what: "problems",
        count,
        rows,
    }
}

fn account(statement: &Statement, visit: &Visit<'_>) -> Markup {
    let id = &statement.account.id;
    html! {
        section {
            h2 { a href=(links::account(id)) { (id.name) } " " (spend::kind(statement)) }
            (spend::headlines(statement))
            (explore::entrances(statement))
            (budget_card(statement, visit.now, SHOWN))
        }
    }
}

fn table(visit: &Visit<'_>) -> Markup {
    let net = |statement: &Statement| {
        statement
            .usage
            .as_ref()
            .map(|usage| usage.ledger.current.cost().net)
    };
    let mut ranked: Vec<_> = statements(visit).collect();
    ranked.sort_by_key(|statement| std::cmp::Reverse(net(statement)));
    html! {
        section {
            h2 { "Accounts" }
            .card {
                table {
                    tr { th { "Account" } th { "Billed" } th { "Month end" } th { "Budgets at risk" } }
                    @for statement in ranked {
                        @let budgets = &statement.budgets.shared;
                        tr {
                            td { a href=(links::account(&statement.account.id)) { (statement.account.id.name) } " " (spend::kind(statement)) }
                            td { (net(statement).map_or("Unknown".to_owned(), |net| dollars(net.to_f64()))) }
                            td { (statement.forecasts.net.map_or("Unknown".to_owned(), |net| words::about(net.likely))) }
                            td {
                                @if budgets.is_empty() && !statement.budgets.is_listed { "Unknown" } @else {
                                    (budgets.iter().filter(|status| status.state() >= State::AtRisk).count()) " of " (budgets.len())
                                }
                            }
                        }
                    }
                }
            }
        }
    }
}
