//! Keeps every account's statement, and makes one again only when something that it rests on has
//! changed.

use std::collections::HashMap;
use std::sync::Arc;

use super::account::{Inputs, Statement};
use super::within::{Billed, payer};
use crate::billing::AccountKind;
use crate::config::Collector;
use crate::poll::{AccountState, Reading, Snapshot};

/// Enterprises come first.
#[derive(Clone, Default)]
pub struct Statements(Vec<Entry>);

#[derive(Clone)]
pub struct Entry {
    /// The readings that the statement was made from, and the health of their collectors.
    pub state: Arc<AccountState>,
    pub statement: Arc<Statement>,
    enterprise: Option<Arc<Statement>>,
}

impl Statements {
    pub fn of(snapshot: &Snapshot) -> Self {
        Self::default().updated(snapshot)
    }

    pub fn updated(&self, snapshot: &Snapshot) -> Self {
        let earlier: HashMap<_, _> = self
            .0
            .iter()
            .map(|entry| (&entry.state.config.id, entry))
            .collect();
        let mut accounts: Vec<_> = snapshot.accounts.iter().collect();
        accounts.sort_by_key(|state| state.config.id.kind != AccountKind::Enterprise);
        let mut entries: Vec<Entry> = Vec::new();
        for state in accounts {
            let earlier = earlier.get(&state.config.id).copied().filter(|entry| {
                entry.statement.period == snapshot.period
                    && entry.state.config.github.api_url == state.config.github.api_url
            });
            entries.push(entry(state, snapshot, earlier, &entries));
        }
        Self(entries)
    }

    pub fn iter(&self) -> std::slice::Iter<'_, Entry> {
        self.0.iter()
    }
}

/// `before` are the entries made so far, which start with the enterprises.
fn entry(
    state: &Arc<AccountState>,
    snapshot: &Snapshot,
    earlier: Option<&Entry>,
    before: &[Entry],
) -> Entry {
    let mut enterprises = before
        .iter()
        .take_while(|entry| entry.state.config.id.kind == AccountKind::Enterprise);
    let payers = enterprises.clone().map(|entry| billed(&entry.state));
    let within = payer(billed(state), payers, snapshot.period);
    let enterprise = enterprises
        .find(|entry| Some(&*entry.state.config.id.name) == within)
        .map(|entry| entry.statement.clone());
    let statement = match earlier {
        Some(earlier) if earlier.rests_on(state, within, enterprise.as_ref()) => {
            earlier.statement.clone()
        }
        _ => Arc::new(Statement::new(&Inputs {
            state,
            period: snapshot.period,
            now: snapshot.at,
            within,
            enterprise: enterprise.as_deref(),
        })),
    };
    Entry {
        state: state.clone(),
        statement,
        enterprise,
    }
}

impl Entry {
    fn rests_on(
        &self,
        state: &AccountState,
        within: Option<&str>,
        enterprise: Option<&Arc<Statement>>,
    ) -> bool {
        self.statement.within.as_deref() == within
            && self.enterprise.as_ref().map(Arc::as_ptr) == enterprise.map(Arc::as_ptr)
            && has_same_readings(&self.state, state)
    }
}

fn billed(state: &AccountState) -> Billed<'_> {
    Billed {
        account: &state.config,
        ledger: state.usage().map(|reading| &reading.ledger),
        centers: state.centers(),
    }
}

/// Readings are never changed, only replaced, so it is enough to compare where they are.
fn has_same_readings(one: &AccountState, other: &AccountState) -> bool {
    use Collector::{Budgets, Legacy, Teams, Usage};

    Arc::ptr_eq(&one.config, &other.config)
        && std::ptr::eq(one.centers(), other.centers())
        && [Usage, Budgets, Teams, Legacy]
            .iter()
            .all(|collector| is_same(one.readings.get(collector), other.readings.get(collector)))
}

fn is_same(one: Option<&Reading>, other: Option<&Reading>) -> bool {
    match (one, other) {
        (Some(Reading::Usage(one)), Some(Reading::Usage(other))) => Arc::ptr_eq(one, other),
        (Some(Reading::Budgets(one)), Some(Reading::Budgets(other))) => Arc::ptr_eq(one, other),
        (Some(Reading::Teams(one)), Some(Reading::Teams(other))) => Arc::ptr_eq(one, other),
        (Some(Reading::Legacy(one)), Some(Reading::Legacy(other))) => Arc::ptr_eq(one, other),
        _ => one.is_none() && other.is_none(),
    }
}
