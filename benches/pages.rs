//! What the page that explores spend costs with 10,000 repositories, beside a poll of the same account.

#![cfg(test)]

mod common;

use common::*;

const REPOSITORIES: usize = 10_000;
const DAYS: i8 = 20;

fn main() {
    let this_month = usage_answer(today(), REPOSITORIES, DAYS);
    let month_before = today().first_of_month().yesterday().unwrap();
    let last_month = usage_answer(month_before, REPOSITORIES, DAYS);
    let github = GitHub::start([("widgets", Account::default())]);
    github.intercept(move |request| {
        let is_this_month = request.get("month") == Some(&today().month().to_string());
        let answer = if is_this_month {
            &this_month
        } else {
            &last_month
        };
        request.is_usage().then(|| Reply::bytes(answer.clone()))
    });
    let exporter = Exporter::at(&github.url);
    let poll = best_of_five(|| drop(exporter.run("once --org widgets", 0)));

    let daemon = exporter.serve("--org widgets");
    let cents = 30 * 5 * REPOSITORIES as i64 * i64::from(DAYS);
    daemon.ready().has("usage_net_usd", dollars(cents));
    println!("| Page | Time | Over a poll |\n|---|--:|--:|");
    for (name, path, state) in [
        ("By repository", "explore", "by=repository"),
        ("By date", "explore", "by=date"),
        (
            "One repository",
            "explore",
            "by=sku&repository=repository-7",
        ),
        ("CSV by repository", "spend.csv", "by=repository"),
    ] {
        let account = "type=organization&account=widgets";
        let url = format!("{}/{path}?{account}&{state}", daemon.url);
        let time = best_of_five(|| {
            let answer = daemon.http.get(&url).send().unwrap();
            assert!(answer.status().is_success());
            assert!(!answer.bytes().unwrap().is_empty());
        });
        println!("| {name} | {:.0} ms | {:.3} |", time * 1e3, time / poll);
    }
}
