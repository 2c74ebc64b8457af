//! The usage that GitHub's summary has and its rows lack, beyond what is only late.

use std::collections::BTreeMap;

use super::filter::Filter;
use crate::billing::amount::{Amount, Amounts, Cost};
use crate::billing::sku::Sku;

/// What is missing from the rows of one month. The default is nothing.
#[derive(Clone, Debug, Default)]
pub struct Shortfall {
    /// What is missing from some cost center that is not known.
    elsewhere: BTreeMap<Sku, Amounts>,
    /// The cost centers that were held against their own summaries, by their ids, each with what it
    /// lacks. `None` stands for the usage in no center.
    centers: BTreeMap<Option<String>, BTreeMap<Sku, Amounts>>,
    /// All that the account's summary has beyond its rows, with what is only late.
    lead: BTreeMap<Sku, Amounts>,
}

impl Shortfall {
    /// From what the whole account lacks, in whichever cost centers that may be.
    pub fn new(missing: BTreeMap<Sku, Amounts>) -> Self {
        Self {
            elsewhere: missing,
            ..Self::default()
        }
    }

    pub fn with_lead(self, lead: BTreeMap<Sku, Amounts>) -> Self {
        Self { lead, ..self }
    }

    /// For later rows, which may have caught up with what was late.
    pub fn without_lead(&self) -> Self {
        self.clone().with_lead(BTreeMap::new())
    }

    /// Takes all of the summary's lead to be missing, for rows that cannot be trusted to be only late.
    pub fn of_whole_lead(&self) -> Self {
        Self::new(self.lead.clone()).with_lead(self.lead.clone())
    }

    /// The net dollars that the summary has beyond the rows, in the SKUs that count.
    pub fn net_lead(&self, counts: impl Fn(&Sku) -> bool) -> Amount {
        let leads = self.lead.iter().filter(|(sku, _)| counts(sku));
        leads.map(|(_, lead)| lead.net).sum()
    }

    /// Notes that a cost center lacks exactly this, which may be nothing.
    pub fn locate(&mut self, center: Option<String>, missing: BTreeMap<Sku, Amounts>) {
        for (sku, amounts) in &missing {
            if let Some(rest) = self.elsewhere.get_mut(sku) {
                *rest = *rest - *amounts;
                rest.net = rest.net.max(Amount::ZERO);
            }
        }
        self.elsewhere.retain(|_, rest| rest.gross >= Amount::CENT);
        self.centers.insert(center, missing);
    }

    pub fn is_empty(&self) -> bool {
        self.under(Filter::ALL).next().is_none()
    }

    pub fn cost(&self) -> Cost {
        let mut cost = Cost::default();
        for (_, amounts) in self.under(Filter::ALL) {
            cost += amounts.cost();
        }
        cost
    }

    /// All that may be missing under a filter. A summary names no organization or repository, so
    /// only the filter's cost centers narrow it.
    pub fn under<'a>(
        &'a self,
        filter: &Filter,
    ) -> impl Iterator<Item = (&'a Sku, &'a Amounts)> + use<'a> {
        let mut parts = Vec::new();
        let mut may_be_elsewhere = true;
        match &filter.centers {
            Some(ids) => {
                parts.extend(ids.iter().filter_map(|id| self.centers.get(id)));
                may_be_elsewhere = parts.len() < ids.len();
            }
            None => parts.extend(self.centers.values()),
        }
        parts.extend(may_be_elsewhere.then_some(&self.elsewhere));
        parts.into_iter().flatten()
    }

    /// The ids of the cost centers that are known to lack some of it.
    pub fn center_ids(&self) -> impl Iterator<Item = &str> {
        let short = self
            .centers
            .iter()
            .filter(|(_, missing)| !missing.is_empty());
        short.filter_map(|(id, _)| id.as_deref())
    }
}
