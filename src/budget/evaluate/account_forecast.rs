//! The month-end spend of a whole account and of each product, were there no stop.

use std::collections::BTreeMap;

use crate::billing::Cost;
use crate::budget::completeness::Completeness;
use crate::budget::projection::{Cell, Estimate, Flow, IncludedUse, SpendForecast};

/// Both parts are absent while there is too little to go on.
#[derive(Clone, Default)]
pub struct AccountForecast {
    pub net: Option<Estimate>,
    pub products: BTreeMap<String, ProductForecast>,
}

/// The likely dollars of one product at the month's end.
#[derive(Clone)]
pub struct ProductForecast {
    pub gross: f64,
    /// Known for all products or for none, as they must add up to the account.
    pub net: Option<f64>,
}

/// A budget's forecast may know more than its rows: GitHub's figure, or a runaway that is about to
/// reach it. For each product the account takes that over from the widest budget, so that the two
/// agree.
#[derive(Default)]
pub struct Corrections<'a>(BTreeMap<&'a str, Correction>);

/// One budget's forecast from its rows alone, and as its verdict has it.
#[derive(Clone, Copy, Default)]
pub struct Correction {
    pub by_rows: Estimate,
    pub by_verdict: Estimate,
}

impl<'a> Corrections<'a> {
    pub fn offer(&mut self, product: &'a str, correction: Correction) {
        let widest = self.0.entry(product).or_insert(correction);
        if correction.rank() > widest.rank() {
            *widest = correction;
        }
    }
}

impl Correction {
    /// The widest budget comes first, and of two on the same use the one with the higher forecast.
    fn rank(&self) -> (f64, f64) {
        (self.by_rows.likely, self.by_verdict.likely)
    }
}

impl AccountForecast {
    /// The `flows` are those of the `cells`, with those of one product next to each other.
    pub(super) fn new(
        cells: &[&Cell<'_>],
        flows: &[Flow<'_>],
        corrections: &Corrections<'_>,
        included: &IncludedUse,
        completeness: &Completeness,
    ) -> Self {
        if !completeness.can_forecast {
            return Self::default();
        }
        let mut so_far: BTreeMap<&str, Cost> = BTreeMap::new();
        for cell in cells.iter().filter(|cell| cell.is_billed()) {
            *so_far.entry(cell.kind.product).or_default() += cell.cost;
        }
        let mut total = Estimate::default();
        let mut products = BTreeMap::new();
        for (product, cost) in so_far {
            let mut by_product =
                flows.chunk_by(|one, other| one.kind.product == other.kind.product);
            let own = by_product
                .find(|flows| flows[0].kind.product == product)
                .unwrap_or_default();
            let forecast = SpendForecast::new(own, included, completeness);
            let spent = cost.net.to_f64();
            let by_rows = forecast.month_end(spent);
            let correction = corrections.0.get(product).copied().unwrap_or_default();
            let corrected = |part: fn(Estimate) -> f64| {
                (part(by_rows) + part(correction.by_verdict) - part(correction.by_rows)).max(spent)
            };
            let net = corrected(|estimate| estimate.likely);
            total.low += corrected(|estimate| estimate.low).min(net);
            total.likely += net;
            total.high += corrected(|estimate| estimate.high).max(net);
            let gross =
                cost.gross.to_f64() + (forecast.gross_to_come() + net - by_rows.likely).max(0.0);
            products.insert(
                product.to_owned(),
                ProductForecast {
                    gross,
                    net: Some(net),
                },
            );
        }
        if SpendForecast::new(flows, included, completeness).is_known(total.likely) {
            return Self {
                net: Some(total),
                products,
            };
        }
        for product in products.values_mut() {
            product.net = None;
        }
        Self {
            net: None,
            products,
        }
    }
}
