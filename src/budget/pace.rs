//! The present pace: what the newest days show, whatever is usual.

use super::definition::ReportedSpend;
use super::timeline::Timeline;
use crate::billing::{Amount, Daily, Day, Days, LATE_DAYS, Moment};
use crate::forecast::{Model, Rhythm};

/// How many days ahead the present pace outranks the usual one.
pub const AHEAD_DAYS: f64 = 2.0;
/// The newest day may have only begun, so the one before it counts too.
const NEWEST_DAYS: i32 = 2;
/// A rise that has fallen under this share of itself has ended. More may be a few hours of it.
const STILL_SHOWS: f64 = 0.1;
/// GitHub's figure may come in steps, so what it has beyond the rows is taken to be of at least a
/// day.
const SHORTEST_DAYS: f64 = 1.0;
/// In one standard deviation, the pace halves or doubles.
const SPREAD: f64 = std::f64::consts::LN_2;

/// What each day of the rest of the month brings at that pace.
#[derive(Clone, Copy, Debug)]
pub struct Pace(Daily);

impl Pace {
    /// It runs on from the newest rows and not from now, which makes up for rows that are late.
    pub fn of_rows(timeline: &Timeline, observed: &Daily, model: &Model, rhythm: Rhythm) -> Self {
        let newest = match timeline.newest {
            Some(newest) if newest + LATE_DAYS >= timeline.calendar.today => newest,
            _ => return Self(Daily::ZERO),
        };
        let days = Days::ending_on(newest, NEWEST_DAYS);
        let from = days.end.start().min(timeline.now());
        if rhythm != Rhythm::Work {
            // A day of seats or storage may come whole, before it is over.
            let level = observed.highest(days);
            return Self::going_on(timeline, from, |_| level);
        }
        let usual = Daily::on(Days::ALL, |day| model.expected(timeline.kind(day)).likely);

        // Use up to the usual amount follows people's week. What is beyond it may be a loop, which
        // has no weekend.
        let expected = Daily::on(days, |day| usual[day]).sum_until(from);
        let seen = observed.sum(days);
        let ordinary = seen.min(expected);
        let share = ordinary / expected.max(f64::MIN_POSITIVE);
        let beyond = (seen - ordinary) / (from - days.start.start());
        let pace = Self::going_on(timeline, from, |day| share * usual[day] + beyond);
        pace.with_lasting_rise(timeline, newest, observed, &usual)
    }

    /// Late rows can make the `newest` day look calm. So a rise on both days before it goes on, if
    /// it shows at all.
    fn with_lasting_rise(
        self,
        timeline: &Timeline,
        newest: Day,
        observed: &Daily,
        usual: &Daily,
    ) -> Self {
        let rise = |day| observed[day] - usual[day];
        let lasting = rise(newest - 1).min(rise(newest - 2));
        if lasting <= 0.0 || rise(newest) < STILL_SHOWS * lasting {
            return self;
        }
        let days_left = timeline.calendar.this_month.since(newest);
        Self(Daily::on(days_left, |day| {
            let not_arrived = usual[day] + lasting - observed[day];
            self.0[day].max(not_arrived)
        }))
    }

    /// In net dollars, of what GitHub's `figure` has beyond the total of the `rows`.
    pub fn of_figure(timeline: &Timeline, figure: ReportedSpend, rows: Amount) -> Self {
        let from = timeline.calendar.moment(figure.given);
        let rows_end = timeline.first_late().start();
        let a_day = (figure.amount - rows).to_f64() / (from - rows_end).max(SHORTEST_DAYS);
        Self::going_on(timeline, from, |_| a_day)
    }

    pub fn days(&self, deviation: f64) -> Daily {
        let factor = (SPREAD * deviation).exp();
        Daily::on(Days::THIS_MONTH, |day| self.0[day] * factor)
    }

    fn going_on(timeline: &Timeline, start: Moment, whole_day: impl Fn(Day) -> f64) -> Self {
        Self(Daily::on(timeline.calendar.this_month, |day| {
            whole_day(day) * start.share_left_of(day)
        }))
    }
}
