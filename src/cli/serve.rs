//! `serve`: the daemon.

use std::sync::Arc;

use anyhow::{Context, Result};
use tokio::net::TcpListener;
use tokio::runtime::{Builder, Handle};

use super::setup::Setup;
use super::signals::{Hangups, stop_signal};
use super::systemd;
use crate::clock::Clock;
use crate::config::Config;
use crate::files::Rereader;
use crate::github::Connector;
use crate::poll::{Scheduler, Store};
use crate::web::{self, Guard, Publisher};

pub async fn run(setup: Setup) -> Result<()> {
    let config = &setup.config;
    let guard = Arc::new(Guard::new(config.web_config_file.as_deref())?);
    let (stop, mut hangups) = (stop_signal()?, Hangups::new()?);
    let listener = TcpListener::bind(config.listen).await;
    let listener = listener.with_context(|| {
        format!(
            "cannot listen on {} (--listen sets another address)",
            config.listen
        )
    })?;

    let store = Arc::new(Store::default());
    let mut scheduler = Scheduler::new(
        store.clone(),
        Connector::new(Clock::System),
        polling_thread()?,
    );
    scheduler.apply(&config.accounts)?;
    let publisher = Publisher::start(store.clone(), Clock::System).await?;
    let (address, policy) = (listener.local_addr()?, guard.policy().await);
    let scheme = if policy.tls.is_some() {
        "https"
    } else {
        "http"
    };
    tracing::info!(
        accounts = config.accounts.len(),
        "serving {scheme}://{address}/ and /metrics"
    );
    if !address.ip().is_loopback() && !policy.authenticates() {
        tracing::warn!(
            "anyone who can reach {address} can read the bill; --web.config.file adds TLS and authentication"
        );
    }

    systemd::notify_ready();

    let reloads = async {
        let files = Rereader::default();
        loop {
            hangups.next().await;
            let result = reload(&setup, &files, &mut scheduler).await;
            store.note_reload(result.is_err());
            match result {
                Ok(()) => tracing::info!("the configuration was reloaded"),
                Err(error) => tracing::error!("the earlier configuration stays: {error:#}"),
            }
        }
    };
    let until_stopped = async {
        tokio::select! {
            () = stop => tracing::info!("stopping"),
            () = reloads => {}
        }
    };
    web::serve(
        listener,
        web::router(publisher, Clock::System, guard.clone()),
        guard,
        until_stopped,
    )
    .await;
    Ok(())
}

/// All polls share one thread of their own. So reading a large month never delays a scrape, and each poll reuses the
/// memory of the last, which the allocator keeps apart for each thread.
fn polling_thread() -> Result<Handle> {
    let runtime = Builder::new_current_thread().enable_all().build()?;
    let handle = runtime.handle().clone();
    std::thread::Builder::new()
        .name("poll".to_owned())
        .spawn(move || runtime.block_on(std::future::pending::<()>()))?;
    Ok(handle)
}

async fn reload(setup: &Setup, files: &Rereader, scheduler: &mut Scheduler) -> Result<()> {
    let sources = setup.sources.clone();
    let load = move || {
        Config::load(&sources)
            .and_then(|config| Guard::new(config.web_config_file.as_deref()).map(|_| config))
    };
    let config = files
        .run(load)
        .await
        .context("cannot read the configuration or a file that it names")??;
    scheduler.apply(&config.accounts)?;
    let fixed = |config: &Config| {
        (
            config.listen,
            config.web_config_file.clone(),
            config.log_level,
            config.log_as_json,
        )
    };
    if fixed(&config) != fixed(&setup.config) {
        tracing::warn!(
            "listen, web_config_file, log_level and log_format change only at a restart"
        );
    }
    Ok(())
}
