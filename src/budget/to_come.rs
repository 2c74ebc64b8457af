//! What the rest of the month will bring of one daily series.

use super::pace::Pace;
use super::timeline::Timeline;
use crate::billing::{Daily, Day, DaySet, Days};
use crate::forecast::{Expected, Rhythm};

/// How the month may go on, at so many standard deviations above what is likely.
#[derive(Clone, Copy, Debug)]
pub enum Scenario {
    Usual(f64),
    Present(f64),
}

impl Scenario {
    pub const LIKELY: Self = Self::Usual(0.0);
    pub const PRESENT: Self = Self::Present(0.0);
}

/// What each day of this month is expected to bring beyond what has arrived of it.
#[derive(Clone, Debug)]
pub struct ToCome {
    expected: Vec<(Day, Expected)>,
    spread: f64,
    pace: Pace,
}

impl ToCome {
    /// On the `halted` days a stop held work back, so they say nothing of demand. Seats and storage
    /// go on through them.
    pub fn new(timeline: &Timeline, observed: &Daily, rhythm: Rhythm, halted: DaySet) -> Self {
        let calendar = &timeline.calendar;
        let mut demand = *observed;
        let mut at_least = 0.0;
        if rhythm == Rhythm::Seats {
            demand = at_this_months_price(observed, timeline);
            // A day that may be partial can only raise the count of seats.
            at_least = demand.highest(Days::ALL.since(timeline.history.end));
        }
        let model = timeline.fit(timeline.history, rhythm, |day| {
            let is_held_back = rhythm == Rhythm::Work && halted.contains(day);
            (!is_held_back).then_some(demand[day])
        });

        let mut expected = Vec::new();
        let mut kinds = Vec::new();
        for day in calendar.this_month.since(timeline.history.end) {
            let whole = model.expected(timeline.kind(day));
            let arrived = observed[day].max(0.0);
            let rest = whole.map(|whole| (whole.max(at_least) - arrived).max(0.0));
            expected.push((day, rest));
            kinds.push(timeline.kind(day));
        }
        let likely = expected.iter().map(|(_, rest)| rest.likely).sum();
        Self {
            expected,
            spread: model.spread(&kinds, likely),
            pace: Pace::of_rows(timeline, observed, &model, rhythm),
        }
    }

    pub fn days(&self, scenario: Scenario) -> Daily {
        match scenario {
            Scenario::Usual(deviation) => self.usual_days(deviation),
            Scenario::Present(deviation) => self.pace.days(deviation),
        }
    }

    fn usual_days(&self, deviation: f64) -> Daily {
        let factor = (self.spread * deviation).exp();
        let mut days = Daily::ZERO;
        for (day, expected) in &self.expected {
            days.add(*day, expected.at(deviation, factor));
        }
        days
    }
}

/// A seat costs the same each month, so a day of it costs more in a shorter one.
fn at_this_months_price(seats: &Daily, timeline: &Timeline) -> Daily {
    let calendar = &timeline.calendar;
    let scale = f64::from(calendar.last_month.count()) / f64::from(calendar.this_month.count());
    let mut scaled = Daily::on(calendar.last_month, |day| seats[day] * scale);
    scaled += &Daily::on(calendar.this_month, |day| seats[day]);
    scaled
}
