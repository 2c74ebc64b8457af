//! Last month and this one as a single run of days, and which of them have arrived in full.

use std::ops::Range;

use jiff::{SignedDuration, Timestamp};

use super::pace::Pace;
use super::period::{DAY_SECONDS, Period};
use super::reach::Reach;
use super::usage::{Usage, Use};

/// The slot of this month's first day. Last month ends just before it, whatever its length.
pub const FIRST: usize = 31;
const SLOTS: usize = 2 * FIRST;
/// GitHub's data lags by up to this many days.
pub const LATE_DAYS: usize = 2;
/// A recent day below this share of what was expected has probably not arrived in full.
const ARRIVED: f64 = 0.8;
const MIN_HISTORY_DAYS: usize = 3;
/// From 21 December to 3 January, as seen from January.
const NEW_YEAR: Range<usize> = FIRST - 11..FIRST + 3;

pub type Series = [f64; SLOTS];
pub const EMPTY: Series = [0.0; SLOTS];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rhythm {
    Weekly,
    Storage,
    Seats,
}

#[derive(Clone, Debug)]
pub struct Timeline {
    pub period: Period,
    pub now: Timestamp,
    /// The days that can be learnt from: since the first row, and arrived in full.
    pub history: Range<usize>,
    /// Whether there is enough to go on.
    pub can_forecast: bool,
}

/// Both months' entries, each with its slot.
pub fn entries<'a>(usage: &'a Usage, reach: &'a Reach) -> impl Iterator<Item = (usize, Use<'a>)> {
    usage.days(reach).map(|used| {
        let first = if used.period == usage.current.period { FIRST } else { FIRST - usize::from(used.period.days()) };
        (first + usize::from(used.day) - 1, used)
    })
}

impl Timeline {
    pub fn new(usage: &Usage) -> Self {
        let period = usage.current.period;
        let (mut gross, mut has_rows) = (EMPTY, [false; SLOTS]);
        for (slot, entry) in entries(usage, Reach::ALL) {
            gross[slot] += entry.amounts.gross.to_f64();
            has_rows[slot] = true;
        }
        let elapsed = (usage.at.as_second() - period.start().as_second()) / DAY_SECONDS;
        let complete = FIRST + elapsed.clamp(0, i64::from(period.days())) as usize;
        let start = has_rows.iter().position(|has| *has).unwrap_or(complete).min(complete);
        let certain = complete.saturating_sub(LATE_DAYS).max(start);
        let mut timeline = Self { period, now: usage.at, history: start..certain, can_forecast: false };

        let pace = timeline.pace(&gross, Rhythm::Weekly);
        let is_late = |slot: usize| !has_rows[slot..].contains(&true);
        let is_partial = |slot: usize| has_rows[slot] && gross[slot] < ARRIVED * pace.on(slot - start);
        let open = (certain..complete).rev().take_while(|slot| is_late(*slot) || is_partial(*slot)).count();
        let late = (certain..complete).filter(|slot| is_late(*slot)).count();
        timeline.history.end = if usage.at >= period.end() { complete } else { complete - open };
        timeline.can_forecast = complete - late - start >= MIN_HISTORY_DAYS;
        timeline
    }

    pub fn this_month(&self) -> Range<usize> {
        FIRST..FIRST + usize::from(self.period.days())
    }

    /// The month that a slot lies in.
    pub fn period_of(&self, slot: usize) -> Period {
        if slot < FIRST { self.period.previous() } else { self.period }
    }

    /// The time `fraction` of the way through a day of this month. It stays within that day: a hard stop is
    /// reached by exactly the day's last use.
    pub fn time(&self, slot: usize, fraction: f64) -> Timestamp {
        let within = ((fraction * DAY_SECONDS as f64) as i64).clamp(0, DAY_SECONDS - 1);
        let seconds = (slot as i64 - FIRST as i64) * DAY_SECONDS + within;
        self.period.start().saturating_add(SignedDuration::from_secs(seconds)).unwrap_or(self.now)
    }

    /// What is still to come on each day of this month: its expected use, less what has arrived of it.
    /// The `halted` days say nothing of demand.
    pub fn still_to_come(&self, observed: &Series, rhythm: Rhythm, halted: Option<Range<usize>>) -> Series {
        let new_year = (self.period.first_day().month() == 1).then_some(NEW_YEAR);
        let idle = halted.into_iter().chain(new_year).filter(|_| rhythm == Rhythm::Weekly);
        let pace = self.pace(&idle.fold(*observed, |days, idle| self.as_if_busy(days, idle)), rhythm);
        let mut rest = EMPTY;
        for slot in self.history.end.max(FIRST)..self.this_month().end {
            rest[slot] = (pace.on(slot - self.history.start) - observed[slot].max(0.0)).max(0.0);
        }
        rest
    }

    /// The end of last month, if use stopped there on reaching `limit`.
    pub fn halted(&self, days: &Series, limit: f64) -> Option<Range<usize>> {
        let (whole, mut total) = (days[..FIRST].iter().sum::<f64>(), 0.0);
        let reached = (0..FIRST).find(|slot| {
            total += days[*slot];
            total >= 0.99 * whole
        });
        reached.filter(|_| limit > 0.0 && (0.95..=1.1).contains(&(whole / limit))).map(|slot| slot..FIRST)
    }

    /// Raises the `idle` days to the pace before them, if they were well under it.
    fn as_if_busy(&self, mut days: Series, idle: Range<usize>) -> Series {
        let (before, idle) = (self.history.start..idle.start, idle.start..idle.end.min(self.history.end));
        if before.len() >= MIN_HISTORY_DAYS && !idle.is_empty() {
            let pace = Self { history: before, ..self.clone() }.pace(&days, Rhythm::Weekly);
            let usual = |slot: usize| pace.on(slot - self.history.start);
            if days[idle.clone()].iter().sum::<f64>() < ARRIVED * idle.clone().map(usual).sum::<f64>() {
                idle.for_each(|slot| days[slot] = days[slot].max(usual(slot)));
            }
        }
        days
    }

    fn pace(&self, observed: &Series, rhythm: Rhythm) -> Pace {
        let history = &observed[self.history.clone()];
        match rhythm {
            Rhythm::Weekly => {
                let first_of_month = self.period.first_day().weekday().to_monday_zero_offset() as usize;
                Pace::weekly(history, (first_of_month + self.history.start + 7 * FIRST - FIRST) % 7)
            }
            Rhythm::Storage => Pace::steady(history),
            Rhythm::Seats => {
                // A seat costs the same each month, so a day of it costs more in a shorter one.
                let monthly = |slot: usize| observed[slot] * f64::from(self.period_of(slot).days());
                let settled = self.history.clone().rev().take(1 + LATE_DAYS).find(|slot| observed[*slot] != 0.0);
                let newest = settled.into_iter().chain(self.history.end..SLOTS).map(monthly).fold(0.0, f64::max);
                Pace::flat(newest / f64::from(self.period.days()))
            }
        }
    }

    /// When a total that starts at `from` and grows by `days` reaches `limit`. A limit of zero is reached by
    /// the first use, not before.
    pub fn crossing(&self, from: f64, days: &Series, limit: f64) -> Option<(usize, f64)> {
        let mut total = from;
        self.this_month().find_map(|slot| {
            let before = total;
            total += days[slot];
            (days[slot] > 1e-9 && total >= limit - 1e-9)
                .then(|| (slot, ((limit - before) / days[slot]).clamp(0.0, 1.0)))
        })
    }
}
