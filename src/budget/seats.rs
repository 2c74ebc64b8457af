//! Counts seats. They accrue daily in fractions of a user-month, so the count is the newest day times the month's days.

use std::collections::BTreeMap;

use super::timeline::{LATE_DAYS, Timeline};
use crate::billing::{Line, NO_USE, sku};

/// Seats now, each counted by the `weight` of its line. `newest` is the last slot in which the account has any such
/// seats, as `lines` may be only a part of it. With `since` it is the most that any day has had from that slot on.
pub fn seats<'a>(
    lines: impl Iterator<Item = Line<'a>>,
    timeline: &Timeline,
    newest: Option<usize>,
    since: Option<usize>,
    weight: impl Fn(&Line<'a>) -> Option<f64>,
) -> Option<f64> {
    let (calendar, settled) = (&timeline.calendar, timeline.history.end.saturating_sub(1));
    let newest = match newest {
        Some(newest) if newest + LATE_DAYS >= settled => newest,
        // Seats have ended only if other usage went on without them. Otherwise it is all late.
        Some(newest) => return (timeline.newest > Some(newest + LATE_DAYS)).then_some(0.0),
        None => return (timeline.has_last_month || timeline.can_forecast).then_some(0.0),
    };
    let mut by_weight: BTreeMap<u64, _> = BTreeMap::new();
    for line in lines.filter(|line| line.sku.unit == sku::USER_MONTHS && !line.is_credit()) {
        let Some(weight) = weight(&line) else {
            continue;
        };
        let (days, length) = (
            by_weight.entry(weight.to_bits()).or_insert(NO_USE),
            f64::from(line.period.days()),
        );
        calendar.spread(&line, |slot, amounts, share| {
            days[slot] += amounts.quantity.to_f64() * share * length
        });
    }
    let on = |slot: usize| {
        by_weight
            .iter()
            .map(|(weight, days)| (days[slot] * 100.0).round() / 100.0 * f64::from_bits(*weight))
            .sum()
    };
    // Days after the last settled one may be partial, so they can only raise the count.
    Some(
        (settled.min(newest).min(since.unwrap_or(newest))..=newest)
            .map(on)
            .fold(0.0, f64::max),
    )
}
