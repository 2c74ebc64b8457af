//! The numbers from which something needs attention.

use super::error::Result;
use super::node::Table;
use super::values::{self, Parsed};
use crate::budget::{Budget, RiskThresholds};

/// The keys that may be set for single budgets.
pub const BUDGET_KEYS: &[&str] = &[
    "budget_warning_ratio",
    "budget_critical_ratio",
    "budget_critical_probability",
    "forecast_probability",
    "forecast_clear_probability",
    "forecast_used_ratio",
    "forecast_days",
    "hard_stop_days",
    "licenses_ratio",
    "spike_factor",
    "spike_usd",
];
/// The keys that may only be set for a whole account, or for all.
pub const ACCOUNT_KEYS: &[&str] = &[
    "allowance_stop_days",
    "allowance_ratio",
    "cost_center_cap_ratio",
    "exhausted_users",
    "rise_factor",
    "rise_usd",
    "usage_late_days",
    "disagreement_usd",
    "disagreement_ratio",
    "token_days",
];

/// Each field is named as its key in the configuration.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Thresholds {
    /// The share of a budget that warns.
    pub budget_warning_ratio: f64,
    /// The share of a budget that pages.
    pub budget_critical_ratio: f64,
    /// Under this chance of an overrun, that share does not page.
    pub budget_critical_probability: f64,
    /// The chance of running out from which a forecast warns.
    pub forecast_probability: f64,
    /// The chance under which that warning ends.
    pub forecast_clear_probability: f64,
    /// A forecast counts once this share is used, or once its date is within `forecast_days`.
    pub forecast_used_ratio: f64,
    pub forecast_days: f64,
    /// A hard stop pages when it is this many days away.
    pub hard_stop_days: f64,
    /// The share of purchased or budgeted licences that warns.
    pub licenses_ratio: f64,
    /// A spike is over this many times a busy day, and over `spike_usd` more.
    pub spike_factor: f64,
    pub spike_usd: f64,
    /// The share of an allowance that alerts where there are no odds.
    pub allowance_ratio: f64,
    /// The share of a cost center's cap on AI credits that warns.
    pub cost_center_cap_ratio: f64,
    /// The number of people at their own limit that warns.
    pub exhausted_users: f64,
    /// A bill is rising if it is heading for this many times last month's, and `rise_usd` more.
    pub rise_factor: f64,
    pub rise_usd: f64,
    /// Usage is late after this many days without any.
    pub usage_late_days: f64,
    /// Totals disagree beyond both these dollars and `disagreement_ratio` of net spend.
    pub disagreement_usd: f64,
    pub disagreement_ratio: f64,
    /// The days of notice before a token expires.
    pub token_days: f64,
    /// In the place of `hard_stop_days`, for the $0 stop that follows an allowance.
    allowance_stop_days: Option<f64>,
}

impl Default for Thresholds {
    fn default() -> Self {
        let risk = RiskThresholds::DEFAULT;
        Self {
            budget_warning_ratio: 0.75,
            budget_critical_ratio: risk.nearly_full,
            budget_critical_probability: risk.unlikely,
            forecast_probability: risk.likely,
            forecast_clear_probability: 0.2,
            forecast_used_ratio: 0.1,
            forecast_days: 14.0,
            hard_stop_days: risk.soon_days,
            licenses_ratio: 0.9,
            spike_factor: 2.0,
            spike_usd: 50.0,
            allowance_ratio: risk.nearly_full,
            cost_center_cap_ratio: 0.9,
            exhausted_users: 1.0,
            rise_factor: 2.0,
            rise_usd: 50.0,
            usage_late_days: 2.0,
            disagreement_usd: 5.0,
            disagreement_ratio: 0.01,
            token_days: 7.0,
            allowance_stop_days: None,
        }
    }
}

impl Thresholds {
    /// What the state of a budget is held against.
    pub fn of_budget(&self, budget: &Budget) -> RiskThresholds {
        RiskThresholds {
            likely: self.forecast_probability,
            soon_days: self.hard_stop_days,
            nearly_full: if budget.counts_licenses() {
                self.licenses_ratio
            } else {
                self.budget_critical_ratio
            },
            unlikely: self.budget_critical_probability,
        }
    }

    /// What the state of an allowance is held against.
    pub fn of_allowance(&self) -> RiskThresholds {
        RiskThresholds {
            likely: self.forecast_probability,
            soon_days: self.allowance_stop_days.unwrap_or(self.hard_stop_days),
            nearly_full: self.allowance_ratio,
            unlikely: self.budget_critical_probability,
        }
    }

    /// The dollars by which a day must exceed a `usual` one to be a spike.
    pub fn least_spike(&self, usual: f64) -> f64 {
        (usual * (self.spike_factor - 1.0)).max(self.spike_usd)
    }

    /// Replaces those that the `keys` give.
    pub(super) fn read(&mut self, keys: &Table<'_>) -> Result<()> {
        let set = |field: &mut f64, key, parse: fn(&str) -> Parsed<f64>| -> Result<()> {
            *field = keys.parse(key, parse)?.unwrap_or(*field);
            Ok(())
        };
        set(
            &mut self.budget_warning_ratio,
            "budget_warning_ratio",
            share,
        )?;
        set(
            &mut self.budget_critical_ratio,
            "budget_critical_ratio",
            share,
        )?;
        set(
            &mut self.budget_critical_probability,
            "budget_critical_probability",
            share,
        )?;
        set(
            &mut self.forecast_probability,
            "forecast_probability",
            share,
        )?;
        set(
            &mut self.forecast_clear_probability,
            "forecast_clear_probability",
            share,
        )?;
        set(&mut self.forecast_used_ratio, "forecast_used_ratio", share)?;
        set(&mut self.forecast_days, "forecast_days", days)?;
        set(&mut self.hard_stop_days, "hard_stop_days", days)?;
        set(&mut self.licenses_ratio, "licenses_ratio", share)?;
        set(&mut self.spike_factor, "spike_factor", factor)?;
        set(&mut self.spike_usd, "spike_usd", dollars)?;
        set(&mut self.allowance_ratio, "allowance_ratio", share)?;
        set(
            &mut self.cost_center_cap_ratio,
            "cost_center_cap_ratio",
            share,
        )?;
        set(&mut self.exhausted_users, "exhausted_users", people)?;
        set(&mut self.rise_factor, "rise_factor", factor)?;
        set(&mut self.rise_usd, "rise_usd", dollars)?;
        set(&mut self.usage_late_days, "usage_late_days", days)?;
        set(&mut self.disagreement_usd, "disagreement_usd", dollars)?;
        set(&mut self.disagreement_ratio, "disagreement_ratio", share)?;
        set(&mut self.token_days, "token_days", days)?;
        self.allowance_stop_days = keys
            .parse("allowance_stop_days", days)?
            .or(self.allowance_stop_days);
        Ok(())
    }
}

fn share(text: &str) -> Parsed<f64> {
    let share = text
        .parse()
        .ok()
        .filter(|share| (0.0..=1.0).contains(share));
    share.ok_or("expected a number from 0 to 1, such as 0.75 for 75%")
}

fn days(text: &str) -> Parsed<f64> {
    let days = text
        .parse()
        .ok()
        .filter(|days| (0.0..=366.0).contains(days));
    days.ok_or("expected a number of days from 0 to 366 with no unit, such as 2 or 0.5")
}

fn factor(text: &str) -> Parsed<f64> {
    let factor = text
        .parse()
        .ok()
        .filter(|factor| (1.0..=1e6).contains(factor));
    factor.ok_or("expected a factor of 1 or more, such as 2 for twice as much")
}

fn dollars(text: &str) -> Parsed<f64> {
    Ok(values::amount(text)?.to_f64())
}

fn people(text: &str) -> Parsed<f64> {
    let people = text.parse::<u32>().ok().filter(|people| *people > 0);
    people
        .map(f64::from)
        .ok_or("expected a whole number, 1 or more")
}
