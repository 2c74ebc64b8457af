//! The `usage` collector: this month at every poll, last month every few hours, and what allowances depend on.

use std::future::ready;
use std::sync::OnceLock;
use std::time::Duration;

use jiff::Timestamp;

use super::month::{Centers, MonthReader, MonthReading, read_centers};
use super::public::{DAILY, PublicLists, retry_time};
use super::round::Round;
use crate::billing::{
    AccountKind, Amount, Calendar, Ledger, OTHER, PublicRepositories, Spike, SpikeFinder, utc_date,
};
use crate::budget::{Entitlement, Plan};
use crate::clock::{after, between};
use crate::config::Account;
use crate::github::{Error, Kind, Result};

pub const LAST_MONTH_INTERVAL: Duration = Duration::from_hours(6);

#[derive(Clone, Debug)]
pub struct UsageReading {
    pub ledger: Ledger,
    /// The net total of GitHub's summary.
    pub summary_net: Option<Amount>,
    current: MonthReading,
    previous: LastMonth,
    public: PublicLists,
    /// As GitHub tells it to an organization's owner.
    plan: Option<Plan>,
    plan_due: Timestamp,
    spikes: OnceLock<Vec<Spike>>,
}

#[derive(Clone, Debug, Default)]
struct LastMonth {
    reading: Option<MonthReading>,
    /// When it was last read, or refused.
    asked: Option<Timestamp>,
}

impl UsageReading {
    pub fn entitlement(&self, account: &Account) -> Entitlement {
        let plan = account.entitlement.plan.or(self.plan);
        // Unless it is configured, that plan is an enterprise's which other organizations may draw on.
        let shared = account.entitlement.plan.is_none() && plan == Some(Plan::Enterprise);
        Entitlement {
            plan,
            shared,
            ..account.entitlement.clone()
        }
    }

    /// The largest first. The scheduler and the statement both need them, so they are found once.
    pub fn spikes(&self) -> &[Spike] {
        self.spikes.get_or_init(|| {
            let calendar = Calendar::new(self.ledger.current.period, self.ledger.at);
            let first_day = calendar.first_day(&self.ledger);
            match first_day.and_then(|day| SpikeFinder::new(calendar, day)) {
                Some(finder) => finder.largest(&self.ledger),
                None => Vec::new(),
            }
        })
    }

    pub fn public(&self) -> PublicRepositories {
        self.public.known()
    }
}

pub async fn collect(round: &Round<'_>, last: Option<&UsageReading>) -> Result<UsageReading> {
    let centers = read_centers(round.client).await?;
    let mut reader = MonthReader::new(round.client, round.period, &centers);
    reader.through = round.as_of();
    reader.last = last
        .map(|last| &last.current)
        .filter(|last| last.month.period == round.period);
    let mut current = reader.read_with_summary().await?;
    if round.as_of().is_some_and(|day| {
        day < round
            .period
            .last_day()
            .min(utc_date(round.client.clock().now()))
    }) {
        cut_refused_centers(round, &mut current).await?;
    }
    let summary_net = match reader.summary().await {
        // A total that was completed from the summary cannot be held against it.
        _ if round.as_of().is_some() || current.month.has_center(OTHER) => None,
        Ok(summary) => Some(summary.iter().map(|row| row.amounts.net).sum()),
        Err(error) => {
            round.gap("totals are not reconciled", error.clone());
            None
        }
    };
    let previous = last_month(round, last, &centers).await;
    let ledger = Ledger {
        at: round.now,
        current: current.month.clone(),
        previous: previous
            .reading
            .as_ref()
            .map(|reading| reading.month.clone()),
        centers: centers.clone().unwrap_or_default(),
    };
    let (public, plan, plan_due) = last
        .map(|last| (last.public.clone(), last.plan, last.plan_due))
        .unwrap_or_default();
    let mut reading = UsageReading {
        ledger,
        summary_net,
        current,
        previous,
        public,
        plan,
        plan_due,
        spikes: OnceLock::new(),
    };

    let account = round.account;
    let is_told =
        account.id.kind == AccountKind::Organization && account.entitlement.plan.is_none();
    if is_told && (round.now >= plan_due || round.is_first) {
        match round.rare.plan().await {
            Ok(plan) => (reading.plan, reading.plan_due) = (plan, after(round.now, DAILY)),
            Err(error) => reading.plan_due = retry_time(&error, round.now),
        }
    }
    if reading.entitlement(account).needs_public_repositories() {
        reading
            .public
            .renew(round, &reading.ledger, last.map(|last| &last.ledger))
            .await;
    } else {
        reading.public = PublicLists::default();
    }
    Ok(reading)
}

/// The reading with more days of its refused centers, as far as the share of the rate limit has room for them.
pub async fn with_more_days(round: &Round<'_>, reading: &UsageReading) -> Option<UsageReading> {
    let months = || {
        [Some(&reading.current), reading.previous.reading.as_ref()]
            .into_iter()
            .flatten()
    };
    months()
        .any(MonthReading::has_undated_usage)
        .then_some(())?;
    let mut reading = reading.clone();
    for month in [
        Some(&mut reading.current),
        reading.previous.reading.as_mut(),
    ]
    .into_iter()
    .flatten()
    {
        if let Err(error) = month
            .ask_for_days(round.rare, &|| ready(has_room(round)))
            .await
        {
            tracing::debug!(
                account = round.account.id.name,
                "a refused cost center lacks days: {}",
                error.cause
            );
            break;
        }
    }
    reading.spikes = OnceLock::new();
    reading.ledger.current = reading.current.month.clone();
    reading.ledger.previous = reading
        .previous
        .reading
        .as_ref()
        .map(|previous| previous.month.clone());
    Some(reading)
}

/// Whether one more request would not delay the next poll.
fn has_room(round: &Round<'_>) -> bool {
    round.client.next_spare_request(round.schedule.interval) <= round.client.clock().now()
}

/// A past day's total needs the days of refused centers, as their later usage must be left out.
async fn cut_refused_centers(round: &Round<'_>, month: &mut MonthReading) -> Result<()> {
    month
        .ask_for_days(round.rare, &|| ready(has_room(round)))
        .await?;
    if month.has_undated_usage() {
        let error = Error::new(
            Kind::Invalid,
            "GitHub gives only totals for a cost center, and its days could not all be read",
        );
        return Err(error.with_fix(
            "Choose the last day of the month, or raise --interval to allow more requests.",
        ));
    }
    Ok(())
}

/// Last month serves only for comparisons and forecasts, so this month is published without it if need be.
async fn last_month(
    round: &Round<'_>,
    last: Option<&UsageReading>,
    centers: &Centers,
) -> LastMonth {
    let known = last
        .filter(|last| last.current.month.period == round.period)
        .map(|last| last.previous.clone());
    let known = known.unwrap_or_default();
    let is_recent = known
        .asked
        .is_some_and(|asked| between(asked, round.now) < LAST_MONTH_INTERVAL);
    if is_recent && (known.reading.is_some() || !round.is_first) {
        return known;
    }
    let mut reader = MonthReader::new(round.rare, round.period.previous(), centers);
    let just_ended = last
        .map(|last| &last.current)
        .filter(|last| last.month.period == round.period.previous());
    reader.last = known.reading.as_ref().or(just_ended);
    match reader.read().await {
        Ok(reading) => LastMonth {
            reading: Some(reading),
            asked: Some(round.now),
        },
        Err(error) => {
            let asked = (!error.kind.may_pass_by_next_poll()).then_some(round.now);
            round.gap("last month could not be read", error);
            LastMonth { asked, ..known }
        }
    }
}
