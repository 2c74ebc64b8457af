//! Parsers of single values. Each error says what was expected.

use std::net::SocketAddr;
use std::time::Duration;

use tracing::level_filters::LevelFilter;

use crate::billing::allowance::Plan;
use crate::billing::amount::Amount;
use crate::text::looks_like_token;

type Parsed<T> = Result<T, &'static str>;

pub fn duration(text: &str) -> Parsed<Duration> {
    match humantime::parse_duration(text) {
        Ok(duration) if duration > Duration::from_hours(7 * 24) => {
            Err("expected at most 7d (minutes are m; M is months)")
        }
        Ok(duration) if duration >= Duration::from_secs(1) => Ok(duration),
        _ => Err("expected a duration of at least 1s with its unit, such as 30s, 15m or 12h"),
    }
}

pub fn address(text: &str) -> Parsed<SocketAddr> {
    let address = match text.rsplit_once(':') {
        Some(("", port)) => format!("0.0.0.0:{port}"),
        Some(("localhost", port)) => format!("127.0.0.1:{port}"),
        Some(_) => text.to_owned(),
        None => format!("127.0.0.1:{text}"),
    };
    address.parse().map_err(|_| "expected an IP address and a port, such as 127.0.0.1:9776, [::1]:9776 or :9776")
}

/// The name of an enterprise, an organization or a user.
pub fn account_name(text: &str) -> Parsed<String> {
    let name = text.trim().trim_start_matches('@');
    if name.contains('/') || name.contains(".com") {
        Err("expected the name alone, which is the last part of its URL (acme for github.com/enterprises/acme)")
    } else if looks_like_token(name) {
        Err("expected a name; a token belongs in GITHUB_TOKEN or a token file")
    } else if (1..=100).contains(&name.len()) && name.bytes().all(|b| b.is_ascii_alphanumeric() || b"-_".contains(&b)) {
        Ok(name.to_lowercase())
    } else {
        Err("expected the name as it stands in its URL: letters, digits, - and _")
    }
}

pub fn boolean(text: &str) -> Parsed<bool> {
    match text.to_lowercase().as_str() {
        "true" | "yes" | "on" | "1" => Ok(true),
        "false" | "no" | "off" | "0" => Ok(false),
        _ => Err("expected true or false"),
    }
}

pub fn count(text: &str) -> Parsed<usize> {
    text.parse().map_err(|_| "expected a whole number, 0 or more")
}

pub fn amount(text: &str) -> Parsed<Amount> {
    let number = text.parse().ok().filter(|number| *number >= 0.0);
    number.and_then(Amount::new).ok_or("expected a number, 0 or more, without a unit or separators, such as 1500.50")
}

pub fn share(text: &str) -> Parsed<f64> {
    text.parse().ok().filter(|share| (0.01..=1.0).contains(share)).ok_or("expected a share from 0.01 to 1")
}

pub fn plan(text: &str) -> Parsed<Plan> {
    Plan::parse(text).ok_or("expected free, pro, team or enterprise")
}

pub fn log_level(text: &str) -> Parsed<LevelFilter> {
    let text = if text.eq_ignore_ascii_case("warning") { "warn" } else { text };
    text.parse().map_err(|_| "expected error, warn, info, debug or trace")
}

pub fn is_json(text: &str) -> Parsed<bool> {
    match text.to_lowercase().as_str() {
        "text" => Ok(false),
        "json" => Ok(true),
        _ => Err("expected text or json"),
    }
}
