//! `budgets list`: every budget with its spend, its state and its outlook.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::sync::Arc;

use anyhow::Result;
use jiff::Timestamp;

use super::setup::Setup;
use super::{once, output};
use crate::budget::{Budget, BudgetStatus};
use crate::clock::Clock;
use crate::config::{Account, Collector};
use crate::github::Connector;
use crate::poll::{Mode, Store, poll_once};
use crate::statement::{Statements, words};
use crate::table::{Cell, Format, Table};
use crate::text::printable;

const COLUMNS: &str = "account id scope entity product_sku unit limit spent used_ratio forecast runs_out hard_stop source \
    state forecast_low forecast_high overrun_probability why_unknown fix";
const COLUMNS_FOR_PEOPLE: &str =
    "account id scope entity product_sku limit spent used_ratio hard_stop state forecast outlook";

pub async fn run(setup: &Setup, format: Format) -> Result<()> {
    let for_budgets = |account: &Arc<Account>| {
        let mut account = Account::clone(account);
        let needs_teams = account.budgets.iter().any(Budget::names_teams);
        account.collectors.retain(|collector, _| {
            *collector == Collector::Usage || (*collector == Collector::Teams && needs_teams)
        });
        account
            .collectors
            .insert(Collector::Budgets, Default::default());
        account.limits.users = usize::MAX;
        Arc::new(account)
    };
    let (accounts, store): (Vec<_>, _) = (
        setup.config.accounts.iter().map(for_budgets).collect(),
        Store::default(),
    );
    let spinner = output::progress(None).with_message("Reading budgets and usage");
    poll_once(
        &store,
        &mut Connector::new(Clock::System),
        &accounts,
        Mode::Live,
    )
    .await?;
    drop(spinner);

    let now = Timestamp::now();
    let statements = Statements::of(&store.snapshot(now));
    let mut rows = Vec::new();
    for statement in statements.iter().map(|entry| &entry.statement) {
        let mut budgets: Vec<_> = statement.budgets.all().collect();
        budgets.sort_by(|a, b| a.by_risk(b));
        rows.extend(
            budgets
                .into_iter()
                .map(|status| (&*statement.account.id.name, status)),
        );
    }
    if format == Format::Table {
        let mut table = Table::new(COLUMNS_FOR_PEOPLE.split(' '));
        rows.iter()
            .for_each(|(account, status)| table.add(for_people(account, status, now)));
        table
            .without(if accounts.len() == 1 {
                &["account"]
            } else {
                &[]
            })
            .print(format)?;
        output::print(explanations(rows.iter().map(|(_, status)| *status))?)?;
    } else {
        let mut table = Table::new(COLUMNS.split_whitespace());
        rows.iter()
            .for_each(|(account, status)| table.add(for_programs(account, status)));
        table.print(format)?;
    }
    once::ensure_whole(&store)
}

pub fn unit(budget: &Budget) -> (&'static str, fn(Option<f64>) -> Cell) {
    if budget.counts_licenses() {
        ("licenses", Cell::Number)
    } else {
        ("usd", Cell::Dollars)
    }
}

fn names(account: &str, status: &BudgetStatus) -> impl Iterator<Item = Cell> + use<> {
    let budget = &status.budget;
    [
        account,
        &budget.id,
        budget.scope.label(),
        &status.entity,
        &budget.cover.label(),
    ]
    .map(Cell::text)
    .into_iter()
}

fn for_people(account: &str, status: &BudgetStatus, now: Timestamp) -> impl Iterator<Item = Cell> {
    let (_, amount) = unit(&status.budget);
    names(account, status).chain([
        amount(Some(status.budget.limit())),
        amount(status.verdict.used),
        Cell::Ratio(status.verdict.used_ratio),
        Cell::Flag(status.budget.stops_use()),
        Cell::text(words::state(status.state())),
        Cell::Text(status.verdict.forecast.map(words::range)),
        Cell::text(words::budget_outlook(status, now)),
    ])
}

fn for_programs(account: &str, status: &BudgetStatus) -> impl Iterator<Item = Cell> {
    let ((unit, amount), forecast, unknown) = (
        unit(&status.budget),
        status.verdict.forecast,
        status.state().unknown(),
    );
    names(account, status).chain([
        Cell::text(unit),
        amount(Some(status.budget.limit())),
        amount(status.verdict.used),
        Cell::Ratio(status.verdict.used_ratio),
        amount(forecast.map(|forecast| forecast.likely)),
        Cell::Time(status.verdict.standing.exhaustion()),
        Cell::Flag(status.budget.stops_use()),
        Cell::text(status.verdict.source_label()),
        Cell::text(status.state().label()),
        amount(forecast.map(|forecast| forecast.low)),
        amount(forecast.map(|forecast| forecast.high)),
        Cell::Ratio(status.verdict.standing.probability()),
        Cell::Text(unknown.map(|reason| reason.why().to_owned())),
        Cell::Text(unknown.map(|reason| reason.fix().to_owned())),
    ])
}

/// Why each unknown state is unknown, once for each reason.
fn explanations<'a>(budgets: impl Iterator<Item = &'a BudgetStatus>) -> Result<String> {
    let (mut ids, mut text) = (BTreeMap::<_, Vec<_>>::new(), String::new());
    for (status, reason) in budgets.filter_map(|status| Some((status, status.state().unknown()?))) {
        ids.entry(reason).or_default().push(&*status.budget.id);
    }
    for (reason, ids) in ids {
        write!(
            text,
            "\nUnknown: {}\n  {}\n  {}\n",
            printable(&ids.join(", ")),
            reason.why(),
            reason.fix()
        )?;
    }
    Ok(text)
}
