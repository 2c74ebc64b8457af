//! Everything that is known of an account's usage at one moment: this month and the last.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::Arc;

use jiff::Timestamp;

use super::account::CostCenter;
use super::amount::{Amount, Amounts};
use super::month::{Entry, Month};
use super::period::Period;
use super::reach::Reach;
use super::sku::Sku;

/// Public repositories by organization.
pub type PublicRepositories = HashMap<String, Arc<HashSet<String>>>;

#[derive(Debug)]
pub struct Usage {
    /// When it was read, or the end of the day that it is shown as of.
    pub at: Timestamp,
    pub current: Month,
    pub previous: Option<Arc<Month>>,
    pub centers: Arc<Vec<CostCenter>>,
    /// The net total of GitHub's summary.
    pub summary_net: Option<Amount>,
    pub public: Option<PublicRepositories>,
    /// The whole account's days, summed once because most figures start from them.
    overall: Vec<(Period, u8, Sku, bool, Amounts)>,
}

/// Some or all of a day's use of one SKU.
#[derive(Clone, Copy)]
pub struct Use<'a> {
    pub period: Period,
    pub day: u8,
    pub sku: &'a Sku,
    pub is_public: bool,
    pub amounts: Amounts,
}

impl Usage {
    pub fn new(
        at: Timestamp,
        current: Month,
        previous: Option<Arc<Month>>,
        public: Option<PublicRepositories>,
    ) -> Self {
        let mut usage =
            Self { at, current, previous, centers: Arc::default(), summary_net: None, public, overall: Vec::new() };
        let mut sums: BTreeMap<_, Amounts> = BTreeMap::new();
        for Use { period, day, sku, is_public, amounts } in usage.in_detail(Reach::ALL) {
            *sums.entry((period, day, sku, is_public)).or_default() += amounts;
        }
        usage.overall =
            sums.into_iter().map(|((period, day, sku, public), sum)| (period, day, sku.clone(), public, sum)).collect();
        usage
    }

    pub fn months(&self) -> impl Iterator<Item = &Month> {
        self.previous.as_deref().into_iter().chain([&self.current])
    }

    /// Of both months.
    pub fn days<'a>(&'a self, reach: &'a Reach) -> Box<dyn Iterator<Item = Use<'a>> + 'a> {
        if reach != Reach::ALL {
            return Box::new(self.in_detail(reach));
        }
        Box::new(self.overall.iter().map(|&(period, day, ref sku, is_public, amounts)| Use {
            period,
            day,
            sku,
            is_public,
            amounts,
        }))
    }

    /// The whole account's, of this month.
    pub fn current_days(&self) -> impl Iterator<Item = Use<'_>> {
        self.days(Reach::ALL).filter(|used| used.period == self.current.period)
    }

    fn in_detail<'a>(&'a self, reach: &'a Reach) -> impl Iterator<Item = Use<'a>> {
        self.months().flat_map(move |month| {
            month.entries(reach).map(|Entry { organization, repository, sku, day, amounts, .. }| {
                let is_public = repository.zip(self.public.as_ref()).is_some_and(|(repository, public)| {
                    public.get(organization).is_some_and(|names| names.contains(repository))
                });
                Use { period: month.period, day, sku, is_public, amounts }
            })
        })
    }
}
