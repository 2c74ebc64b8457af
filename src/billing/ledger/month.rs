//! An account's whole month: its cost centers read as one, and indexed so that a query costs what it covers.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::ops::Range;
use std::sync::Arc;

use jiff::Timestamp;

use super::cells::{Measure, UNDATED};
use super::center::{CenterUsage, StoredLine, span};
use super::filter::{Filter, Pattern, RepositoryPattern};
use super::summary::{self, SummaryRow};
use crate::billing::amount::{Amount, Amounts, Cost};
use crate::billing::limits::OTHER;
use crate::billing::period::Period;
use crate::billing::sku::Sku;

/// The usage of one cost center, or of none.
#[derive(Clone, Debug)]
pub struct Part {
    pub center_id: Option<String>,
    pub center_name: String,
    pub usage: Arc<CenterUsage>,
}

#[derive(Debug)]
pub struct Month {
    pub period: Period,
    parts: Vec<NamedPart>,
    skus: Vec<Arc<Sku>>,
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

/// One SKU in one repository of one cost center, through one month.
#[derive(Clone, Copy)]
pub struct Line<'a> {
    pub period: Period,
    /// Unique in its month, and less than `Month::line_count`.
    pub number: usize,
    pub part: &'a Part,
    pub organization: &'a str,
    /// Empty for usage that belongs to none.
    pub repository: &'a str,
    pub sku: &'a Arc<Sku>,
    stored: &'a StoredLine,
}

impl<'a> Line<'a> {
    pub fn total(&self) -> Amounts {
        self.part.usage.total(self.stored)
    }

    /// Each day of the month that has usage, after any that is `UNDATED`.
    pub fn days(&self) -> impl Iterator<Item = (u8, Amounts)> + use<'a> {
        self.part.usage.days(self.stored)
    }

    /// The same for one figure, which is quicker.
    pub fn days_of(&self, measure: Measure) -> impl Iterator<Item = (u8, Amount)> + use<'a> {
        self.part.usage.days_of(self.stored, measure)
    }

    /// The lowest bit is set if the 1st has a row, the next for the 2nd, and so on.
    pub fn days_with_rows(&self) -> u32 {
        self.stored.days >> 1
    }

    pub fn has_undated_usage(&self) -> bool {
        self.stored.days & 1 << UNDATED != 0
    }

    /// Credits and refunds have lines of their own, as they lower what is spent and say nothing of what is to come.
    pub fn is_credit(&self) -> bool {
        self.stored.is_credit
    }

    /// Whether it is known only from a summary, which names no organization or repository.
    pub fn is_unplaced(&self) -> bool {
        self.organization == OTHER
    }

    pub fn has_repository(&self) -> bool {
        !self.repository.is_empty() && !self.is_unplaced()
    }

    /// Whether it would be free, and draw on no allowance, if its repository were public.
    pub fn is_free_if_public(&self) -> bool {
        self.sku.is_free_in_public && self.has_repository()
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
            skus: skus.iter().cloned().collect(),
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
        let (part, usage, mut first) = (self.parts.len() as u32, &named.part.usage, 0);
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
        usage
            .lines
            .iter()
            .for_each(|line| self.cost += usage.total(line).cost());
        self.parts.push(named);
    }

    pub fn parts(&self) -> impl Iterator<Item = &Part> {
        self.parts.iter().map(|named| &named.part)
    }

    pub fn skus(&self) -> impl Iterator<Item = &Sku> {
        self.skus.iter().map(|sku| &**sku)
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
        let in_center = |places: &Places| {
            filter.has_center(self.parts[places.part as usize].part.center_id.as_deref())
        };
        let numbers =
            |Places { part, places }| places.map(move |place| PlaceNumber { part, place });
        let has_place = |number: &PlaceNumber| {
            let (repository, organization) = self.names(*number);
            filter.has_place(organization, repository)
        };
        let places = self
            .candidates(filter)
            .into_iter()
            .filter(in_center)
            .flat_map(numbers);
        places
            .filter(has_place)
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
        let single = |number: &PlaceNumber| Places {
            part: number.part,
            places: number.place..number.place + 1,
        };
        let whole = |part: u32| Places {
            part,
            places: 0..self.parts[part as usize].part.usage.places.len() as u32,
        };
        let of_organization = |name: &str| {
            self.by_organization
                .get(name)
                .into_iter()
                .flatten()
                .cloned()
        };
        let of_repository = |pattern: &RepositoryPattern| {
            let (name, owner) = (
                pattern.name.name().unwrap_or_default(),
                pattern.owner_name(),
            );
            let without_owner = owner.map_or(&[][..], |_| self.find(name, Some("")));
            self.find(name, owner)
                .iter()
                .chain(without_owner)
                .map(single)
        };
        let (repositories, organizations) = (&filter.repositories, &filter.organizations);
        let mut found: Vec<Places> = if let Some(places) = &filter.places {
            places
                .iter()
                .flat_map(|(owner, name)| self.find(name, Some(owner)))
                .map(single)
                .collect()
        } else if !repositories.is_empty()
            && repositories
                .iter()
                .all(|pattern| pattern.name.name().is_some())
        {
            repositories.iter().flat_map(of_repository).collect()
        } else if !organizations.is_empty()
            && organizations.iter().all(|pattern| pattern.name().is_some())
        {
            organizations
                .iter()
                .filter_map(Pattern::name)
                .flat_map(of_organization)
                .collect()
        } else if let Some(centers) = &filter.centers {
            let parts = centers
                .iter()
                .filter_map(|id| self.by_center.get(id.as_deref().unwrap_or_default()));
            parts.copied().map(whole).collect()
        } else if !repositories.is_empty()
            && repositories
                .iter()
                .all(|pattern| pattern.owner_name().is_some())
        {
            repositories
                .iter()
                .filter_map(RepositoryPattern::owner_name)
                .chain([""])
                .flat_map(of_organization)
                .collect()
        } else {
            (0..self.parts.len() as u32).map(whole).collect()
        };
        found.sort_by_key(|places| (places.part, places.places.start));
        found.dedup();
        found
    }

    /// The places of a repository, under one owner or under any.
    fn find(&self, repository: &str, owner: Option<&str>) -> &[PlaceNumber] {
        let order = |number: &PlaceNumber| {
            let found = self.names(*number);
            found.cmp(&(repository, owner.unwrap_or(found.1)))
        };
        let rest = &self.by_repository[self
            .by_repository
            .partition_point(|number| order(number).is_lt())..];
        &rest[..rest
            .iter()
            .take_while(|number| order(number).is_eq())
            .count()]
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
