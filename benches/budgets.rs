//! What many budgets add to a poll of 10,000 repositories.

#![cfg(test)]

mod common;

use common::*;
use serde_json::Value;

const REPOSITORIES: usize = 10_000;
const DAYS: i8 = 5;
/// Each repository has three runners a day, at 30 cents each.
const DOLLARS_EACH: f64 = 3.0 * 0.3 * DAYS as f64;

fn main() {
    let github = serving(usage_answer(today(), REPOSITORIES, DAYS));
    let plain = poll(&github, Vec::new(), 0);
    println!("| Budgets | CPU of `once` over none | Peak memory over none |\n|---|--:|--:|");

    // The limits lie on both sides of the month's use, so that the odds have to be worked out.
    let on_all = |number: usize| {
        let limit = 50_000 + 500 * number as i64;
        budget(
            &format!("all-{number}"),
            "organization",
            "Product:actions",
            limit,
        )
    };
    let on_one = |number: usize| {
        let repository = format!("repository:widgets/repository-{number}");
        budget(
            &format!("one-{number}"),
            &repository,
            "Product:actions",
            5 + number as i64 % 40,
        )
    };
    let nested = (0..REPOSITORIES).map(on_one).chain([on_all(300)]);
    for (what, budgets, covered) in [
        (
            "1,000 stops, each on the whole organization",
            (0..1_000).map(on_all).collect(),
            1_000 * REPOSITORIES,
        ),
        (
            "A stop on each repository, under one on all",
            nested.collect(),
            2 * REPOSITORIES,
        ),
    ] {
        let cost = poll(&github, budgets, covered);
        println!(
            "| {what} | {:.1} | {:.1} |",
            cost.seconds / plain.seconds,
            cost.mebibytes / plain.mebibytes
        );
    }
}

/// Checks that the `budgets` together have the spend of so many `repositories`.
fn poll(github: &GitHub, budgets: Vec<Value>, repositories: usize) -> Cost {
    github.change("widgets", |account| account.budgets = budgets);
    let as_of = today().with().day(DAYS).build().unwrap();
    let cost = measure(
        &Exporter::at(&github.url),
        &format!("once --org widgets --as-of {as_of}"),
    );
    let spent = Scrape::parse(&cost.output.out).sum("budget_spent_usd");
    assert!(
        (spent.unwrap_or(0.0) - repositories as f64 * DOLLARS_EACH).abs() < 0.01,
        "{spent:?}"
    );
    cost
}
