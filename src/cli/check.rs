//! `check`: tries every collector, gives each account's total, and says what is not watched and what would mend it.

use std::fmt::Write;

use anyhow::{Result, bail, ensure};
use jiff::Timestamp;

use super::options::Listing;
use super::output;
use super::setup::Setup;
use crate::clock::Clock;
use crate::config::Collector;
use crate::github::{Connector, Error};
use crate::poll::{AccountState, Health, Job, Mode, Outcome, Store, poll_once};
use crate::statement::{Notice, Statement, Statements, assumptions, words};
use crate::table::{Cell, Format, Table};
use crate::text::{dollars, printable, thousands};
use crate::web::Guard;

/// A calm account is asked for none of this, so no trial can show whether the credential may.
const OPTIONAL: &str = "These are optional, and the exporter stays healthy without them:
  Naming the workflow behind a spike needs Actions: read, or the classic scope repo. Try it with the command `workflows`.
  Naming who uses AI credits needs name_users, and Copilot metrics: read or the scope read:org (for an enterprise, manage_billing:copilot).
  Counting people under an organization's multi-user budget needs Copilot Business: read, or the scope manage_billing:copilot.
  For an enterprise's repositories, an app must be installed on each organization too.
";

#[derive(clap::Args)]
#[command(after_help = "Examples:
  github-billing-exporter check --demo
  github-billing-exporter check --offline --config config.yml")]
pub struct Args {
    /// Stop after the configuration, without asking GitHub
    #[arg(long)]
    offline: bool,
    #[command(flatten)]
    listing: Listing,
}

pub async fn run(args: &Args, setup: Setup) -> Result<()> {
    let accounts = &setup.config.accounts;
    Guard::new(setup.config.web_config_file.as_deref())?;
    if args.offline {
        let mut table = Table::new(["account", "api_url", "collectors"]);
        let mut connector = Connector::new(Clock::System);
        for account in accounts {
            // Whatever would fail a start or a reload must fail this too, as the systemd unit relies on it.
            connector.client(&account.id, &account.github)?;
            let collectors = account
                .collectors
                .keys()
                .filter(|collector| collector.applies_to(account.id.kind));
            let names = collectors
                .map(|collector| collector.name().to_owned())
                .collect();
            table.add([
                Cell::text(&account.id),
                Cell::text(&account.github.api_url),
                Cell::List(names),
            ]);
        }
        output::note("The configuration is valid.");
        return table.print(args.listing.format);
    }

    let (store, spinner) = (
        Store::default(),
        output::progress(None).with_message("Trying each collector"),
    );
    let jobs = poll_once(
        &store,
        &mut Connector::new(Clock::System),
        accounts,
        Mode::Check,
    )
    .await?;
    drop(spinner);
    let snapshot = store.snapshot(Timestamp::now());
    let (states, statements) = (&snapshot.accounts, Statements::of(&snapshot));
    let mut table = Table::new([
        "account",
        "collector",
        "result",
        "requests_per_hour",
        "cause",
        "fix",
        "net_usd",
        "not_watched",
        "assumptions",
    ]);
    let mut advice = String::new();
    for (state, statement) in statements
        .iter()
        .map(|entry| (&entry.state, &entry.statement))
    {
        let mut last_fix = None;
        for (collector, health) in state
            .health
            .iter()
            .filter(|(collector, _)| collector.applies_to(state.config.id.kind))
        {
            let (result, problems) = verdict(health);
            let job = jobs
                .iter()
                .find(|job| job.account.id == state.config.id && job.collector == *collector);
            let all = |part: fn(&Error) -> &str| {
                Cell::Text(
                    problems
                        .iter()
                        .map(|error| part(error).to_owned())
                        .reduce(|a, b| a + " " + &b),
                )
            };
            let requests = Cell::Number(job.map(|job| job.requests_per_hour().ceil()));
            let own = Some(statement).filter(|_| *collector == Collector::Usage);
            table.add([
                Cell::text(&state.config.id),
                Cell::text(collector.name()),
                Cell::text(result),
                requests,
                all(|e| &e.cause),
                all(|e| &e.fix),
                Cell::Dollars(
                    own.and_then(|own| {
                        Some(own.usage.as_ref()?.ledger.current.cost().net.to_f64())
                    }),
                ),
                Cell::List(
                    own.into_iter()
                        .flat_map(|own| &own.notices)
                        .map(Notice::to_string)
                        .collect(),
                ),
                Cell::List(
                    own.into_iter()
                        .flat_map(|own| &own.findings)
                        .map(assumptions::line)
                        .collect(),
                ),
            ]);
            for error in problems {
                let fix = if last_fix == Some(&error.fix) {
                    "As above."
                } else {
                    &error.fix
                };
                let heading = format!("{}, {}: {result}", state.config.id, collector.name());
                write!(
                    advice,
                    "\n{heading}\n  {}.\n  {}\n",
                    printable(&error.cause),
                    printable(fix)
                )?;
                last_fix = Some(&error.fix);
            }
        }
    }
    if args.listing.format == Format::Table {
        table
            .without(&["cause", "fix", "net_usd", "not_watched", "assumptions"])
            .print(Format::Table)?;
        let summaries: String = statements
            .iter()
            .map(|entry| summary(&entry.statement))
            .collect::<Result<_>>()?;
        output::print(format!(
            "{advice}\n{OPTIONAL}\n{}{summaries}",
            cost(&jobs, states)?
        ))?;
    } else {
        table.print(args.listing.format)?;
    }
    let failures = states.iter().flat_map(|state| state.failures()).count();
    ensure!(failures == 0, "{failures} of the collectors failed");
    if let Some(state) = states.iter().find(|state| state.readings.is_empty()) {
        bail!(
            "no collector of {} has anything to read; check its name",
            state.config.id
        );
    }
    Ok(())
}

/// The total to hold against GitHub's billing page, and what is not watched. It comes last, so that it is seen.
fn summary(statement: &Statement) -> Result<String> {
    let Some(usage) = &statement.usage else {
        return Ok(String::new());
    };
    let (cost, budgets) = (usage.ledger.current.cost(), &statement.budgets.shared);
    let [net, gross] = [cost.net, cost.gross].map(|amount| dollars(amount.to_f64()));
    let month = statement.period.first_day().strftime("%B %Y");
    let mut text = format!(
        "\n{}, {month} so far: {net} billed, of {gross} before discounts.\n",
        statement.account.id
    );
    if let Some(enterprise) = &statement.within {
        writeln!(
            text,
            "  The enterprise {enterprise} counts this too, so do not add the two."
        )?;
    }
    if let Some(difference) = statement.reconciliation
        && let Some(gap) = words::gap_to_summary(cost.net, cost.net + difference)
    {
        writeln!(text, "  {gap}")?;
    }
    if !budgets.is_empty() {
        let watched = budgets
            .iter()
            .filter(|status| status.state().unknown().is_none())
            .count();
        writeln!(text, "  Budgets watched: {watched} of {}.", budgets.len())?;
    }
    if !statement.findings.is_empty() {
        writeln!(
            text,
            "\n  What this bill says of the assumptions of version {}:",
            env!("CARGO_PKG_VERSION")
        )?;
    }
    for finding in &statement.findings {
        writeln!(text, "    {}", assumptions::line(finding))?;
    }
    for Notice { what, why, fix } in &statement.notices {
        write!(text, "\n  Not watched: {what}.\n    {why}\n    {fix}\n")?;
    }
    Ok(text)
}

fn verdict(health: &Health) -> (&'static str, Vec<&Error>) {
    match &health.outcome {
        Outcome::Succeeded if health.gaps.is_empty() => ("ok", Vec::new()),
        Outcome::Succeeded => ("ok, with gaps", health.gaps.iter().collect()),
        // Nothing mends an endpoint that was retired.
        Outcome::Unavailable(Some(error)) if error.kind == crate::github::Kind::Gone => {
            ("retired by GitHub", Vec::new())
        }
        Outcome::Unavailable(error) => ("unavailable", error.iter().collect()),
        Outcome::Failed(error) => ("FAILED", vec![error]),
        Outcome::Pending => ("not tried", Vec::new()),
    }
}

/// The requests an hour of each credential, beside what it may use.
fn cost(jobs: &[Job], states: &[std::sync::Arc<AccountState>]) -> Result<String> {
    let mut credentials: Vec<(&Job, f64)> = Vec::new();
    for job in states
        .iter()
        .flat_map(|state| jobs.iter().filter(|job| job.account.id == state.config.id))
    {
        match credentials
            .iter_mut()
            .find(|(first, _)| first.client.shares_limit_with(&job.client))
        {
            Some((_, requests)) => *requests += job.requests_per_hour(),
            None => credentials.push((job, job.requests_per_hour())),
        }
    }
    let mut text = String::new();
    for (job, requests) in credentials {
        let traffic = job.client.traffic();
        write!(
            text,
            "The credential of {} will make about {} requests an hour",
            job.account.id,
            thousands(requests.ceil())
        )?;
        if let Some(limit) = traffic.rate_limit {
            let share = limit as f64 * job.account.github.rate_limit_share;
            write!(
                text,
                "; its share is {} of {}",
                thousands(share),
                thousands(limit as f64)
            )?;
            if requests > share {
                write!(
                    text,
                    ", so polling may slow to {:.1} times the interval",
                    requests / share
                )?;
            }
        }
        writeln!(
            text,
            ".{}",
            traffic
                .token_expiry
                .map(|time| format!(" It expires on {}.", time.strftime("%F")))
                .unwrap_or_default()
        )?;
    }
    Ok(text)
}
