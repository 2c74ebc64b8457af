//! `once`: one poll, printed.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use jiff::Timestamp;
use jiff::civil::Date;

use super::setup::Setup;
use super::{args, output, wrong};
use crate::billing::period::{midnight, utc_date};
use crate::clock::Clock;
use crate::github::Connections;
use crate::metrics::{self, Format};
use crate::poll::{Mode, Store, poll_once, statements};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  github-billing-exporter once --demo
  github-billing-exporter once --demo --as-of 2026-09-10 --output september.prom")]
pub struct Args {
    /// Replace this file atomically, in place of printing
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Show that day's month as it stood at the end of the day, in UTC
    #[arg(long, value_name = "YYYY-MM-DD", value_parser = args::date)]
    as_of: Option<Date>,
}

pub async fn run(args: &Args, setup: Setup) -> Result<()> {
    let (store, today) = (Store::default(), utc_date(Timestamp::now()));
    if args.as_of.is_some_and(|day| day > today) {
        return Err(wrong(format!("--as-of is in the future; today is {today} in UTC")));
    }
    output::write_to(args.output.as_deref(), async |mut writer| {
        let mode = args.as_of.map_or(Mode::Once, Mode::AsOf);
        poll_once(&store, &mut Connections::new(Clock::System), &setup.config.accounts, mode).await?;
        let (snapshot, mut text) = (store.snapshot(args.as_of.map_or_else(Timestamp::now, midnight)), String::new());
        metrics::encode(metrics::series(&snapshot, &statements(&snapshot)), Format::Text, &mut text)?;
        writer.write_all(text.as_bytes())?;
        Ok(writer)
    })
    .await?;
    ensure_whole(&store)
}

/// Fails if a collector did. Each has logged why.
pub fn ensure_whole(store: &Store) -> Result<()> {
    let accounts = store.snapshot(Timestamp::now()).accounts;
    let failed = accounts.iter().flat_map(|state| {
        state.failures().map(|(collector, _)| format!("{} of {}", collector.name(), state.config.id))
    });
    let failed: Vec<_> = failed.collect();
    ensure!(failed.is_empty(), "figures are missing, as these collectors failed: {}", failed.join(", "));
    Ok(())
}
