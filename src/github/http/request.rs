//! One request to the API, with what a refusal of it would mean.

use reqwest::{Method, Url};

use crate::billing::Period;

/// The permission that a request needs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Need {
    Billing,
    Committers,
    Licenses,
    Copilot,
    CopilotMetrics,
    Metadata,
    Properties,
    Actions,
    Write,
    Installation,
}

#[derive(Clone, Debug)]
pub struct Request {
    /// The `endpoint` label of the request counter.
    pub endpoint: &'static str,
    pub need: Need,
    pub method: Method,
    pub url: Url,
    pub body: Option<serde_json::Value>,
    /// The caller can ask for less, so a slow failure is not worth repeating.
    pub divisible: bool,
    /// The organization or person that it is about, unless it is about the account itself.
    pub owner: Option<String>,
}

impl Request {
    /// Each segment is escaped, so no name or id can reach another path.
    pub fn new<'a>(
        endpoint: &'static str,
        base: &Url,
        segments: impl IntoIterator<Item = &'a str>,
    ) -> Self {
        let mut url = base.clone();
        if let Ok(mut path) = url.path_segments_mut() {
            path.pop_if_empty();
            for segment in segments {
                // Dots alone would be dropped, and leave the path of the whole collection.
                let is_only_dots = segment.trim_matches('.').is_empty();
                path.push(if is_only_dots { "-" } else { segment });
            }
        }
        Self {
            endpoint,
            need: Need::Billing,
            method: Method::GET,
            url,
            body: None,
            divisible: false,
            owner: None,
        }
    }

    pub fn needs(self, need: Need) -> Self {
        Self { need, ..self }
    }

    pub fn with(mut self, name: &str, value: impl ToString) -> Self {
        self.url
            .query_pairs_mut()
            .append_pair(name, &value.to_string());
        self
    }

    pub fn with_some(self, name: &str, value: Option<impl ToString>) -> Self {
        match value {
            Some(value) => self.with(name, value),
            None => self,
        }
    }

    /// Without a year and a month GitHub gives rollups under arbitrary repository names.
    pub fn during(self, period: Period, day: Option<u8>) -> Self {
        let first = period.first_day();
        self.with("year", first.year())
            .with("month", first.month())
            .with_some("day", day)
    }

    pub fn sending(self, method: Method, body: Option<serde_json::Value>) -> Self {
        Self {
            method,
            body,
            ..self
        }
    }

    /// An access token can be asked for twice without harm; no other write can.
    pub fn is_repeatable(&self) -> bool {
        self.method == Method::GET || self.need == Need::Installation
    }
}

impl std::fmt::Display for Request {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} {}", self.method, self.url.path())
    }
}
