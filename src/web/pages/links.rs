//! The addresses of the pages. They are relative and all in one folder, so they work behind a proxy's path prefix.

use reqwest::Url;
use serde::Deserialize;

use crate::billing::{AccountId, AccountKind, Spike, Trigger};
use crate::budget::Budget;
use crate::config::Account;
use crate::statement::By;

/// What the query of an address may hold. Names go there, as any text is safe in it.
#[derive(Default, Deserialize)]
pub struct Address {
    pub(super) r#type: Option<String>,
    pub(super) account: Option<String>,
    pub(super) id: Option<String>,
    /// A soft budget may have the same name as one of GitHub's has for an id.
    pub(super) soft: Option<bool>,
    pub(super) by: Option<String>,
    pub(super) page: Option<usize>,
}

fn link(path: &str, account: &AccountId, more: &[(&str, &str)]) -> String {
    let pairs = [("type", account.kind.label()), ("account", &account.name)]
        .into_iter()
        .chain(more.iter().copied());
    let url = Url::parse_with_params("http://host/", pairs).ok();
    format!(
        "{path}?{}",
        url.as_ref().and_then(Url::query).unwrap_or_default()
    )
}

pub fn account(account: &AccountId) -> String {
    link("account", account, &[])
}

pub fn budget(account: &AccountId, budget: &Budget) -> String {
    link(
        "budget",
        account,
        &[("id", budget.id.as_str()), ("soft", "true")][..1 + usize::from(budget.is_soft())],
    )
}

pub fn budgets(account: &AccountId, page: usize) -> String {
    link("budgets", account, &[("page", &page.to_string())])
}

pub fn download(account: &AccountId, by: By) -> String {
    link("spend.csv", account, &[("by", by.label())])
}

fn site_of_github(account: &Account) -> String {
    let api = &account.github.api_url;
    let site = api.origin().ascii_serialization();
    if api.path() == "/" {
        site.replacen("://api.", "://", 1)
    } else {
        site
    }
}

/// GitHub's own page with a workflow's runs on the day of a spike.
pub fn runs_on_github(account: &Account, spike: &Spike, trigger: &Trigger) -> Option<Url> {
    let mut url = Url::parse(&site_of_github(account)).ok()?;
    let owner = match spike.organization.as_str() {
        "" => &account.id.name,
        organization => organization,
    };
    let mut path = vec![owner, &spike.repository, "actions"];
    let folders = [".github/workflows/", "dynamic/"];
    // A workflow from another repository has no page in this one.
    if let Some(file) = folders
        .iter()
        .find_map(|folder| trigger.workflow.strip_prefix(folder))
    {
        path.push("workflows");
        path.extend(file.split('/'));
    }
    url.path_segments_mut().ok()?.extend(path);
    let search = format!("event:{} created:{}", trigger.event, spike.peak.date);
    url.query_pairs_mut().append_pair("query", &search);
    Some(url)
}

/// GitHub's own page with the account's budgets.
pub fn budgets_on_github(account: &Account) -> String {
    let site = site_of_github(account);
    let name = &account.id.name;
    match account.id.kind {
        AccountKind::Enterprise => format!("{site}/enterprises/{name}/billing/budgets"),
        AccountKind::Organization => {
            format!("{site}/organizations/{name}/settings/billing/budgets")
        }
        AccountKind::User => format!("{site}/settings/billing/budgets"),
    }
}
