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
use crate::billing::{Allowance, Amount, CenterIndex, Cost, LATE_DAYS, Period, Products, Teams};
use crate::budget::{
    Assessor, Budget, BudgetStatus, Finding, Resolver, TeamRepositories, Usage, findings,
    time_spenders,
};
use crate::config::Account;
use crate::poll::{AccountState, UsageReading};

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

impl<'a> Inputs<'a> {
    /// A reading of another month is of no use.
    fn reading(&self) -> Option<&'a UsageReading> {
        let reading = self.state.usage()?;
        (reading.ledger.current.period == self.period).then_some(reading)
    }

    fn usage(&self) -> Option<Usage> {
        let reading = self.reading()?;
        let mut entitlement = reading.entitlement(&self.state.config);
        if self.within.is_some() {
            entitlement.plan = None;
            entitlement.shared = true;
        }
        let enterprise = self
            .enterprise
            .and_then(|enterprise| enterprise.usage.as_ref());
        Some(Usage::new(
            reading.ledger.clone(),
            &reading.public(),
            &entitlement,
            enterprise,
        ))
    }

    /// `None` if a property is set, and has not been read for every organization in this month.
    fn teams(&self) -> Option<Teams> {
        let _timed = time_spenders();
        let rules = &self.state.config.teams;
        if !rules.is_set() {
            return None;
        }
        let ledger = &self.reading()?.ledger;
        if rules.property.is_none() {
            return Some(Teams::new(rules, Arc::default()));
        }
        let owners = self.state.owners()?;
        for (organization, has_usage_this_month) in ledger.owners() {
            if has_usage_this_month && !owners.contains_key(organization) {
                return None;
            }
        }
        Some(Teams::new(rules, owners.clone()))
    }

    /// Only if a budget asks for them.
    fn team_repositories(&self, teams: Option<&Teams>) -> Option<TeamRepositories> {
        if !self.state.config.budgets.iter().any(Budget::names_teams) {
            return None;
        }
        let _timed = time_spenders();
        Some(team_repositories(&self.reading()?.ledger, teams?))
    }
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
        let usage = inputs.usage();
        let teams = inputs.teams();
        let team_repositories = inputs.team_repositories(teams.as_ref());

        let assessor = Assessor {
            resolver: Resolver {
                account: &account.id,
                centers: CenterIndex::new(state.centers()),
                ledger: usage.as_ref().map(|usage| &usage.ledger),
                teams: team_repositories.as_ref(),
            },
            usage: usage.as_ref(),
            period,
            now,
        };
        let budgets = Budgets::new(state, &assessor);
        let legacy = state.legacy(period);
        let mut allowances = allowances(state, &assessor, &budgets, legacy);
        if within.is_some() {
            // Its enterprise shows the others.
            allowances.retain(|allowance, _| account.entitlement.figures.contains_key(allowance));
        }
        let mut statement = Self {
            account: account.clone(),
            period,
            within: within.map(str::to_owned),
            notices: notices(account, &assessor, &budgets, enterprise.is_some()),
            budgets,
            allowances,
            teams,
            products: legacy.map(|legacy| legacy.products.clone()),
            usage: None,
            reconciliation: None,
            late_seconds: None,
            forecasts: Forecasts::default(),
            spikes: Spikes::default(),
            trends: BTreeMap::new(),
            uncovered: BTreeMap::new(),
            storage: Vec::new(),
            team_spend: BTreeMap::new(),
            findings: Vec::new(),
        };
        if let Some(usage) = usage
            && let Some(reading) = inputs.reading()
        {
            statement.add_totals(&usage, reading, enterprise);
            statement.add_spenders(&usage, reading);
            statement.usage = Some(usage);
        }
        statement
    }

    fn add_totals(&mut self, usage: &Usage, reading: &UsageReading, enterprise: Option<&Self>) {
        let rows = usage.ledger.current.cost().net;
        self.reconciliation = reading.summary_net.map(|summary| summary - rows);
        let enterprise = enterprise.map(|enterprise| &enterprise.budgets);
        self.late_seconds = late_seconds(usage, &self.budgets, enterprise);
        self.products = Some(products(usage));
        self.forecasts = Forecasts::new(usage);
        let own_allowances: Vec<_> = self.allowances.keys().copied().collect();
        self.findings = findings(usage, &own_allowances, &self.budgets.shared);
    }

    /// The whole days for which no rows have come, once that is as long as rows are ever late.
    pub fn unusually_late_days(&self) -> Option<f64> {
        let days = (self.late_seconds? / 86_400.0).floor();
        (days >= f64::from(LATE_DAYS)).then_some(days)
    }

    fn add_spenders(&mut self, usage: &Usage, reading: &UsageReading) {
        let _timed = time_spenders();
        let month = &usage.ledger.current;
        let limits = &self.account.limits;
        self.spikes = Spikes::new(usage, reading.spikes(), self.teams.as_ref());
        self.trends = trends(usage, &self.budgets);
        self.storage = stored_bytes(usage, limits.repositories);
        // An enterprise's budgets cover its organizations too, and only the enterprise sees those.
        if self.within.is_none() && self.budgets.is_listed {
            self.uncovered = uncovered(month, &self.budgets);
        }
        if let Some(teams) = &self.teams {
            self.team_spend = team_spend(month, teams, limits.teams);
        }
    }

    /// What is billed so far, if the usage has been read.
    pub fn net(&self) -> Option<Amount> {
        Some(self.usage.as_ref()?.ledger.current.cost().net)
    }

    /// Whether this $0 budget ends together with an account-wide $0 stop, so that one alert can
    /// speak for both.
    pub fn alerts_as_allowance(&self, status: &BudgetStatus) -> bool {
        let Some((allowance, _)) = status.verdict.allowance_left else {
            return false;
        };
        let Some(shown) = self.allowances.get(&allowance) else {
            return false;
        };
        let is_known = shown.limit_status.state().is_known();
        is_known && shown.hard_stop == Some(true) && !status.budget.is_soft()
    }
}
