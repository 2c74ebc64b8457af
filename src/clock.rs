//! The time of day, passed in so that tests can run months in a moment.

use std::sync::OnceLock;
use std::time::{Duration, Instant};

use jiff::Timestamp;

/// The time that this process was told it is, and when it was told so.
static SET_TO: OnceLock<(Timestamp, Instant)> = OnceLock::new();

/// Lets this process's clock run on from `time`, so that a test of the binary has the same outcome
/// on every day of the year.
pub fn set(time: Timestamp) {
    SET_TO.get_or_init(|| (time, Instant::now()));
}

/// The machine's time, unless the clock has been `set`.
#[expect(clippy::disallowed_methods, reason = "the one place that reads it")]
pub fn now() -> Timestamp {
    match SET_TO.get() {
        Some((time, told)) => after(*time, told.elapsed()),
        None => Timestamp::now(),
    }
}

#[derive(Clone, Debug)]
pub enum Clock {
    System,
    /// Stands still until something sleeps on it.
    #[cfg(test)]
    Manual(std::sync::Arc<parking_lot::Mutex<Timestamp>>),
}

impl Clock {
    #[cfg(test)]
    pub fn at(time: &str) -> Self {
        Self::Manual(std::sync::Arc::new(parking_lot::Mutex::new(
            time.parse().unwrap(),
        )))
    }

    pub fn now(&self) -> Timestamp {
        match self {
            Self::System => now(),
            #[cfg(test)]
            Self::Manual(time) => *time.lock(),
        }
    }

    pub async fn sleep(&self, duration: Duration) {
        match self {
            Self::System => tokio::time::sleep(duration).await,
            #[cfg(test)]
            Self::Manual(time) => {
                let end = after(self.now(), duration);
                tokio::task::yield_now().await;
                let mut time = time.lock();
                *time = end.max(*time);
            }
        }
    }

    pub async fn sleep_until(&self, time: Timestamp) {
        let duration = between(self.now(), time);
        if !duration.is_zero() {
            self.sleep(duration).await;
        }
    }
}

pub fn after(time: Timestamp, duration: Duration) -> Timestamp {
    time.checked_add(duration).unwrap_or(Timestamp::MAX)
}

pub fn before(time: Timestamp, duration: Duration) -> Timestamp {
    time.checked_sub(duration).unwrap_or(Timestamp::MIN)
}

/// Zero if `to` is the earlier.
pub fn between(from: Timestamp, to: Timestamp) -> Duration {
    to.duration_since(from).try_into().unwrap_or_default()
}
