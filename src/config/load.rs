//! The whole configuration, and the parts of it that some commands need by themselves.

use std::net::SocketAddr;
use std::path::PathBuf;
use std::sync::Arc;

use reqwest::Url;
use tracing::level_filters::LevelFilter;

use super::account::{self, Account};
use super::error::Result;
use super::node::{Node, Table};
use super::sources::Sources;
use super::values;
use crate::billing::{AccountId, TeamRules};

const KEYS: [&str; 12] = [
    "listen",
    "external_url",
    "interval",
    "log_level",
    "log_format",
    "web_config_file",
    "github",
    "plan",
    "accounts",
    "collectors",
    "limits",
    "alerts",
];

#[derive(Debug)]
pub struct Config {
    pub listen: SocketAddr,
    /// The address at which people reach the pages.
    pub external_url: Option<Url>,
    pub web_config_file: Option<PathBuf>,
    pub log_level: LevelFilter,
    pub log_as_json: bool,
    pub accounts: Vec<Arc<Account>>,
}

impl Config {
    pub fn load(sources: &Sources) -> Result<Self> {
        let layers = sources.layers()?;
        let root = Node::root(&layers).table(&KEYS)?;
        Ok(Self {
            listen: listen(&root)?,
            external_url: root.parse("external_url", values::external_url)?,
            web_config_file: root
                .get("web_config_file")
                .map(|node| node.path())
                .transpose()?,
            log_level: root
                .parse("log_level", values::log_level)?
                .unwrap_or(LevelFilter::INFO),
            log_as_json: root.parse("log_format", values::is_json)?.unwrap_or(false),
            accounts: account::accounts(&root, sources)?,
        })
    }

    /// Only the teams of each account, for a command that may work without a credential.
    pub fn teams(sources: &Sources) -> Result<Vec<(AccountId, TeamRules)>> {
        account::teams(&Node::root(&sources.layers()?).table(&KEYS)?, sources)
    }

    /// Only the address of the pages, for a command that polls no account.
    pub fn external_url(sources: &Sources) -> Result<Option<Url>> {
        Node::root(&sources.layers()?)
            .table(&KEYS)?
            .parse("external_url", values::external_url)
    }

    /// Only the address, for whoever wants to reach the daemon and has neither its accounts nor its
    /// token.
    pub fn address(sources: &Sources) -> Result<SocketAddr> {
        listen(&Node::root(&sources.layers()?).table(&KEYS)?)
    }
}

fn listen(root: &Table<'_>) -> Result<SocketAddr> {
    Ok(root
        .parse("listen", values::address)?
        .unwrap_or(([127, 0, 0, 1], 9776).into()))
}
