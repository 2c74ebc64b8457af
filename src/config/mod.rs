//! Flags, `GBE_*` variables and the file become one checked `Config`. Nothing else reads the environment.

mod account;
mod budgets;
mod collectors;
mod connection;
mod document;
mod node;
mod sources;
#[cfg(test)]
mod tests;
mod values;
mod web;

use std::net::SocketAddr;
use std::path::PathBuf;
use std::sync::Arc;

pub use account::Account;
pub use collectors::{Collector, Schedule};
pub use sources::Sources;
use tracing::level_filters::LevelFilter;
pub use values::{account_name, duration};
pub use web::{Tls, Web};

const KEYS: [&str; 9] =
    ["listen", "interval", "log_level", "log_format", "web_config_file", "github", "accounts", "collectors", "limits"];

/// Names the key, where it came from and what was expected, and never holds a secret.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Error(pub String);

pub type Result<T> = std::result::Result<T, Error>;

#[derive(Debug)]
pub struct Config {
    pub listen: SocketAddr,
    pub web_config_file: Option<PathBuf>,
    pub log_level: LevelFilter,
    pub log_as_json: bool,
    pub accounts: Vec<Arc<Account>>,
}

impl Config {
    pub fn load(sources: &Sources) -> Result<Self> {
        let layers = sources.layers()?;
        let root = layers.root().table(&KEYS)?;
        Ok(Self {
            listen: listen(&root)?,
            web_config_file: root.get("web_config_file").map(|node| node.path()).transpose()?,
            log_level: root.parse("log_level", values::log_level)?.unwrap_or(LevelFilter::INFO),
            log_as_json: root.parse("log_format", values::is_json)?.unwrap_or(false),
            accounts: account::accounts(&root, sources)?,
        })
    }

    /// Only the address, for whoever wants to reach the daemon and has neither its accounts nor its token.
    pub fn address(sources: &Sources) -> Result<SocketAddr> {
        listen(&sources.layers()?.root().table(&KEYS)?)
    }
}

fn listen(root: &node::Table<'_>) -> Result<SocketAddr> {
    Ok(root.parse("listen", values::address)?.unwrap_or(([127, 0, 0, 1], 9776).into()))
}
