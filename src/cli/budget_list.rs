//! `budgets list`: every budget with its spend, its state and its outlook.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::sync::Arc;

use anyhow::Result;
use jiff::Timestamp;

use super::setup::Setup;
use super::{once, output};
use crate::budget::{Budget, BudgetStatus};
use crate::clock::{self, Clock};
use crate::config::{Account, Collector};
use crate::github::Connector;
use crate::poll::{Mode, Store, poll_once};
use crate::statement::{Statements, words};
use crate::table::{Cell, Format, Table};
use crate::text::printable;

const COLUMNS: &str = "account id scope entity product_sku unit limit spent used_ratio forecast \
                       runs_out hard_stop source state forecast_low forecast_high \
                       overrun_probability why_unknown fix";
const COLUMNS_FOR_PEOPLE: &str =
    "account id scope entity product_sku limit spent used_ratio hard_stop state forecast outlook";

pub async fn run(setup: &Setup, format: Format) -> Result<()> {
    let accounts: Vec<_> = setup.config.accounts.iter().map(for_budgets_only).collect();
    let store = Store::default();
    let mut connector = Connector::new(Clock::System);
    let spinner = output::progress(None).with_message("Reading budgets and usage");
    poll_once(&store, &mut connector, &accounts, Mode::Live).await?;
    drop(spinner);

    let now = clock::now();
    let statements = Statements::of(&store.snapshot(now));
    let mut rows = Vec::new();
    for entry in statements.iter() {
        let mut budgets: Vec<_> = entry.statement.budgets.all().collect();
        budgets.sort_by(|a, b| a.by_risk(b));
        for status in budgets {
            rows.push((&entry.statement.account.id.name, status));
        }
    }
    if format == Format::Table {
        let mut table = Table::new(COLUMNS_FOR_PEOPLE.split(' '));
        for (account, status) in &rows {
            table.add(for_people(account, status, now));
        }
        if accounts.len() == 1 {
            table = table.without(&["account"]);
        }
        table.print(format)?;
        output::print(explanations(rows.iter().map(|(_, status)| *status))?)?;
    } else {
        let mut table = Table::new(COLUMNS.split_whitespace());
        for (account, status) in &rows {
            table.add(for_programs(account, status));
        }
        table.print(format)?;
    }
    for entry in statements.iter() {
        output::caveats(&entry.state.config.id, &entry.caveats(now), format)?;
    }
    once::ensure_whole(&store)
}

/// With only the collectors that budgets need, and with every user's budget under their name.
fn for_budgets_only(account: &Arc<Account>) -> Arc<Account> {
    let mut account = Account::clone(account);
    let needs_teams = account.budgets.iter().any(Budget::names_teams);
    account.collectors.retain(|collector, _| {
        *collector == Collector::Usage || (*collector == Collector::Teams && needs_teams)
    });
    account
        .collectors
        .insert(Collector::Budgets, Default::default());
    account.limits.users = usize::MAX;
    account.name_users = true;
    Arc::new(account)
}

pub fn unit(budget: &Budget) -> Cell {
    if budget.counts_licenses() {
        Cell::text("licenses")
    } else {
        Cell::text("usd")
    }
}

/// A figure in the budget's unit.
pub fn amount(budget: &Budget, figure: Option<f64>) -> Cell {
    if budget.counts_licenses() {
        Cell::Number(figure)
    } else {
        Cell::Dollars(figure)
    }
}

fn names(account: &str, status: &BudgetStatus) -> Vec<Cell> {
    let budget = &status.budget;
    vec![
        Cell::text(account),
        Cell::text(&budget.id),
        Cell::text(budget.scope.label()),
        Cell::text(&status.entity),
        Cell::text(budget.selector.label()),
    ]
}

fn for_people(account: &str, status: &BudgetStatus, now: Timestamp) -> Vec<Cell> {
    let BudgetStatus {
        budget, verdict, ..
    } = status;
    let mut cells = names(account, status);
    cells.extend([
        amount(budget, Some(budget.limit())),
        amount(budget, verdict.used),
        Cell::Ratio(status.shown_ratio()),
        Cell::Flag(budget.stops_use()),
        Cell::text(words::state(status.state())),
        Cell::Text(verdict.forecast.map(words::range)),
        Cell::text(words::budget_outlook(status, now)),
    ]);
    cells
}

fn for_programs(account: &str, status: &BudgetStatus) -> Vec<Cell> {
    let BudgetStatus {
        budget, verdict, ..
    } = status;
    let unknown = status.state().why_unknown();
    let mut cells = names(account, status);
    cells.extend([
        unit(budget),
        amount(budget, Some(budget.limit())),
        amount(budget, verdict.used),
        Cell::Ratio(verdict.used_ratio),
        amount(budget, verdict.forecast.map(|forecast| forecast.likely)),
        Cell::Time(verdict.limit_status.exhaustion()),
        Cell::Flag(budget.stops_use()),
        Cell::text(verdict.source_label()),
        Cell::text(status.state().label()),
        amount(budget, verdict.forecast.map(|forecast| forecast.low)),
        amount(budget, verdict.forecast.map(|forecast| forecast.high)),
        Cell::Ratio(verdict.limit_status.probability()),
        Cell::Text(unknown.map(|reason| reason.why().to_owned())),
        Cell::Text(unknown.map(|reason| reason.fix().to_owned())),
    ]);
    cells
}

/// Why each unknown state is unknown, once for each reason.
fn explanations<'a>(budgets: impl Iterator<Item = &'a BudgetStatus>) -> Result<String> {
    let mut ids: BTreeMap<_, Vec<&str>> = BTreeMap::new();
    for status in budgets {
        if let Some(reason) = status.state().why_unknown() {
            ids.entry(reason).or_default().push(&status.budget.id);
        }
    }
    let mut text = String::new();
    for (reason, ids) in ids {
        writeln!(text, "\nUnknown: {}", printable(&ids.join(", ")))?;
        writeln!(text, "  {}\n  {}", reason.why(), reason.fix())?;
    }
    Ok(text)
}
