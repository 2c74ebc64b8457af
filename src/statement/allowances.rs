//! An account's allowances as they are shown, with who drew on them and whether a $0 stop follows.

use std::collections::BTreeMap;

use jiff::Timestamp;

use crate::billing::{Allowance, Amount, top};
use crate::budget::{Assessor, Budget, State, Unknown, Usage};
use crate::github::Legacy;
use crate::poll::AccountState;

const TOP_CONSUMERS: usize = 3;

#[derive(Clone, Debug)]
pub struct AllowanceStatus {
    pub included: Option<f64>,
    pub state: State,
    pub used_ratio: Option<f64>,
    pub exhaustion: Option<Timestamp>,
    pub probability: Option<f64>,
    pub hard_stop: Option<bool>,
    pub top_consumers: Vec<Consumer>,
}

#[derive(Clone, Debug)]
pub struct Consumer {
    pub organization: String,
    pub repository: String,
    /// Of what is included.
    pub share: f64,
}

pub fn allowances(
    state: &AccountState,
    assessor: &Assessor<'_>,
    legacy: Option<&Legacy>,
) -> BTreeMap<Allowance, AllowanceStatus> {
    let is_stop = |budget: &&Budget| {
        budget.hard_stop
            && budget.amount == Amount::ZERO
            && assessor.resolver.is_account_wide(budget)
    };
    let stops = state
        .budgets()
        .map(|budgets| budgets.iter().filter(is_stop).collect::<Vec<_>>());
    let status = |allowance: Allowance| {
        let mut status = AllowanceStatus {
            included: state.config.entitlement.included(allowance),
            state: State::Unknown(Unknown::UsageUnread),
            used_ratio: None,
            exhaustion: None,
            probability: None,
            hard_stop: stops
                .as_ref()
                .map(|stops| stops.iter().any(|budget| budget.cover.follows(allowance))),
            top_consumers: Vec::new(),
        };
        if let Some(usage) = assessor.usage {
            status.measure(allowance, usage);
        } else if let Some((included, used)) =
            legacy.and_then(|legacy| legacy.allowances.get(&allowance))
        {
            status.included = Some(*included);
            status.used_ratio = (*included > 0.0).then(|| (used / included).clamp(0.0, 1.0));
            status.state = if status.used_ratio == Some(1.0) {
                State::Reached
            } else {
                State::short_of_limit(status.used_ratio, None)
            };
        }
        (status.included.is_some() || status.hard_stop == Some(true)).then_some((allowance, status))
    };
    Allowance::ALL.into_iter().filter_map(status).collect()
}

impl AllowanceStatus {
    fn measure(&mut self, allowance: Allowance, usage: &Usage) {
        let Some(used) = usage.allowances.get(&allowance) else {
            return;
        };
        (self.included, self.state, self.used_ratio, self.probability) =
            (used.included, used.state, used.used_ratio, used.probability);
        // Paying shows that nothing is included any more, but not that anything ever was.
        self.exhaustion = used.included.and(used.exhaustion);
        let Some(included) = used
            .included
            .filter(|included| *included > 0.0 && used.is_measured)
        else {
            return;
        };
        let _timed = tracing::debug_span!("spenders").entered();
        let lines = usage
            .ledger
            .current
            .all_lines()
            .filter(|line| line.sku.allowance == Some(allowance));
        let drawn = lines.filter_map(|line| {
            Some((
                (line.organization, line.repository),
                Amount::new(usage.drawn_by(&line))?,
            ))
        });
        let largest = top::largest(drawn, TOP_CONSUMERS)
            .into_iter()
            .filter(|(_, drawn)| *drawn > Amount::ROUNDING);
        let consumer = |((organization, repository), drawn): ((&str, &str), Amount)| Consumer {
            organization: organization.to_owned(),
            repository: repository.to_owned(),
            share: drawn.to_f64() / included,
        };
        self.top_consumers = largest.map(consumer).collect();
    }
}
