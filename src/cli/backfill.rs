//! `backfill`: history for Prometheus, so that dashboards are full on the first day.

use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, Result};
use jiff::Timestamp;

use super::error::wrong;
use super::output;
use super::setup::Setup;
use crate::billing::{AccountKind, Ledger, Period};
use crate::clock::Clock;
use crate::config::{self, Collector};
use crate::github::Connector;
use crate::metrics::{History, is_reserved_label};
use crate::poll::{read_centers, read_month};
use crate::statement::{Billed, payer};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  github-billing-exporter backfill --demo --months 1 --label job=github-billing-exporter --output history.om
  promtool tsdb create-blocks-from openmetrics --max-block-duration=744h history.om data")]
pub struct Args {
    /// How many months before this one, from 0 to 24
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(..=24))]
    months: u8,
    /// Add a label to every series, such as the job and instance of the live ones
    #[arg(long = "label", value_name = "NAME=VALUE", value_parser = label)]
    labels: Vec<(String, String)>,
    /// The time between samples; the dashboards need 1h or less
    #[arg(long, value_name = "DURATION", default_value = "1h", value_parser = step)]
    step: Duration,
    /// Write this file, in place of printing
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
}

fn label(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) = text
        .split_once('=')
        .ok_or("expected NAME=VALUE, such as job=github-billing-exporter")?;
    if !name.starts_with(|c: char| !c.is_ascii_digit())
        || !name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
    {
        Err("a label's name is letters, digits and _, and does not start with a digit")
    } else if is_reserved_label(name) {
        Err("the metrics or Prometheus already use that label; choose another name")
    } else {
        Ok((name.to_owned(), value.to_owned()))
    }
}

fn step(text: &str) -> Result<Duration, &'static str> {
    let divides_a_day = |step: &Duration| {
        step.as_secs() >= 60 && 86_400_000 % step.as_millis() == 0 && step.subsec_nanos() == 0
    };
    config::duration(text)
        .ok()
        .filter(divides_a_day)
        .ok_or("expected a part of a day from 1m to 1d, such as 5m, 1h or 6h")
}

pub async fn run(args: &Args, setup: Setup) -> Result<()> {
    let names: Vec<_> = args.labels.iter().map(|(name, _)| name).collect();
    if let Some((_, name)) = names
        .iter()
        .enumerate()
        .find(|(index, name)| names[..*index].contains(name))
    {
        return Err(wrong(format!("--label {name} is given twice")));
    }
    let now = Timestamp::now();
    let periods = std::iter::successors(Some(Period::at(now)), |period| Some(period.previous()));
    let periods: Vec<_> = periods.take(usize::from(args.months) + 1).collect();
    let accounts: Vec<_> = setup
        .config
        .accounts
        .iter()
        .filter(|a| a.collectors.contains_key(&Collector::Usage))
        .collect();
    if accounts.is_empty() {
        return Err(wrong(
            "there is nothing to backfill, as the usage collector is off for every account",
        ));
    }

    output::write_to(args.output.as_deref(), async |mut writer| {
        let progress = output::progress(Some((accounts.len() * periods.len()) as u64));
        let (mut history, mut connections) = (History::new(now), Connector::patient(Clock::System));
        let mut sources = Vec::new();
        for account in &accounts {
            let client = connections.client(&account.id, &account.github)?;
            let centers = read_centers(&client).await;
            sources.push((
                client,
                centers.with_context(|| {
                    format!("nothing was written, as {} cannot be read", account.id)
                })?,
            ));
        }
        let mut ledgers: Vec<Option<Ledger>> = vec![None; accounts.len()];
        for period in periods.iter().rev() {
            for ((client, centers), ledger) in sources.iter().zip(&mut ledgers) {
                progress.set_message(format!("{}, {period}", client.account()));
                let previous = ledger.take().map(|ledger| ledger.current);
                // A client of its own, whose cache goes with the month.
                let current = read_month(&client.sibling(), *period, centers, true).await;
                let current = current.with_context(|| {
                    format!(
                        "nothing was written, as {period} of {} cannot be read",
                        client.account()
                    )
                })?;
                *ledger = Some(Ledger {
                    at: now,
                    current,
                    previous,
                    centers: centers.clone().unwrap_or_default(),
                });
                progress.inc(1);
            }
            let read = || accounts.iter().zip(ledgers.iter().flatten());
            let enterprises = || {
                read()
                    .filter(|(account, _)| account.id.kind == AccountKind::Enterprise)
                    .map(|(a, l)| Billed::new(a, l))
            };
            for (account, ledger) in read() {
                history.add(
                    account,
                    ledger,
                    payer(Billed::new(account, ledger), enterprises(), *period),
                );
            }
        }
        drop(progress);
        let (step, labels) = (args.step, args.labels.clone());
        Ok(tokio::task::spawn_blocking(move || {
            history.write(&mut writer, step, &labels).map(|()| writer)
        })
        .await??)
    })
    .await
}
