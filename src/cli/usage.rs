//! `usage`: one month from the API, summed by any columns.

use std::collections::HashMap;
use std::sync::Arc;

use anyhow::{Context, Result};
use jiff::Timestamp;

use super::error::wrong;
use super::options::{self, Listing};
use super::report_teams::warn_if_nobody_owns;
use super::setup::Setup;
use super::{output, sums};
use crate::billing::{AccountKind, Amounts, Ledger, Line, OTHER, Period, Teams, UNDATED, utc_date};
use crate::clock::Clock;
use crate::config::Account;
use crate::github::{Client, Connector};
use crate::poll::{organizations, read_centers, read_month, read_owners};
use crate::report::{Dimension, Sum, Totals};
use crate::statement::{Billed, payer};
use crate::text::dollars;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  github-billing-exporter usage --demo --by repository
  github-billing-exporter usage --demo --month last --by team,product --format excel")]
pub struct Args {
    /// YYYY-MM, or last [default: this month]
    #[arg(long, value_name = "MONTH", value_parser = options::month)]
    month: Option<Period>,
    /// The columns to group by; workflow, user and model are only in report files
    #[arg(long, value_name = "COLUMN", value_delimiter = ',', ignore_case = true)]
    by: Vec<Dimension>,
    #[command(flatten)]
    listing: Listing,
}

pub async fn run(args: &Args, setup: Setup) -> Result<()> {
    let (now, by, accounts) = (
        Timestamp::now(),
        sums::columns(&args.by),
        &setup.config.accounts,
    );
    let period = args.month.unwrap_or(Period::at(now));
    check(period, &by, accounts, now)?;

    let (mut connector, mut read) = (Connector::patient(Clock::System), Vec::new());
    let spinner = output::progress(None).with_message("Reading usage");
    for account in accounts {
        let client = connector.client(&account.id, &account.github)?;
        let ledger = async {
            let centers = read_centers(&client).await?;
            let current =
                read_month(&client, period, &centers, by.contains(&Dimension::Date)).await?;
            anyhow::Ok(Ledger {
                at: now,
                current,
                previous: None,
                centers: centers.unwrap_or_default(),
            })
        };
        let ledger = ledger
            .await
            .with_context(|| format!("{period} of {} cannot be read", account.id))?;
        read.push((account, client, ledger));
    }
    drop(spinner);

    let (mut totals, mut names) = (Totals::by(&by), Vec::new());
    let enterprises = || {
        read.iter()
            .filter(|(account, ..)| account.id.kind == AccountKind::Enterprise)
    };
    for (account, client, ledger) in &read {
        let payer = payer(
            Billed::new(account, ledger),
            enterprises().map(|(a, _, l)| Billed::new(a, l)),
            period,
        );
        if let Some((enterprise, ..)) =
            enterprises().find(|(enterprise, ..)| Some(&*enterprise.id.name) == payer)
        {
            output::note(format_args!(
                "note: {} is counted once, as part of {}",
                account.id, enterprise.id
            ));
            continue;
        }
        warn_of_a_gap(account, client, ledger).await;
        let teams = if by.contains(&Dimension::Team) {
            teams(account, client, ledger).await?
        } else {
            None
        };
        ledger
            .current
            .all_lines()
            .for_each(|line| add(&mut totals, &line, teams.as_ref()));
        names.push(account.id.to_string());
    }
    if by.contains(&Dimension::Repository) && !by.contains(&Dimension::Organization) {
        let mut owners = HashMap::new();
        let mut lines = read
            .iter()
            .flat_map(|(.., ledger)| ledger.current.all_lines())
            .filter(Line::has_repository);
        if lines.any(|line| {
            *owners.entry(line.repository).or_insert(line.organization) != line.organization
        }) {
            output::note(
                "note: repositories of one name are summed; --by organization,repository keeps them apart",
            );
        }
    }
    let so_far = if period == Period::at(now) {
        format!(", up to {}", utc_date(now))
    } else {
        String::new()
    };
    let heading = format!(
        "Usage of {} in {period}{so_far}, in US dollars and by UTC.",
        names.join(", ")
    );
    sums::print(totals, &heading, args.listing.format)
}

fn check(
    period: Period,
    by: &[Dimension],
    accounts: &[Arc<Account>],
    now: Timestamp,
) -> Result<()> {
    if period > Period::at(now) {
        return Err(wrong(format!(
            "{period} is in the future; today is {} in UTC",
            utc_date(now)
        )));
    }
    if let Some(column) = by
        .iter()
        .find(|by| matches!(by, Dimension::Workflow | Dimension::User | Dimension::Model))
    {
        let fix = "make one with `reports create`, and sum it with `reports summarize`";
        return Err(wrong(format!(
            "only a usage report says which {} spent what; {fix}",
            column.name()
        )));
    }
    if by.contains(&Dimension::Team) && accounts.iter().all(|account| !account.teams.is_set()) {
        return Err(wrong(
            "--by team needs a configuration whose account has `teams`, with `repositories` or `property`",
        ));
    }
    Ok(())
}

/// A token that is not shown a cost center gets no error, so a gap to the summary is the only sign.
async fn warn_of_a_gap(account: &Account, client: &Client, ledger: &Ledger) {
    let Ok(summary) = client.summary(ledger.current.period, None, None).await else {
        return;
    };
    let (rows, summary) = (
        ledger.current.cost().net.to_f64(),
        summary
            .iter()
            .map(|row| row.amounts.net.to_f64())
            .sum::<f64>(),
    );
    if (summary - rows).abs() >= 0.01 {
        let (id, rows, summary) = (&account.id, dollars(rows), dollars(summary));
        let why = "One of them lags, or the token cannot see every cost center";
        output::note(format_args!(
            "warning: the rows of {id} come to {rows}, and GitHub's own summary to {summary}. {why}."
        ));
    }
}

async fn teams(account: &Account, client: &Client, ledger: &Ledger) -> Result<Option<Teams>> {
    let owners = match &account.teams.property {
        Some(property) => Some(Arc::new(
            read_owners(client, property, organizations(ledger)).await?,
        )),
        None => None,
    };
    owners.iter().for_each(|owners| warn_if_nobody_owns(owners));
    Ok(Teams::new(&account.teams, owners, []))
}

fn add(totals: &mut Totals, line: &Line<'_>, teams: Option<&Teams>) {
    let name = |column: &Dimension, day: u8| match column {
        Dimension::Date if day == UNDATED => OTHER.to_owned(),
        Dimension::Date => line.period.day(day).to_string(),
        Dimension::Month => line.period.to_string(),
        Dimension::Product => line.sku.product.clone(),
        Dimension::Sku => line.sku.id.clone(),
        Dimension::Organization => line.organization.to_owned(),
        Dimension::Repository => line.repository.to_owned(),
        Dimension::CostCenter => line.part.center_name.clone(),
        Dimension::Team => teams
            .map_or("", |teams| teams.of(line.organization, line.repository))
            .to_owned(),
        Dimension::Workflow | Dimension::User | Dimension::Model => String::new(),
    };
    let is_by_date = totals.by.contains(&Dimension::Date);
    let mut add = |day: u8, rows: usize, amounts: Amounts| {
        let names = totals.by.iter().map(|column| name(column, day)).collect();
        totals.add_sum(names, &Sum::of(rows as u64, amounts, line.sku.unit.clone()));
    };
    if is_by_date {
        line.days().for_each(|(day, amounts)| add(day, 1, amounts))
    } else {
        add(UNDATED, line.days().count(), line.total())
    }
}
