//! Parsers of single values. Each error says what was expected.

use std::net::SocketAddr;
use std::path::{Path, PathBuf};
use std::time::Duration;

use reqwest::Url;
use tracing::level_filters::LevelFilter;

use crate::billing::Amount;
use crate::budget::Plan;

pub type Parsed<T> = Result<T, &'static str>;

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
    address.parse().map_err(
        |_| "expected an IP address and a port, such as 127.0.0.1:9776, [::1]:9776 or :9776",
    )
}

pub fn external_url(text: &str) -> Parsed<Url> {
    let is_plain = |url: &Url| {
        matches!(url.scheme(), "http" | "https")
            && url.username().is_empty()
            && url.password().is_none()
            && url.query().is_none()
            && url.fragment().is_none()
    };
    Url::parse(text).ok().filter(is_plain).ok_or(
        "expected an address with no password or query, such as https://billing.example.com/",
    )
}

pub fn boolean(text: &str) -> Parsed<bool> {
    match text.to_lowercase().as_str() {
        "true" | "yes" | "on" | "1" => Ok(true),
        "false" | "no" | "off" | "0" => Ok(false),
        _ => Err("expected true or false"),
    }
}

pub fn count(text: &str) -> Parsed<usize> {
    text.parse()
        .map_err(|_| "expected a whole number, 0 or more")
}

/// Commas may set thousands apart, as in `$1,500.50`. One in any other place may be a decimal
/// comma, and is refused.
pub fn amount(text: &str) -> Parsed<Amount> {
    let text = text.trim_start_matches('$');
    let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
    let is_grouped = match whole.split_once(',') {
        Some((first, rest)) => {
            (1..=3).contains(&first.len())
                && !first.starts_with('0')
                && rest.split(',').all(|group| group.len() == 3)
        }
        None => true,
    };
    if is_grouped
        && !fraction.contains(',')
        && let Ok(number) = text.replace(',', "").parse::<f64>()
        && number >= 0.0
        && let Some(amount) = Amount::new(number)
    {
        return Ok(amount);
    }
    Err("expected a number, 0 or more, with a decimal point and no unit, such as 1500.50")
}

/// A leading `~` is the home directory, as a shell would have it.
pub fn path(text: &Path) -> PathBuf {
    if let Ok(rest) = text.strip_prefix("~")
        && let Some(home) = std::env::home_dir()
    {
        return home.join(rest);
    }
    text.to_owned()
}

pub fn share(text: &str) -> Parsed<f64> {
    text.parse()
        .ok()
        .filter(|share| (0.01..=1.0).contains(share))
        .ok_or("expected a share from 0.01 to 1")
}

pub fn plan(text: &str) -> Parsed<Plan> {
    Plan::parse(text).ok_or("expected free, pro, team or enterprise")
}

pub fn log_level(text: &str) -> Parsed<LevelFilter> {
    let text = if text.eq_ignore_ascii_case("warning") {
        "warn"
    } else {
        text
    };
    text.parse()
        .map_err(|_| "expected error, warn, info, debug or trace")
}

pub fn is_json(text: &str) -> Parsed<bool> {
    match text.to_lowercase().as_str() {
        "text" => Ok(false),
        "json" => Ok(true),
        _ => Err("expected text or json"),
    }
}
