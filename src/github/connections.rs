//! Makes the clients of an account, sharing what GitHub shares: one credential's limits, and connection pools.

use std::sync::{Arc, Weak};
use std::time::Duration;

use reqwest::{Certificate, Url, redirect, retry};

use super::client::Client;
use super::credential::Credential;
use super::error::{Error, Kind, Result};
use super::link::Link;
use super::settings::{Settings, Source};
use crate::billing::account::AccountId;
use crate::clock::Clock;

const USER_AGENT: &str = concat!(env!("CARGO_PKG_NAME"), "/", env!("CARGO_PKG_VERSION"));
const CONNECT_TIMEOUT: Duration = Duration::from_secs(10);

/// An app has a token and a limit for each account that it is installed on.
type CredentialKey = (Url, Source, Option<AccountId>);
/// Whether it is for plain http, and its extra roots.
type PoolKey = (bool, Option<String>);

/// Kept across reloads, so that a pause outlives one.
pub struct Connections {
    clock: Clock,
    patience: Duration,
    credentials: Vec<(CredentialKey, Weak<Credential>)>,
    pools: Vec<(PoolKey, reqwest::Client)>,
}

impl Connections {
    pub fn new(clock: Clock) -> Self {
        Self { clock, patience: Duration::from_secs(30), credentials: Vec::new(), pools: Vec::new() }
    }

    /// For long jobs, which would rather wait out an hourly limit than start again.
    pub fn patient(clock: Clock) -> Self {
        Self { patience: Duration::from_mins(70), ..Self::new(clock) }
    }

    pub fn client(&mut self, account: &AccountId, settings: &Settings) -> Result<Client> {
        let (http, credential) = (self.pool(settings)?, self.credential(account, settings));
        let link = Link::new(account.clone(), settings.clone(), http, credential, self.clock.clone(), self.patience);
        Ok(Client::new(Arc::new(link)))
    }

    fn credential(&mut self, account: &AccountId, settings: &Settings) -> Arc<Credential> {
        let per_account = matches!(&settings.credential, Source::App(app) if app.installation_id.is_none());
        let key = (settings.api_url.clone(), settings.credential.clone(), per_account.then(|| account.clone()));
        self.credentials.retain(|(_, credential)| credential.strong_count() > 0);
        let known = self.credentials.iter().find(|(known, _)| *known == key).and_then(|(_, weak)| weak.upgrade());
        known.unwrap_or_else(|| {
            let credential = Arc::new(Credential::new(settings.credential.clone()));
            self.credentials.push((key, Arc::downgrade(&credential)));
            credential
        })
    }

    fn pool(&mut self, settings: &Settings) -> Result<reqwest::Client> {
        let key = (settings.api_url.scheme() == "http", settings.extra_roots.clone());
        if let Some((_, pool)) = self.pools.iter().find(|(known, _)| *known == key) {
            return Ok(pool.clone());
        }
        let build = || {
            let roots = Certificate::from_pem_bundle(key.1.as_deref().unwrap_or_default().as_bytes())?;
            let builder = reqwest::Client::builder()
                .user_agent(USER_AGENT)
                .connect_timeout(CONNECT_TIMEOUT)
                .redirect(redirect::Policy::none())
                .retry(retry::never());
            // Plain http goes to loopback only, and a proxy would see the token.
            if key.0 { builder.no_proxy().tls_certs_only(roots) } else { builder.tls_certs_merge(roots) }.build()
        };
        let pool = build().map_err(|error| {
            Error { kind: Kind::Tls, ..Error::from(error) }
                .context("cannot set up TLS")
                .with_fix("Install the system's CA certificates, or name a bundle in github.ca_file.")
        })?;
        self.pools.push((key, pool.clone()));
        Ok(pool)
    }
}
