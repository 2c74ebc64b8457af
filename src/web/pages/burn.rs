//! A budget's burn curve: this month's spend day by day, with its limit, its forecast range and last month.

use maud::{Markup, html};

use crate::billing::{Daily, Days};
use crate::budget::{BudgetStatus, Usage};
use crate::forecast::{HIGH, LOW};
use crate::statement::words;
use crate::text::dollars;

/// Days since the month began, and dollars.
type Point = (f64, f64);

pub fn chart(status: &BudgetStatus, usage: &Usage) -> Option<Markup> {
    let ((net, projection), spent, calendar) =
        (status.burn(usage)?, status.verdict.used?, usage.calendar());
    let (this_month, limit) = (calendar.this_month, status.budget.limit());
    let running = |from: Point, days: &Daily, span: Days| {
        let steps = span.into_iter().scan(from, |(day, total), next| {
            (*day, *total) = (*day + 1.0, *total + days[next]);
            Some((*day, *total))
        });
        [from].into_iter().chain(steps).collect::<Vec<_>>()
    };
    let mut so_far = running((0.0, 0.0), &net, this_month.through(calendar.today));
    // GitHub counts less than the rows for a budget that is younger than the month, and more while they are late.
    let uncounted = (spent - so_far.last()?.1).min(0.0);
    so_far
        .iter_mut()
        .filter(|_| uncounted < -0.005)
        .for_each(|point| point.1 = (point.1 + uncounted).max(0.0));
    so_far.last_mut()?.1 = spent;
    let (today, days) = (so_far.last()?.0, f64::from(this_month.count()));
    let last_month = usage
        .ledger
        .previous
        .as_ref()
        .map(|_| running((0.0, 0.0), &net, calendar.last_month));
    let paths = status.verdict.forecast.map(|_| {
        [LOW, 0.0, HIGH].map(|scenario| {
            let to_come = projection.net_to_come(scenario);
            let by_tonight = spent + to_come.sum(this_month.through(calendar.today));
            [
                vec![(today, spent)],
                running(
                    (today, by_tonight),
                    &to_come,
                    this_month.after(calendar.today),
                ),
            ]
            .concat()
        })
    });

    let curves = [&so_far]
        .into_iter()
        .chain(&last_month)
        .chain(paths.iter().flatten());
    let top = 1.08
        * curves
            .flatten()
            .map(|point| point.1)
            .fold(limit.max(1.0), f64::max);
    let height = |dollars: f64| (dollars / top).max(0.0) * 100.0;
    let points = |points: &mut dyn Iterator<Item = &Point>| {
        let pairs = points.map(|(day, total)| {
            format!(
                "{:.2},{:.2}",
                day.min(days) / days * 100.0,
                100.0 - height(*total)
            )
        });
        pairs.collect::<Vec<_>>().join(" ")
    };
    Some(html! {
        .card {
            h3 {
                "Spend through the month"
                small.legend {
                    span.spent { "spent" }
                    @if paths.is_some() { span.likely { @if status.budget.hard_stop { "demand, were there no stop" } @else { "forecast" } } span.range { "4 times in 5" } }
                    @if last_month.is_some() { span.before { "last month" } }
                }
            }
            .chart {
                svg viewBox="0 0 100 100" preserveAspectRatio="none" role="img" aria-label={ (dollars(spent)) " spent of " (dollars(limit)) } {
                    @if let Some(last_month) = &last_month { polyline.before points=(points(&mut last_month.iter())) {} }
                    @if let Some([low, likely, high]) = &paths {
                        polygon.range points=(points(&mut low.iter().chain(high.iter().rev()))) {}
                        polyline.likely points=(points(&mut likely.iter())) {}
                    }
                    polyline.limit points=(points(&mut [(0.0, limit), (days, limit)].iter())) {}
                    polyline.spent points=(points(&mut so_far.iter())) {}
                }
                span.limit style={ "bottom:" (format!("{:.1}%", height(limit))) } { "Limit " (words::about(limit)) }
                @if height(limit) < 75.0 { span.top { (words::about(top)) } }
                @for day in [1, 5, 10, 15, 20, 25] {
                    span.day style={ "left:" (format!("{:.1}%", f64::from(day) / days * 100.0)) } { (day) }
                }
            }
        }
    })
}
