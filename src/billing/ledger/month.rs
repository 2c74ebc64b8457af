//! An account's whole month: its cost centers read as one, and indexed so that a query costs what it covers.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::ops::Range;
use std::sync::Arc;

use jiff::Timestamp;

use super::center::span;
use super::filter::Filter;
use super::line::{Line, Part};
use super::summary::{self, SummaryRow};
use crate::billing::amount::{Amounts, Cost};
use crate::billing::limits::OTHER;
use crate::billing::period::Period;
use crate::billing::sku::Sku;

#[derive(Debug)]
pub struct Month {
    pub period: Period,
    parts: Vec<NamedPart>,
    totals: BTreeMap<Arc<Sku>, Amounts>,
    cost: Cost,
    by_center: HashMap<String, u32>,
    by_organization: BTreeMap<String, Vec<Places>>,
    /// Every place, sorted by repository and then by organization.
    by_repository: Vec<PlaceNumber>,
}

#[derive(Debug)]
struct NamedPart {
    part: Part,
    /// The final SKU of each spelling.
    skus: Vec<Arc<Sku>>,
    first_line: usize,
}

#[derive(Clone, Copy, Debug)]
struct PlaceNumber {
    part: u32,
    place: u32,
}

/// Neighbouring places of one part.
#[derive(Clone, Debug, PartialEq)]
struct Places {
    part: u32,
    places: Range<u32>,
}

impl Places {
    fn single(number: &PlaceNumber) -> Self {
        Self {
            part: number.part,
            places: number.place..number.place + 1,
        }
    }

    fn numbers(self) -> impl Iterator<Item = PlaceNumber> {
        let part = self.part;
        self.places.map(move |place| PlaceNumber { part, place })
    }
}

impl Month {
    /// `summary` only serves to identify the spellings that no table knows.
    pub fn new(period: Period, parts: Vec<Part>, summary: &[SummaryRow]) -> Self {
        let names = summary::identify(parts.iter().map(|part| &*part.usage), summary);
        let skus: BTreeSet<Arc<Sku>> = names.values().cloned().map(Arc::new).collect();
        let final_sku = |spelt: &Sku| {
            names
                .get(spelt)
                .and_then(|sku| skus.get(sku))
                .cloned()
                .unwrap_or_else(|| Arc::new(spelt.clone()))
        };
        let mut month = Self {
            period,
            parts: Vec::new(),
            totals: skus
                .iter()
                .map(|sku| (sku.clone(), Amounts::default()))
                .collect(),
            cost: Cost::default(),
            by_center: HashMap::new(),
            by_organization: BTreeMap::new(),
            by_repository: Vec::new(),
        };
        for part in parts {
            let skus = part
                .usage
                .spellings
                .iter()
                .map(|spelling| final_sku(&spelling.sku))
                .collect();
            month.add(NamedPart {
                part,
                skus,
                first_line: month.line_count(),
            });
        }
        let mut by_repository = std::mem::take(&mut month.by_repository);
        by_repository.sort_by(|a, b| month.names(*a).cmp(&month.names(*b)));
        Self {
            by_repository,
            ..month
        }
    }

    fn add(&mut self, named: NamedPart) {
        let part = self.parts.len() as u32;
        let usage = &named.part.usage;
        let mut first = 0;
        self.by_center
            .insert(named.part.center_id.clone().unwrap_or_default(), part);
        for same in usage
            .places
            .chunk_by(|a, b| a.organization == b.organization)
        {
            let places = first..first + same.len() as u32;
            first = places.end;
            self.by_organization
                .entry(usage.organization(&same[0]).to_owned())
                .or_default()
                .push(Places { part, places });
        }
        self.by_repository
            .extend((0..first).map(|place| PlaceNumber { part, place }));
        let mut by_spelling = vec![Amounts::default(); named.skus.len()];
        for line in &usage.lines {
            by_spelling[usize::from(line.spelling)] += usage.total(line);
        }
        for (sku, amounts) in named.skus.iter().zip(by_spelling) {
            *self.totals.entry(sku.clone()).or_default() += amounts;
            self.cost += amounts.cost();
        }
        self.parts.push(named);
    }

    pub fn parts(&self) -> impl Iterator<Item = &Part> {
        self.parts.iter().map(|named| &named.part)
    }

    pub fn skus(&self) -> impl Iterator<Item = &Sku> {
        self.totals.keys().map(|sku| &**sku)
    }

    /// Of each SKU, with its credits.
    pub fn totals(&self) -> impl Iterator<Item = (&Sku, Amounts)> {
        self.totals.iter().map(|(sku, amounts)| (&**sku, *amounts))
    }

    /// Without the names that stand for none or for unknown.
    pub fn organizations(&self) -> impl Iterator<Item = &str> {
        self.by_organization
            .keys()
            .map(String::as_str)
            .filter(|name| !name.is_empty() && *name != OTHER)
    }

    pub fn latest(&self) -> Option<Timestamp> {
        self.parts().filter_map(|part| part.usage.latest).max()
    }

    pub fn cost(&self) -> Cost {
        self.cost
    }

    pub fn line_count(&self) -> usize {
        self.parts
            .last()
            .map_or(0, |last| last.first_line + last.part.usage.lines())
    }

    /// A center whose share could not be told from others' has no part.
    pub fn has_center(&self, id: &str) -> bool {
        self.by_center.contains_key(id)
    }

    pub fn has_organization(&self, name: &str) -> bool {
        self.by_organization.contains_key(name)
    }

    /// The id of a SKU that was spelt so, once the summary has identified it.
    pub fn final_id<'a>(&'a self, spelt: &'a str) -> &'a str {
        let mut spellings = self
            .parts
            .iter()
            .flat_map(|named| named.part.usage.spellings.iter().zip(&named.skus));
        spellings
            .find(|(spelling, _)| spelling.sku.id == spelt)
            .map_or(spelt, |(_, sku)| &sku.id)
    }

    pub fn all_lines(&self) -> impl Iterator<Item = Line<'_>> {
        self.lines(Filter::ALL)
    }

    pub fn lines<'a>(&'a self, filter: &Filter) -> impl Iterator<Item = Line<'a>> {
        let mut candidates = self.candidates(filter);
        candidates.retain(|places| {
            filter.has_center(self.parts[places.part as usize].part.center_id.as_deref())
        });
        candidates
            .into_iter()
            .flat_map(Places::numbers)
            .filter(|number| {
                let (repository, organization) = self.names(*number);
                filter.has_place(organization, repository)
            })
            .flat_map(|number| self.lines_at(number))
    }

    /// Every line, sorted by repository and then by organization.
    pub fn lines_by_repository(&self) -> impl Iterator<Item = Line<'_>> {
        self.by_repository
            .iter()
            .flat_map(|number| self.lines_at(*number))
    }

    /// The lines of one repository, in every cost center.
    pub fn lines_of<'a>(
        &'a self,
        organization: &str,
        repository: &str,
    ) -> impl Iterator<Item = Line<'a>> + use<'a> {
        self.find(repository, Some(organization))
            .iter()
            .flat_map(|number| self.lines_at(*number))
    }

    /// The places that `filter` may match, each once, from whichever index narrows them most.
    fn candidates(&self, filter: &Filter) -> Vec<Places> {
        let mut found = Vec::new();
        if let Some(places) = &filter.places {
            for (owner, name) in places {
                found.extend(self.find(name, Some(owner)).iter().map(Places::single));
            }
        } else if let Some(names) = filter.repository_names() {
            for (name, pattern) in names.into_iter().zip(&filter.repositories) {
                found.extend(
                    self.find(name, pattern.owner_name())
                        .iter()
                        .map(Places::single),
                );
                // A personal account's rows name no owner.
                found.extend(self.find(name, Some("")).iter().map(Places::single));
            }
        } else if let Some(names) = filter.organization_names() {
            for name in names {
                found.extend_from_slice(self.of_organization(name));
            }
        } else if let Some(centers) = &filter.centers {
            for id in centers {
                let part = self.by_center.get(id.as_deref().unwrap_or_default());
                found.extend(part.map(|part| self.of_part(*part)));
            }
        } else if let Some(owners) = filter.owner_names() {
            for name in owners.into_iter().chain([""]) {
                found.extend_from_slice(self.of_organization(name));
            }
        } else {
            found.extend((0..self.parts.len() as u32).map(|part| self.of_part(part)));
        }
        found.sort_by_key(|places| (places.part, places.places.start));
        found.dedup();
        found
    }

    fn of_organization(&self, name: &str) -> &[Places] {
        self.by_organization.get(name).map_or(&[], Vec::as_slice)
    }

    fn of_part(&self, part: u32) -> Places {
        let count = self.parts[part as usize].part.usage.places.len() as u32;
        Places {
            part,
            places: 0..count,
        }
    }

    /// The places of a repository, under one owner or under any.
    fn find(&self, repository: &str, owner: Option<&str>) -> &[PlaceNumber] {
        let order = |number: &PlaceNumber| {
            let (name, organization) = self.names(*number);
            (name, organization).cmp(&(repository, owner.unwrap_or(organization)))
        };
        let start = self
            .by_repository
            .partition_point(|number| order(number).is_lt());
        let rest = &self.by_repository[start..];
        let count = rest
            .iter()
            .take_while(|number| order(number).is_eq())
            .count();
        &rest[..count]
    }

    /// The repository, then its organization.
    fn names(&self, number: PlaceNumber) -> (&str, &str) {
        let usage = &self.parts[number.part as usize].part.usage;
        let place = &usage.places[number.place as usize];
        (usage.repository(place), usage.organization(place))
    }

    fn lines_at(&self, number: PlaceNumber) -> impl Iterator<Item = Line<'_>> {
        let NamedPart {
            part,
            skus,
            first_line,
        } = &self.parts[number.part as usize];
        let (repository, organization) = self.names(number);
        span(&part.usage.places[number.place as usize].lines).map(move |index| {
            let stored = &part.usage.lines[index];
            let sku = &skus[usize::from(stored.spelling)];
            Line {
                period: self.period,
                number: first_line + index,
                part,
                organization,
                repository,
                sku,
                stored,
            }
        })
    }
}
