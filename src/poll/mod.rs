//! Polls each account's collectors on their own clocks, into immutable snapshots.

mod collectors;
mod job;
mod scheduler;
mod state;
mod statement;
mod store;

pub use collectors::read_month;
pub use job::{Job, Mode};
pub use scheduler::{Scheduler, poll_once};
pub use state::{AccountState, Health, Outcome, Reading};
pub use statement::{Statement, statements};
pub use store::{Snapshot, Store};
