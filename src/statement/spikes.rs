//! An account's spikes as they are shown, and each product's highest recent day.

use std::collections::BTreeMap;

use crate::billing::{Daily, Peak, Spike, SpikeFinder, Teams};
use crate::budget::Usage;

#[derive(Default)]
pub struct Spikes {
    /// The largest rises first.
    pub largest: Vec<SpikeStatus>,
    /// Of every product, whether it has risen or not.
    pub products: BTreeMap<String, Peak>,
}

pub struct SpikeStatus {
    pub spike: Spike,
    pub team: String,
}

impl Spikes {
    pub(super) fn new(usage: &Usage, found: &[Spike], teams: Option<&Teams>) -> Self {
        let mut largest = Vec::new();
        for spike in found {
            let team = teams.map(|teams| teams.of(&spike.organization, &spike.repository));
            largest.push(SpikeStatus {
                spike: spike.clone(),
                team: team.unwrap_or_default().to_owned(),
            });
        }
        Self {
            largest,
            products: peaks_of_products(usage),
        }
    }
}

fn peaks_of_products(usage: &Usage) -> BTreeMap<String, Peak> {
    let Some(finder) = SpikeFinder::new(*usage.calendar(), usage.completeness.first_day) else {
        return BTreeMap::new();
    };
    let mut products: BTreeMap<String, Daily> = BTreeMap::new();
    for used in &usage.whole {
        let product = used.sku.product.clone();
        *products.entry(product).or_insert(Daily::ZERO) += &used.gross;
    }
    products
        .into_iter()
        .map(|(product, gross)| (product, finder.peak(&gross)))
        .collect()
}
