//! The commands and the flags that they share.

use std::path::PathBuf;

use clap::builder::ValueParser;
use clap::{Arg, ArgAction, ArgMatches, CommandFactory, FromArgMatches};
use clap_complete::Shell;
use jiff::civil::Date;

use super::{assets, backfill, budgets, check, cost_centers, once, output, reports};
use crate::billing::account::{AccountId, AccountKind};
use crate::config::{Sources, account_name};
use crate::text::excerpt;

pub const NAME: &str = env!("CARGO_PKG_NAME");
const HEADING: &str = "Options of every command";
const ACCOUNT_FLAGS: [(&str, &str, AccountKind); 3] = [
    ("enterprise", "SLUG", AccountKind::Enterprise),
    ("org", "NAME", AccountKind::Organization),
    ("user", "LOGIN", AccountKind::User),
];

const EXAMPLES: &str = "Examples:
  github-billing-exporter --demo
  GITHUB_TOKEN=… github-billing-exporter --org widgets
  github-billing-exporter check --config config.yml
  github-billing-exporter once --demo --output billing.prom
  github-billing-exporter budgets list --demo

The token comes from GITHUB_TOKEN, GH_TOKEN, --token-file or the configuration.
Exit status: 0 done, 1 failed at run time, 2 wrong arguments or configuration.";

/// Prometheus exporter for GitHub billing: spend against budget per scope and SKU
#[derive(clap::Parser)]
#[command(name = NAME, version, after_help = EXAMPLES)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub shared: Shared,
}

#[derive(clap::Subcommand)]
pub enum Command {
    /// Poll GitHub and serve /metrics (the default)
    Serve,
    /// Poll once and print the metrics
    Once(once::Args),
    /// Try every collector, and say what works and how to mend what does not
    Check(check::Args),
    /// Print past months as OpenMetrics, for `promtool tsdb create-blocks-from openmetrics`
    Backfill(backfill::Args),
    /// Make, fetch and sum usage report exports
    #[command(subcommand)]
    Reports(reports::Command),
    /// Show and change budgets
    #[command(subcommand)]
    Budgets(budgets::Command),
    /// Show cost centers and change their members
    #[command(subcommand)]
    CostCenters(cost_centers::Command),
    /// Write this version's alert rules, dashboards and example configuration to a directory
    Assets(assets::Args),
    /// Exit with 0 if an exporter answers on the --listen address
    Healthcheck,
    /// Print a shell's completion script
    Completions {
        /// The shell to complete for
        shell: Shell,
    },
    /// Print the manual page
    Man,
}

#[derive(clap::Args)]
#[command(next_help_heading = HEADING)]
pub struct Shared {
    #[arg(skip)]
    pub accounts: Vec<AccountId>,
    /// A YAML or TOML file [env: GBE_CONFIG]
    #[arg(long, global = true, value_name = "FILE", alias = "config.file")]
    config: Option<PathBuf>,
    /// Use a simulated GitHub, which needs no token
    #[arg(long, global = true)]
    pub demo: bool,
    /// For GHE.com or Enterprise Server [default: https://api.github.com]
    #[arg(long, global = true, value_name = "URL")]
    pub api_url: Option<String>,
    /// A file that holds the token; read again when it changes
    #[arg(long, global = true, value_name = "FILE")]
    token_file: Option<String>,
    /// error, warn, info, debug or trace [default: info]
    #[arg(long, global = true, value_name = "LEVEL", alias = "log.level")]
    log_level: Option<String>,
    /// text or json [default: text]
    #[arg(long, global = true, value_name = "FORMAT", alias = "log.format")]
    log_format: Option<String>,
    /// The address to serve on [default: 127.0.0.1:9776]
    #[arg(
        long,
        global = true,
        value_name = "ADDR",
        visible_alias = "web.listen-address",
        help_heading = "Options of the daemon"
    )]
    listen: Option<String>,
    /// The time between polls, at least 1s [default: 15m]
    #[arg(long, global = true, value_name = "DURATION", help_heading = "Options of the daemon")]
    interval: Option<String>,
    /// TLS and passwords, in the format of Prometheus's exporters
    #[arg(long = "web.config.file", global = true, value_name = "FILE", help_heading = "Options of the daemon")]
    web_config_file: Option<String>,
}

impl Arguments {
    /// Exits on wrong arguments, `--help` and `--version`.
    pub fn read() -> Self {
        let parsed = command().try_get_matches().and_then(|matches| Ok((Self::from_arg_matches(&matches)?, matches)));
        let (mut arguments, matches) = parsed.unwrap_or_else(|error| {
            if !error.use_stderr() {
                error.exit();
            }
            // The message repeats the argument, which may be a token that was given in the wrong place.
            for line in error.to_string().lines() {
                output::note(format_args!("{}{}", " ".repeat(line.len() - line.trim_start().len()), excerpt(line)));
            }
            std::process::exit(2)
        });
        for level in std::iter::successors(Some(&matches), |level| level.subcommand().map(|(_, inner)| inner)) {
            arguments.shared.accounts.extend(accounts(level));
        }
        arguments
    }
}

impl Shared {
    pub fn sources(&self) -> Sources {
        let flags = [
            ("--api-url", "github.api_url", &self.api_url),
            ("--token-file", "github.token_file", &self.token_file),
            ("--log-level", "log_level", &self.log_level),
            ("--log-format", "log_format", &self.log_format),
            ("--listen", "listen", &self.listen),
            ("--interval", "interval", &self.interval),
            ("--web.config.file", "web_config_file", &self.web_config_file),
        ];
        let flags = flags.into_iter().filter_map(|(flag, key, value)| Some((flag, key, value.clone()?))).collect();
        Sources { file: self.config.clone(), flags, accounts: self.accounts.clone(), ..Sources::from_environment() }
    }
}

pub fn command() -> clap::Command {
    with_account_flags(Arguments::command())
}

/// Not global flags, of which clap would keep only those after the command.
fn with_account_flags(command: clap::Command) -> clap::Command {
    let flag = |(name, value, kind): (&'static str, &'static str, AccountKind)| {
        let flag = Arg::new(name).long(name).value_name(value).action(ArgAction::Append).value_delimiter(',');
        let help = format!("The {} to read; repeat it, or give several with commas", kind.label());
        flag.value_parser(ValueParser::new(account_name)).help(help).help_heading(HEADING)
    };
    command.args(ACCOUNT_FLAGS.map(flag)).mut_subcommands(with_account_flags)
}

fn accounts(matches: &ArgMatches) -> impl Iterator<Item = AccountId> {
    ACCOUNT_FLAGS.into_iter().flat_map(|(flag, _, kind)| {
        matches
            .try_get_many::<String>(flag)
            .ok()
            .flatten()
            .into_iter()
            .flatten()
            .map(move |name| AccountId::new(kind, name))
    })
}

pub fn date(text: &str) -> Result<Date, &'static str> {
    Date::strptime("%Y-%m-%d", text).ok().filter(|date| date.year() >= 2008).ok_or("expected a date as YYYY-MM-DD")
}
