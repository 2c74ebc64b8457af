//! Which days of the two months have arrived in full, and what is still to come on the others.

use std::ops::Range;

use crate::billing::{Calendar, Daily, DailyUse, Filter, Ledger, NO_USE, THIS_MONTH};
use crate::forecast::{DayKind, Expected, MIN_HISTORY_DAYS, Model, Rhythm};

/// GitHub's data usually lags by up to this many days.
pub const LATE_DAYS: usize = 2;
/// An account has rows every day if it has had them for four weeks, or since its first row and for at least one.
/// In the full four weeks one day may be missing, as after an outage.
const DAILY_FOR: Range<usize> = 7..28;
/// The last fraction of a slot. A hard stop is reached by exactly the day's last use, and that is still the same day.
pub const END_OF_DAY: f64 = 1.0 - 1e-12;

pub struct Timeline {
    pub calendar: Calendar,
    /// The days that can be learnt from: since the first row, and arrived in full.
    pub history: Range<usize>,
    /// The slot of the newest row.
    pub newest: Option<usize>,
    pub can_forecast: bool,
    pub has_last_month: bool,
    /// A bit for each slot with a row of any kind.
    rows: u64,
    days: [DayKind; NO_USE.len()],
}

/// What each day of this month is expected to bring beyond what has arrived of it.
#[derive(Clone, Debug)]
pub struct ToCome {
    expected: [Expected; NO_USE.len()],
    spread: f64,
}

impl ToCome {
    pub fn days(&self, scenario: f64) -> Daily {
        let factor = (self.spread * scenario).exp();
        self.expected.map(|day| day.at(scenario, factor))
    }
}

impl Timeline {
    pub(super) fn new(ledger: &Ledger, calendar: Calendar, whole: &[DailyUse]) -> Self {
        let gross: Daily =
            std::array::from_fn(|slot| whole.iter().map(|used| used.gross[slot]).sum());
        let dated = ledger
            .lines(Filter::ALL)
            .fold(0, |rows, line| rows | calendar.slots_with_rows(&line));
        let rows = (0..gross.len()).fold(dated, |rows, slot| {
            rows | u64::from(gross[slot] > 0.0) << slot
        });
        let start = (rows.trailing_zeros() as usize).min(calendar.open);
        let mut timeline = Self {
            calendar,
            history: start..calendar.open,
            newest: rows.checked_ilog2().map(|slot| slot as usize),
            can_forecast: false,
            has_last_month: ledger.previous.is_some(),
            rows,
            days: std::array::from_fn(|slot| DayKind::of(calendar.date(slot))),
        };
        if calendar.now < calendar.period.end() {
            timeline.history.end = timeline.last_with_rows();
        }
        timeline.can_forecast = timeline.history.len() >= MIN_HISTORY_DAYS;
        if calendar.now < calendar.period.end() {
            timeline.history.end = timeline.first_partial(&gross);
        }
        timeline
    }

    /// Whether `rows`, with a bit for each slot, has every day up to the account's newest.
    pub fn is_daily(&self, rows: u64) -> bool {
        let Some(newest) = self.newest else {
            return false;
        };
        let days = self
            .history
            .start
            .max((newest + 1).saturating_sub(DAILY_FOR.end))..newest + 1;
        let missing = days.clone().filter(|slot| rows & 1 << slot == 0).count();
        days.len() >= DAILY_FOR.start && missing <= days.len() / DAILY_FOR.end
    }

    pub fn has_rows_every_day(&self) -> bool {
        self.is_daily(self.rows)
    }

    /// The end of the days that are not late. Days after the newest row are late: all of them where rows come every
    /// day, and otherwise the last two.
    fn last_with_rows(&self) -> usize {
        let (open, after_newest) = (
            self.calendar.open,
            self.newest.map_or(0, |newest| newest + 1),
        );
        let end = if self.has_rows_every_day() {
            after_newest
        } else {
            after_newest.max(open - LATE_DAYS)
        };
        end.clamp(self.history.start, open)
    }

    /// One of the last two days that is far under its usual has probably not arrived in full. Where the rows have
    /// stopped coming, the same holds for the last day that has any.
    fn first_partial(&self, gross: &Daily) -> usize {
        let Range { start, end } = self.history;
        let has_stalled = end + LATE_DAYS <= self.calendar.open && self.has_rows_every_day();
        let settled = if has_stalled {
            end - 1
        } else {
            self.calendar.open - LATE_DAYS
        };
        if settled < start + MIN_HISTORY_DAYS {
            return end;
        }
        let usual = Model::fit(
            &Vec::from_iter((start..settled).map(|slot| (self.days[slot], Some(gross[slot])))),
            Rhythm::Work,
        );
        (settled..end)
            .find(|slot| usual.is_short(self.days[*slot], gross[*slot]))
            .unwrap_or(end)
    }

    /// The `halted` slots say nothing of demand for work. Seats and storage go on through them.
    pub fn to_come(&self, observed: &Daily, rhythm: Rhythm, halted: &[Range<usize>]) -> ToCome {
        let calendar = &self.calendar;
        // A seat costs the same each month, so a day of it costs more in a shorter one.
        let last_month_scale =
            calendar.last_month().len() as f64 / calendar.this_month().len() as f64;
        let value = |slot: usize| match rhythm {
            Rhythm::Work if halted.iter().any(|slots| slots.contains(&slot)) => None,
            Rhythm::Seats if slot < THIS_MONTH => Some(observed[slot] * last_month_scale),
            _ => Some(observed[slot]),
        };
        let model = Model::fit(
            &Vec::from_iter(
                self.history
                    .clone()
                    .map(|slot| (self.days[slot], value(slot))),
            ),
            rhythm,
        );
        // A day that may be partial can only raise the count of seats.
        let unsettled = (self.history.end..observed.len()).filter(|_| rhythm == Rhythm::Seats);
        let at_least = unsettled.filter_map(value).fold(0.0, f64::max);

        let (coming, mut expected) = (
            self.history.end.max(THIS_MONTH)..calendar.this_month().end,
            [Expected::default(); NO_USE.len()],
        );
        for slot in coming.clone() {
            expected[slot] = model
                .expected(self.days[slot])
                .map(|day| (day.max(at_least) - observed[slot].max(0.0)).max(0.0));
        }
        ToCome {
            expected,
            spread: model.spread(
                &self.days[coming],
                expected.iter().map(|day| day.likely).sum(),
            ),
        }
    }

    /// The end of last month, if its `total` came to about `limit` and the use in `days` stopped there.
    pub fn halted(&self, total: f64, days: &Daily, limit: f64) -> Range<usize> {
        let (whole, mut so_far) = (days[..THIS_MONTH].iter().sum::<f64>(), 0.0);
        let last = self.calendar.last_month().find(|slot| {
            so_far += days[*slot];
            so_far >= 0.99 * whole
        });
        last.filter(|_| whole > 0.0 && (0.95..=1.1).contains(&(total / limit)))
            .map_or(0..0, |slot| slot..THIS_MONTH)
    }
}

/// The slot of this month, and the fraction of it, at which a total that starts at `from` and grows by `days` reaches
/// `limit`. A limit of zero is reached by the first use, not before.
pub fn crossing(from: f64, days: &Daily, limit: f64) -> Option<f64> {
    let mut total = from;
    (THIS_MONTH..days.len()).find_map(|slot| {
        let before = total;
        total += days[slot];
        crossing_within(slot, before, days[slot], limit)
    })
}

pub fn crossing_within(slot: usize, before: f64, day: f64, limit: f64) -> Option<f64> {
    (day > 1e-9 && before + day >= limit - 1e-9)
        .then(|| slot as f64 + ((limit - before) / day).clamp(0.0, END_OF_DAY))
}

/// The share of a slot that lies after `moment`.
pub fn share_after(moment: Option<f64>, slot: usize) -> f64 {
    moment.map_or(0.0, |moment| (slot as f64 + 1.0 - moment).clamp(0.0, 1.0))
}

/// The share of gross that was billed on a typical day, so that one day's discount is not taken to last.
pub fn usual_rate(gross: &Daily, net: &Daily, slots: Range<usize>) -> Option<f64> {
    let mut rates: Vec<_> = slots
        .filter(|slot| gross[*slot] > 0.0)
        .map(|slot| net[slot] / gross[slot])
        .collect();
    rates.sort_by(f64::total_cmp);
    rates.get(rates.len() / 2).map(|rate| rate.clamp(0.0, 1.0))
}
