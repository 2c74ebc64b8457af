//! What long lists of names in the configuration add to a poll of 10,000 repositories.

#![cfg(test)]

mod common;

use common::*;
use serde_json::{Value, json};

const REPOSITORIES: usize = 10_000;
/// Each repository has five rows of 30 cents.
const DOLLARS_EACH: f64 = 1.5;

fn main() {
    let github = serving(usage_answer(today(), REPOSITORIES, 1));
    let plain = poll(&github, json!({}), "usage_net_usd", REPOSITORIES);
    println!("| Configuration | CPU of `once` over none |\n|---|--:|");

    let lists = [
        ("A team of 1,000 repositories", names("repository-#"), 1_000),
        ("1,000 idle names in a team", names("idle-#"), 0),
        ("1,000 idle globs such as `idle-*`", names("idle-#-*"), 0),
        ("1,000 idle globs such as `*-idle`", names("*-idle-#"), 0),
    ];
    for (what, mut listed, used) in lists {
        listed.push("repository-9999".to_owned());
        let settings = json!({"teams": {"repositories": {"mine": listed}}});
        let seconds = poll(&github, settings, "team_net_usd,team=mine", used + 1);
        println!("| {what} | {:.1} |", seconds / plain);
    }

    let budget = json!({"name": "mine", "amount": 5_000, "repositories": names("repository-#")});
    let settings = json!({"budgets": [budget]});
    let seconds = poll(&github, settings, "budget_spent_usd", 1_000);
    println!(
        "| A soft budget of 1,000 repositories | {:.1} |",
        seconds / plain
    );
}

/// A thousand, with a number in the place of `#`.
fn names(form: &str) -> Vec<String> {
    (0..1_000)
        .map(|number| form.replace('#', &number.to_string()))
        .collect()
}

/// Gives its seconds, having checked that `series` holds the spend of so many `repositories`.
fn poll(github: &GitHub, mut settings: Value, series: &str, repositories: usize) -> f64 {
    settings["organization"] = json!("widgets");
    let exporter = Exporter::at(&github.url).config(&format!("accounts: [{settings}]"));
    let cost = measure(&exporter, "once");
    Scrape::parse(&cost.output.out).has(series, repositories as f64 * DOLLARS_EACH);
    cost.seconds
}
