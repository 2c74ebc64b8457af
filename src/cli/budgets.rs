//! `budgets`: look at them, and lift a hard stop from the terminal that was paged.

use std::sync::Arc;

use anyhow::Result;
use jiff::Timestamp;

use super::budget_fields::Fields;
use super::change::{Consent, or_wrong_id};
use super::setup::{self, Setup};
use super::table::{Cell, Format, Listing, Table};
use super::{once, output, wrong};
use crate::billing::account::{AccountKind, CostCenter};
use crate::billing::amount::Amount;
use crate::billing::budget::{Budget, Scope};
use crate::billing::period::utc_date;
use crate::clock::Clock;
use crate::config::{Account, Collector};
use crate::github::admin::Admin;
use crate::github::{Client, Connections};
use crate::poll::{Mode, Store, poll_once, statements};

#[derive(clap::Subcommand)]
#[command(after_help = "Examples:
  github-billing-exporter budgets list --demo
  github-billing-exporter budgets update demo-gpu --demo --amount 500 --dry-run
  github-billing-exporter budgets create --demo --product-sku packages --amount 100 --hard-stop true --yes")]
pub enum Command {
    /// List budgets with their spend and forecast, those at most risk first
    List(Listing),
    /// Show one budget as GitHub has it
    Get {
        /// As `budgets list` shows it
        id: String,
        #[command(flatten)]
        listing: Listing,
    },
    /// Make a budget
    Create {
        #[command(flatten)]
        fields: Fields,
        #[command(flatten)]
        consent: Consent,
    },
    /// Change the fields that are given, and keep the rest
    Update {
        /// As `budgets list` shows it
        id: String,
        #[command(flatten)]
        fields: Fields,
        #[command(flatten)]
        consent: Consent,
    },
    /// Remove a budget
    Delete {
        /// As `budgets list` shows it
        id: String,
        #[command(flatten)]
        consent: Consent,
    },
}

pub async fn run(command: &Command, setup: Setup) -> Result<()> {
    let today = utc_date(Timestamp::now());
    let client = || match setup.only_account()? {
        account if account.id.kind == AccountKind::User => {
            Err(wrong("GitHub has no budgets API for a personal account"))
        }
        account => setup::client(account),
    };
    let find = async |client: &Client, id: &str| {
        if setup.only_account()?.budgets.iter().any(|budget| budget.id == id) {
            return Err(wrong(
                "that budget is declared in the configuration, and GitHub does not know it; edit it there",
            ));
        }
        Ok(client.budget(id).await.map_err(|error| or_wrong_id(error, "budgets list"))?)
    };
    match command {
        Command::List(listing) => list(&setup, listing.format).await?,
        Command::Get { id, listing } => details(&[&find(&client()?, id).await?]).print_one(listing.format)?,
        Command::Create { fields, consent } => {
            let client = client()?;
            let budget = fields.create(client.account(), today)?;
            if matches!(budget.scope, Scope::CostCenter | Scope::MultiUserCostCenter)
                && client.cost_centers().await.is_ok_and(|centers| CostCenter::find(&centers, &budget.entity).is_none())
            {
                output::note("note: `cost-centers list` shows no such center; check the name");
            }
            let shown = details(&[&budget]).without(&["id", "consumed_usd"]).turned(&["after"]);
            if consent.is_given(&format!("Create a budget in {}", client.account()), &shown)? {
                let id = Admin(&client).create_budget(&budget).await?;
                output::note(
                    id.map_or("Created; `budgets list` shows its id.".to_owned(), |id| format!("Created budget {id}.")),
                );
            }
        }
        Command::Update { id, fields, consent } => {
            let client = client()?;
            let before = find(&client, id).await?;
            let after = fields.update(&before, today)?;
            let shown = details(&[&before, &after]).turned(&["before", "after"]);
            if after == before {
                output::note("The budget is like that already; nothing was changed.");
            } else if consent.is_given(&format!("Update a budget in {}", client.account()), &shown)? {
                Admin(&client).update_budget(&before, &after).await?;
                output::note("Updated.");
            }
        }
        Command::Delete { id, consent } => {
            let client = client()?;
            let before = find(&client, id).await?;
            if consent.is_given(
                &format!("Delete a budget in {}", client.account()),
                &details(&[&before]).turned(&["before"]),
            )? {
                Admin(&client).delete_budget(&before.id).await?;
                output::note("Deleted.");
            }
        }
    }
    Ok(())
}

async fn list(setup: &Setup, format: Format) -> Result<()> {
    let for_budgets = |account: &Arc<Account>| {
        let mut account = Account::clone(account);
        account.collectors.retain(|collector, _| matches!(collector, Collector::Usage | Collector::Budgets));
        account.collectors.entry(Collector::Budgets).or_default();
        account.limits.users = usize::MAX;
        Arc::new(account)
    };
    let (accounts, store): (Vec<_>, _) = (setup.config.accounts.iter().map(for_budgets).collect(), Store::default());
    let spinner = output::progress(None).with_message("Reading budgets and usage");
    poll_once(&store, &mut Connections::new(Clock::System), &accounts, Mode::Once).await?;
    drop(spinner);

    let columns = "account id scope entity product_sku unit limit spent used_ratio forecast runs_out hard_stop source";
    let mut table = Table::new(columns.split(' '));
    for mut statement in statements(&store.snapshot(Timestamp::now())) {
        statement.budgets.sort_by(|a, b| a.by_risk(b));
        for standing in &statement.budgets {
            let (budget, account) = (&standing.budget, &statement.state.config.id.name);
            let (unit, amount) = unit(budget);
            let names = [account, &budget.id, budget.scope.label(), &standing.entity, &budget.cover.label(), unit]
                .map(Cell::text);
            let figures = [
                amount(Some(standing.limit())),
                amount(standing.used),
                Cell::Ratio(standing.ratio()),
                amount(standing.forecast),
            ];
            let rest =
                [Cell::Time(standing.exhaustion), Cell::Flag(budget.hard_stop), Cell::text(standing.source.label())];
            table.add(names.into_iter().chain(figures).chain(rest));
        }
    }
    let hidden: &[&str] = match format {
        Format::Table if accounts.len() == 1 => &["account", "unit", "source"],
        Format::Table => &["unit", "source"],
        _ => &[],
    };
    table.without(hidden).print(format)?;
    once::ensure_whole(&store)
}

fn unit(budget: &Budget) -> (&'static str, fn(Option<f64>) -> Cell) {
    if budget.counts_licenses() { ("licenses", Cell::Number) } else { ("usd", Cell::Dollars) }
}

fn details(budgets: &[&Budget]) -> Table {
    let columns =
        "id scope entity type product_sku unit amount consumed_usd hard_stop alerting alert_recipients expires";
    let mut table = Table::new(columns.split(' '));
    for budget in budgets {
        let ((unit, amount), cover) = (unit(budget), &budget.cover);
        let names = [&budget.id, budget.scope.label(), &budget.entity, cover.pricing.label(), &cover.label(), unit]
            .map(Cell::text);
        table.add(names.into_iter().chain([
            amount(Some(budget.amount.to_f64())),
            Cell::Dollars(budget.consumed.map(Amount::to_f64)),
            Cell::Flag(budget.hard_stop),
            Cell::Flag(budget.alerting),
            Cell::List(budget.recipients.clone()),
            Cell::Text(budget.expires.clone()),
        ]));
    }
    table
}
