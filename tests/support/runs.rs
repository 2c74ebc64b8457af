//! Workflow runs and their jobs, as GitHub lists them.

use jiff::{SignedDuration, Timestamp};
use serde_json::{Value, json};

use super::{Reply, Request};

#[derive(Clone)]
pub struct Run {
    pub repository: &'static str,
    pub path: String,
    pub event: &'static str,
    pub created: Timestamp,
    pub jobs: Vec<Value>,
}

/// With no jobs yet.
pub fn run(repository: &'static str, workflow: &str, created: Timestamp) -> Run {
    Run {
        repository,
        path: format!(".github/workflows/{workflow}.yml"),
        event: "push",
        created,
        jobs: Vec::new(),
    }
}

impl Run {
    pub fn job(self, label: &str, seconds: i64) -> Self {
        let start = self.created;
        self.job_of_attempt(1, start, label, seconds)
    }

    pub fn job_of_attempt(
        mut self,
        attempt: u32,
        start: Timestamp,
        label: &str,
        seconds: i64,
    ) -> Self {
        self.jobs.push(json!({
            "name": label,
            "run_attempt": attempt,
            "started_at": start,
            "completed_at": start + SignedDuration::from_secs(seconds),
            "labels": [label],
            "runner_group_name": null,
            "steps": [{}],
        }));
        self
    }

    fn json(&self, id: usize) -> Value {
        let ends = self
            .jobs
            .iter()
            .filter_map(|job| job["completed_at"].as_str());
        let attempts = self
            .jobs
            .iter()
            .filter_map(|job| job["run_attempt"].as_u64());
        json!({
            "id": id,
            "path": self.path,
            "event": self.event,
            "status": "completed",
            "run_attempt": attempts.max(),
            "created_at": self.created,
            "updated_at": ends.max(),
        })
    }
}

/// As GitHub does, it gives at most 1,000 runs of a query, and counts at most 2,500.
pub fn answer_about_runs(runs: &[Run], request: &Request) -> Option<Reply> {
    let (repository, rest) = request.path.split_once("/actions/runs")?;
    let page: usize = request.get("page")?.parse().unwrap();
    if let Some(id) = rest.strip_suffix("/jobs") {
        assert_eq!(request.get("filter"), Some("all"));
        let jobs = &runs[id[1..].parse::<usize>().unwrap()].jobs;
        let shown = jobs.chunks(100).nth(page - 1).unwrap_or_default();
        return Some(Reply::json(
            json!({"total_count": jobs.len(), "jobs": shown}),
        ));
    }
    let (first, last) = request.get("created")?.split_once("..")?;
    let span = first.parse::<Timestamp>().unwrap()..=last.parse().unwrap();
    let mut found: Vec<_> = runs.iter().enumerate().collect();
    found.retain(|(_, run)| repository.ends_with(run.repository) && span.contains(&run.created));
    found.sort_by_key(|(_, run)| std::cmp::Reverse(run.created));
    let shown = found.iter().take(1_000).skip((page - 1) * 100).take(100);
    let shown: Value = shown.map(|(id, run)| run.json(*id)).collect();
    Some(Reply::json(
        json!({"total_count": found.len().min(2_500), "workflow_runs": shown}),
    ))
}
