//! How memory and processor time grow with the ledger and with the budgets on it, up to the size limit and past it.

#![cfg(test)]

mod common;

use bytes::Bytes;
use common::*;

/// Gives these as the usage of this month and of the last, in each of `centers`, one of which is no center.
fn enterprise(centers: usize, repositories: usize, days: i8) -> GitHub {
    let centers = (1..centers)
        .map(|n| center(&n.to_string(), &format!("Center {n}"), "active"))
        .collect();
    let github = GitHub::start([(
        "acme",
        Account {
            centers,
            ..Account::default()
        },
    )]);
    let answers: [(String, Bytes); 2] = [today(), last_month()].map(|month| {
        (
            month.month().to_string(),
            usage_answer(month, repositories, days),
        )
    });
    github.intercept(move |r| {
        let (_, answer) = answers
            .iter()
            .find(|(month, _)| r.is_usage() && r.get("month") == Some(month))?;
        Some(Reply::bytes(answer.clone()))
    });
    github
}

/// With a soft budget that reaches every repository.
fn polling(github: &GitHub) -> Daemon {
    let budgets = "[{name: all, amount: 1000, repositories: ['*/*']}]";
    let config = format!(
        "interval: 1s\naccounts: [{{enterprise: acme, plan: enterprise, budgets: {budgets}}}]"
    );
    Exporter::at(&github.url).config(&config).serve("")
}

fn wait_for_polls(github: &GitHub, polls: usize) {
    let month = today().month().to_string();
    let starts_a_poll = |r: &Request| {
        r.is_usage() && r.get("month") == Some(&month) && r.get("cost_center_id").is_none()
    };
    (1..=polls).for_each(|done| {
        eventually("a poll", || {
            (github.requests(starts_a_poll).len() > done).then_some(())
        })
    });
}

fn peak(name: &str, [centers, repositories, days, polls]: [usize; 4]) {
    let github = enterprise(centers, repositories, days as i8);
    let daemon = polling(&github);
    wait_for_polls(&github, 10.min(polls));
    let early = mebibytes(&daemon, "VmHWM");
    wait_for_polls(&github, polls);
    daemon.ready().has(
        "budget_spent_usd",
        dollars((centers * repositories * days * 5 * 30) as i64),
    );
    let late = if polls > 10 {
        format!(", and {:.0} MiB after {polls}", mebibytes(&daemon, "VmHWM"))
    } else {
        String::new()
    };
    println!(
        "| {name} | {early:.0} MiB after {} polls{late} |",
        10.min(polls)
    );
}

fn seconds_with_budgets(count: usize) -> f64 {
    let github = enterprise(1, count, 3);
    let own = |n: usize| {
        budget(
            &n.to_string(),
            &format!("repository:widgets/repository-{n}"),
            "Product:actions",
            50,
        )
    };
    github.change("acme", |account| {
        account.budgets = (0..count).map(own).collect()
    });
    let cost = measure(&Exporter::at(&github.url), "once --enterprise acme");
    Scrape::parse(&cost.output.out).has("budget_spent_usd", dollars(count as i64 * 3 * 3 * 30));
    cost.seconds
}

fn main() {
    println!("| Two months, each of | Peak |\n|---|---|");
    peak("1,000,000 rows in 10,000 repositories", [1, 10_000, 20, 10]);
    peak(
        "1,000,000 rows in 100,000 repositories",
        [1, 100_000, 2, 30],
    );
    peak(
        "8,000,000 rows in 200,000 repositories, which is the limit",
        [8, 25_000, 8, 4],
    );

    let (few, many) = (seconds_with_budgets(1_000), seconds_with_budgets(10_000));
    println!(
        "\nTen times the repositories, each with a budget: {many:.2} s of CPU, {:.1} times as much.",
        many / few
    );
    let too_large = enterprise(100, 25_000, 8);
    let refused = seconds(|| {
        assert!(
            Exporter::at(&too_large.url)
                .run("once --enterprise acme", 1)
                .err
                .contains("limit of")
        )
    });
    println!("A month of 100,000,000 rows is refused after {refused:.0} s.");
}
