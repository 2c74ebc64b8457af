//! A real Prometheus on loopback.

use std::path::Path;
use std::process::{Command, Stdio};

use serde_json::Value;

use super::{Process, eventually, free_address, http};

pub struct Prometheus {
    _process: Process,
    address: String,
}

impl Prometheus {
    /// Makes blocks of the `history.om` in `folder`.
    pub fn load(folder: &Path) {
        let arguments =
            "tsdb create-blocks-from openmetrics --max-block-duration=744h history.om data"
                .split(' ');
        assert!(
            Command::new("promtool")
                .args(arguments)
                .current_dir(folder)
                .output()
                .unwrap()
                .status
                .success()
        );
    }

    /// `folder` holds `prometheus.yml`, and any blocks under `data`.
    pub fn start(folder: &Path) -> Self {
        let address = free_address();
        let mut command = Command::new("prometheus");
        command.args([
            "--config.file=prometheus.yml",
            "--storage.tsdb.path=data",
            "--storage.tsdb.retention.time=800d",
        ]);
        command
            .arg(format!("--web.listen-address={address}"))
            .current_dir(folder)
            .stderr(Stdio::null());
        let prometheus = Self {
            _process: Process(command.spawn().unwrap()),
            address,
        };
        eventually("Prometheus", || {
            prometheus
                .ask("1", None)
                .filter(|answer| answer["status"] == "success")
        });
        prometheus
    }

    pub fn ask(&self, query: &str, time: Option<i64>) -> Option<Value> {
        let pairs = [("query", query.to_owned())]
            .into_iter()
            .chain(time.map(|time| ("time", time.to_string())));
        let url = reqwest::Url::parse_with_params(
            &format!("http://{}/api/v1/query", self.address),
            pairs,
        )
        .unwrap();
        http().build().unwrap().get(url).send().ok()?.json().ok()
    }

    /// The first sample's value.
    pub fn value(&self, query: &str, time: Option<i64>) -> Option<f64> {
        self.ask(query, time)?["data"]["result"][0]["value"][1]
            .as_str()?
            .parse()
            .ok()
    }
}
