//! Counts seats. They accrue daily in fractions of a user-month, so the count is the newest day
//! times the month's days.

use std::collections::BTreeMap;

use super::timeline::Timeline;
use crate::billing::{Daily, Day, Days, LATE_DAYS, Line, sku};

/// Seats now, each counted by the `weight` of its line. `newest` is the last day on which the
/// account has any such seats, as `lines` may be only a part of it. With `since` it is the most
/// that any day has had from that day on.
pub fn seats<'a>(
    lines: impl Iterator<Item = Line<'a>>,
    timeline: &Timeline,
    newest: Option<Day>,
    since: Option<Day>,
    weight: impl Fn(&Line<'a>) -> Option<f64>,
) -> Option<f64> {
    let Some(newest) = newest else {
        return (timeline.has_last_month || timeline.can_forecast).then_some(0.0);
    };
    let settled = timeline.history.last();
    if newest + LATE_DAYS < settled {
        // Seats have ended only if other usage went on without them. Otherwise it is all late.
        let have_ended = timeline.newest.is_some_and(|day| day > newest + LATE_DAYS);
        return have_ended.then_some(0.0);
    }
    // The seats of each weight are rounded by themselves. A float is no key, so its bits are.
    let mut by_weight: BTreeMap<u64, Daily> = BTreeMap::new();
    for line in lines.filter(|line| line.sku.unit == sku::USER_MONTHS && !line.is_refund()) {
        let Some(weight) = weight(&line) else {
            continue;
        };
        let seats = by_weight.entry(weight.to_bits()).or_insert(Daily::ZERO);
        let days_in_month = f64::from(line.period.days());
        timeline.calendar.spread(&line, |day, amounts, share| {
            seats.add(day, amounts.quantity.to_f64() * share * days_in_month);
        });
    }
    // Days after the last settled one may be partial, so they can only raise the count.
    let first = settled.min(newest).min(since.unwrap_or(newest));
    let days = Days::new(first, newest + 1);
    let mut weighted = Daily::ZERO;
    for (weight, seats) in by_weight {
        weighted += &Daily::on(days, |day| {
            let count = (seats[day] * 100.0).round() / 100.0;
            count * f64::from_bits(weight)
        });
    }
    Some(weighted.highest(days))
}
