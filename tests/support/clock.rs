//! The tests' own clock, which the binary is given too. No outcome depends on the real date.

use std::sync::LazyLock;
use std::time::Instant;

use jiff::Timestamp;
use jiff::civil::Date;
use jiff::tz::Offset;

/// Sets the binary's clock. Set for `cargo test`, it tries the whole suite at another time.
pub const TEST_TIME: &str = "GITHUB_BILLING_EXPORTER_TEST_TIME";
/// A Thursday in mid-month, when the demo shows all of its story.
pub const MID_MONTH: &str = "2026-12-17T12:00:00Z";

pub fn now() -> Timestamp {
    static START: LazyLock<(Timestamp, Instant)> = LazyLock::new(|| {
        let time = std::env::var(TEST_TIME).unwrap_or(MID_MONTH.to_owned());
        (time.parse().expect(TEST_TIME), Instant::now())
    });
    START.0 + START.1.elapsed()
}

pub fn today() -> Date {
    Offset::UTC.to_datetime(now()).date()
}

/// The last day of the month before today's.
pub fn last_month() -> Date {
    today().first_of_month().yesterday().unwrap()
}

/// For a test with a running Prometheus, whose clock cannot be set.
#[expect(clippy::disallowed_methods, reason = "it must agree with Prometheus")]
pub fn machine_time() -> Timestamp {
    Timestamp::now()
}

pub fn machine_date() -> Date {
    Offset::UTC.to_datetime(machine_time()).date()
}
