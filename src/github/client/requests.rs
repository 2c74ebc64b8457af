//! The reading client of one collector: retries and conditional requests.

use std::any::Any;
use std::collections::HashMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use backon::{BackoffBuilder, ExponentialBuilder};
use jiff::Timestamp;
use parking_lot::Mutex;
use reqwest::Url;
use reqwest::header::HeaderValue;
use serde::de::DeserializeOwned;
use tokio::sync::Semaphore;

use crate::billing::AccountId;
use crate::clock::{Clock, between};
use crate::github::auth::Tokens;
use crate::github::error::{Error, Kind, Result};
use crate::github::http::{Answer, Connection, Json, Request, Sink, Traffic};

/// No retry starts once a request has been failing for this long.
const RETRY_WINDOW: Duration = Duration::from_secs(10);
const RATE_LIMIT_RETRIES: u32 = 3;
/// Just over the longest time between two reads of the same thing.
const CACHE_LIFETIME: Duration = Duration::from_hours(25);

pub struct Client {
    pub(in crate::github) connection: Arc<Connection>,
    tokens: Arc<Tokens>,
    slots: Semaphore,
    /// Parsed values, not bodies, so that it holds nothing that the figures do not.
    cache: Mutex<HashMap<Url, Cached>>,
    requests: AtomicU64,
}

#[derive(Clone)]
struct Cached {
    etag: HeaderValue,
    value: Arc<dyn Any + Send + Sync>,
    next: Option<Url>,
    used: Timestamp,
}

/// An answer, with the `Link` to the one after it.
pub struct Page<T> {
    pub value: Arc<T>,
    pub next: Option<Url>,
    /// When GitHub gave it or confirmed it, by its own clock.
    pub given: Timestamp,
}

impl Client {
    /// How many requests one client has under way at most.
    pub const SLOTS: usize = 3;

    pub(super) fn new(connection: Arc<Connection>, tokens: Arc<Tokens>) -> Self {
        Self {
            connection,
            tokens,
            slots: Semaphore::new(Self::SLOTS),
            cache: Mutex::default(),
            requests: AtomicU64::new(0),
        }
    }

    /// Another client of the same account, with slots and a cache of its own.
    pub fn sibling(&self) -> Self {
        Self::new(self.connection.clone(), self.tokens.clone())
    }

    pub fn account(&self) -> &AccountId {
        &self.connection.account
    }

    pub fn clock(&self) -> &Clock {
        &self.connection.clock
    }

    pub fn traffic(&self) -> Traffic {
        self.connection.traffic()
    }

    pub fn shares_limit_with(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.connection.quota, &other.connection.quota)
    }

    /// How many requests this client has made, not counting retries.
    pub fn requests(&self) -> u64 {
        self.requests.load(Ordering::Relaxed)
    }

    /// When the credential can afford the next poll of a collector that last started at `last`.
    pub fn next_poll(&self, last: Timestamp) -> Timestamp {
        self.connection.quota.limiter.lock().next_poll(last)
    }

    /// From when the credential can afford a request that must not delay a poll within `interval`.
    pub fn next_spare_request(&self, interval: Duration) -> Timestamp {
        self.connection
            .quota
            .limiter
            .lock()
            .next_spare_request(interval)
    }

    /// Forgets the answers that are no longer asked for.
    pub fn sweep(&self) {
        let now = self.clock().now();
        self.cache
            .lock()
            .retain(|_, cached| between(cached.used, now) < CACHE_LIFETIME);
    }

    pub(in crate::github) fn forget(&self, request: &Request) {
        self.cache.lock().remove(&request.url);
    }

    #[cfg(test)]
    pub fn cached(&self) -> usize {
        self.cache.lock().len()
    }

    pub(in crate::github) async fn json<W: DeserializeOwned, T: Any + Send + Sync>(
        &self,
        request: &Request,
        convert: impl Fn(W) -> Result<T> + Sync,
    ) -> Result<Page<T>> {
        self.get(request, || Json::new(&convert)).await
    }

    /// Asks with the ETag of the last answer.
    pub(in crate::github) async fn get<S: Sink<Output: Any + Send + Sync>>(
        &self,
        request: &Request,
        sink: impl Fn() -> S,
    ) -> Result<Page<S::Output>> {
        let cached = self.cache.lock().get(&request.url).cloned();
        let cached = cached.filter(|cached| cached.value.is::<S::Output>());
        let answer = self
            .send(request, cached.as_ref().map(|cached| &cached.etag), sink)
            .await?;
        let (value, etag, next) = match (answer.value, cached) {
            (Some(value), _) => (Arc::new(value), answer.etag, answer.next),
            (
                None,
                Some(Cached {
                    etag, value, next, ..
                }),
            ) => (
                value
                    .downcast()
                    .map_err(|_| Error::unreadable("it is empty"))?,
                Some(etag),
                next,
            ),
            (None, None) => return Err(Error::unreadable("it is empty")),
        };
        let mut cache = self.cache.lock();
        match etag {
            Some(etag) => {
                let cached = Cached {
                    etag,
                    value: value.clone(),
                    next: next.clone(),
                    used: self.clock().now(),
                };
                cache.insert(request.url.clone(), cached)
            }
            None => cache.remove(&request.url),
        };
        Ok(Page {
            value,
            next,
            given: answer.given,
        })
    }

    /// Without the cache.
    pub(in crate::github) async fn fetch<S: Sink>(
        &self,
        request: &Request,
        sink: impl Fn() -> S,
    ) -> Result<Page<S::Output>> {
        let answer = self.send(request, None, sink).await?;
        Ok(Page {
            value: Arc::new(
                answer
                    .value
                    .ok_or_else(|| Error::unreadable("it is empty"))?,
            ),
            next: answer.next,
            given: answer.given,
        })
    }

    async fn send<S: Sink>(
        &self,
        request: &Request,
        etag: Option<&HeaderValue>,
        sink: impl Fn() -> S,
    ) -> Result<Answer<S::Output>> {
        let _slot = self.slots.acquire().await;
        self.requests.fetch_add(1, Ordering::Relaxed);
        let connection = &*self.connection;
        let delays = ExponentialBuilder::new()
            .with_min_delay(Duration::from_millis(200))
            .with_factor(3.0);
        let mut delays = delays.with_jitter().with_max_times(3).build();
        let (mut started, mut rejected, mut limited, mut failures) =
            (connection.clock.now(), None, 0, 0);
        loop {
            let error = match self
                .tokens
                .token(connection, rejected.as_ref().map(|(token, _)| token))
                .await
            {
                Ok(token) => {
                    if let Some((_, error)) =
                        rejected.as_ref().filter(|(rejected, _)| *rejected == token)
                    {
                        return Err(Error::clone(error));
                    }
                    match connection.attempt(request, &token, etag, sink()).await {
                        Ok(answer) => return Ok(answer),
                        Err(error) if error.kind == Kind::Unauthorized && rejected.is_none() => {
                            rejected = Some((token, error));
                            continue;
                        }
                        Err(error) => error,
                    }
                }
                Err(error) => error,
            };
            if error.kind == Kind::RateLimited
                && limited < RATE_LIMIT_RETRIES
                && connection.can_wait()
            {
                limited += 1;
                connection.wait().await;
                started = connection.clock.now();
                continue;
            }
            failures += 1;
            let in_time =
                |delay: &Duration| between(started, connection.clock.now()) + *delay < RETRY_WINDOW;
            let Some(delay) = delays
                .next()
                .filter(in_time)
                .filter(|_| is_worth_retrying(request, error.kind, failures))
            else {
                return Err(error);
            };
            tracing::debug!(
                account = connection.account.name,
                "trying again in {delay:.1?}: {}",
                error.cause
            );
            connection.clock.sleep(delay).await;
        }
    }
}

fn is_worth_retrying(request: &Request, kind: Kind, failures: u32) -> bool {
    match kind {
        Kind::RateLimited => false,
        _ if !request.is_repeatable() => matches!(kind, Kind::Dns | Kind::Connect),
        Kind::Timeout if request.divisible => false,
        // One server error is more likely a hiccup than a month that is too large.
        Kind::Server if request.divisible => failures == 1,
        _ => kind.is_transient(),
    }
}
