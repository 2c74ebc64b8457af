//! The days by which this month is held against the last.

use super::calendar::Calendar;
use super::days::{Day, Days};
use super::ledger::Ledger;

/// From the 1st to the same day of each month.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SameDays {
    pub this_month: Days,
    pub last_month: Days,
}

impl SameDays {
    /// `None` while there are none, or if last month is not known.
    pub fn of(ledger: &Ledger) -> Option<Self> {
        ledger.previous.as_ref()?;
        let calendar = Calendar::new(ledger.current.period, ledger.at);
        Self::new(&calendar, calendar.days_in_use(&ledger.current).last()?)
    }

    /// Up to the `newest` day with rows, but never a day that has not ended or one that last month
    /// lacks.
    pub fn new(calendar: &Calendar, newest: Day) -> Option<Self> {
        let arrived = calendar
            .this_month
            .through(newest)
            .before(calendar.first_unfinished);
        let count = arrived.count().min(calendar.last_month.count());
        let first = |month: Days| month.before(month.start + count);
        (count > 0).then(|| Self {
            this_month: first(calendar.this_month),
            last_month: first(calendar.last_month),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::billing::Period;

    fn days_compared(now: &str, newest: i32) -> Option<i32> {
        let now = now.parse().unwrap();
        let calendar = Calendar::new(Period::at(now), now);
        let days = SameDays::new(&calendar, Day::FIRST + newest - 1)?;
        assert_eq!(days.last_month.start, calendar.last_month.start);
        assert_eq!(days.last_month.count(), days.this_month.count());
        Some(days.this_month.count())
    }

    #[test]
    fn only_days_that_have_ended_and_that_both_months_have_are_compared() {
        assert_eq!(days_compared("2027-03-12T09:00:00Z", 12), Some(11));
        assert_eq!(days_compared("2027-03-12T09:00:00Z", 9), Some(9));
        assert_eq!(days_compared("2027-03-31T09:00:00Z", 31), Some(28));
        assert_eq!(days_compared("2027-03-01T23:00:00Z", 1), None);
        assert_eq!(days_compared("2027-03-03T09:00:00Z", 0), None);
    }
}
