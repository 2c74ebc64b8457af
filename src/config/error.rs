//! A mistake in the configuration or the arguments.

/// Names the key, where it came from and what was expected, and never holds a secret.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Error(pub String);

pub type Result<T> = std::result::Result<T, Error>;
