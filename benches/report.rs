//! What `reports summarize` costs on a million rows, beside the csv crate merely reading them.

#![cfg(test)]

mod common;

use std::fmt::Write;

use common::*;

const ROWS: usize = 1_000_000;

/// A detailed report as GitHub writes it, float noise included, and its net total.
fn report() -> (String, f64) {
    let quoted = |cells: &str| format!("\"{}\"\r\n", cells.replace(',', "\",\""));
    let mut text = "\u{feff}".to_owned()
        + &quoted(
            "date,product,sku,quantity,unit_type,applied_cost_per_quantity,gross_amount,discount_amount,net_amount,username,organization,repository,workflow_path,cost_center_name",
        );
    let (mut random, mut paid_minutes, mut row) = (fastrand::Rng::with_seed(1), 0, String::new());
    for index in 0..ROWS {
        let (minutes, is_free, repository) =
            (random.u32(1..600), random.bool(), random.u32(..10_000));
        let (day, sku, gross) = (
            1 + index * 30 / ROWS,
            [LINUX, MACOS, LARGE][random.usize(..3)].id,
            f64::from(minutes) * 0.006,
        );
        let (discount, net) = if is_free { (gross, 0.0) } else { (0.0, gross) };
        paid_minutes += if is_free { 0 } else { minutes };
        row.clear();
        write!(
            row,
            "2026-06-{day:02},actions,{sku},{minutes},minutes,0.006,{gross},{discount},{net},user-{},",
            random.u32(..3_000)
        )
        .unwrap();
        write!(
            row,
            "org-{0},repository-{repository},.github/workflows/ci.yml,Center {0}",
            repository % 50
        )
        .unwrap();
        text += &quoted(&row);
    }
    (text, f64::from(paid_minutes) * 0.006)
}

fn main() {
    let (exporter, (text, net)) = (Exporter::offline(), report());
    exporter.write("report.csv", text);
    let baseline = best_of_five(|| {
        let (mut reader, mut record) = (
            csv::Reader::from_path(exporter.path("report.csv")).unwrap(),
            csv::StringRecord::new(),
        );
        assert_eq!(
            std::iter::from_fn(|| reader.read_record(&mut record).unwrap().then_some(())).count(),
            ROWS
        );
    });
    println!("| Grouped | CPU | Over the csv crate | Peak |\n|---|--:|--:|--:|");
    for by in ["", "--by date,sku", "--by organization,repository"] {
        let cost = measure(
            &exporter,
            &format!("reports summarize report.csv --format json {by}"),
        );
        assert!((cost.output.json()["net_usd"].as_f64().unwrap() - net).abs() < 1e-6);
        let by = if by.is_empty() {
            "Not at all".to_owned()
        } else {
            format!("`{by}`")
        };
        println!(
            "| {by} | {:.2} s | {:.1} | {:.0} MiB |",
            cost.seconds,
            cost.seconds / baseline,
            cost.mebibytes
        );
    }
}
