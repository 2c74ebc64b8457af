//! Reads a scrape, and refuses one that has a series twice.

use std::collections::{BTreeMap, HashSet};

pub type Labels = BTreeMap<String, String>;

pub struct Scrape {
    pub text: String,
    /// Names are without `github_billing_`.
    pub series: Vec<(String, Labels, f64)>,
}

impl Scrape {
    pub fn parse(text: &str) -> Self {
        let (mut series, mut seen) = (Vec::new(), HashSet::new());
        for line in text.lines().filter(|line| !line.starts_with('#')) {
            let (key, value) = line.rsplit_once(' ').unwrap();
            let (name, labels) = key.split_once('{').unwrap_or((key, ""));
            let (name, labels) = (
                name.trim_start_matches("github_billing_").to_owned(),
                parse_labels(labels),
            );
            assert!(
                seen.insert((name.clone(), labels.clone())),
                "this series stands twice: {line}"
            );
            series.push((name, labels, value.parse().unwrap()));
        }
        Self {
            text: text.to_owned(),
            series,
        }
    }

    /// `selector` is a name, then any `label=value` after commas.
    pub fn find(&self, selector: &str) -> Vec<(&Labels, f64)> {
        let mut parts = selector.split(',');
        let (wanted, pairs): (_, Vec<_>) = (
            parts.next().unwrap(),
            parts.map(|pair| pair.split_once('=').unwrap()).collect(),
        );
        let matches = |labels: &Labels| {
            pairs
                .iter()
                .all(|(name, value)| labels.get(*name).map_or("", String::as_str) == *value)
        };
        self.series
            .iter()
            .filter(|(name, labels, _)| name == wanted && matches(labels))
            .map(|(_, labels, value)| (labels, *value))
            .collect()
    }

    /// Rounded to a millionth, as floats that are each exact need not add up exactly.
    pub fn sum(&self, selector: &str) -> Option<f64> {
        self.find(selector)
            .into_iter()
            .map(|(_, value)| value)
            .reduce(|a, b| a + b)
            .map(|sum| (sum * 1e6).round() / 1e6)
    }

    #[track_caller]
    pub fn has(&self, selector: &str, value: impl Into<f64>) -> &Self {
        assert_eq!(self.sum(selector), Some(value.into()), "{selector}");
        self
    }

    #[track_caller]
    pub fn lacks(&self, selector: &str) -> &Self {
        assert_eq!(self.sum(selector), None, "{selector}");
        self
    }
}

/// An empty label is the same as none.
fn parse_labels(mut text: &str) -> Labels {
    let mut labels = Labels::new();
    while let Some((name, rest)) = text.split_once("=\"") {
        let (mut letters, mut value) = (rest.chars(), String::new());
        loop {
            match letters.next().unwrap() {
                '"' => break,
                '\\' => value.push(
                    letters
                        .next()
                        .map(|escaped| if escaped == 'n' { '\n' } else { escaped })
                        .unwrap(),
                ),
                letter => value.push(letter),
            }
        }
        labels.insert(name.trim_start_matches(',').to_owned(), value);
        text = letters.as_str();
    }
    labels.retain(|_, value| !value.is_empty());
    labels
}
