//! A budget's burn curve: this month's spend day by day, with its limit, its forecast range and last month.

use maud::{Markup, html};

use crate::billing::{Amount, Calendar, Daily, Day, Days};
use crate::budget::{BudgetStatus, Scenario, Usage};
use crate::forecast::{HIGH, LOW};
use crate::statement::words;
use crate::text::dollars;

/// The chart is this many times as high as its highest line.
const HEADROOM: f64 = 1.08;

/// Days since the month began, and dollars.
type Point = (f64, f64);

struct Curves {
    spent: Vec<Point>,
    last_month: Option<Vec<Point>>,
    forecast: Option<Forecast>,
    /// Up to the limit, where the present pace is about to reach it.
    pace: Option<Vec<Point>>,
}

struct Forecast {
    likely: Vec<Point>,
    /// Along the low end of the range, and back along the high one.
    range: Vec<Point>,
}

/// What fills the chart.
struct Scale {
    days: f64,
    dollars: f64,
}

pub fn chart(status: &BudgetStatus, usage: &Usage) -> Option<Markup> {
    let curves = Curves::of(status, usage)?;
    let spent = status.verdict.used?;
    let limit = status.budget.limit();
    let scale = Scale {
        days: usage.calendar().this_month.count().into(),
        dollars: HEADROOM * curves.highest().max(limit).max(1.0),
    };
    Some(html! {
        .card {
            h3 {
                "Spend through the month"
                small.legend {
                    span.spent { "spent" }
                    @if curves.forecast.is_some() {
                        span.likely { @if status.budget.hard_stop { "demand, were there no stop" } @else { "forecast" } }
                        span.range { "4 times in 5" }
                    }
                    @if curves.pace.is_some() { span.pace { "at the present pace" } }
                    @if curves.last_month.is_some() { span.before { "last month" } }
                }
            }
            .chart {
                svg viewBox="0 0 100 100" preserveAspectRatio="none" role="img" aria-label={ (dollars(spent)) " spent of " (dollars(limit)) } {
                    @if let Some(last_month) = &curves.last_month { polyline.before points=(scale.points(last_month)) {} }
                    @if let Some(forecast) = &curves.forecast {
                        polygon.range points=(scale.points(&forecast.range)) {}
                        polyline.likely points=(scale.points(&forecast.likely)) {}
                    }
                    @if let Some(pace) = &curves.pace { polyline.pace points=(scale.points(pace)) {} }
                    polyline.limit points=(scale.points(&[(0.0, limit), (scale.days, limit)])) {}
                    polyline.spent points=(scale.points(&curves.spent)) {}
                }
                span.limit style={ "bottom:" (format!("{:.1}%", scale.up(limit))) } { "Limit " (words::about(limit)) }
                @if scale.up(limit) < 75.0 { span.top { (words::about(scale.dollars)) } }
                @for day in [1, 5, 10, 15, 20, 25] {
                    span.day style={ "left:" (format!("{:.1}%", scale.across(day.into()))) } { (day) }
                }
            }
        }
    })
}

impl Curves {
    fn of(status: &BudgetStatus, usage: &Usage) -> Option<Self> {
        let (net, projection) = status.burn(usage)?;
        let calendar = usage.calendar();
        let mut spent = running(
            (0.0, 0.0),
            &net,
            calendar.this_month.through(calendar.today),
        );
        end_at(&mut spent, status.verdict.used?);
        let now = *spent.last()?;
        let ahead = |scenario| onward(now, &projection.net_to_come(scenario), calendar);

        let mut curves = Self {
            spent,
            last_month: None,
            forecast: None,
            pace: None,
        };
        if usage.ledger.previous.is_some() {
            curves.last_month = Some(running((0.0, 0.0), &net, calendar.last_month));
        }
        if status.verdict.forecast.is_some() {
            let mut range = ahead(Scenario::Usual(LOW));
            range.extend(ahead(Scenario::Usual(HIGH)).into_iter().rev());
            let likely = ahead(Scenario::LIKELY);
            curves.forecast = Some(Forecast { likely, range });
        }
        let run_out = status.verdict.standing.run_out();
        if let Some(time) = run_out.likely
            && run_out.is_by_present_pace()
        {
            let day = calendar.moment(time) - Day::FIRST.start();
            curves.pace = Some(vec![now, (day.max(now.0), status.budget.limit())]);
        }
        Some(curves)
    }

    fn highest(&self) -> f64 {
        let range = self.forecast.iter().flat_map(|forecast| &forecast.range);
        let last_month = self.last_month.iter().flatten();
        let points = self.spent.iter().chain(last_month).chain(range);
        points.map(|point| point.1).fold(0.0, f64::max)
    }
}

impl Scale {
    /// In percent, as is `up`.
    fn across(&self, day: f64) -> f64 {
        day.min(self.days) / self.days * 100.0
    }

    fn up(&self, dollars: f64) -> f64 {
        (dollars / self.dollars).max(0.0) * 100.0
    }

    fn points(&self, points: &[Point]) -> String {
        let mut pairs = Vec::new();
        for (day, total) in points {
            pairs.push(format!(
                "{:.2},{:.2}",
                self.across(*day),
                100.0 - self.up(*total)
            ));
        }
        pairs.join(" ")
    }
}

/// The total at the end of each of the `days`, going on from a point.
fn running(from: Point, daily: &Daily, days: Days) -> Vec<Point> {
    let mut points = vec![from];
    let mut point = from;
    for day in days {
        point = (point.0 + 1.0, point.1 + daily[day]);
        points.push(point);
    }
    points
}

/// What is `to_come` of today and of earlier days is drawn at today.
fn onward(now: Point, to_come: &Daily, calendar: &Calendar) -> Vec<Point> {
    let month = calendar.this_month;
    let tonight = (now.0, now.1 + to_come.sum(month.through(calendar.today)));
    let mut points = vec![now];
    points.extend(running(tonight, to_come, month.after(calendar.today)));
    points
}

/// GitHub counts less than the rows for a budget that is younger than the month, and more while they are late.
fn end_at(points: &mut [Point], spent: f64) {
    let Some((last, earlier)) = points.split_last_mut() else {
        return;
    };
    let uncounted = last.1 - spent;
    if uncounted > Amount::CENT.to_f64() {
        for point in earlier {
            point.1 = (point.1 - uncounted).max(0.0);
        }
    }
    last.1 = spent;
}
