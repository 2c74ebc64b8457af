//! Where collectors leave their results and readers take snapshots, neither waiting for the other.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

use jiff::Timestamp;
use parking_lot::RwLock;
use tokio::sync::watch;

use super::state::AccountState;
use crate::billing::period::Period;

/// Everything that is known at one moment.
pub struct Snapshot {
    pub at: Timestamp,
    /// The month whose figures may be shown.
    pub period: Period,
    pub accounts: Vec<Arc<AccountState>>,
    pub last_reload_failed: bool,
}

#[derive(Default)]
pub struct Store {
    slots: RwLock<Vec<Slot>>,
    version: Arc<AtomicU64>,
    ready: AtomicBool,
    last_reload_failed: AtomicBool,
}

/// One account's place in the store.
#[derive(Clone)]
pub struct Slot {
    state: watch::Sender<Arc<AccountState>>,
    version: Arc<AtomicU64>,
}

impl Store {
    /// Changes whenever a snapshot would.
    pub fn version(&self) -> u64 {
        self.version.load(Ordering::SeqCst)
    }

    pub fn snapshot(&self, at: Timestamp) -> Snapshot {
        let accounts = self.slots.read().iter().map(Slot::get).collect();
        Snapshot {
            at,
            period: Period::at(at),
            accounts,
            last_reload_failed: self.last_reload_failed.load(Ordering::SeqCst),
        }
    }

    /// Whether every first poll has ended. It stays so, or a reload would take every replica out of service.
    pub fn is_ready(&self) -> bool {
        if !self.ready.load(Ordering::SeqCst) && self.slots.read().iter().all(|slot| slot.get().has_polled()) {
            self.ready.store(true, Ordering::SeqCst);
        }
        self.ready.load(Ordering::SeqCst)
    }

    pub fn note_reload(&self, failed: bool) {
        self.last_reload_failed.store(failed, Ordering::SeqCst);
        self.version.fetch_add(1, Ordering::SeqCst);
    }

    /// A slot that shows in snapshots once it is published.
    pub fn slot(&self, state: AccountState) -> Slot {
        Slot { state: watch::Sender::new(Arc::new(state)), version: self.version.clone() }
    }

    pub fn publish(&self, slots: Vec<Slot>) {
        if !self.slots.read().is_empty() {
            self.is_ready();
        }
        *self.slots.write() = slots;
        self.version.fetch_add(1, Ordering::SeqCst);
    }
}

impl Slot {
    pub fn get(&self) -> Arc<AccountState> {
        self.state.borrow().clone()
    }

    /// Changes a copy, if a snapshot still holds the state.
    pub fn update(&self, change: impl FnOnce(&mut AccountState)) {
        self.state.send_modify(|state| change(Arc::make_mut(state)));
        self.version.fetch_add(1, Ordering::SeqCst);
    }

    pub async fn until(&self, holds: impl Fn(&AccountState) -> bool) {
        // It cannot fail while `self` keeps the sender alive.
        drop(self.state.subscribe().wait_for(|state| holds(state)).await);
    }
}
