//! What a poll of a large month costs, beside serde_json parsing the same bytes into borrowed structs.

#![cfg(test)]

mod common;

use common::*;
use serde::Deserialize;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Answer<'a> {
    #[serde(borrow)]
    usage_items: Vec<Item<'a>>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
#[allow(dead_code, reason = "parsing them is the baseline")]
struct Item<'a> {
    date: &'a str,
    product: &'a str,
    sku: &'a str,
    quantity: f64,
    unit_type: &'a str,
    price_per_unit: f64,
    gross_amount: f64,
    discount_amount: f64,
    net_amount: f64,
    organization_name: &'a str,
    repository_name: &'a str,
}

fn main() {
    println!(
        "| Rows | MB | CPU of `once` | Over serde_json | Peak | Peak after ten polls |\n|--:|--:|--:|--:|--:|--:|"
    );
    for repositories in [1_000, 10_000] {
        let (answer, rows) = (usage_answer(today(), repositories, 20), repositories * 100);
        let baseline = best_of_five(|| {
            assert_eq!(
                serde_json::from_slice::<Answer<'_>>(&answer)
                    .unwrap()
                    .usage_items
                    .len(),
                rows
            )
        });
        let github = serving(answer.clone());
        let cost = measure(&Exporter::at(&github.url), "once --org widgets");
        Scrape::parse(&cost.output.out).has("usage_net_usd", dollars(30 * rows as i64));

        let daemon = Exporter::at(&github.url).serve("--org widgets --interval 1s");
        daemon.until_at_least("api_requests_total,endpoint=usage", 11.0);
        let (megabytes, ratio, later) = (
            answer.len() / 1_000_000,
            cost.seconds / baseline,
            mebibytes(&daemon, "VmHWM"),
        );
        println!(
            "| {rows} | {megabytes} | {:.2} s | {ratio:.1} | {:.0} MiB | {later:.0} MiB |",
            cost.seconds, cost.mebibytes
        );
    }
}
