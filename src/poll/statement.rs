//! Works out what an account's readings mean for one month: budgets, allowances, products and forecasts.
//! Metrics, the status page and `budgets list` all show this, so they cannot disagree.

use std::collections::BTreeMap;
use std::sync::Arc;

use jiff::Timestamp;

use super::state::{AccountState, Reading};
use super::store::Snapshot;
use crate::billing::account::{AccountKind, CostCenter};
use crate::billing::allowance::{Allowance, Entitlement};
use crate::billing::amount::{Amount, Cost};
use crate::billing::budget::{Budget, Scope, UserCounts};
use crate::billing::outlook::Outlook;
use crate::billing::period::Period;
use crate::billing::pool::Pools;
use crate::billing::products::Products;
use crate::billing::reach::Reach;
use crate::billing::standing::{Books, Standing};
use crate::billing::usage::Usage;
use crate::config::Collector;
use crate::github::Legacy;

pub struct Statement {
    pub state: Arc<AccountState>,
    pub period: Period,
    /// Only if it is of `period`.
    pub usage: Option<Arc<Usage>>,
    /// The enterprise that already counts this organization.
    pub within: Option<String>,
    /// Every shared budget, and the fullest of the users'.
    pub budgets: Vec<Standing>,
    /// All of the users', by what they cover.
    pub user_budgets: BTreeMap<String, UserCounts>,
    pub allowances: BTreeMap<Allowance, AllowanceStanding>,
    pub products: Option<Products>,
    /// Gross and net at month end, by product.
    pub forecasts: BTreeMap<String, (f64, Option<f64>)>,
    pools: Option<Pools>,
}

#[derive(Clone, Debug, Default)]
pub struct AllowanceStanding {
    pub included: Option<f64>,
    pub used_ratio: Option<f64>,
    pub exhaustion: Option<Timestamp>,
    pub hard_stop: Option<bool>,
}

/// Enterprises come first.
pub fn statements(snapshot: &Snapshot) -> Vec<Statement> {
    let (enterprises, others): (Vec<_>, Vec<_>) =
        snapshot.accounts.iter().partition(|a| a.config.id.kind == AccountKind::Enterprise);
    let mut statements: Vec<_> =
        enterprises.into_iter().map(|state| Statement::new(state, snapshot.period, &[])).collect();
    let others: Vec<_> = others.into_iter().map(|state| Statement::new(state, snapshot.period, &statements)).collect();
    statements.extend(others);
    statements
}

impl Statement {
    fn new(state: &Arc<AccountState>, period: Period, enterprises: &[Self]) -> Self {
        let account = &state.config;
        let payer = enterprises.iter().find(|enterprise| pays_for(&enterprise.state, state));
        let within = account.within.clone().or(payer.map(|payer| payer.state.config.id.name.clone()));

        let reading = state.usage().filter(|reading| reading.usage.current.period == period);
        let outlook = reading.map(|reading| {
            let own = reading.entitlement(account);
            let entitlement = if within.is_some() { Entitlement { plan: None, shared: true, ..own } } else { own };
            let mut outlook = Outlook::new(&reading.usage, &entitlement);
            let shared = payer.and_then(|payer| payer.pools.clone()).into_iter().flatten();
            outlook.pools.extend(shared.filter(|(allowance, _)| !entitlement.figures.contains_key(allowance)));
            outlook
        });
        let books = Books { account: &account.id, centers: centers(state), outlook: outlook.as_ref() };
        let (budgets, user_budgets) = standings(state, period, &books);
        let legacy = legacy(state, period).filter(|_| outlook.is_none());

        let mut allowances = allowances(state, &books, legacy);
        if within.is_some() {
            allowances.retain(|allowance, _| account.entitlement.figures.contains_key(allowance));
        }
        Self {
            state: state.clone(),
            period,
            usage: reading.map(|reading| reading.usage.clone()),
            within,
            budgets,
            user_budgets,
            allowances,
            products: outlook.as_ref().map(Products::new).or(legacy.map(|legacy| legacy.products.clone())),
            forecasts: outlook.as_ref().map(forecasts).unwrap_or_default(),
            pools: outlook.map(|outlook| outlook.pools),
        }
    }
}

fn pays_for(enterprise: &AccountState, account: &AccountState) -> bool {
    let (payer, config) = (&enterprise.config, &account.config);
    let has_its_usage =
        || enterprise.usage().is_some_and(|r| r.usage.months().any(|month| month.has_organization(&config.id.name)));
    match &config.within {
        Some(name) => *name == payer.id.name,
        None => {
            config.id.kind == AccountKind::Organization
                && payer.github.api_url == config.github.api_url
                && (has_its_usage()
                    || centers(enterprise).iter().any(|center| center.has_member("Org", &config.id.name)))
        }
    }
}

/// The list that usage was read by, as a center missing from it would look as if it had spent nothing.
fn centers(state: &AccountState) -> &[CostCenter] {
    match (state.usage(), state.readings.get(&Collector::CostCenters)) {
        (Some(reading), _) => &reading.usage.centers,
        (None, Some(Reading::CostCenters(centers))) => centers,
        _ => &[],
    }
}

fn legacy(state: &AccountState, period: Period) -> Option<&Legacy> {
    let Reading::Legacy(reading) = state.readings.get(&Collector::Legacy)? else { return None };
    reading.during(period)
}

fn standings(state: &AccountState, period: Period, books: &Books<'_>) -> (Vec<Standing>, BTreeMap<String, UserCounts>) {
    let listed = state.budgets().into_iter().flat_map(|budgets| {
        let is_current = budgets.period == period;
        budgets
            .value
            .iter()
            .map(move |b| if is_current { books.standing(b) } else { books.standing(&b.without_spend()) })
    });
    let configured = state.config.budgets.iter().map(|budget| books.standing(budget));
    let (mut users, mut shared): (Vec<_>, Vec<_>) =
        listed.chain(configured).partition(|s| s.budget.scope == Scope::User);

    let mut counts: BTreeMap<String, UserCounts> = BTreeMap::new();
    for Standing { budget, .. } in &users {
        // Someone who is allowed nothing and has used nothing was shut out on purpose.
        if let Some(consumed) =
            budget.consumed.filter(|consumed| *consumed > Amount::ZERO || budget.amount > Amount::ZERO)
        {
            counts.entry(budget.cover.label()).or_default().count(consumed, budget.amount);
        }
    }
    users.sort_by(|a, b| b.fullness().total_cmp(&a.fullness()).then_with(|| a.budget.id.cmp(&b.budget.id)));
    shared.extend(users.into_iter().take(state.config.limits.users));
    (shared, counts)
}

fn allowances(
    state: &AccountState,
    books: &Books<'_>,
    legacy: Option<&Legacy>,
) -> BTreeMap<Allowance, AllowanceStanding> {
    let is_stop = |budget: &&Budget| budget.hard_stop && budget.amount == Amount::ZERO && books.is_account_wide(budget);
    let stops = state.budgets().map(|budgets| budgets.value.iter().filter(is_stop).collect::<Vec<_>>());
    let standing = |allowance: Allowance| {
        let hard_stop = stops.as_ref().map(|stops| stops.iter().any(|budget| budget.cover.follows(allowance)));
        let pool = books.outlook.and_then(|outlook| outlook.pools.get(&allowance));
        let (included, used_ratio) = match (pool, legacy.and_then(|legacy| legacy.allowances.get(&allowance))) {
            (Some(pool), _) => (pool.included, pool.used_ratio),
            (None, Some((included, used))) => {
                (Some(*included), (*included > 0.0).then(|| (used / included).clamp(0.0, 1.0)))
            }
            (None, None) => (state.config.entitlement.included(allowance), None),
        };
        let standing =
            AllowanceStanding { included, used_ratio, exhaustion: pool.and_then(|pool| pool.exhaustion), hard_stop };
        (included.is_some() || hard_stop == Some(true)).then_some((allowance, standing))
    };
    Allowance::ALL.into_iter().filter_map(standing).collect()
}

fn forecasts(outlook: &Outlook<'_>) -> BTreeMap<String, (f64, Option<f64>)> {
    let usage = outlook.usage;
    let mut so_far: BTreeMap<&str, Cost> =
        usage.months().flat_map(|month| month.skus()).map(|sku| (&*sku.product, Cost::default())).collect();
    for entry in usage.current_days() {
        *so_far.entry(&entry.sku.product).or_default() += entry.amounts.cost();
    }
    // Judged for the whole, as the products must add up to it.
    let whole = outlook.project(Reach::ALL, |_| true, None);
    let is_net_known =
        whole.and_then(|whole| whole.net_at_month_end(so_far.values().map(|cost| cost.net.to_f64()).sum())).is_some();
    let forecast = |(product, cost): (&str, Cost)| {
        let projection = outlook.project(Reach::ALL, |sku| sku.product == product, None)?;
        let gross = projection.gross_at_month_end(cost.gross.to_f64())?;
        Some((
            product.to_owned(),
            (gross, projection.least_net_at_month_end(cost.net.to_f64()).filter(|_| is_net_known)),
        ))
    };
    so_far.into_iter().filter_map(forecast).collect()
}
