//! `assets`: the files that go with this version, for someone who has only the binary.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use reqwest::Url;

use super::error::wrong;
use super::output;

macro_rules! shipped {
    ($path:literal) => {
        include_str!(concat!("../../", $path))
    };
}

const SECRETS: &str = "/etc/alertmanager/secrets";
const UNCHANGED: [(&str, &str); 7] = [
    ("config.example.yml", shipped!("deploy/config.example.yml")),
    (
        "prometheus/prometheus.yml",
        shipped!("deploy/prometheus/prometheus.yml"),
    ),
    (
        "dashboards/budget-burn.json",
        shipped!("dashboards/budget-burn.json"),
    ),
    ("dashboards/spend.json", shipped!("dashboards/spend.json")),
    (
        "dashboards/products.json",
        shipped!("dashboards/products.json"),
    ),
    ("dashboards/health.json", shipped!("dashboards/health.json")),
    ("runbooks.md", shipped!("docs/runbooks.md")),
];

#[derive(clap::Args)]
pub struct Args {
    /// Made if it is missing
    directory: PathBuf,
    /// Where alerts are sent
    #[arg(long, value_enum, default_value = "pagerduty")]
    notify: Notify,
    /// Grafana's address, so that each alert links to its dashboard
    #[arg(long, value_name = "URL")]
    grafana_url: Option<String>,
    /// Where you publish runbooks.md, so that each alert links to its runbook
    #[arg(long, value_name = "URL")]
    runbook_url: Option<String>,
    /// The folder in which Alertmanager finds the files slack-webhook-url and pagerduty-routing-key
    #[arg(long, value_name = "PATH", default_value = SECRETS)]
    secrets_dir: PathBuf,
    /// Replace files that differ, edits and all
    #[arg(long)]
    force: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Notify {
    /// Every alert to Slack
    Slack,
    /// Every alert to Slack, and the critical ones to PagerDuty too
    Pagerduty,
    /// Every alert to a webhook of your own
    Webhook,
}

pub fn run(args: &Args) -> Result<()> {
    let grafana = args
        .grafana_url
        .as_deref()
        .map(|text| address("--grafana-url", text))
        .transpose()?;
    let runbook = args
        .runbook_url
        .as_deref()
        .map(|text| address("--runbook-url", text))
        .transpose()?;
    if grafana
        .as_ref()
        .is_some_and(|address| address.contains('?') || address.contains("/d/"))
    {
        return Err(wrong(
            "--grafana-url names a page; give Grafana's own address, such as https://grafana.example.com",
        ));
    }
    let routing = match args.notify {
        Notify::Slack => shipped!("deploy/alertmanager/slack.yml"),
        Notify::Pagerduty => shipped!("deploy/alertmanager/alertmanager.yml"),
        Notify::Webhook => shipped!("deploy/alertmanager/webhook.yml"),
    };
    let routing = with_secrets_in(routing, &args.secrets_dir)?;
    let rules = with_link(
        shipped!("deploy/prometheus/alerts.yml"),
        "<grafana-url>",
        grafana.as_deref(),
    );
    let rules = with_link(&rules, "<runbook-url>", runbook.as_deref());
    let chosen = [
        ("prometheus/alerts.yml", rules.as_str()),
        ("alertmanager/alertmanager.yml", routing.as_str()),
    ];
    let files = || {
        chosen
            .iter()
            .chain(&UNCHANGED)
            .map(|(name, content)| (args.directory.join(name), content))
    };

    let edited = files()
        .find(|(path, content)| fs::read(path).is_ok_and(|found| found != content.as_bytes()));
    if let Some((path, _)) = edited.filter(|_| !args.force) {
        return Err(wrong(format!(
            "{} differs, so nothing was written; choose another directory, or pass --force",
            path.display()
        )));
    }
    for (path, content) in files() {
        let written = path
            .parent()
            .map_or(Ok(()), fs::create_dir_all)
            .and_then(|()| fs::write(&path, content));
        written.with_context(|| format!("cannot write {}", path.display()))?;
    }
    output::print(
        files()
            .map(|(path, _)| format!("{}\n", path.display()))
            .collect::<String>(),
    )
}

/// The path is made absolute, as Alertmanager would take a relative one from the folder of its configuration.
fn with_secrets_in(routing: &str, folder: &Path) -> Result<String> {
    let folder = std::path::absolute(folder).context("cannot find --secrets-dir")?;
    let moved = |line: &str| match line.split_once(&format!("_file: {SECRETS}/")) {
        // A JSON string is a YAML one too.
        Some((key, name)) if folder != Path::new(SECRETS) => {
            format!(
                "{key}_file: {}\n",
                serde_json::Value::from(folder.join(name.trim()).to_string_lossy())
            )
        }
        _ => line.to_owned(),
    };
    Ok(routing.split_inclusive('\n').map(moved).collect())
}

/// In the rules, a link is a comment until its address is known.
fn with_link(rules: &str, placeholder: &str, address: Option<&str>) -> String {
    let fill = |line: &str| match address.filter(|_| line.contains(placeholder)) {
        Some(address) => line.replacen("# ", "", 1).replace(placeholder, address),
        None => line.to_owned(),
    };
    rules.split_inclusive('\n').map(fill).collect()
}

/// Encoded so that it stays text in YAML and in Prometheus's templates.
fn address(flag: &str, text: &str) -> Result<String> {
    let url = Url::parse(text.trim())
        .ok()
        .filter(|url| matches!(url.scheme(), "http" | "https"));
    let mut url = url.ok_or_else(|| {
        wrong(format!(
            "{flag} needs a whole address that starts with https:// or http://"
        ))
    })?;
    if !url.username().is_empty() || url.password().is_some() {
        return Err(wrong(format!(
            "{flag} is shown in every alert, so leave the user and the password out of it"
        )));
    }
    url.set_fragment(None);
    let encoded = [('\'', "%27"), ('{', "%7B"), ('}', "%7D")];
    Ok(encoded.iter().fold(
        url.as_str().trim_end_matches('/').to_owned(),
        |text, (from, to)| text.replace(*from, to),
    ))
}
