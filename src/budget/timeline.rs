//! Which days of the two months have arrived in full.

use crate::billing::{Calendar, Daily, DailyUse, Day, DaySet, Days, LATE_DAYS, Ledger, Moment};
use crate::forecast::{DayKind, MIN_HISTORY_DAYS, Model, Rhythm};

/// An account has rows every day if it has had them for four weeks, of which one day may be
/// missing, as after an outage.
const DAILY_FOR: i32 = 28;
/// A younger account must have had them since its first row, and for at least a week.
const DAILY_FOR_AT_LEAST: i32 = 7;

pub struct Timeline {
    pub calendar: Calendar,
    /// The days that can be learnt from: since the first row, and arrived in full.
    pub history: Days,
    /// The day of the newest row.
    pub newest: Option<Day>,
    pub can_forecast: bool,
    pub has_last_month: bool,
    /// The days with a row of any kind.
    rows: DaySet,
    /// Of `Days::ALL`.
    kinds: Vec<DayKind>,
}

impl Timeline {
    pub(super) fn new(ledger: &Ledger, calendar: Calendar, whole: &[DailyUse]) -> Self {
        let gross: Daily = whole.iter().map(|used| &used.gross).sum();
        let mut rows = gross.days_above(0.0);
        for month in ledger.months() {
            rows |= calendar.days_in_use(month);
        }
        let start = rows
            .first()
            .unwrap_or(calendar.first_unfinished)
            .min(calendar.first_unfinished);
        let dates = Days::ALL.into_iter().map(|day| calendar.date(day));
        let mut timeline = Self {
            calendar,
            history: Days::new(start, calendar.first_unfinished),
            newest: rows.last(),
            can_forecast: false,
            has_last_month: ledger.previous.is_some(),
            rows,
            kinds: dates.map(DayKind::of).collect(),
        };
        let is_open = calendar.now < calendar.period.end();
        if is_open {
            timeline.history.end = timeline.first_late();
        }
        // A day that has arrived in part counts towards enough history, but is not learnt from.
        timeline.can_forecast = timeline.history.count() >= MIN_HISTORY_DAYS;
        if is_open {
            timeline.history.end = timeline.first_partial(&gross);
        }
        timeline
    }

    /// Whether `rows` has every day up to the account's newest.
    pub fn is_daily(&self, rows: DaySet) -> bool {
        let Some(newest) = self.newest else {
            return false;
        };
        let days = Days::ending_on(newest, DAILY_FOR).since(self.history.start);
        let missing = days.into_iter().filter(|day| !rows.contains(*day)).count();
        let may_miss = if days.count() == DAILY_FOR { 1 } else { 0 };
        days.count() >= DAILY_FOR_AT_LEAST && missing <= may_miss
    }

    pub fn has_rows_every_day(&self) -> bool {
        self.is_daily(self.rows)
    }

    pub(super) fn now(&self) -> Moment {
        self.calendar.moment(self.calendar.now)
    }

    pub(super) fn kind(&self, day: Day) -> DayKind {
        let position = (day - Days::ALL.start) as usize;
        self.kinds.get(position).copied().unwrap_or_default()
    }

    /// `value` gives `None` for a day that says nothing of demand.
    pub(super) fn fit(
        &self,
        days: Days,
        rhythm: Rhythm,
        value: impl Fn(Day) -> Option<f64>,
    ) -> Model {
        let history = days.into_iter().map(|day| (self.kind(day), value(day)));
        Model::fit(&history.collect::<Vec<_>>(), rhythm)
    }

    /// Days after the newest row are late: all of them where rows come every day, and otherwise the
    /// last two.
    pub(super) fn first_late(&self) -> Day {
        let open = self.calendar.first_unfinished;
        let mut first = self.newest.map_or(open, |newest| newest + 1);
        if !self.has_rows_every_day() {
            first = first.max(open - LATE_DAYS);
        }
        first.min(open)
    }

    /// One of the last two days that is far under its usual has probably not arrived in full. Where
    /// the rows have stopped coming, the same holds for the last day that has any.
    fn first_partial(&self, gross: &Daily) -> Day {
        let history = self.history;
        let mut unsettled = self.calendar.first_unfinished - LATE_DAYS;
        if history.end <= unsettled && self.has_rows_every_day() {
            unsettled = history.last();
        }
        let settled = history.before(unsettled);
        if settled.count() < MIN_HISTORY_DAYS {
            return history.end;
        }
        let usual = self.fit(settled, Rhythm::Work, |day| Some(gross[day]));
        let mut days = history.since(unsettled).into_iter();
        days.find(|day| usual.is_short(self.kind(*day), gross[*day]))
            .unwrap_or(history.end)
    }
}
