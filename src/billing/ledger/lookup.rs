//! Finds the places of a month that a filter covers. Each of its names is looked up in an index, so
//! that a long list costs what it covers, and not its length times the size of the account.

use std::ops::Range;

use super::filter::{Filter, Pattern, RepositoryPattern};
use super::month::Month;

/// Neighbouring places, by their numbers in the month.
pub(super) type Span = Range<u32>;

impl Month {
    /// In order, and each place once.
    pub(super) fn places_under(&self, filter: &Filter) -> Vec<Span> {
        let mut spans = Vec::from([self.all_places()]);
        if let Some(ids) = &filter.centers {
            spans = common(&spans, self.in_centers(ids));
        }
        if !filter.organizations.is_empty() {
            spans = common(&spans, self.in_organizations(&filter.organizations));
        }
        if !filter.repositories.is_empty() {
            let patterns = filter.repositories.iter();
            let numbers = patterns.flat_map(|pattern| self.matching(pattern));
            spans = common(&spans, numbers.map(single).collect());
        }
        if let Some(places) = &filter.places {
            let numbers = places
                .iter()
                .flat_map(|(owner, name)| self.places_of(owner, name));
            spans = common(&spans, numbers.copied().map(single).collect());
        }
        spans
    }

    /// One for each cost center in which the repository has usage.
    pub(super) fn places_of(&self, organization: &str, repository: &str) -> &[u32] {
        let wanted = (repository, organization);
        self.run_from(wanted, |names| names == wanted)
    }

    fn in_centers(&self, ids: &[Option<String>]) -> Vec<Span> {
        let ids = ids.iter().map(|id| id.as_deref().unwrap_or_default());
        ids.filter_map(|id| self.by_center.get(id))
            .cloned()
            .collect()
    }

    fn in_organizations(&self, patterns: &[Pattern]) -> Vec<Span> {
        let mut found = Vec::new();
        for pattern in patterns {
            if let Some(name) = pattern.name() {
                found.extend_from_slice(self.in_organization(name));
                continue;
            }
            for (name, spans) in &self.by_organization {
                if pattern.matches(name) {
                    found.extend_from_slice(spans);
                }
            }
        }
        found
    }

    fn in_organization(&self, name: &str) -> &[Span] {
        self.by_organization.get(name).map_or(&[], Vec::as_slice)
    }

    fn matching(&self, pattern: &RepositoryPattern) -> Vec<u32> {
        let mut numbers = self.candidates(pattern);
        numbers.retain(|number| {
            let (repository, organization) = self.names(*number);
            pattern.matches(organization, repository)
        });
        numbers
    }

    fn candidates(&self, pattern: &RepositoryPattern) -> Vec<u32> {
        if let Some(name) = pattern.name.name() {
            return self
                .run_from((name, ""), |(other, _)| other == name)
                .to_vec();
        }
        let prefix = pattern.name.prefix();
        if prefix.is_empty()
            && let Some(owner) = pattern.owner.as_ref().and_then(Pattern::name)
        {
            // A personal account's rows name no owner.
            let spans = [self.in_organization(owner), self.in_organization("")].concat();
            return spans.into_iter().flatten().collect();
        }
        self.run_from((&prefix, ""), |(name, _)| name.starts_with(&prefix))
            .to_vec()
    }

    /// The places from a repository and an organization on, in the order of those names, for as
    /// long as they `belong`.
    fn run_from(&self, first: (&str, &str), belongs: impl Fn((&str, &str)) -> bool) -> &[u32] {
        let sorted = &self.by_repository;
        let rest = &sorted[sorted.partition_point(|number| self.names(*number) < first)..];
        let run = rest
            .iter()
            .take_while(|number| belongs(self.names(**number)));
        &rest[..run.count()]
    }
}

fn single(number: u32) -> Span {
    number..number + 1
}

/// The places that are in both. Any two of the `others` are the same or have nothing in common.
fn common(sorted: &[Span], mut others: Vec<Span>) -> Vec<Span> {
    others.sort_unstable_by_key(|span| (span.start, span.end));
    others.dedup();
    let mut both = Vec::new();
    for other in others {
        let first = sorted.partition_point(|span| span.end <= other.start);
        for span in sorted[first..]
            .iter()
            .take_while(|span| span.start < other.end)
        {
            both.push(span.start.max(other.start)..span.end.min(other.end));
        }
    }
    both
}
