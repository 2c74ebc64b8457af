//! The list of accounts, each with everything that its collectors need.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Duration;

use super::collectors::{Collector, Schedule, schedules};
use super::connection::{self, Connection};
use super::node::{Node, Table};
use super::{Error, Result, Sources, budgets, values};
use crate::billing::account::{AccountId, AccountKind};
use crate::billing::allowance::{Allowance, Entitlement};
use crate::billing::budget::Budget;
use crate::github::Settings;

const KINDS: [AccountKind; 3] = [AccountKind::Enterprise, AccountKind::Organization, AccountKind::User];

#[derive(Clone, Debug, PartialEq)]
pub struct Account {
    pub id: AccountId,
    pub github: Settings,
    pub entitlement: Entitlement,
    /// The enterprise that pays for this organization, where that is stated and not left to be found out.
    pub within: Option<String>,
    pub budgets: Vec<Budget>,
    /// Those that are on.
    pub collectors: BTreeMap<Collector, Schedule>,
    pub limits: Limits,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Limits {
    pub repositories: usize,
    pub users: usize,
    pub workflows: usize,
    /// How many shared budgets are read by id in one poll, for GitHub's own figure of their spend.
    pub budget_lookups: usize,
}

pub(super) fn accounts(root: &Table<'_>, sources: &Sources) -> Result<Vec<Arc<Account>>> {
    let interval = root.parse("interval", values::duration)?.unwrap_or(Duration::from_mins(15));
    let (connection, limits, collectors) =
        (Connection::top(root, sources)?, limits(root)?, schedules(interval, &[root])?);
    let mut listed: Vec<(AccountId, Table<'_>)> = Vec::new();
    for node in root.list("accounts") {
        let (id, keys) = entry(&node)?;
        if listed.iter().any(|(other, _)| *other == id) {
            return Err(node.error(format_args!("{id} is listed twice, and would be counted twice; remove one")));
        }
        // Checked even if flags leave it out, but for its files, which whoever runs a command may not be able to read.
        keys.table("github", connection::KEYS)?;
        entitlement(&keys).and(budgets::budgets(&keys, id.kind)).and(schedules(interval, &[&keys]))?;
        listed.push((id, keys));
    }
    let wanted = if sources.accounts.is_empty() {
        listed.iter().map(|(id, _)| id.clone()).collect()
    } else {
        sources.accounts.clone()
    };

    let mut accounts: Vec<Arc<Account>> = Vec::new();
    for id in wanted {
        let own = listed.iter().find(|(other, _)| *other == id).map(|(_, keys)| keys);
        let mut account = Account {
            github: connection.settings(&id, own)?,
            entitlement: Entitlement::default(),
            within: None,
            budgets: Vec::new(),
            collectors: collectors.clone(),
            limits,
            id,
        };
        if let Some(own) = own {
            account.entitlement = entitlement(own)?;
            account.within = own.parse("within", values::account_name)?;
            account.budgets = budgets::budgets(own, account.id.kind)?;
            account.collectors = schedules(interval, &[root, own])?;
        }
        if accounts.iter().all(|other| other.id != account.id) {
            accounts.push(Arc::new(account));
        }
    }
    if accounts.is_empty() {
        let fix =
            "pass --org NAME, --enterprise SLUG or --user LOGIN, list `accounts` in a --config file, or try --demo";
        return Err(Error(format!("no account to poll: {fix}")));
    }
    Ok(accounts)
}

fn entry<'a>(node: &Node<'a>) -> Result<(AccountId, Table<'a>)> {
    let known =
        ["enterprise", "organization", "user", "github", "plan", "allowances", "within", "budgets", "collectors"];
    let keys = node.table(&known)?;
    let named: Vec<_> = KINDS.into_iter().filter_map(|kind| Some((kind, keys.get(kind.label())?))).collect();
    let [(kind, name)] = named.as_slice() else {
        return Err(node.error("expected exactly one of `enterprise`, `organization` and `user`, with a name"));
    };
    if let Some(within) = keys.get("within").filter(|_| *kind != AccountKind::Organization) {
        return Err(within.error("only an organization can be within an enterprise"));
    }
    Ok((AccountId::new(*kind, &name.parse(values::account_name)?), keys))
}

fn entitlement(account: &Table<'_>) -> Result<Entitlement> {
    let mut entitlement = Entitlement { plan: account.parse("plan", values::plan)?, ..Entitlement::default() };
    if let Some(figures) = account.table("allowances", &Allowance::ALL.map(Allowance::label))? {
        for allowance in Allowance::ALL {
            let figure = figures.parse(allowance.label(), values::amount)?;
            entitlement.figures.extend(figure.map(|figure| (allowance, figure.to_f64())));
        }
    }
    Ok(entitlement)
}

fn limits(root: &Table<'_>) -> Result<Limits> {
    let keys = root.table("limits", &["repositories", "users", "workflows", "budget_lookups"])?;
    let limit = |key, default| match keys.as_ref().and_then(|keys| keys.get(key)) {
        Some(node) => node.parse(values::count),
        None => Ok(default),
    };
    Ok(Limits {
        repositories: limit("repositories", 200)?,
        users: limit("users", 100)?,
        workflows: limit("workflows", 100)?,
        budget_lookups: limit("budget_lookups", 300)?,
    })
}
