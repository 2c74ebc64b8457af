//! Folds usage rows as they arrive, so that memory follows the number of distinct keys and not of rows.

use std::collections::{BTreeMap, BTreeSet};

use foldhash::HashMap;
use jiff::Timestamp;
use jiff::civil::Date;

use super::MAX_NAME_BYTES;
use super::amount::{Amount, Amounts, Cost};
use super::reach::Watch;
use super::sku::Sku;

/// The most totals that one ledger, or one month of ledgers, may hold.
pub const MAX_KEYS: usize = 2_000_000;
const MAX_REPOSITORIES: usize = 250_000;
const MAX_SPELLINGS: usize = 2_000;
const MAX_PRICES: usize = 8;

/// One line of usage, from the API or from a report file, with its names as they were spelt there.
#[derive(Clone, Copy, Debug, Default)]
pub struct Row<'a> {
    pub date: Date,
    pub product: &'a str,
    pub sku: &'a str,
    pub unit: &'a str,
    pub price: Option<Amount>,
    pub amounts: Amounts,
    pub organization: &'a str,
    pub repository: &'a str,
    pub cost_center: &'a str,
    pub user: &'a str,
    pub workflow: &'a str,
    pub model: &'a str,
}

/// Splits off the owner that some sources put before a repository, and lowers the case of both names.
pub fn place(organization: &str, repository: &str) -> (String, String) {
    let (owner, name) = repository.split_once('/').unwrap_or(("", repository));
    let organization = if organization.is_empty() { owner } else { organization };
    (organization.trim().to_lowercase(), name.trim().to_lowercase())
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum TooLarge {
    #[error("a name is longer than the limit of {MAX_NAME_BYTES} bytes")]
    Name,
    #[error("there are more {0} than the limit of {1}")]
    Count(&'static str, usize),
    #[error("{0} is larger than the limit of {1} MiB")]
    Size(&'static str, usize),
}

impl TooLarge {
    pub fn check_names<'a>(names: impl IntoIterator<Item = &'a str>) -> Result<(), Self> {
        if names.into_iter().any(|name| name.len() > MAX_NAME_BYTES) { Err(Self::Name) } else { Ok(()) }
    }

    pub fn check_size(what: &'static str, bytes: usize, limit: usize) -> Result<(), Self> {
        if bytes > limit { Err(Self::Size(what, limit.div_ceil(1 << 20))) } else { Ok(()) }
    }

    pub fn check_count(what: &'static str, count: usize, limit: usize) -> Result<(), Self> {
        if count > limit { Err(Self::Count(what, limit)) } else { Ok(()) }
    }
}

/// A SKU as this ledger met it. The prices help to identify one that no table knows.
#[derive(Clone, Debug, PartialEq)]
pub struct Spelling {
    pub sku: Sku,
    pub prices: BTreeSet<Amount>,
}

/// Amounts by index into the spellings and day of the month.
pub type Days = BTreeMap<(u16, u8), Amounts>;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Organization {
    pub name: String,
    pub repositories: Vec<Repository>,
    /// The days of all repositories that do not keep their own.
    pub days: Days,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Repository {
    /// Empty for usage that belongs to none.
    pub name: Box<str>,
    pub totals: Vec<(u16, Cost)>,
    pub days: Option<Days>,
}

/// The usage of one month in one cost center, or in none.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Ledger {
    pub spellings: Vec<Spelling>,
    pub organizations: Vec<Organization>,
    pub latest: Option<Timestamp>,
    pub keys: usize,
}

impl Ledger {
    /// Whether every watched repository here has its days.
    pub fn serves(&self, watch: &Watch) -> bool {
        let mut repositories = self.organizations.iter().flat_map(|o| &o.repositories);
        repositories.all(|r| r.days.is_some() || !watch.has(&r.name))
    }
}

pub struct LedgerBuilder<'w> {
    ledger: Ledger,
    watch: &'w Watch,
    /// Names as they came, so that a row seen before costs one look-up and no allocation.
    spellings: HashMap<Box<str>, u16>,
    places: HashMap<Box<str>, (u32, u32)>,
    organizations: HashMap<String, u32>,
    key: String,
}

impl<'w> LedgerBuilder<'w> {
    pub fn new(watch: &'w Watch) -> Self {
        Self {
            ledger: Ledger::default(),
            watch,
            spellings: HashMap::default(),
            places: HashMap::default(),
            organizations: HashMap::default(),
            key: String::new(),
        }
    }

    /// Adds a row of the ledger's month; the caller has checked the date.
    pub fn add(&mut self, row: &Row<'_>, time: Timestamp) -> Result<(), TooLarge> {
        self.set_key(&[row.product, row.sku, row.unit]);
        let sku = match self.spellings.get(self.key.as_str()) {
            Some(index) => *index,
            None => {
                TooLarge::check_names([row.product, row.sku, row.unit])?;
                TooLarge::check_count("SKU spellings", self.spellings.len() + 1, MAX_SPELLINGS)?;
                let index = self.spelling(Sku::new(row.product, row.sku, row.unit))?;
                self.spellings.insert(self.key.as_str().into(), index);
                index
            }
        };
        self.note_prices(sku, row.price);
        let place = self.place(row.organization, row.repository)?;
        self.ledger.latest = self.ledger.latest.max(Some(time));
        self.add_total(place, sku, row.amounts.cost());
        self.add_day(place, (sku, row.date.day().unsigned_abs()), row.amounts);
        self.check_keys()
    }

    /// Adds a whole ledger that was folded under the same watch: another page or another day.
    pub fn absorb(&mut self, other: &Ledger) -> Result<(), TooLarge> {
        let mut skus = Vec::new();
        for spelling in &other.spellings {
            let sku = self.spelling(spelling.sku.clone())?;
            self.note_prices(sku, spelling.prices.iter().copied());
            skus.push(sku);
        }
        for organization in &other.organizations {
            for repository in &organization.repositories {
                let place = self.place(&organization.name, &repository.name)?;
                for (sku, cost) in &repository.totals {
                    self.add_total(place, skus[usize::from(*sku)], *cost);
                }
                for ((sku, day), amounts) in repository.days.iter().flatten() {
                    self.add_day(place, (skus[usize::from(*sku)], *day), *amounts);
                }
            }
            let index = self.organization(&organization.name) as usize;
            for ((sku, day), amounts) in &organization.days {
                let days = &mut self.ledger.organizations[index].days;
                add_to(days, (skus[usize::from(*sku)], *day), *amounts, &mut self.ledger.keys);
            }
        }
        self.ledger.latest = self.ledger.latest.max(other.latest);
        self.check_keys()
    }

    pub fn finish(mut self) -> Ledger {
        self.ledger.organizations.iter_mut().for_each(|o| o.repositories.shrink_to_fit());
        self.ledger
    }

    fn check_keys(&self) -> Result<(), TooLarge> {
        TooLarge::check_count("distinct usage keys", self.ledger.keys, MAX_KEYS)
    }

    fn set_key(&mut self, names: &[&str]) {
        self.key.clear();
        for name in names {
            self.key.push_str(name);
            self.key.push('\0');
        }
    }

    fn spelling(&mut self, sku: Sku) -> Result<u16, TooLarge> {
        let spellings = &mut self.ledger.spellings;
        let index = spellings.iter().position(|s| s.sku == sku).unwrap_or_else(|| {
            spellings.push(Spelling { sku, prices: BTreeSet::new() });
            spellings.len() - 1
        });
        TooLarge::check_count("SKU spellings", spellings.len(), MAX_SPELLINGS)?;
        Ok(index as u16)
    }

    fn note_prices(&mut self, sku: u16, prices: impl IntoIterator<Item = Amount>) {
        let spelling = &mut self.ledger.spellings[usize::from(sku)];
        if !spelling.sku.identified {
            spelling.prices.extend(prices);
            while spelling.prices.len() > MAX_PRICES {
                spelling.prices.pop_last();
            }
        }
    }

    fn organization(&mut self, name: &str) -> u32 {
        let organizations = &mut self.ledger.organizations;
        *self.organizations.entry(name.to_owned()).or_insert_with(|| {
            organizations.push(Organization { name: name.to_owned(), ..Organization::default() });
            organizations.len() as u32 - 1
        })
    }

    fn place(&mut self, organization: &str, repository: &str) -> Result<(u32, u32), TooLarge> {
        self.set_key(&[organization, repository]);
        if let Some(found) = self.places.get(self.key.as_str()) {
            return Ok(*found);
        }
        TooLarge::check_names([organization, repository])?;
        // A repository takes two entries when its name does not come in lower case.
        TooLarge::check_count("repositories", self.places.len() / 2, MAX_REPOSITORIES)?;
        let as_spelt = self.key.as_str().into();
        let (organization, repository) = place(organization, repository);
        self.set_key(&[&organization, &repository]);
        let index = self.organization(&organization);
        let found = *self.places.entry(self.key.as_str().into()).or_insert_with(|| {
            let repositories = &mut self.ledger.organizations[index as usize].repositories;
            let days = self.watch.has(&repository).then(Days::new);
            repositories.push(Repository { name: repository.into(), totals: Vec::new(), days });
            (index, repositories.len() as u32 - 1)
        });
        self.places.insert(as_spelt, found);
        Ok(found)
    }

    fn add_total(&mut self, (organization, repository): (u32, u32), sku: u16, cost: Cost) {
        let totals = &mut self.ledger.organizations[organization as usize].repositories[repository as usize].totals;
        match totals.iter_mut().find(|(index, _)| *index == sku) {
            Some((_, total)) => *total += cost,
            None => {
                totals.reserve_exact(1);
                totals.push((sku, cost));
                self.ledger.keys += 1;
            }
        }
    }

    fn add_day(&mut self, (organization, repository): (u32, u32), key: (u16, u8), amounts: Amounts) {
        let organization = &mut self.ledger.organizations[organization as usize];
        let days = organization.repositories[repository as usize].days.as_mut().unwrap_or(&mut organization.days);
        add_to(days, key, amounts, &mut self.ledger.keys);
    }
}

fn add_to(days: &mut Days, key: (u16, u8), amounts: Amounts, keys: &mut usize) {
    *days.entry(key).or_insert_with(|| {
        *keys += 1;
        Amounts::default()
    }) += amounts;
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn memory_follows_keys_and_not_rows() {
        let watch = Watch::default();
        let mut builder = LedgerBuilder::new(&watch);
        for repository in ["api", "API", "North/api"].iter().cycle().take(3_000) {
            let row = Row { organization: "North", repository, sku: "Actions Linux", ..Row::default() };
            builder.add(&row, Timestamp::UNIX_EPOCH).unwrap();
        }
        assert_eq!(builder.finish().keys, 2);
    }

    #[test]
    fn limits_are_refusals() {
        let watch = Watch::default();
        let mut builder = LedgerBuilder::new(&watch);
        let long = "x".repeat(MAX_NAME_BYTES + 1);
        let mut add = |row: Row<'_>| builder.add(&row, Timestamp::UNIX_EPOCH);
        assert_eq!(add(Row { repository: &long, ..Row::default() }), Err(TooLarge::Name));
        let refused = (0..3_000).find_map(|n| add(Row { sku: &format!("sku {n}"), ..Row::default() }).err());
        assert_eq!(refused, Some(TooLarge::Count("SKU spellings", MAX_SPELLINGS)));
    }
}
