//! The three retired endpoints, for the places where they still answer.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::Deserialize;
use serde::de::DeserializeOwned;

use crate::billing::{Allowance, Os, Products};
use crate::github::client::Client;
use crate::github::error::{Result, unless_refused};

#[derive(Clone, Debug, Default)]
pub struct Legacy {
    pub products: Products,
    /// What is included, and what is used of it.
    pub allowances: BTreeMap<Allowance, (f64, f64)>,
}

#[derive(Deserialize)]
struct Actions {
    total_minutes_used: f64,
    total_paid_minutes_used: Option<f64>,
    included_minutes: Option<f64>,
    minutes_used_breakdown: Option<BTreeMap<String, Option<f64>>>,
}

#[derive(Deserialize)]
struct Packages {
    total_gigabytes_bandwidth_used: f64,
    total_paid_gigabytes_bandwidth_used: Option<f64>,
    included_gigabytes_bandwidth: Option<f64>,
}

#[derive(Deserialize)]
struct Storage {
    estimated_storage_for_month: f64,
    estimated_paid_storage_for_month: Option<f64>,
}

impl Client {
    pub async fn has_retired_endpoints(&self) -> bool {
        self.retired::<Actions>("actions").await.is_ok()
    }

    /// They were retired together, so a refusal of the first stands for all.
    pub async fn legacy(&self) -> Result<Legacy> {
        let mut legacy = Legacy::default();
        let Legacy {
            products,
            allowances,
        } = &mut legacy;

        let actions = self.retired::<Actions>("actions").await?;
        for (runner, minutes) in actions.minutes_used_breakdown.iter().flatten() {
            if let Some(minutes) = minutes.filter(|_| !runner.eq_ignore_ascii_case("total")) {
                *products
                    .minutes
                    .entry(Os::of(&runner.to_lowercase()))
                    .or_default() += minutes;
            }
        }
        if products.minutes.is_empty() {
            products
                .minutes
                .insert(Os::Other, actions.total_minutes_used);
        }
        products.paid_minutes.extend(
            actions
                .total_paid_minutes_used
                .map(|minutes| (None, minutes)),
        );
        allowances.extend(actions.included_minutes.map(|limit| {
            (
                Allowance::ActionsMinutes,
                (limit, actions.total_minutes_used),
            )
        }));

        if let Ok(packages) = unless_refused(self.retired::<Packages>("packages").await)? {
            let used = packages.total_gigabytes_bandwidth_used;
            (products.bandwidth, products.paid_bandwidth) =
                (Some(used), packages.total_paid_gigabytes_bandwidth_used);
            allowances.extend(
                packages
                    .included_gigabytes_bandwidth
                    .map(|limit| (Allowance::PackagesBandwidth, (limit, used))),
            );
        }
        if let Ok(storage) = unless_refused(self.retired::<Storage>("shared-storage").await)? {
            products.storage = Some(storage.estimated_storage_for_month);
            products.paid_storage = storage.estimated_paid_storage_for_month;
        }
        Ok(legacy)
    }

    async fn retired<T: DeserializeOwned + Send + Sync + 'static>(
        &self,
        name: &str,
    ) -> Result<Arc<T>> {
        let request = self
            .connection
            .account_request("legacy", &["settings", "billing", name]);
        Ok(self.json(&request, |wire: T| Ok(wire)).await?.value)
    }
}
