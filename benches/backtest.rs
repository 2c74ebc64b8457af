//! The forecast beside a straight line, on simulated months. It drives `once --as-of` day by day, so what is
//! measured is what is exported. `docs/forecasts.md` explains the figures.

#![cfg(test)]

mod common;

use std::collections::{BTreeSet, HashMap};

use common::*;
use fastrand::Rng;
use jiff::civil::{Date, date};

const SHAPES: [&str; 8] = ["steady", "weekly", "growing", "step", "spiky", "sparse", "allowance", "late"];
/// Of different lengths, and starting on different weekdays.
const MONTHS: [Date; 4] = [date(2026, 2, 28), date(2026, 4, 30), date(2026, 8, 31), date(2026, 10, 31)];
const SEEDS: usize = 25;
const BUDGETS: usize = 8;
const JUDGED_ON: [i8; 3] = [5, 10, 20];
const NOTICE_DAYS: i8 = 3;

struct Month {
    shape: &'static str,
    rows: Vec<Row>,
    included: Option<i64>,
    limits: Vec<i64>,
    /// How much has arrived of the day before yesterday's end and of the newest day.
    arrived: [f64; 2],
}

#[derive(Default)]
struct Score {
    /// Ours and the straight line's, on each of the days judged.
    errors: [(Vec<f64>, Vec<f64>); 3],
    /// How many of how many, ours and the straight line's.
    warned: [(u32, u32); 2],
    false_alarms: [(u32, u32); 2],
}

fn between(random: &mut Rng, low: f64, high: f64) -> f64 {
    low + (high - low) * random.f64()
}

/// Last month and this one, from one process. Every day has noise, and every shape but the first has weekends.
fn simulate(shape: &'static str, last: Date, random: &mut Rng) -> Month {
    let days = two_months(last);
    let (noise, weekend, growth) = (between(random, 0.1, 0.35), between(random, 0.0, 0.4), between(random, 0.01, 0.03));
    let (step_day, step) = (
        random.usize(20..days.len()),
        if random.bool() { between(random, 1.5, 3.0) } else { between(random, 0.3, 0.7) },
    );
    let quantity = |(index, day): (usize, &Date)| {
        let normal = (-2.0 * (1.0 - random.f64()).ln()).sqrt() * (std::f64::consts::TAU * random.f64()).cos();
        let week = if shape != "steady" && day.weekday().to_monday_zero_offset() >= 5 { weekend } else { 1.0 };
        let factor = match shape {
            "growing" => (1.0 + growth).powi(index as i32),
            "step" if index >= step_day => step,
            "spiky" if random.f64() < 0.08 => between(random, 3.0, 8.0),
            "sparse" if random.f64() > 0.3 => 0.0,
            _ => 1.0,
        };
        (5_000.0 * week * factor * (noise * normal).exp()) as i64
    };
    let quantities: Vec<i64> = days.iter().enumerate().map(quantity).collect();
    let this_month: i64 = quantities[days.len() - last.day() as usize..].iter().sum();
    let included = (shape == "allowance").then(|| (this_month as f64 * between(random, 0.3, 0.85)) as i64);
    let mut left = 0;
    let rows = days.iter().zip(quantities).map(|(day, quantity)| {
        left = if day.day() == 1 { included.unwrap_or(0) } else { left };
        let free = left.min(quantity);
        left -= free;
        row(*day, if included.is_some() { LINUX } else { LARGE }, quantity, "o/").free(free)
    });
    let rows: Vec<_> = rows.filter(|row| row.quantity > 0).collect();
    let arrived =
        if shape == "late" { [[1.0, 0.0], [0.0, 0.0], [1.0, 0.4], [0.6, 0.0]][random.usize(..4)] } else { [1.0; 2] };
    let month = Month { shape, rows, included, limits: Vec::new(), arrived };
    let limits = (0..BUDGETS).map(|_| (month.net(last).max(10.0) * between(random, 0.5, 1.75)).ceil() as i64).collect();
    Month { limits, ..month }
}

impl Month {
    fn net(&self, through: Date) -> f64 {
        dollars(
            self.rows
                .iter()
                .filter(|row| (through.first_of_month()..=through).contains(&row.date))
                .map(Row::net_cents)
                .sum(),
        )
    }

    /// As GitHub would have it at the end of `day`.
    fn account(&self, day: Date) -> Account {
        let seen = |row: &Row| {
            let share = match (day - row.date).get_days() {
                ..0 => 0.0,
                age @ 0..2 => self.arrived[1 - age as usize],
                _ => 1.0,
            };
            Some(Row { quantity: (row.quantity as f64 * share) as i64, ..row.clone() }).filter(|row| row.quantity > 0)
        };
        let budgets = self
            .limits
            .iter()
            .enumerate()
            .map(|(id, limit)| budget(&id.to_string(), "organization", "Product:actions", *limit));
        // A month with no row at all is refused once it is older than GitHub keeps.
        let empty = row(day.first_of_month(), STORAGE, 0, "o/");
        Account { budgets: budgets.collect(), ..Account::of(self.rows.iter().filter_map(seen).chain([empty])) }
    }
}

/// Runs one calendar month for every shape and seed.
fn run(last: Date, random: &mut Rng, scores: &mut HashMap<&str, Score>) {
    let months: Vec<_> =
        (0..SHAPES.len() * SEEDS).map(|index| simulate(SHAPES[index % SHAPES.len()], last, random)).collect();
    let github = GitHub::start((0..months.len()).map(|index| (index.to_string(), Account::default())));
    let entry = |(index, month): (usize, &Month)| {
        let allowances = month.included.map(|minutes| format!("actions_minutes: {minutes}")).unwrap_or_default();
        format!("- {{organization: {index}, plan: free, allowances: {{{allowances}}}}}\n")
    };
    let accounts: String = months.iter().enumerate().map(entry).collect();
    let exporter = Exporter::at(&github.url).config(&format!("collectors: {{ai_usage: off}}\naccounts:\n{accounts}"));

    // For each method: the account, budget and day of each warning.
    let mut warnings: [BTreeSet<(usize, usize, i8)>; 2] = Default::default();
    for day in two_months(last).into_iter().filter(|day| day.month() == last.month()) {
        months
            .iter()
            .enumerate()
            .for_each(|(index, month)| github.change(&index.to_string(), |account| *account = month.account(day)));
        github.forget_requests();
        let scrape = exporter.once(&format!("--as-of {day}"), 0);
        let by_budget = |name: &str| -> HashMap<(usize, usize), f64> {
            scrape
                .find(name)
                .into_iter()
                .map(|(labels, value)| {
                    ((labels["account"].parse().unwrap(), labels["budget_id"].parse().unwrap()), value)
                })
                .collect()
        };
        let [spent, forecast, exhaustion] =
            ["budget_spent_usd", "budget_forecast_usd", "budget_exhaustion_timestamp_seconds"].map(by_budget);
        for (index, month) in months.iter().enumerate() {
            let line = spent[&(index, 0)] * f64::from(last.day()) / f64::from(day.day());
            for (id, limit) in month.limits.iter().enumerate() {
                warnings[0].extend(exhaustion.contains_key(&(index, id)).then_some((index, id, day.day())));
                warnings[1].extend((line >= *limit as f64).then_some((index, id, day.day())));
            }
            let (truth, judged) = (month.net(last), JUDGED_ON.iter().position(|judged| *judged == day.day()));
            for shape in [month.shape, "all"] {
                let Some(judged) = judged.filter(|_| truth > 0.0) else { continue };
                let (ours, lines) = &mut scores.entry(shape).or_default().errors[judged];
                // No forecast counts as one that is wholly wrong.
                ours.push((forecast.get(&(index, 0)).unwrap_or(&0.0) / truth - 1.0).abs());
                lines.push((line / truth - 1.0).abs());
            }
        }
    }

    for (index, month) in months.iter().enumerate() {
        for (id, limit) in month.limits.iter().enumerate().map(|(id, limit)| (id, *limit as f64)) {
            let reached = (1..=last.day()).find(|day| month.net(last.with().day(*day).build().unwrap()) >= limit);
            for (shape, method) in [month.shape, "all"].into_iter().flat_map(|shape| [(shape, 0), (shape, 1)]) {
                let score = scores.entry(shape).or_default();
                let count = |tally: &mut (u32, u32), holds: bool| *tally = (tally.0 + u32::from(holds), tally.1 + 1);
                let warned_by = |day| warnings[method].range((index, id, 0)..=(index, id, day)).next().is_some();
                match reached {
                    Some(day) => count(&mut score.warned[method], warned_by((day - NOTICE_DAYS).max(0))),
                    None if month.net(last) < 0.8 * limit => count(&mut score.false_alarms[method], warned_by(31)),
                    None => {}
                }
            }
        }
    }
}

fn main() {
    // Another seed shows whether a change to the method only fits these months.
    let seed = std::env::var("SEED").map_or(1, |seed| seed.parse().unwrap());
    let (mut random, mut scores) = (Rng::with_seed(seed), HashMap::new());
    MONTHS.into_iter().for_each(|last| run(last, &mut random, &mut scores));
    println!(
        "| Shape | Error, day 5 | Day 10 | Day 20 | Warned 3 days ahead | False warnings |\n|---|--:|--:|--:|--:|--:|"
    );
    for shape in SHAPES.into_iter().chain(["all"]) {
        let score = scores.remove(shape).unwrap();
        let errors =
            score.errors.map(|(ours, lines)| format!("{:.1}% ({:.1}%)", median(ours) * 100.0, median(lines) * 100.0));
        let shares = [score.warned, score.false_alarms]
            .map(|pair| pair.map(|(some, all)| 100.0 * f64::from(some) / f64::from(all)));
        println!(
            "| {shape} | {} | {} |",
            errors.join(" | "),
            shares.map(|[ours, line]| format!("{ours:.0}% ({line:.0}%)")).join(" | ")
        );
    }
}
