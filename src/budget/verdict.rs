//! Every decision about one budget. Whatever cannot be known is `None`, never zero.

use std::collections::BTreeSet;

use super::projection::Estimate;
use super::spend::Source;
use super::standing::Standing;
use crate::billing::Allowance;

#[derive(Clone, Debug, PartialEq)]
pub struct Verdict {
    pub standing: Standing,
    /// Dollars, or seats for a licence budget.
    pub used: Option<f64>,
    pub used_ratio: Option<f64>,
    pub source: Option<Source>,
    /// Net dollars at the month's end, were there no stop.
    pub forecast: Option<Estimate>,
    /// For a $0 budget: the allowances that its use draws on. `None` without rows.
    pub follows: Option<BTreeSet<Allowance>>,
    /// For a $0 budget: the allowance that ends it, and how much of that is left.
    pub allowance_left: Option<(Allowance, f64)>,
}

impl Verdict {
    /// With no figures.
    pub(super) fn of(standing: Standing) -> Self {
        Self {
            standing,
            used: None,
            used_ratio: None,
            source: None,
            forecast: None,
            follows: None,
            allowance_left: None,
        }
    }

    pub fn source_label(&self) -> &'static str {
        self.source.map_or("unknown", Source::label)
    }
}
