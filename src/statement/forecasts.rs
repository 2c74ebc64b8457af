//! The month-end spend of the whole account, and of each product.

use std::collections::BTreeMap;

use crate::billing::{Cost, DaySet, Days, Filter, Ledger};
use crate::budget::{Estimate, Projection, Scenario, Usage};

#[derive(Default)]
pub struct Forecasts {
    pub net: Option<Estimate>,
    pub products: BTreeMap<String, ProductForecast>,
}

pub struct ProductForecast {
    pub gross: f64,
    /// Known for all products or for none, as they must add up to the account.
    pub net: Option<f64>,
}

impl Forecasts {
    pub(super) fn new(usage: &Usage) -> Self {
        let ledger = &usage.ledger;
        let whole = usage.daily(Filter::ALL, |_| true);
        let spent = ledger.current.cost().net.to_f64();
        let net = Projection::new(usage, &whole, DaySet::EMPTY).net_at_month_end(spent);

        let mut products = BTreeMap::new();
        for (product, cost) in so_far(ledger) {
            let daily = usage.daily(Filter::ALL, |sku| sku.product == product);
            let projection = Projection::new(usage, &daily, DaySet::EMPTY);
            let Some(gross) = projection.gross_at_month_end(cost.gross.to_f64()) else {
                continue;
            };
            let mut forecast = ProductForecast { gross, net: None };
            if net.is_some() {
                let to_come = projection.net_to_come(Scenario::LIKELY);
                forecast.net = Some(cost.net.to_f64() + to_come.sum(Days::THIS_MONTH));
            }
            products.insert(product.to_owned(), forecast);
        }
        Self { net, products }
    }
}

/// This month's cost of every product that either month has.
fn so_far(ledger: &Ledger) -> BTreeMap<&str, Cost> {
    let mut costs = BTreeMap::new();
    for sku in ledger.months().flat_map(|month| month.skus()) {
        costs.insert(sku.product.as_str(), Cost::default());
    }
    for (sku, total) in ledger.current.totals() {
        *costs.entry(&sku.product).or_default() += total.cost();
    }
    costs
}
