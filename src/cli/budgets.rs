//! `budgets`: look at them, and lift a hard stop from the terminal that was paged.

use anyhow::{Result, bail};
use jiff::Timestamp;

use super::budget_fields::Fields;
use super::budget_list::{self, unit};
use super::change::{Consent, or_wrong_id};
use super::error::wrong;
use super::options::Listing;
use super::output;
use super::setup::{self, Setup};
use crate::billing::{AccountKind, CostCenter, utc_date};
use crate::budget::{Budget, Scope};
use crate::github::Client;
use crate::github::admin::Admin;
use crate::table::{Cell, Table};
use crate::text::{excerpt, nearest};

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
        if setup
            .only_account()?
            .budgets
            .iter()
            .any(|budget| budget.id == id)
        {
            return Err(wrong(
                "that budget is declared in the configuration, and GitHub does not know it; edit it there",
            ));
        }
        let mut budget = client
            .budget(id)
            .await
            .map_err(|error| or_wrong_id(error, "budgets list"))?;
        if budget.scope == Scope::User && budget.expires.is_none() {
            // Only the list says when a budget expires.
            let listed = client
                .budgets()
                .await
                .unwrap_or_default()
                .into_iter()
                .find(|listed| listed.id == budget.id);
            budget.expires = listed.and_then(|listed| listed.expires);
        }
        Ok(budget)
    };
    match command {
        Command::List(listing) => budget_list::run(&setup, listing.format).await?,
        Command::Get { id, listing } => {
            details(&[&find(&client()?, id).await?]).print_one(listing.format)?
        }
        Command::Create { fields, consent } => {
            let client = client()?;
            let mut budget = fields.create(client.account(), today)?;
            let shown = details(&[&budget])
                .without(&["id", "consumed_usd"])
                .turned(&["after"]);
            if matches!(budget.scope, Scope::CostCenter | Scope::MultiUserCostCenter) {
                budget.entity = center_id(&client, &budget.entity).await?;
            }
            if consent.is_given(&format!("Create a budget in {}", client.account()), &shown)? {
                let id = Admin(&client).create_budget(&budget).await?;
                output::note(
                    id.map_or("Created; `budgets list` shows its id.".to_owned(), |id| {
                        format!("Created budget {id}.")
                    }),
                );
            }
        }
        Command::Update {
            id,
            fields,
            consent,
        } => {
            let client = client()?;
            let before = find(&client, id).await?;
            let after = fields.update(&before, today)?;
            let shown = details(&[&before, &after]).turned(&["before", "after"]);
            // An expiry that could not be read may be there all the same.
            let sends_expiry = fields.expires.is_some()
                && (after.expires != before.expires || before.expires.is_none());
            if after == before && !sends_expiry {
                output::note("The budget is like that already; nothing was changed.");
            } else if consent
                .is_given(&format!("Update a budget in {}", client.account()), &shown)?
            {
                Admin(&client)
                    .update_budget(&before, &after, sends_expiry)
                    .await?;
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

/// GitHub lists a cost center's budget under the center's name, but takes only its id.
async fn center_id(client: &Client, name_or_id: &str) -> Result<String> {
    let centers = match client.cost_centers().await {
        Ok(centers) => centers,
        Err(error) if error.kind.is_refusal() => {
            output::note(
                "note: the cost centers cannot be listed, so --entity is sent as it is, and must be an id",
            );
            return Ok(name_or_id.to_owned());
        }
        Err(error) => return Err(error.into()),
    };
    match CostCenter::find(&centers, name_or_id) {
        Some(center) if center.deleted => {
            bail!("the cost center {} was deleted", excerpt(&center.name))
        }
        Some(center) => Ok(center.id.clone()),
        None => {
            let guess = nearest(name_or_id, centers.iter().map(|center| &*center.name));
            let guess = guess
                .map(|name| format!(" (the nearest is \"{}\")", excerpt(name)))
                .unwrap_or_default();
            bail!(
                "no single cost center is called \"{}\"{guess}; `cost-centers list` shows names and ids",
                excerpt(name_or_id)
            )
        }
    }
}

fn details(budgets: &[&Budget]) -> Table {
    let columns = "id scope entity type product_sku unit amount consumed_usd hard_stop alerting alert_recipients expires";
    let mut table = Table::new(columns.split(' '));
    for budget in budgets {
        let ((unit, amount), cover) = (unit(budget), &budget.cover);
        let names = [
            &budget.id,
            budget.scope.label(),
            &budget.entity,
            cover.pricing.label(),
            &cover.label(),
            unit,
        ]
        .map(Cell::text);
        table.add(
            names.into_iter().chain([
                amount(Some(budget.amount.to_f64())),
                Cell::Dollars(
                    budget
                        .consumed
                        .figure()
                        .map(|figure| figure.amount.to_f64()),
                ),
                Cell::Flag(budget.hard_stop),
                Cell::Flag(budget.alerting),
                Cell::List(budget.recipients.clone()),
                Cell::Text(budget.expires.clone()),
            ]),
        );
    }
    table
}
