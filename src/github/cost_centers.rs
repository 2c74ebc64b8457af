//! Reads an enterprise's cost centers, the deleted ones too.

use std::collections::HashSet;
use std::sync::Arc;

use serde::Deserialize;

use super::client::{Client, Trail};
use super::error::Result;
use super::sink;
use crate::billing::account::{CostCenter, Member};
use crate::billing::ledger::TooLarge;

/// GitHub allows 1,000 live ones, and keeps those that were deleted.
const MAX_CENTERS: usize = 20_000;

#[derive(Deserialize)]
struct List {
    #[serde(rename = "costCenters")]
    centers: Vec<Wire>,
}

#[derive(Deserialize)]
struct Wire {
    #[serde(deserialize_with = "sink::id")]
    id: String,
    name: String,
    state: Option<String>,
    resources: Option<Vec<Resource>>,
}

#[derive(Deserialize)]
struct Resource {
    #[serde(rename = "type")]
    kind: String,
    name: Option<String>,
}

impl Client {
    pub async fn cost_centers(&self) -> Result<Arc<Vec<CostCenter>>> {
        let convert = |list: List| list.centers.into_iter().map(center).collect::<Result<Vec<_>>>();
        let mut request = Some(self.link.billing_request("cost_centers", &["cost-centers"]));
        let (mut trail, mut ids, mut centers) = (Trail::default(), HashSet::new(), Vec::new());
        while let Some(current) = request {
            let page = self.json(&current, convert).await?;
            // A center listed twice would have its usage counted twice.
            centers.extend(page.value.iter().filter(|center| ids.insert(center.id.clone())).cloned());
            TooLarge::check_count("cost centers", centers.len(), MAX_CENTERS)?;
            request = trail.follow(&current, page.next)?;
        }
        Ok(Arc::new(centers))
    }
}

fn center(wire: Wire) -> Result<CostCenter> {
    let members =
        wire.resources.into_iter().flatten().map(|r| Member { kind: r.kind, name: r.name.unwrap_or_default() });
    let members: Vec<_> = members.collect();
    TooLarge::check_names([&*wire.id, &wire.name].into_iter().chain(members.iter().map(|member| &*member.kind)))?;
    let deleted = wire.state.is_some_and(|state| state.eq_ignore_ascii_case("deleted"));
    Ok(CostCenter { id: wire.id, name: wire.name, deleted, members })
}
