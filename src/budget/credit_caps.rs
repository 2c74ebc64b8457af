//! A cost center's cap on pooled AI credits, measured as an allowance of its own.

use std::collections::HashMap;

use super::allowance::AllowanceUse;
use super::consumption::AllowanceConsumption;
use super::plan::Terms;
use super::timeline::Timeline;
use super::to_come::{Scenario, ToCome};
use crate::billing::{Allowance, CostCenter, DailyUse, DaySet, Days};
use crate::forecast::Rhythm;

/// By the id of the center, for those that have used credits.
pub fn credit_caps(
    centers: &[CostCenter],
    whole: &[DailyUse],
    timeline: &Timeline,
) -> HashMap<String, AllowanceUse> {
    let mut draws: HashMap<&str, AllowanceConsumption> = HashMap::new();
    for series in whole {
        if let Some(id) = &series.capped_center {
            let draw = draws.entry(id).or_insert(AllowanceConsumption::NONE);
            draw.add(&AllowanceConsumption::of(series, &timeline.calendar));
        }
    }
    let mut caps = HashMap::new();
    for center in centers {
        let Some(draw) = draws.get(&*center.id) else {
            continue;
        };
        let terms = Terms {
            allowance: Allowance::AiCredits,
            included: size(center, draw, timeline),
            is_shared: false,
        };
        caps.insert(center.id.clone(), AllowanceUse::new(terms, draw, timeline));
    }
    caps
}

/// Of what GitHub says of a cap, only the share that is used is safe. That share is ahead of the
/// rows.
fn size(center: &CostCenter, draw: &AllowanceConsumption, timeline: &Timeline) -> Option<f64> {
    let used_ratio = center.credit_cap_used_ratio?;
    let drawn = draw.free.sum(Days::THIS_MONTH);
    if drawn <= 0.0 || used_ratio <= 0.0 {
        return None;
    }
    if used_ratio >= 1.0 {
        return Some(drawn);
    }
    let to_come =
        ToCome::new(timeline, &draw.free, Rhythm::Work, DaySet::EMPTY).days(Scenario::LIKELY);
    Some((drawn + to_come.sum_until(timeline.now())) / used_ratio)
}
