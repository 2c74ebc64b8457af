//! Turns each change of the readings into statements and their bytes, on a blocking thread, and swaps them in whole.

use std::collections::HashSet;
use std::io;
use std::sync::Arc;
use std::time::{Duration, Instant};

use parking_lot::RwLock;

use super::scrape::Bodies;
use crate::billing::{AccountId, Period};
use crate::clock::{Clock, between};
use crate::metrics::Exposition;
use crate::poll::{Snapshot, Store};
use crate::statement::{Entry, Notice, Statements};

/// With many accounts something changes all the time. Resting this many times as long as the last round of work
/// took keeps the work to a tenth of a core.
const REST: u32 = 9;
const LONGEST_REST: Duration = Duration::from_secs(5);
/// A sleep does not notice when the clock is set or the host is suspended, so the month's end is looked for this often.
const LONGEST_SLEEP: Duration = Duration::from_secs(30);

/// Everything that is served. Its parts were made from one snapshot, so none is older than another.
pub struct Published {
    pub snapshot: Snapshot,
    pub statements: Statements,
    pub bodies: Bodies,
    /// Whether every first poll has ended. It stays so, or a reload would take every replica out of service.
    pub is_ready: bool,
}

#[derive(Clone)]
pub struct Publisher(Arc<RwLock<Arc<Published>>>);

impl Publisher {
    /// Publishes what `store` holds now, and goes on doing so until the runtime ends.
    pub async fn start(store: Arc<Store>, clock: Clock) -> io::Result<Self> {
        let publisher = Self(Arc::new(RwLock::new(
            publish(store.snapshot(clock.now()), None).await?,
        )));
        tokio::spawn(publisher.clone().follow(store, clock));
        Ok(publisher)
    }

    pub fn current(&self) -> Arc<Published> {
        self.0.read().clone()
    }

    async fn follow(self, store: Arc<Store>, clock: Clock) {
        loop {
            let period = self.current().snapshot.period;
            let month_ends = async {
                while Period::at(clock.now()) == period {
                    clock
                        .sleep(between(clock.now(), period.end()).min(LONGEST_SLEEP))
                        .await;
                }
            };
            tokio::select! {
                () = store.changed() => {}
                () = month_ends => {}
            }
            let started = Instant::now();
            match publish(store.snapshot(clock.now()), Some(self.current())).await {
                Ok(published) => *self.0.write() = published,
                Err(error) => {
                    tracing::error!(
                        "the figures could not be renewed, which is a bug in the exporter: {error}"
                    );
                    clock.sleep(LONGEST_REST).await;
                }
            }
            let rest = started.elapsed() * if self.current().is_ready { REST } else { 1 };
            clock.sleep(rest.min(LONGEST_REST)).await;
        }
    }
}

async fn publish(
    snapshot: Snapshot,
    earlier: Option<Arc<Published>>,
) -> io::Result<Arc<Published>> {
    tokio::task::spawn_blocking(move || Published::new(snapshot, earlier.as_deref()).map(Arc::new))
        .await?
}

impl Published {
    pub fn new(snapshot: Snapshot, earlier: Option<&Self>) -> io::Result<Self> {
        let statements = earlier.map_or_else(
            || Statements::of(&snapshot),
            |earlier| earlier.statements.updated(&snapshot),
        );
        let exposition = earlier
            .map_or(&Exposition::default(), |earlier| {
                earlier.bodies.exposition()
            })
            .updated(&snapshot, &statements);
        let bodies = Bodies::new(exposition, earlier.map(|earlier| &earlier.bodies))?;
        let is_ready = earlier.is_some_and(|earlier| earlier.is_ready) || snapshot.has_polled();
        let published = Self {
            snapshot,
            statements,
            bodies,
            is_ready,
        };
        published.log_new_notices(earlier);
        Ok(published)
    }

    /// Before every first poll has ended, much is unknown that will not stay so.
    fn settled(&self) -> impl Iterator<Item = &Entry> {
        self.statements
            .iter()
            .filter(|entry| self.is_ready && entry.state.has_polled())
    }

    fn log_new_notices(&self, earlier: Option<&Self>) {
        fn notices(entry: &Entry) -> impl Iterator<Item = (&AccountId, &Notice)> {
            entry
                .statement
                .notices
                .iter()
                .map(|notice| (&entry.state.config.id, notice))
        }
        let known: HashSet<_> = earlier
            .into_iter()
            .flat_map(Self::settled)
            .flat_map(notices)
            .collect();
        for (account, notice) in self
            .settled()
            .flat_map(notices)
            .filter(|notice| !known.contains(notice))
        {
            tracing::warn!(account = account.to_string(), "{notice}");
        }
    }
}
