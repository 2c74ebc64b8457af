//! `assets`: the files that go with this version, for someone who has only the binary.

use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result};

use super::{output, wrong};

macro_rules! files {
    ($($name:literal from $folder:literal),* $(,)?) => { &[$(($name, include_str!(concat!("../../", $folder, $name)))),*] };
}

const FILES: &[(&str, &str)] = files![
    "config.example.yml" from "deploy/",
    "prometheus/prometheus.yml" from "deploy/",
    "prometheus/alerts.yml" from "deploy/",
    "alertmanager/alertmanager.yml" from "deploy/",
    "dashboards/budget-burn.json" from "",
    "dashboards/spend.json" from "",
    "dashboards/products.json" from "",
    "dashboards/health.json" from "",
    "runbooks.md" from "docs/",
];

#[derive(clap::Args)]
pub struct Args {
    /// Made if it is missing
    directory: PathBuf,
    /// Replace files that differ, edits and all
    #[arg(long)]
    force: bool,
}

pub fn run(args: &Args) -> Result<()> {
    let files = || FILES.iter().map(|(name, content)| (args.directory.join(name), content));
    let edited = files().find(|(path, content)| fs::read(path).is_ok_and(|found| found != content.as_bytes()));
    if let Some((path, _)) = edited.filter(|_| !args.force) {
        return Err(wrong(format!(
            "{} differs, so nothing was written; choose another directory, or pass --force",
            path.display()
        )));
    }
    for (path, content) in files() {
        let written = path.parent().map_or(Ok(()), fs::create_dir_all).and_then(|()| fs::write(&path, content));
        written.with_context(|| format!("cannot write {}", path.display()))?;
    }
    output::print(files().map(|(path, _)| format!("{}\n", path.display())).collect::<String>())
}
