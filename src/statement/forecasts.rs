//! The month-end spend of the whole account, and of each product.

use std::collections::BTreeMap;

use crate::billing::{Cost, DaySet, Days, Filter};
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
        let (ledger, project) = (&usage.ledger, |daily: Vec<_>| {
            Projection::new(usage, &daily, DaySet::EMPTY)
        });
        let skus = ledger.months().flat_map(|month| month.skus());
        let mut so_far: BTreeMap<&str, Cost> =
            skus.map(|sku| (&*sku.product, Cost::default())).collect();
        for line in ledger.current.all_lines() {
            *so_far.entry(&line.sku.product).or_default() += line.total().cost();
        }
        let net = project(usage.daily(Filter::ALL, |_| true))
            .net_at_month_end(ledger.current.cost().net.to_f64());
        let of_product = |(product, cost): (&str, Cost)| {
            let projection = project(usage.daily(Filter::ALL, |sku| sku.product == product));
            let gross = projection.gross_at_month_end(cost.gross.to_f64())?;
            let net = net.map(|_| {
                cost.net.to_f64()
                    + projection
                        .net_to_come(Scenario::LIKELY)
                        .sum(Days::THIS_MONTH)
            });
            Some((product.to_owned(), ProductForecast { gross, net }))
        };
        Self {
            net,
            products: so_far.into_iter().filter_map(of_product).collect(),
        }
    }
}
