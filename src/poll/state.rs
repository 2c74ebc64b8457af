//! What is known of one account: each collector's last good reading, and how its last poll ended.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Duration;

use jiff::Timestamp;

use super::collectors::{Breakdown, Models, UsageReading};
use crate::billing::account::CostCenter;
use crate::billing::budget::Budget;
use crate::billing::period::Period;
use crate::billing::reach::Watch;
use crate::config::{Account, Collector};
use crate::github::{Committers, CopilotSeats, Error, Legacy, Licenses, Traffic};

/// A reading that holds for one month only.
#[derive(Debug)]
pub struct Monthly<T> {
    pub period: Period,
    pub value: T,
}

impl<T> Monthly<T> {
    pub fn during(&self, period: Period) -> Option<&T> {
        (self.period == period).then_some(&self.value)
    }
}

/// One collector's result.
#[derive(Clone, Debug)]
pub enum Reading {
    Usage(Arc<UsageReading>),
    Budgets(Arc<Monthly<Vec<Budget>>>),
    CostCenters(Arc<Vec<CostCenter>>),
    Models(Arc<Monthly<Models>>),
    Committers(Arc<Vec<Committers>>),
    Licenses(Licenses),
    Copilot(CopilotSeats),
    Legacy(Arc<Monthly<Legacy>>),
    Breakdown(Arc<Monthly<Breakdown>>),
}

#[derive(Clone, Debug, Default)]
pub enum Outcome {
    /// The first poll has not ended.
    #[default]
    Pending,
    Succeeded,
    /// The account lacks the feature. Holds GitHub's refusal, if it had to be asked.
    Unavailable(Option<Error>),
    Failed(Error),
}

#[derive(Clone, Debug, Default)]
pub struct Health {
    pub outcome: Outcome,
    pub last_success: Option<Timestamp>,
    pub duration: Duration,
    /// By reason.
    pub errors: BTreeMap<&'static str, u64>,
    /// The time between two polls, which the rate limit may have stretched beyond the configured one.
    pub interval: Duration,
    /// What the last poll did without, and why.
    pub gaps: Vec<Error>,
}

#[derive(Clone, Debug)]
pub struct AccountState {
    pub config: Arc<Account>,
    pub readings: BTreeMap<Collector, Reading>,
    /// Of every collector that is on.
    pub health: BTreeMap<Collector, Health>,
    pub traffic: Traffic,
}

impl AccountState {
    /// Keeps what `earlier` knew, for the collectors that are still on.
    pub fn new(config: Arc<Account>, earlier: Option<&Self>) -> Self {
        let mut readings = earlier.map(|earlier| earlier.readings.clone()).unwrap_or_default();
        readings.retain(|collector, _| config.collectors.contains_key(collector));
        let health = config.collectors.iter().map(|(collector, schedule)| {
            let kept = earlier.and_then(|earlier| earlier.health.get(collector).cloned());
            (*collector, Health { interval: schedule.interval, ..kept.unwrap_or_default() })
        });
        Self { readings, health: health.collect(), traffic: Traffic::default(), config }
    }

    pub fn is_pending(&self, collector: Collector) -> bool {
        self.health.get(&collector).is_some_and(|health| matches!(health.outcome, Outcome::Pending))
    }

    /// Whether every collector's first poll has ended.
    pub fn has_polled(&self) -> bool {
        self.health.keys().all(|collector| !self.is_pending(*collector))
    }

    pub fn failures(&self) -> impl Iterator<Item = (Collector, &Error)> {
        self.health.iter().filter_map(|(collector, health)| match &health.outcome {
            Outcome::Failed(error) => Some((*collector, error)),
            _ => None,
        })
    }

    /// Of whichever month it was last read in.
    pub fn usage(&self) -> Option<&UsageReading> {
        let Reading::Usage(reading) = self.readings.get(&Collector::Usage)? else { return None };
        Some(reading)
    }

    pub fn budgets(&self) -> Option<&Monthly<Vec<Budget>>> {
        let Reading::Budgets(reading) = self.readings.get(&Collector::Budgets)? else { return None };
        Some(reading)
    }

    /// The repositories whose days the budgets need.
    pub fn watch(&self) -> Watch {
        let mut watch = Watch::default();
        let declared = self.budgets().into_iter().flat_map(|budgets| &budgets.value).chain(&self.config.budgets);
        declared.for_each(|budget| budget.watch(&mut watch));
        watch
    }
}
