//! The `usage` collector: this month at every poll, and last month every few hours.

use std::sync::Arc;
use std::time::Duration;

use jiff::Timestamp;

use super::Round;
use super::allowance_facts::Facts;
use super::month::{MonthReader, centers};
use crate::billing::OTHER;
use crate::billing::allowance::Entitlement;
use crate::billing::month::Month;
use crate::billing::reach::Watch;
use crate::billing::summary::SummaryRow;
use crate::billing::usage::Usage;
use crate::clock::between;
use crate::config::{Account, Collector};
use crate::github::Result;
use crate::poll::Mode;

pub const LAST_MONTH_INTERVAL: Duration = Duration::from_hours(6);
/// How long the first poll waits to learn which repositories have budgets. Not knowing costs a second reading.
const BUDGETS_PATIENCE: Duration = Duration::from_secs(3);

#[derive(Debug)]
pub struct UsageReading {
    pub usage: Arc<Usage>,
    facts: Facts,
    /// When last month was last read, or refused.
    previous_read: Option<Timestamp>,
    /// The last one that could be read.
    summary: Option<Arc<Vec<SummaryRow>>>,
}

impl UsageReading {
    pub fn entitlement(&self, account: &Account) -> Entitlement {
        self.facts.entitlement(account)
    }
}

pub async fn collect(round: &Round<'_>) -> Result<UsageReading> {
    let state = round.slot.get();
    let last = state.usage();
    let mut facts = last.map(|last| last.facts.clone()).unwrap_or_default();
    if round.is_first {
        facts.forget_refusals();
    }
    let centers = centers(round.client).await?;
    let budgets_known = || round.slot.until(|state| !state.is_pending(Collector::Budgets));
    drop(tokio::time::timeout(BUDGETS_PATIENCE, budgets_known()).await);

    let mut reader = MonthReader::new(round.client, round.period, round.as_of(), &centers);
    reader.earlier_summary = last.and_then(|last| last.summary.clone());
    let mut current = reader.read_with_summary(&facts.watching(round.slot.get().watch())).await?;
    facts.learn(round, &current).await;
    // Only the daemon has another poll in which to catch up.
    if round.mode != Mode::Daemon {
        budgets_known().await;
    }
    let mut watch = facts.watching(round.slot.get().watch());

    let earlier = MonthReader::new(round.rare, round.period.previous(), None, &centers);
    let (mut previous, previous_read) = previous(round, last, &earlier, &watch).await;
    if let Some(month) = previous.clone() {
        facts.learn(round, &month).await;
        watch = facts.watching(watch);
        if !month.serves(&watch) {
            previous = earlier.read(&watch, Some(&month)).await.map(Arc::new).ok().or(previous);
        }
    }
    let summary = reader.summary().await.clone().ok().or(reader.earlier_summary.clone());
    if !current.serves(&watch) {
        let mut again = MonthReader::new(round.rare, round.period, round.as_of(), &centers);
        again.earlier_summary = summary.clone();
        current = again.read(&watch, Some(&current)).await?;
    }

    let summary_net = match reader.summary().await {
        // A total that was completed from the summary cannot be held against it.
        _ if round.as_of().is_some() || current.has_center(OTHER) => None,
        Ok(summary) => Some(summary.iter().map(|row| row.amounts.net).sum()),
        Err(error) => {
            round.gap("totals are not reconciled", error.clone());
            None
        }
    };
    let months = || previous.as_deref().into_iter().chain([&current]);
    let public_days = facts.watching(Watch::default());
    let public = facts.public(months()).filter(|_| months().all(|month| month.serves(&public_days)));
    let mut usage = Usage::new(round.now, current, previous, public);
    (usage.centers, usage.summary_net) = (centers.clone().unwrap_or_default(), summary_net);
    Ok(UsageReading { usage: Arc::new(usage), facts, previous_read, summary })
}

/// Last month serves only for comparisons and forecasts, so this month is published without it if need be.
async fn previous(
    round: &Round<'_>,
    last: Option<&UsageReading>,
    reader: &MonthReader<'_>,
    watch: &Watch,
) -> (Option<Arc<Month>>, Option<Timestamp>) {
    let last = last.filter(|last| last.usage.current.period == round.period);
    let (known, read) = (last.and_then(|last| last.usage.previous.clone()), last.and_then(|last| last.previous_read));
    if read.is_some_and(|read| between(read, round.now) < LAST_MONTH_INTERVAL) && (known.is_some() || !round.is_first) {
        return (known, read);
    }
    let result: Result<Month> = reader.read(watch, None).await;
    match result {
        Ok(month) => (Some(Arc::new(month)), Some(round.now)),
        Err(error) => {
            let read = (!error.kind.may_pass_by_next_poll()).then_some(round.now);
            round.gap("last month could not be read", error);
            (known, read)
        }
    }
}
