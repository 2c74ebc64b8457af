//! Last month and this one as a single run of days. A day's position in that run is its slot.

use std::ops::Range;

use jiff::civil::Date;
use jiff::{SignedDuration, Span, Timestamp};

use super::amount::{Amount, Amounts};
use super::ledger::{Line, Measure, UNDATED};
use super::period::{DAY_SECONDS, Period};

/// The slot of this month's first day. Last month ends just before it, whatever its length.
pub const THIS_MONTH: usize = 31;

/// A figure for each slot.
pub type Daily = [f64; 2 * THIS_MONTH];
pub const NO_USE: Daily = [0.0; 2 * THIS_MONTH];

#[derive(Clone, Copy, Debug)]
pub struct Calendar {
    pub period: Period,
    pub now: Timestamp,
    /// At the very end of a day, that day.
    pub today: usize,
    /// The first slot that has not ended.
    pub open: usize,
    last_month_start: usize,
}

impl Calendar {
    pub fn new(period: Period, now: Timestamp) -> Self {
        let (elapsed, days) = (now.duration_since(period.start()), i64::from(period.days()));
        let slot = |elapsed: SignedDuration, last| {
            THIS_MONTH + (elapsed.as_secs() / DAY_SECONDS).clamp(0, last) as usize
        };
        Self {
            period,
            now,
            today: slot(elapsed - SignedDuration::from_nanos(1), days - 1),
            open: slot(elapsed, days),
            last_month_start: THIS_MONTH - usize::from(period.previous().days()),
        }
    }

    pub fn this_month(&self) -> Range<usize> {
        THIS_MONTH..THIS_MONTH + usize::from(self.period.days())
    }

    pub fn last_month(&self) -> Range<usize> {
        self.last_month_start..THIS_MONTH
    }

    pub fn date(&self, slot: usize) -> Date {
        self.period
            .first_day()
            .saturating_add(Span::new().days(slot as i64 - THIS_MONTH as i64))
    }

    pub fn is_weekend(&self, slot: usize) -> bool {
        let first = self
            .period
            .first_day()
            .weekday()
            .to_monday_zero_offset()
            .unsigned_abs();
        (usize::from(first) + slot + 7 - THIS_MONTH % 7) % 7 >= 5
    }

    /// The time at a slot and a fraction of it. It stays within that day.
    pub fn time(&self, moment: f64) -> Timestamp {
        let within = ((moment.fract() * DAY_SECONDS as f64).round() as i64).min(DAY_SECONDS - 1);
        let seconds = (moment as i64 - THIS_MONTH as i64) * DAY_SECONDS + within;
        self.period
            .start()
            .saturating_add(SignedDuration::from_secs(seconds))
            .unwrap_or(self.now)
    }

    /// The slot of a time in this month.
    pub fn slot(&self, time: Timestamp) -> usize {
        let days = time.duration_since(self.period.start()).as_secs() / DAY_SECONDS;
        THIS_MONTH + days.clamp(0, i64::from(self.period.days()) - 1) as usize
    }

    /// A bit for each slot in which `line` has a row.
    pub fn slots_with_rows(&self, line: &Line<'_>) -> u64 {
        u64::from(line.days_with_rows()) << self.slots_so_far(line).start
    }

    /// One figure in each slot, for the usage whose day is known.
    pub fn dated<'a>(
        &self,
        line: &Line<'a>,
        measure: Measure,
    ) -> impl Iterator<Item = (usize, Amount)> + use<'a> {
        let first = self.slots_so_far(line).start;
        let days = line.days_of(measure).filter(|(day, _)| *day != UNDATED);
        days.map(move |(day, amount)| (first + usize::from(day) - 1, amount))
    }

    /// Calls `each` with a slot, amounts, and the share of them that falls on it. For estimates only: usage whose
    /// day is not known is spread evenly over its month so far.
    pub fn spread(&self, line: &Line<'_>, mut each: impl FnMut(usize, Amounts, f64)) {
        let slots = self.slots_so_far(line);
        for (day, amounts) in line.days() {
            match day {
                UNDATED => slots
                    .clone()
                    .for_each(|slot| each(slot, amounts, 1.0 / slots.len() as f64)),
                day => each(slots.start + usize::from(day) - 1, amounts, 1.0),
            }
        }
    }

    /// Adds the gross spend of `line` to `days`.
    pub fn add_gross(&self, line: &Line<'_>, days: &mut Daily) {
        if line.has_undated_usage() {
            return self.spread(line, |slot, amounts, share| {
                days[slot] += amounts.gross.to_f64() * share
            });
        }
        self.dated(line, Measure::Gross)
            .for_each(|(slot, gross)| days[slot] += gross.to_f64());
    }

    fn slots_so_far(&self, line: &Line<'_>) -> Range<usize> {
        if line.period == self.period {
            THIS_MONTH..self.today + 1
        } else {
            self.last_month()
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn slots_follow_the_calendar() {
        let at = |time: &str| {
            let now: Timestamp = time.parse().unwrap();
            Calendar::new(Period::of(jiff::civil::date(2028, 3, 1)), now)
        };
        let calendar = at("2028-03-04T00:00:00Z");
        assert_eq!(
            (
                calendar.today,
                calendar.open,
                at("2028-03-04T00:00:01Z").today
            ),
            (33, 34, 34)
        );
        assert_eq!(
            calendar.date(calendar.last_month().start).to_string(),
            "2028-02-01"
        );
        assert_eq!(
            [33, 34, 35, 36].map(|slot| calendar.is_weekend(slot)),
            [false, true, true, false]
        );
        assert_eq!(calendar.time(32.5).to_string(), "2028-03-02T12:00:00Z");
    }
}
