//! `serve`: the daemon.

use std::sync::Arc;

use anyhow::{Context, Result};
use tokio::net::TcpListener;

use super::setup::Setup;
use super::signals::{Hangups, stop_signal};
use crate::clock::Clock;
use crate::config::Config;
use crate::github::Connections;
use crate::poll::{Scheduler, Store};
use crate::web::{self, Guard};

pub async fn run(setup: Setup) -> Result<()> {
    let config = &setup.config;
    let guard = Arc::new(Guard::new(config.web_config_file.as_deref())?);
    let (stop, mut hangups) = (stop_signal()?, Hangups::new()?);
    let listener = TcpListener::bind(config.listen).await;
    let listener =
        listener.with_context(|| format!("cannot listen on {} (--listen sets another address)", config.listen))?;

    let store = Arc::new(Store::default());
    let mut scheduler = Scheduler::new(store.clone(), Connections::new(Clock::System));
    scheduler.apply(&config.accounts)?;
    let (address, policy) = (listener.local_addr()?, guard.policy());
    let scheme = if policy.tls.is_some() { "https" } else { "http" };
    tracing::info!(accounts = config.accounts.len(), "serving {scheme}://{address}/ and /metrics");
    if !address.ip().is_loopback() && !policy.authenticates() {
        tracing::warn!(
            "anyone who can reach {address} can read the bill; --web.config.file adds TLS and authentication"
        );
    }

    let until_stopped = async {
        let mut stop = std::pin::pin!(stop);
        loop {
            tokio::select! {
                () = &mut stop => return tracing::info!("stopping"),
                () = hangups.next() => {}
            }
            let result = reload(&setup, &mut scheduler);
            store.note_reload(result.is_err());
            match result {
                Ok(()) => tracing::info!("the configuration was reloaded"),
                Err(error) => tracing::error!("the earlier configuration stays: {error:#}"),
            }
        }
    };
    web::serve(listener, web::router(store.clone(), Clock::System, guard.clone()), guard, until_stopped).await;
    Ok(())
}

fn reload(setup: &Setup, scheduler: &mut Scheduler) -> Result<()> {
    let config = Config::load(&setup.sources)?;
    Guard::new(config.web_config_file.as_deref())?;
    scheduler.apply(&config.accounts)?;
    let fixed = |config: &Config| (config.listen, config.web_config_file.clone(), config.log_level, config.log_as_json);
    if fixed(&config) != fixed(&setup.config) {
        tracing::warn!("listen, web_config_file, log_level and log_format change only at a restart");
    }
    Ok(())
}
