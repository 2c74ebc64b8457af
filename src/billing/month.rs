//! An account's whole month: the ledgers of its cost centers, read as one.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use jiff::Timestamp;

use super::amount::{Amount, Amounts, Cost};
use super::ledger::{Days, Ledger, Organization};
use super::period::Period;
use super::reach::{Reach, Watch};
use super::sku::Sku;
use super::summary::{self, SummaryRow};

/// The usage of one cost center, or of none.
#[derive(Clone, Debug)]
pub struct Part {
    pub center_id: Option<String>,
    pub center_name: String,
    pub ledger: Arc<Ledger>,
}

#[derive(Clone, Debug)]
pub struct Month {
    pub period: Period,
    /// Each part with the final SKU of each of its spellings.
    parts: Vec<(Part, Vec<Arc<Sku>>)>,
    skus: Vec<Arc<Sku>>,
    places: Vec<Place>,
    /// These two spare each of a thousand budgets a walk through a thousand centers.
    by_center: Index,
    by_organization: Index,
}

/// The position of a part, and of an organization in its ledger.
type Place = (usize, usize);
type Index = HashMap<String, Vec<Place>>;

/// A repository's month on one SKU.
#[derive(Clone, Copy)]
pub struct Total<'a> {
    pub organization: &'a str,
    pub repository: &'a str,
    pub sku: &'a Sku,
    pub cost: Cost,
}

/// A day on one SKU.
#[derive(Clone, Copy)]
pub struct Entry<'a> {
    pub cost_center: &'a str,
    pub organization: &'a str,
    /// `None` for the sum of the repositories that are not watched.
    pub repository: Option<&'a str>,
    pub sku: &'a Sku,
    pub day: u8,
    pub amounts: Amounts,
}

impl Month {
    /// `summary` only serves to identify the spellings that no table knows.
    pub fn new(period: Period, parts: Vec<Part>, summary: &[SummaryRow]) -> Self {
        let names: BTreeMap<_, _> = summary::identify(parts.iter().map(|p| &*p.ledger), summary)
            .into_iter()
            .map(|(spelling, sku)| (spelling, Arc::new(sku)))
            .collect();
        let (mut places, mut by_center, mut by_organization) = (Vec::new(), Index::new(), Index::new());
        for (position, part) in parts.iter().enumerate() {
            let in_center = by_center.entry(part.center_id.clone().unwrap_or_default()).or_default();
            for (index, organization) in part.ledger.organizations.iter().enumerate() {
                places.push((position, index));
                in_center.push((position, index));
                by_organization.entry(organization.name.clone()).or_default().push((position, index));
            }
        }
        let parts = parts.into_iter().map(|part| {
            let final_sku = |sku: &Sku| names.get(sku).cloned().unwrap_or_else(|| Arc::new(sku.clone()));
            let skus = part.ledger.spellings.iter().map(|s| final_sku(&s.sku)).collect();
            (part, skus)
        });
        Self { period, parts: parts.collect(), skus: names.into_values().collect(), places, by_center, by_organization }
    }

    pub fn parts(&self) -> impl Iterator<Item = &Part> {
        self.parts.iter().map(|(part, _)| part)
    }

    pub fn skus(&self) -> impl Iterator<Item = &Sku> {
        self.skus.iter().map(|sku| &**sku)
    }

    pub fn latest(&self) -> Option<Timestamp> {
        self.parts.iter().filter_map(|(part, _)| part.ledger.latest).max()
    }

    pub fn net(&self) -> Amount {
        self.totals(Reach::ALL).map(|total| total.cost.net).sum()
    }

    pub fn serves(&self, watch: &Watch) -> bool {
        self.parts.iter().all(|(part, _)| part.ledger.serves(watch))
    }

    /// A center whose share could not be told from others' has no part.
    pub fn has_center(&self, id: &str) -> bool {
        self.by_center.contains_key(id)
    }

    /// The id of a SKU that was spelt so, once the summary has identified it.
    pub fn final_id<'a>(&'a self, spelt: &'a str) -> &'a str {
        let mut spellings = self.parts.iter().flat_map(|(part, skus)| part.ledger.spellings.iter().zip(skus));
        spellings.find(|(spelling, _)| spelling.sku.id == spelt).map_or(spelt, |(_, sku)| &sku.id)
    }

    pub fn has_organization(&self, name: &str) -> bool {
        self.by_organization.contains_key(name)
    }

    pub fn totals<'a>(&'a self, reach: &'a Reach) -> impl Iterator<Item = Total<'a>> {
        self.organizations(reach).flat_map(move |(_, skus, organization)| {
            let reached =
                organization.repositories.iter().filter(move |r| reach.has_repository(&organization.name, &r.name));
            reached.flat_map(move |repository| {
                repository.totals.iter().map(move |(sku, cost)| Total {
                    organization: &organization.name,
                    repository: &repository.name,
                    sku: &skus[usize::from(*sku)],
                    cost: *cost,
                })
            })
        })
    }

    /// Whether `entries` is whole for `reach`, which it is not for a repository that was not watched.
    pub fn has_days(&self, reach: &Reach) -> bool {
        reach.repositories.is_empty()
            || self.organizations(reach).all(|(_, _, o)| {
                o.repositories.iter().all(|r| r.days.is_some() || !reach.has_repository(&o.name, &r.name))
            })
    }

    pub fn entries<'a>(&'a self, reach: &'a Reach) -> impl Iterator<Item = Entry<'a>> {
        self.organizations(reach).flat_map(move |(part, skus, organization)| {
            let rest = reach.repositories.is_empty().then_some((None, &organization.days));
            let watched = organization.repositories.iter().filter_map(move |r| {
                let days = r.days.as_ref().filter(|_| reach.has_repository(&organization.name, &r.name))?;
                Some((Some(&*r.name), days))
            });
            rest.into_iter().chain(watched).flat_map(move |(repository, days): (_, &Days)| {
                days.iter().map(move |((sku, day), amounts)| Entry {
                    cost_center: &part.center_name,
                    organization: &organization.name,
                    repository,
                    sku: &skus[usize::from(*sku)],
                    day: *day,
                    amounts: *amounts,
                })
            })
        })
    }

    fn organizations<'a>(
        &'a self,
        reach: &'a Reach,
    ) -> impl Iterator<Item = (&'a Part, &'a [Arc<Sku>], &'a Organization)> {
        let among = |index: &'a Index, name: &str| index.get(name).map_or(&[][..], Vec::as_slice);
        let candidates = match (reach.centers.as_deref(), reach.only_organization()) {
            (Some([Some(center)]), _) => among(&self.by_center, center),
            // Rows that name no owner match any.
            (_, Some(name)) if !self.has_organization("") => among(&self.by_organization, name),
            _ => &self.places,
        };
        candidates.iter().filter_map(|(part, organization)| {
            let (part, skus) = self.parts.get(*part)?;
            let organization = part.ledger.organizations.get(*organization)?;
            let is_reached = reach.has_center(part.center_id.as_deref()) && reach.has_organization(&organization.name);
            is_reached.then_some((part, skus.as_slice(), organization))
        })
    }
}
