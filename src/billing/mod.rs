//! The rules of GitHub's billing as pure functions: no I/O, no clock, and no import of a sibling module.

pub mod account;
pub mod allowance;
pub mod amount;
pub mod budget;
pub mod ledger;
pub mod month;
pub mod outlook;
mod pace;
pub mod period;
pub mod pool;
pub mod products;
pub mod reach;
pub mod sku;
mod sku_table;
pub mod standing;
pub mod summary;
#[cfg(test)]
pub mod testing;
mod timeline;
pub mod top;
pub mod usage;

/// The label of whatever a limit cut, or GitHub would not break down. No GitHub name can hold brackets.
pub const OTHER: &str = "(other)";

/// The longest name that may become a label value, in bytes. GitHub's own stop at 255 characters.
pub const MAX_NAME_BYTES: usize = 1024;
