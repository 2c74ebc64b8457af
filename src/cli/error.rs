//! Tells wrong arguments from a failure at run time.

use crate::config;

/// Wrong arguments, which end with status 2 like wrong configuration.
pub fn wrong(message: impl Into<String>) -> anyhow::Error {
    config::Error(message.into()).into()
}
