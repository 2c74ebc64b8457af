//! Reads GitHub's response headers. A header that makes no sense counts as absent.

use std::time::Duration;

use jiff::civil::DateTime;
use jiff::fmt::rfc2822::DateTimeParser;
use jiff::{SignedDuration, Timestamp};
use reqwest::header::{HeaderMap, LINK};

use crate::clock::between;

pub fn text<'a>(headers: &'a HeaderMap, name: &str) -> Option<&'a str> {
    headers.get(name)?.to_str().ok().map(str::trim)
}

pub fn number(headers: &HeaderMap, name: &str) -> Option<u64> {
    text(headers, name)?.parse().ok()
}

fn http_date(text: &str) -> Option<Timestamp> {
    DateTimeParser::new().parse_timestamp(text).ok()
}

/// GitHub's own clock, against which its deadlines are set.
pub fn date(headers: &HeaderMap) -> Option<Timestamp> {
    http_date(text(headers, "date")?)
}

pub fn retry_after(headers: &HeaderMap, server_now: Timestamp) -> Option<Duration> {
    let value = text(headers, "retry-after")?;
    let seconds = value.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds.or_else(|| Some(between(server_now, http_date(value)?)))
}

/// How long until the hourly limit is renewed, if nothing is left of it.
pub fn exhausted_for(headers: &HeaderMap, server_now: Timestamp) -> Option<Duration> {
    number(headers, "x-ratelimit-remaining").filter(|remaining| *remaining == 0)?;
    let reset = Timestamp::from_second(number(headers, "x-ratelimit-reset")?.try_into().ok()?).ok()?;
    Some(between(server_now, reset))
}

pub fn token_expiry(headers: &HeaderMap, server_now: Timestamp) -> Option<Timestamp> {
    let (time, zone) = text(headers, "github-authentication-token-expiration")?.rsplit_once(' ')?;
    let time: DateTime = time.parse().ok()?;
    // Zone names beyond the American ones are ambiguous, and are taken as UTC: hours do not matter to a warning of days.
    let zone = if zone.starts_with(['+', '-']) {
        format!("{:0<5}", zone.replace(':', ""))
    } else {
        zone.replace("UTC", "+0000")
    };
    let expiry = http_date(&format!("{} {zone}", time.strftime("%d %b %Y %H:%M:%S")))?;
    // GitHub once put the current time here for every token.
    (expiry.duration_since(server_now) > SignedDuration::from_mins(2)).then_some(expiry)
}

pub fn next_link(headers: &HeaderMap) -> Option<&str> {
    let values = headers.get_all(LINK).into_iter().filter_map(|value| value.to_str().ok());
    values.flat_map(|value| value.split('<').skip(1)).find_map(|link| {
        let (target, parameters) = link.split_once('>')?;
        let mut relations = parameters.split([';', ',']).filter_map(|p| p.trim().strip_prefix("rel="));
        relations.any(|names| names.trim_matches('"').split(' ').any(|name| name == "next")).then_some(target)
    })
}

#[cfg(test)]
pub fn of(pairs: &[(&'static str, &str)]) -> HeaderMap {
    pairs.iter().map(|(name, value)| (name.parse().unwrap(), value.parse().unwrap())).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn expiry_in_any_zone_but_not_the_current_time() {
        let now = "2026-05-01T10:00:00Z".parse().unwrap();
        let expiry = |value| token_expiry(&of(&[("github-authentication-token-expiration", value)]), now);
        for value in [
            "2026-06-01 12:00:00 UTC",
            "2026-06-01 21:00:00 +0900",
            "2026-06-01 15:00:00 +03",
            "2026-06-01 05:00:00 PDT",
        ] {
            assert_eq!(expiry(value), "2026-06-01T12:00:00Z".parse().ok(), "{value}");
        }
        assert_eq!([expiry("2026-05-01 10:00:01 UTC"), expiry("soon")], [None, None]);
    }

    #[test]
    fn the_next_link_is_found_among_others() {
        let headers = of(&[("link", r#"<https://h/a?x=1,2>; rel="prev", <https://h/b?x=1,2>; rel="next""#)]);
        assert_eq!(next_link(&headers), Some("https://h/b?x=1,2"));
        assert_eq!(next_link(&of(&[("link", r#"<https://h/next>; rel="last""#)])), None);
    }
}
