//! What a scrape costs at 50,000 rows, beside the least that the same server can do.

#![cfg(test)]

mod common;

use common::*;

fn main() {
    let github = serving(usage_answer(today(), 10_000, 1));
    let daemon = Exporter::at(&github.url).serve("--org widgets");
    daemon.ready().has("usage_net_usd", 15_000);
    // As far apart as this, nothing is warm or cached, and so it is for Prometheus.
    let time = |path: &str| {
        std::thread::sleep(std::time::Duration::from_secs(2));
        let request = daemon
            .http
            .get(format!("{}{path}", daemon.url))
            .header("accept-encoding", "gzip");
        seconds(|| assert!(!request.send().unwrap().bytes().unwrap().is_empty()))
    };
    let (scrapes, empties) = (0..15)
        .map(|_| (time("/metrics"), time("/-/healthy")))
        .unzip();
    let (scrape, empty) = (median(scrapes), median(empties));
    println!("| Median scrape | Over `/-/healthy` | Peak |\n|--:|--:|--:|");
    println!(
        "| {:.2} ms | {:.1} | {:.0} MiB |",
        scrape * 1e3,
        scrape / empty,
        mebibytes(&daemon, "VmHWM")
    );
}
