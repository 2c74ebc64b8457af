//! What the exporter and two plain methods say on each day of a month, knowing nothing later.

use std::collections::BTreeMap;

use jiff::Timestamp;
use jiff::tz::Offset;

use crate::common::*;
use crate::series::{Month, is_weekend};

/// The budgets of each month, as multiples of what it really came to.
pub const MULTIPLES: [f64; 4] = [0.8, 0.9, 1.1, 1.25];

/// In minutes.
pub struct Answer {
    pub forecast: f64,
    pub range: Option<(f64, f64)>,
    /// For each budget, the chance that it runs out and the day on which it does.
    pub budgets: [(f64, Option<i8>); 4],
}

/// For each month, an answer for each of its days.
pub type Answers = Vec<Vec<Answer>>;

/// Drives `once --as-of`, so what is judged is what is exported. No forecast counts as one of zero.
pub fn exporter(months: &[Month]) -> Answers {
    let mut answers: Answers = months.iter().map(|_| Vec::new()).collect();
    let mut batches = BTreeMap::<_, Vec<usize>>::new();
    months
        .iter()
        .enumerate()
        .for_each(|(index, month)| batches.entry(month.last).or_default().push(index));
    let price = dollars(LARGE.cents);
    for (last, batch) in batches {
        let github = GitHub::start(
            batch
                .iter()
                .map(|index| (index.to_string(), Account::default())),
        );
        let accounts: String = batch
            .iter()
            .map(|index| format!("- organization: {index}\n"))
            .collect();
        let exporter = Exporter::at(&github.url).config(&format!(
            "collectors: {{ai_usage: off}}\naccounts:\n{accounts}"
        ));
        for day in 1..=last.day() {
            for index in &batch {
                github.change(&index.to_string(), |account| {
                    *account = as_account(&months[*index], day)
                });
            }
            github.forget_requests();
            let scrape = exporter.once(
                &format!("--as-of {}", last.with().day(day).build().unwrap()),
                0,
            );
            for index in &batch {
                let get = |name: &str, id: usize| {
                    scrape.sum(&format!("budget_{name},account={index},budget_id={id}"))
                };
                let minutes = |name| get(name, 3).map(|dollars| dollars / price);
                assert!((minutes("spent_usd").unwrap() - months[*index].used_by(day)).abs() < 0.01);
                let day_of = |second| {
                    Offset::UTC
                        .to_datetime(Timestamp::from_second(second as i64).unwrap())
                        .day()
                };
                answers[*index].push(Answer {
                    forecast: minutes("forecast_usd").unwrap_or(0.0),
                    range: minutes("forecast_low_usd").zip(minutes("forecast_high_usd")),
                    budgets: [0, 1, 2, 3].map(|id| {
                        (
                            get("overrun_probability", id).unwrap_or(0.0),
                            get("exhaustion_timestamp_seconds", id).map(day_of),
                        )
                    }),
                });
            }
        }
    }
    answers
}

fn as_account(month: &Month, day: i8) -> Account {
    // A month with no row at all is refused once it is older than GitHub keeps.
    let used = month
        .known_on(day)
        .iter()
        .filter(|(date, minutes)| *minutes > 0 || *date == month.last.first_of_month());
    let limit = |(id, multiple): (usize, &f64)| {
        let amount = (multiple * month.total() * dollars(LARGE.cents)).round() as i64;
        let mut budget = budget(&id.to_string(), "organization", "Product:actions", amount);
        budget["prevent_further_usage"] = false.into();
        budget
    };
    let account = Account::of(used.map(|(date, minutes)| row(*date, LARGE, *minutes, "o/app")));
    Account {
        budgets: MULTIPLES.iter().enumerate().map(limit).collect(),
        ..account
    }
}

/// The mean of the last 28 days, with weekdays and weekends apart.
pub fn trailing_mean(months: &[Month]) -> Answers {
    plain(months, |month, today, weekend| {
        let alike = month
            .known_on(today)
            .iter()
            .rev()
            .take(28)
            .filter(|(date, _)| is_weekend(*date) == weekend);
        alike
            .clone()
            .map(|(_, minutes)| *minutes as f64)
            .sum::<f64>()
            / alike.count() as f64
    })
}

pub fn straight_line(months: &[Month]) -> Answers {
    plain(months, |month, today, _| {
        month.used_by(today) / f64::from(today)
    })
}

/// A method that gives only what a coming day will use, and so is sure of it.
fn plain(months: &[Month], daily: fn(&Month, i8, bool) -> f64) -> Answers {
    let answer = |month: &Month, today: i8| {
        let to_come = |day| {
            daily(
                month,
                today,
                is_weekend(month.last.with().day(day).build().unwrap()),
            )
        };
        let by =
            |day: i8| month.used_by(day.min(today)) + (today + 1..=day).map(to_come).sum::<f64>();
        let runs_out =
            |multiple: f64| (1..=month.last.day()).find(|day| by(*day) >= multiple * month.total());
        let budgets = MULTIPLES
            .map(runs_out)
            .map(|day| (f64::from(day.is_some()), day));
        Answer {
            forecast: by(month.last.day()),
            range: None,
            budgets,
        }
    };
    months
        .iter()
        .map(|month| {
            (1..=month.last.day())
                .map(|day| answer(month, day))
                .collect()
        })
        .collect()
}
