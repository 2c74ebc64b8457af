//! The self-check: holds what the exporter assumes of GitHub against an account's own bill.

mod findings;
mod free_until_paid;

pub use findings::{Assumption, Finding, findings};
