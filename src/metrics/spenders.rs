//! The series that say who is spending, but for those of one budget or allowance.

use super::catalogue::Metric::*;
use super::readings::costs;
use super::series::{Writer, rounded};
use crate::statement::{Spike, Statement};

pub fn write(out: &mut Writer<'_>, statement: &Statement) {
    for Spike {
        organization,
        cost_center,
        repository,
        product,
        sku,
        team,
        peak,
    } in &statement.spikes.largest
    {
        out.with(&[organization, cost_center, repository, product, sku, team])
            .set(SpikeGross, rounded(peak.gross))
            .set(SpikeUsual, rounded(peak.usual));
    }
    for (product, peak) in &statement.spikes.products {
        out.with(&[product])
            .set(ProductPeak, rounded(peak.gross))
            .set(ProductUsual, rounded(peak.usual));
    }
    for (product, trend) in &statement.trends {
        out.with(&[product])
            .set(ProductPrevious, trend.last_month)
            .set(ProductStopped, trend.is_stopped);
        if let Some(rise) = &trend.largest_rise {
            out.with(&[product, &rise.organization, &rise.repository, &rise.sku])
                .set(ProductTopRise, rounded(rise.amount));
        }
    }
    for (product, uncovered) in &statement.uncovered {
        out.with(&[product])
            .set(Unbudgeted, uncovered.unbudgeted)
            .set(Uncapped, uncovered.uncapped);
    }
    for stored in &statement.storage {
        out.with(&[&stored.organization, &stored.repository, &stored.sku])
            .set(StoredBytes, stored.bytes);
    }
    costs(out, [TeamGross, TeamNet], &statement.team_spend);
}
