//! The series that say whether the others can be trusted.

use super::catalogue::Metric::*;
use super::series::{Series, Writer};
use crate::billing::rounded;
use crate::github::Kind;
use crate::poll::{AccountState, Outcome, Snapshot};

pub fn exporter(series: &mut Series, snapshot: &Snapshot) {
    series
        .with([env!("CARGO_PKG_VERSION")])
        .set(BuildInfo, true);
    series.with([]).set(Reloaded, !snapshot.last_reload_failed);
}

pub fn write(out: &mut Writer<'_>, state: &AccountState) {
    for (collector, health) in &state.health {
        let mut series = out.with(&[collector.name()]);
        series
            .set(Interval, health.interval.as_secs_f64())
            .set(LastSuccess, health.last_success);
        if let Some(configured) = state.config.collectors.get(collector) {
            let stretch = health.interval.div_duration_f64(configured.interval);
            series.set(Stretch, rounded(stretch));
        }
        if !matches!(health.outcome, Outcome::Pending) {
            series
                .set(Success, !matches!(health.outcome, Outcome::Failed(_)))
                .set(
                    Available,
                    !matches!(health.outcome, Outcome::Unavailable(_)),
                )
                .set(Duration, rounded(health.duration.as_secs_f64()));
        }
        if !collector.applies_to(state.config.id.kind) {
            continue;
        }
        // A counter that is born at 1 never shows in `increase()`.
        for reason in Kind::REASONS {
            out.with(&[collector.name(), reason])
                .set(Errors, health.errors.get(reason).copied().unwrap_or(0));
        }
    }
    let traffic = &state.traffic;
    for ((endpoint, status), count) in &traffic.requests {
        let code = if *status == 0 {
            "error".to_owned()
        } else {
            status.to_string()
        };
        out.with(&[endpoint, &code]).set(Requests, *count);
    }
    out.with(&[])
        .set(RateLimit, traffic.rate_limit)
        .set(RateLimitRemaining, traffic.remaining)
        .set(TokenExpiry, traffic.token_expiry);
}
