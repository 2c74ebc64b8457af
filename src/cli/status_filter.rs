//! `status --where`: picks items by the keys of the JSON, and refuses a condition that no item could
//! ever meet, as a gate on nothing would always be open.

use std::collections::BTreeSet;

use anyhow::{Result, bail};

use super::error::wrong;
use crate::attention::{Item, Subject};
use crate::billing::{self, Allowance};
use crate::budget::{BudgetStatus, Scope, State};
use crate::config::Alert;
use crate::statement::{Entry, Statements};
use crate::text::{excerpt, is_same_name, nearest};

/// A key of an item in JSON, other than its text.
#[derive(Clone, Copy, PartialEq)]
pub enum Key {
    Alert,
    Severity,
    AccountType,
    Account,
    BudgetId,
    Allowance,
    Repository,
    Team,
    CostCenter,
}

/// One `KEY=VALUE`.
#[derive(Clone)]
pub struct Condition {
    key: Key,
    value: String,
}

/// All the conditions of a command.
pub struct Filter<'a>(pub &'a [Condition]);

impl Key {
    pub const ALL: &'static [Self] = &[
        Self::Alert,
        Self::Severity,
        Self::AccountType,
        Self::Account,
        Self::BudgetId,
        Self::Allowance,
        Self::Repository,
        Self::Team,
        Self::CostCenter,
    ];
    /// So many of them come before an item's text.
    pub const BEFORE_TEXT: usize = 4;

    pub fn name(self) -> &'static str {
        match self {
            Self::Alert => "alert",
            Self::Severity => "severity",
            Self::AccountType => "account_type",
            Self::Account => "account",
            Self::BudgetId => "budget_id",
            Self::Allowance => "allowance",
            Self::Repository => "repository",
            Self::Team => "team",
            Self::CostCenter => "cost_center",
        }
    }

    /// `None` where the key does not apply to the item.
    pub fn value<'i>(self, item: &'i Item<'_>) -> Option<&'i str> {
        let value = match self {
            Self::Alert => item.alert.name(),
            Self::Severity => item.severity.label(),
            Self::AccountType => item.account().kind.label(),
            Self::Account => &item.account().name,
            Self::BudgetId => item.subject.labels().budget_id,
            Self::Allowance => item.subject.labels().allowance,
            Self::Repository => repository(item)?.1,
            Self::Team => &item.owner.team,
            Self::CostCenter => &item.owner.cost_center,
        };
        (!value.is_empty()).then_some(value)
    }

    /// Adds the values that an item of this account could have.
    fn add_known_values(self, entry: &Entry, known: &mut BTreeSet<String>) {
        let statement = &entry.statement;
        let account = &statement.account;
        let mut add = |value: &str| {
            known.insert(value.to_owned());
        };
        match self {
            Self::Alert => Alert::ALL
                .map(Alert::name)
                .into_iter()
                .filter(|name| !is_told_by_rules_alone(name))
                .for_each(add),
            Self::Severity => ["warning", "critical"].into_iter().for_each(add),
            Self::AccountType => add(account.id.kind.label()),
            Self::Account => add(&account.id.name),
            Self::BudgetId => statement
                .budgets
                .all()
                .for_each(|status| add(&status.budget.id)),
            Self::Allowance => statement
                .allowances
                .keys()
                .for_each(|allowance| add(allowance.label())),
            Self::Repository => {
                let lines = statement
                    .usage
                    .iter()
                    .flat_map(|usage| usage.ledger.lines(billing::Filter::ALL));
                let used = lines
                    .filter(|line| line.has_repository())
                    .map(|line| (line.organization, line.repository));
                let places: BTreeSet<_> = used
                    .chain(statement.budgets.shared.iter().filter_map(repository_of))
                    .collect();
                for (organization, repository) in places {
                    add(repository);
                    add(&format!("{organization}/{repository}"));
                }
            }
            Self::Team => {
                let owning = statement.teams.iter().flat_map(|teams| teams.names());
                owning.chain(account.alerts.teams()).for_each(add);
            }
            Self::CostCenter => entry
                .state
                .centers()
                .iter()
                .for_each(|center| add(&center.name)),
        }
    }
}

impl Condition {
    pub fn parse(text: &str) -> Result<Self, String> {
        let names: Vec<_> = Key::ALL.iter().map(|key| key.name()).collect();
        let expected = || {
            format!(
                "expected KEY=VALUE, with one of the keys {}",
                names.join(", ")
            )
        };
        let (name, value) = text.split_once('=').ok_or_else(expected)?;
        let key = Key::ALL
            .iter()
            .find(|key| key.name().eq_ignore_ascii_case(name.trim()));
        Ok(Self {
            key: *key.ok_or_else(expected)?,
            value: value.trim().to_owned(),
        })
    }

    fn is(&self, value: &str) -> bool {
        is_same_name(&self.value, value)
    }

    /// An item may speak for budgets that it is not named after, such as an allowance's for a $0 stop.
    fn holds_for(&self, item: &Item<'_>) -> bool {
        let is_also_meant = match self.key {
            Key::BudgetId => item.budgets.iter().any(|status| self.is(&status.budget.id)),
            Key::Repository => {
                repository(item).is_some_and(|(owner, name)| self.is(&format!("{owner}/{name}")))
            }
            _ => false,
        };
        is_also_meant || self.key.value(item).is_some_and(|value| self.is(value))
    }

    fn check_is_known(&self, statements: &Statements) -> Result<()> {
        let mut known = BTreeSet::new();
        for entry in statements.iter() {
            self.key.add_known_values(entry, &mut known);
        }
        if known.iter().any(|value| self.is(value)) {
            return Ok(());
        }
        let is_allowance = self.key == Key::Allowance
            && Allowance::ALL
                .iter()
                .any(|allowance| self.is(allowance.label()));
        let hint = match nearest(&self.value, known.iter().map(String::as_str)) {
            _ if is_allowance => {
                "pass --plan, or poll the enterprise that has the allowance".to_owned()
            }
            Some(value) => format!("the nearest is {}", excerpt(value)),
            None => "`status --format json`, `budgets list` and `usage` show the names".to_owned(),
        };
        let (key, value) = (self.key.name(), excerpt(&self.value));
        Err(wrong(format!(
            "--where: no item of these accounts can have the {key} \"{value}\"; {hint}"
        )))
    }

    /// One account that knows the state of a budget is enough, as an enterprise and its organization
    /// may both list it. An allowance is each account's own.
    fn check_state_is_known(&self, statements: &Statements) -> Result<()> {
        let mut states: Vec<State> = Vec::new();
        for Entry { statement, .. } in statements.iter() {
            if self.key == Key::BudgetId {
                let named = statement
                    .budgets
                    .all()
                    .filter(|status| self.is(&status.budget.id));
                states.extend(named.map(BudgetStatus::state));
            } else if self.key == Key::Allowance {
                let named = statement
                    .allowances
                    .iter()
                    .filter(|(allowance, _)| self.is(allowance.label()));
                states.extend(named.map(|(_, status)| status.limit_status.state()));
            }
        }
        if self.key == Key::BudgetId && states.iter().any(|state| state.is_known()) {
            return Ok(());
        }
        match states.iter().find_map(|state| state.why_unknown()) {
            Some(reason) => bail!(
                "the state of {} is unknown. {} {}",
                excerpt(&self.value),
                reason.why(),
                reason.fix()
            ),
            None => Ok(()),
        }
    }
}

impl Filter<'_> {
    pub fn has(&self, item: &Item<'_>) -> bool {
        self.0.iter().all(|condition| {
            let mut alternatives = self.0.iter().filter(|other| other.key == condition.key);
            alternatives.any(|alternative| alternative.holds_for(item))
        })
    }

    /// Fails if an empty list would not mean that all is well.
    pub fn check(&self, statements: &Statements) -> Result<()> {
        for condition in self.0 {
            condition.check_is_known(statements)?;
            condition.check_state_is_known(statements)?;
        }
        Ok(())
    }
}

/// These take hours of history, which one poll does not have.
fn is_told_by_rules_alone(name: &str) -> bool {
    [Alert::BudgetBurningFast, Alert::HardStopNotHolding]
        .map(Alert::name)
        .contains(&name)
}

/// The owner and the name of the repository that an item is about.
fn repository<'a>(item: &Item<'a>) -> Option<(&'a str, &'a str)> {
    match item.subject {
        Subject::Repository(status) => Some((&status.spike.organization, &status.spike.repository)),
        Subject::Budget(status) => repository_of(status),
        _ => None,
    }
}

fn repository_of(status: &BudgetStatus) -> Option<(&str, &str)> {
    status
        .entity
        .split_once('/')
        .filter(|_| status.budget.scope == Scope::Repository)
}
