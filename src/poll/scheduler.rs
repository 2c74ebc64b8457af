//! Decides when each job polls, and starts and stops jobs as the configuration changes.

use std::sync::Arc;
use std::time::Duration;

use jiff::Timestamp;
use tokio::runtime::Handle;
use tokio::task::JoinSet;

use super::collectors::{LAST_MONTH_INTERVAL, Mode, Subjects};
use super::job::Job;
use super::state::{AccountState, Outcome};
use super::store::{Slot, Store};
use crate::billing::Period;
use crate::clock::{after, between};
use crate::config::{Account, Collector};
use crate::github::{Connector, Result};

const FIRST_RETRY: Duration = Duration::from_mins(1);
/// Up to this share is added to an interval, so that replicas and accounts drift apart.
const JITTER: f64 = 0.1;

pub struct Scheduler {
    store: Arc<Store>,
    connections: Connector,
    runtime: Handle,
    /// Dropping an account's tasks stops them.
    running: Vec<(Slot, JoinSet<()>)>,
}

impl Scheduler {
    pub fn new(store: Arc<Store>, connections: Connector, runtime: Handle) -> Self {
        Self {
            store,
            connections,
            runtime,
            running: Vec::new(),
        }
    }

    /// Polls these accounts from now on, or changes nothing. One that is unchanged keeps running,
    /// and one that changed keeps its figures if it is still on the same host.
    pub fn apply(&mut self, accounts: &[Arc<Account>]) -> Result<()> {
        let clients = accounts
            .iter()
            .map(|account| self.connections.client(&account.id, &account.github));
        let clients = clients.collect::<Result<Vec<_>>>()?;
        let _polls_run_there = self.runtime.enter();
        let mut old = std::mem::take(&mut self.running);
        for (account, client) in accounts.iter().zip(clients) {
            let is_same = |other: &Account| {
                other.id == account.id && other.github.api_url == account.github.api_url
            };
            let earlier = old
                .iter()
                .position(|(slot, _)| is_same(&slot.get().config))
                .map(|index| old.swap_remove(index));
            self.running.push(match earlier {
                Some(unchanged) if unchanged.0.get().config == *account => unchanged,
                earlier => {
                    let earlier = earlier.map(|(slot, _)| slot.get());
                    let slot = self
                        .store
                        .slot(AccountState::new(account.clone(), earlier.as_deref()));
                    let tasks = Job::all(&slot, &client, Mode::Live)
                        .into_iter()
                        .map(keep_polling)
                        .collect();
                    (slot, tasks)
                }
            });
        }
        self.store
            .publish(self.running.iter().map(|(slot, _)| slot.clone()).collect());
        Ok(())
    }
}

/// Polls everything once, and gives the jobs that did it.
pub async fn poll_once(
    store: &Store,
    connections: &mut Connector,
    accounts: &[Arc<Account>],
    mode: Mode,
) -> Result<Vec<Job>> {
    let (mut slots, mut jobs) = (Vec::new(), Vec::new());
    for account in accounts {
        let slot = store.slot(AccountState::new(account.clone(), None));
        jobs.extend(Job::all(
            &slot,
            &connections.client(&account.id, &account.github)?,
            mode,
        ));
        slots.push(slot);
    }
    store.publish(slots);
    let poll = |job: Job| async move {
        job.poll(subjects_of(&job).await.as_ref()).await;
        job
    };
    Ok(jobs
        .into_iter()
        .map(poll)
        .collect::<JoinSet<_>>()
        .join_all()
        .await)
}

async fn keep_polling(job: Job) {
    let (clock, mut failures) = (job.client.clock(), 0);
    loop {
        let subjects = subjects_of(&job).await;
        let started = clock.now();
        job.poll(subjects.as_ref()).await;
        let outcome = job.outcome();
        failures = if matches!(outcome, Outcome::Failed(_)) {
            failures + 1
        } else {
            0
        };
        let due = due(
            started,
            job.schedule.interval,
            &outcome,
            failures,
            fastrand::f64(),
        );
        note_interval(&job, started);
        tokio::select! {
            () = clock.sleep_until(due) => {}
            () = other_subjects(&job, subjects.as_ref()), if job.needs_subjects() => {}
        }
        // Asked again, as others have used the credential meanwhile; but only once, so that they cannot starve it.
        clock.sleep_until(note_interval(&job, started)).await;
    }
}

/// When a poll that began at `started` is to be repeated. `chance` is from 0 to 1.
fn due(
    started: Timestamp,
    interval: Duration,
    outcome: &Outcome,
    failures: u32,
    chance: f64,
) -> Timestamp {
    let pause = match outcome {
        Outcome::Unavailable(_) => interval.max(LAST_MONTH_INTERVAL),
        Outcome::Failed(error) if error.kind.is_transient() => {
            interval.min(FIRST_RETRY * (1 << (failures.clamp(1, 12) - 1)))
        }
        _ => interval,
    };
    // A new month has no figures until it is read.
    after(started, pause.mul_f64(1.0 + JITTER * chance)).min(Period::at(started).end())
}

/// Publishes how far the rate limit stretches the interval, and gives the time from which it allows a poll.
fn note_interval(job: &Job, started: Timestamp) -> Timestamp {
    let allowed = job.client.next_poll(started);
    let interval = job
        .schedule
        .interval
        .max(Duration::from_secs(between(started, allowed).as_secs()));
    let before = job
        .slot
        .get()
        .health
        .get(&job.collector)
        .map(|health| health.interval);
    if before != Some(interval) {
        if before == Some(job.schedule.interval) && job.collector == Collector::Usage {
            let (account, interval) = (
                job.account.id.to_string(),
                humantime::format_duration(interval),
            );
            tracing::info!(
                account,
                "polling slows to every {interval}, to stay within the share of the rate limit"
            );
        }
        job.slot
            .update(|state| state.health.entry(job.collector).or_default().interval = interval);
    }
    allowed
}

/// A job that needs subjects waits for the first poll of usage. No other job depends on another.
async fn subjects_of(job: &Job) -> Option<Subjects> {
    if job.needs_subjects() {
        job.slot
            .until(|state| !state.is_pending(Collector::Usage))
            .await;
    }
    job.subjects(&job.slot.get())
}

/// Ends once a poll of usage has brought subjects other than the `known` ones.
async fn other_subjects(job: &Job, known: Option<&Subjects>) {
    loop {
        let state = job.slot.get();
        if job.subjects(&state).as_ref() != known {
            return;
        }
        let seen = state.usage().map(Arc::downgrade).unwrap_or_default();
        drop(state);
        let is_new = |usage: &Arc<_>| !Arc::downgrade(usage).ptr_eq(&seen);
        job.slot
            .until(|state| state.usage().is_some_and(is_new))
            .await;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::github::{Error, Kind};

    fn minutes(started: &str, outcome: Outcome, failures: u32, chance: f64) -> f64 {
        let started = started.parse().unwrap();
        between(
            started,
            due(started, Duration::from_mins(15), &outcome, failures, chance),
        )
        .as_secs() as f64
            / 60.0
    }

    #[test]
    fn the_next_poll_follows_from_the_last() {
        const NOON: &str = "2028-02-29T12:00:00Z";
        let failed = |kind| Outcome::Failed(Error::new(kind, ""));
        assert_eq!(
            [0.0, 1.0].map(|chance| minutes(NOON, Outcome::Succeeded, 0, chance)),
            [15.0, 16.5]
        );
        assert_eq!(
            [1, 2, 4, 5, 999].map(|n| minutes(NOON, failed(Kind::Server), n, 0.0)),
            [1.0, 2.0, 8.0, 15.0, 15.0]
        );
        assert_eq!(minutes(NOON, failed(Kind::Unauthorized), 1, 0.0), 15.0);
        assert_eq!(minutes(NOON, Outcome::Unavailable(None), 0, 0.0), 360.0);
        assert_eq!(
            minutes("2028-02-29T23:58:00Z", Outcome::Succeeded, 0, 1.0),
            2.0
        );
    }
}
