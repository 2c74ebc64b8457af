//! The statement of one account for one month.

use std::collections::BTreeMap;
use std::sync::Arc;

use jiff::Timestamp;
use tracing::debug_span;

use super::allowances::{AllowanceStatus, allowances};
use super::budgets::Budgets;
use super::coverage::{Uncovered, uncovered};
use super::forecasts::Forecasts;
use super::late::late_seconds;
use super::notice::Notice;
use super::spikes::Spikes;
use super::storage::{StoredBytes, products, stored_bytes};
use super::teams::{team_repositories, team_spend};
use super::trends::{Trend, trends};
use super::unwatched::notices;
use crate::billing::{Allowance, Amount, Cost, Period, Products, Teams};
use crate::budget::{Assessor, BudgetStatus, Entitlement, Finding, Resolver, Usage, findings};
use crate::config::Account;
use crate::poll::AccountState;

pub struct Statement {
    pub account: Arc<Account>,
    pub period: Period,
    /// The enterprise that already counts this organization.
    pub within: Option<String>,
    /// Only if it is of `period`.
    pub usage: Option<Usage>,
    /// The net total of GitHub's summary, less that of the rows.
    pub reconciliation: Option<Amount>,
    pub late_seconds: Option<f64>,
    pub budgets: Budgets,
    pub allowances: BTreeMap<Allowance, AllowanceStatus>,
    pub products: Option<Products>,
    pub forecasts: Forecasts,
    pub spikes: Spikes,
    /// By product.
    pub trends: BTreeMap<String, Trend>,
    /// By product.
    pub uncovered: BTreeMap<String, Uncovered>,
    pub storage: Vec<StoredBytes>,
    /// By team and product.
    pub team_spend: BTreeMap<[String; 2], Cost>,
    /// What is not being watched.
    pub notices: Vec<Notice>,
    /// What the bill says of the exporter's assumptions.
    pub findings: Vec<Finding>,
    /// Only if teams are configured, and the owners have been read.
    pub teams: Option<Teams>,
}

pub(super) struct Inputs<'a> {
    pub state: &'a AccountState,
    pub period: Period,
    pub now: Timestamp,
    pub within: Option<&'a str>,
    /// The statement of `within`, if that is polled too.
    pub enterprise: Option<&'a Statement>,
}

impl Statement {
    pub(super) fn new(inputs: &Inputs<'_>) -> Self {
        let Inputs {
            state,
            period,
            now,
            within,
            enterprise,
        } = *inputs;
        let account = &state.config;
        let _timed = debug_span!("statement", account = %account.id).entered();
        let reading = state
            .usage()
            .filter(|reading| reading.ledger.current.period == period);
        let owned_usage = reading.map(|reading| {
            let own = reading.entitlement(account);
            let entitlement = if within.is_some() {
                Entitlement {
                    plan: None,
                    shared: true,
                    ..own
                }
            } else {
                own
            };
            let enterprise = enterprise.and_then(|enterprise| enterprise.usage.as_ref());
            Usage::new(
                reading.ledger.clone(),
                &reading.public(),
                &entitlement,
                enterprise,
            )
        });
        let (usage, ledger) = (owned_usage.as_ref(), reading.map(|reading| &reading.ledger));
        let timed = debug_span!("spenders").entered();
        let teams = ledger.filter(|_| account.teams.is_set());
        let current = teams.map(|ledger| {
            ledger
                .owners()
                .into_iter()
                .filter_map(|(name, is)| is.then_some(name))
        });
        let teams = current
            .and_then(|current| Teams::new(&account.teams, state.owners().cloned(), current));
        let has_team_budget = account.budgets.iter().any(|budget| budget.names_teams());
        let members = ledger
            .zip(teams.as_ref())
            .filter(|_| has_team_budget)
            .map(|(ledger, teams)| team_repositories(ledger, teams));
        drop(timed);

        let assessor = Assessor {
            resolver: Resolver {
                account: &account.id,
                centers: state.centers(),
                ledger,
                teams: members.as_ref(),
            },
            usage,
            period,
            now,
        };
        let budgets = Budgets::new(state, &assessor);
        let legacy = state.legacy(period).filter(|_| usage.is_none());
        let mut allowances = allowances(state, &assessor, &budgets, legacy);
        if within.is_some() {
            allowances.retain(|allowance, _| account.entitlement.figures.contains_key(allowance));
        }
        let own_allowances: Vec<_> = allowances.keys().copied().collect();
        let findings = match usage {
            Some(usage) => findings(usage, &own_allowances, &budgets.shared),
            None => Vec::new(),
        };
        // An enterprise's budgets cover its organizations too, and only the enterprise sees those.
        let coverable = usage.filter(|_| within.is_none() && budgets.is_listed);
        let spend_by_team = |(usage, teams): (&Usage, _)| {
            team_spend(&usage.ledger.current, teams, account.limits.teams)
        };
        let timed = debug_span!("spenders").entered();
        let spikes = usage
            .zip(reading)
            .map(|(usage, reading)| Spikes::new(usage, reading.spikes(), teams.as_ref()))
            .unwrap_or_default();
        let trends = usage
            .map(|usage| trends(usage, &budgets))
            .unwrap_or_default();
        let uncovered = coverable
            .map(|usage| uncovered(&usage.ledger.current, &budgets))
            .unwrap_or_default();
        let storage = usage
            .map(|usage| stored_bytes(usage, account.limits.repositories))
            .unwrap_or_default();
        let team_spend = usage
            .zip(teams.as_ref())
            .map(spend_by_team)
            .unwrap_or_default();
        drop(timed);
        Self {
            account: account.clone(),
            period,
            within: within.map(str::to_owned),
            reconciliation: reading
                .and_then(|reading| Some(reading.summary_net? - reading.ledger.current.cost().net)),
            late_seconds: usage
                .and_then(|usage| late_seconds(usage, &budgets, enterprise.map(|e| &e.budgets))),
            allowances,
            products: usage
                .map(products)
                .or(legacy.map(|legacy| legacy.products.clone())),
            forecasts: usage.map(Forecasts::new).unwrap_or_default(),
            spikes,
            trends,
            uncovered,
            storage,
            team_spend,
            findings,
            notices: notices(account, &assessor, &budgets, enterprise.is_some()),
            budgets,
            teams,
            usage: owned_usage,
        }
    }

    /// Whether this $0 budget ends together with an account-wide $0 stop, so that one alert can speak for both.
    pub fn alerts_as_allowance(&self, status: &BudgetStatus) -> bool {
        let Some((allowance, _)) = status.verdict.allowance_left else {
            return false;
        };
        let has_stop = |shown: &AllowanceStatus| {
            shown.hard_stop == Some(true) && shown.standing.state().unknown().is_none()
        };
        !status.budget.is_soft() && self.allowances.get(&allowance).is_some_and(has_stop)
    }
}
