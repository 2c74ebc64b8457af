//! One collector for each source. A collector only fetches and converts; `Job` does the rest.

mod allowance_facts;
mod budgets;
mod models;
mod month;
mod reports;
mod usage;

use std::sync::Arc;

use jiff::Timestamp;
use jiff::civil::Date;
pub use models::Models;
pub use month::read_month;
use parking_lot::Mutex;
pub use reports::Breakdown;
pub use usage::{LAST_MONTH_INTERVAL, UsageReading};

use super::job::Mode;
use super::state::{Monthly, Reading};
use super::store::Slot;
use crate::billing::period::{Period, end_of_day, utc_date};
use crate::config::{Account, Collector};
use crate::github::{Client, Error, Result};

/// One poll. Its month is fixed when it starts, so that one that runs past midnight cannot mix two.
pub struct Round<'a> {
    account: &'a Account,
    slot: &'a Slot,
    client: &'a Client,
    rare: &'a Client,
    mode: Mode,
    now: Timestamp,
    period: Period,
    /// Since the account was configured, so what was refused before may be granted now.
    is_first: bool,
    gaps: Mutex<Vec<Error>>,
}

impl<'a> Round<'a> {
    pub fn new(account: &'a Account, slot: &'a Slot, [client, rare]: [&'a Client; 2], mode: Mode) -> Self {
        let now = client.clock().now();
        let (now, period) =
            if let Mode::AsOf(day) = mode { (end_of_day(day), Period::of(day)) } else { (now, Period::at(now)) };
        Self {
            account,
            slot,
            client,
            rare,
            mode,
            now,
            period,
            is_first: client.requests() == 0,
            gaps: Mutex::default(),
        }
    }

    pub fn take_gaps(&self) -> Vec<Error> {
        std::mem::take(&mut self.gaps.lock())
    }

    fn as_of(&self) -> Option<Date> {
        if let Mode::AsOf(day) = self.mode { Some(day) } else { None }
    }

    /// Notes what the poll goes on without.
    fn gap(&self, consequence: &str, error: Error) {
        self.gaps.lock().push(error.context(consequence));
    }

    /// Those that have answered before, and so must not fall silent.
    fn security_products(&self) -> Vec<&'static str> {
        match self.slot.get().readings.get(&Collector::AdvancedSecurity) {
            Some(Reading::Committers(products)) => products.iter().map(|committers| committers.product).collect(),
            _ => Vec::new(),
        }
    }

    fn monthly<T>(&self, value: T) -> Arc<Monthly<T>> {
        Arc::new(Monthly { period: self.period, value })
    }
}

/// `None` where there is nothing to ask for.
pub async fn collect(collector: Collector, round: &Round<'_>) -> Result<Option<Reading>> {
    if !collector.applies_to(round.account.id.kind) {
        return Ok(None);
    }
    let client = round.client;
    Ok(Some(match collector {
        Collector::Usage => Reading::Usage(Arc::new(usage::collect(round).await?)),
        Collector::Budgets => Reading::Budgets(round.monthly(budgets::collect(round).await?)),
        Collector::CostCenters => Reading::CostCenters(client.cost_centers().await?),
        Collector::AiUsage => Reading::Models(round.monthly(models::collect(round).await?)),
        Collector::Reports if !round.period.is_kept(utc_date(client.clock().now())) => return Ok(None),
        Collector::Reports => Reading::Breakdown(round.monthly(reports::collect(round).await?)),
        // GitHub has the rest only as they are now.
        _ if round.as_of().is_some() => return Ok(None),
        Collector::AdvancedSecurity => {
            Reading::Committers(Arc::new(client.committers(&round.security_products()).await?))
        }
        Collector::Licenses => Reading::Licenses(client.licenses().await?),
        Collector::Copilot => Reading::Copilot(client.copilot_seats().await?),
        Collector::Legacy => Reading::Legacy(round.monthly(client.legacy().await?)),
    }))
}
