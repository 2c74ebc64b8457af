//! One whole scrape, compared line by line, and the linter's view of it and of the demo.

use std::io::Write;
use std::process::{Command, Stdio};

use jiff::civil::date;

use crate::support::*;

fn scrape() -> Scrape {
    let mut account = Account::enterprise(date(2026, 9, 3));
    account.centers[2]["name"] = "R&D \"Ost\" \\ München".into();
    account.rows.extend(
        two_months(date(2026, 9, 30))
            .into_iter()
            .map(|day| row(day, CREDIT, 1_000, "south/")),
    );
    account
        .budgets
        .push(budget("ai", "organization:south", "Bundle:ai_credits", 195));
    account
        .budgets
        .push(budget("lost", "cost_center:Nowhere", "Product:actions", 0));
    let exporter = Exporter::at(&GitHub::start([("acme", account)]).url)
        .config("accounts: [{enterprise: acme, allowances: {actions_minutes: 50}}]");
    exporter.once("--as-of 2026-09-04", 0)
}

#[test]
fn the_scrape_is_as_recorded() {
    let scrape = scrape();
    scrape
        .has("usage_net_usd", 4_321 + 40)
        .has("previous_month_net_usd", 310)
        .has("budget_forecast_usd,budget_id=ai", 300);
    let varies = |line: &&str| {
        ["collector_duration", "collector_last_success", "build_info"]
            .iter()
            .any(|name| line.starts_with(&format!("github_billing_{name}")))
    };
    let steady: String = scrape
        .text
        .split_inclusive('\n')
        .filter(|line| !varies(line))
        .collect();
    let path = format!("{ROOT}/tests/binary/golden.prom");
    if std::env::var_os("UPDATE").is_some() {
        std::fs::write(&path, &steady).unwrap();
    }
    let recorded = std::fs::read_to_string(path).unwrap();
    let difference = steady
        .lines()
        .zip(recorded.lines())
        .find(|(now, then)| now != then);
    assert!(
        steady == recorded,
        "{difference:#?}\nIf this is meant, run `UPDATE=1 cargo test`."
    );
}

#[test]
fn the_demo_shows_every_metric_of_the_reference_and_the_dashboards() {
    // A change needs days to compare, and a run-out date needs days to come.
    let exporter = Exporter::offline().starting_at(MID_MONTH);
    let scrape = exporter.serve("--demo").ready();
    let reference = std::fs::read_to_string(format!("{ROOT}/docs/metrics.md")).unwrap();
    let names = reference
        .lines()
        .filter_map(|line| line.strip_prefix("| `github_billing_")?.split('`').next());
    let missing: Vec<_> = names.filter(|name| scrape.sum(name).is_none()).collect();
    assert_eq!(
        missing,
        ["usage_missing_gross_usd"],
        "the demo's rows are whole"
    );

    for board in ["budget-burn", "health", "products", "spend"] {
        let json = std::fs::read_to_string(format!("{ROOT}/dashboards/{board}.json")).unwrap();
        assert!(!json.contains("github_billing:"), "{board} reads a rule");
        for rest in json.split("github_billing_").skip(1) {
            let mut words = rest.split(|letter: char| !letter.is_alphanumeric() && letter != '_');
            let name = words.next().unwrap();
            assert!(
                scrape.sum(name).is_some() || missing.contains(&name),
                "{board} reads {name}"
            );
        }
    }
}

#[test]
#[ignore = "needs promtool"]
fn promtool_finds_nothing_wrong() {
    for text in [
        scrape().text,
        Exporter::offline().serve("--demo").ready().text,
        Exporter::offline().run("once --org a", 1).out,
    ] {
        let mut promtool = Command::new("promtool")
            .args(["check", "metrics"])
            .stdin(Stdio::piped())
            .spawn()
            .unwrap();
        promtool
            .stdin
            .take()
            .unwrap()
            .write_all(text.as_bytes())
            .unwrap();
        assert!(promtool.wait().unwrap().success());
    }
}
