//! The key `alerts`: what needs attention, what may wake someone, and whose it is.
//!
//! It may stand at the top and under an account, where each key that is given replaces the top's.

use std::collections::BTreeSet;

use super::alert_name::Alert;
use super::error::Result;
use super::node::{Node, Table};
use super::thresholds::{ACCOUNT_KEYS, BUDGET_KEYS, Thresholds};
use super::{names, values};
use crate::billing::Pattern;

/// All that the configuration says of one account's alerts.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Alerts {
    /// For all but the budgets that have settings of their own.
    pub general: AlertSettings,
    /// The first that matches a budget applies to it.
    budgets: Vec<(Vec<Pattern>, AlertSettings)>,
}

/// What applies to an account, or to one of its budgets.
#[derive(Clone, Debug, PartialEq)]
pub struct AlertSettings {
    pub thresholds: Thresholds,
    pub disabled: BTreeSet<Alert>,
    /// Whether an alert may be more than a warning.
    pub may_page: bool,
    /// The team that is to hear of a budget, whoever owns its use.
    pub team: Option<String>,
}

impl Default for AlertSettings {
    fn default() -> Self {
        Self {
            thresholds: Thresholds::default(),
            disabled: BTreeSet::new(),
            may_page: true,
            team: None,
        }
    }
}

impl Alerts {
    /// From the `alerts` of each of the `parents`, of which a later one replaces keys of an earlier.
    pub(super) fn read(parents: &[&Table<'_>]) -> Result<Self> {
        let known = [&["disabled", "budgets"], BUDGET_KEYS, ACCOUNT_KEYS].concat();
        let mut general = AlertSettings::default();
        let mut entries = None;
        for parent in parents {
            if let Some(keys) = parent.table("alerts", &known)? {
                general.read(&keys)?;
                entries = keys.get("budgets").or(entries);
            }
        }
        let entries = entries.iter().flat_map(Node::list);
        let budgets = entries
            .map(|entry| of_budgets(&entry, &general))
            .collect::<Result<_>>()?;
        Ok(Self { general, budgets })
    }

    /// The first entry of `budgets` that matches a budget. The `entity` is what that applies to, and
    /// for a soft budget its name.
    pub fn entry_for(&self, id: &str, entity: &str) -> Option<&AlertSettings> {
        if self.budgets.is_empty() {
            return None;
        }
        let names = [id.to_lowercase(), entity.to_lowercase()];
        let is_match = |pattern: &Pattern| names.iter().any(|name| pattern.matches(name));
        let mut entries = self.budgets.iter();
        let first = entries.find(|(patterns, _)| patterns.iter().any(is_match));
        first.map(|(_, settings)| settings)
    }

    /// Whether an alert is on for the account, or for any of its budgets.
    pub fn allows(&self, alert: Alert) -> bool {
        let of_budgets = self.budgets.iter().map(|(_, settings)| settings);
        of_budgets
            .chain([&self.general])
            .any(|settings| !settings.disabled.contains(&alert))
    }

    /// Those of every `match`.
    pub fn patterns(&self) -> impl Iterator<Item = &Pattern> {
        self.budgets.iter().flat_map(|(patterns, _)| patterns)
    }

    /// Every team that some budget is given to.
    pub fn teams(&self) -> impl Iterator<Item = &str> {
        self.budgets
            .iter()
            .filter_map(|(_, settings)| settings.team.as_deref())
    }
}

impl AlertSettings {
    fn read(&mut self, keys: &Table<'_>) -> Result<()> {
        if let Some(disabled) = keys.get("disabled") {
            let alerts = disabled
                .list()
                .into_iter()
                .map(|node| node.parse(Alert::parse));
            self.disabled = alerts.collect::<Result<_>>()?;
        }
        self.thresholds.read(keys)
    }
}

/// One entry of the list `budgets`, which starts from the `general` settings.
fn of_budgets(entry: &Node<'_>, general: &AlertSettings) -> Result<(Vec<Pattern>, AlertSettings)> {
    let keys = entry.table(&[&["match", "page", "team", "disabled"], BUDGET_KEYS].concat())?;
    let names = names::names(&keys.require("match")?, true)?;
    let mut settings = AlertSettings {
        may_page: keys.parse("page", values::boolean)?.unwrap_or(true),
        team: keys.parse("team", names::name)?,
        ..general.clone()
    };
    settings.read(&keys)?;
    Ok((
        names.iter().map(|name| Pattern::new(name)).collect(),
        settings,
    ))
}
