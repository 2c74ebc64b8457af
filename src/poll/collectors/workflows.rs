//! The `workflows` collector: what ran on the days of an account's largest spikes.

use std::collections::BTreeMap;

use jiff::ToSpan;

use super::round::Round;
use super::subjects::SpikeDays;
use crate::billing::{Activity, RECENT_DAYS, RepositoryDay, RunnerBill, utc_date};
use crate::github::{Error, Kind, Repository};
use crate::poll::runs::{KnownRuns, MAX_REQUESTS, Requests, read_activity};
use crate::text::excerpt;

#[derive(Clone, Debug, Default)]
pub struct Workflows {
    days: BTreeMap<RepositoryDay, Findings>,
    runs: KnownRuns,
}

#[derive(Clone, Debug)]
struct Findings {
    /// As it stood when the runs were read.
    bill: RunnerBill,
    activity: Activity,
}

impl Workflows {
    pub fn on(&self, day: &RepositoryDay) -> Option<&Activity> {
        Some(&self.days.get(day)?.activity)
    }
}

/// One repository's error does not keep the others from being read.
pub async fn collect(round: &Round<'_>, wanted: &SpikeDays, last: Option<&Workflows>) -> Workflows {
    let mut workflows = last.cloned().unwrap_or_default();
    // No older day can be a spike again.
    let oldest = utc_date(round.now).saturating_sub(RECENT_DAYS.days());
    workflows.days.retain(|day, _| day.date >= oldest);
    workflows.runs.forget_before(oldest);

    let mut changed = wanted.clone();
    changed.retain(|(day, bill)| {
        workflows
            .days
            .get(day)
            .is_none_or(|known| known.bill != *bill)
    });
    let mut requests_left = MAX_REQUESTS;
    let mut refusals = Vec::new();
    while let Some((day, bill)) = changed.pop() {
        let repository = Repository {
            owner: round.owner_name(&day.organization),
            name: &day.repository,
        };
        // The smallest spike goes first, and leaves what it does not need to the larger ones.
        let share = requests_left / (changed.len() + 1);
        let requests = Requests::new(round.rare_client, repository, share);
        let answer = read_activity(&requests, day.date, &mut workflows.runs).await;
        requests_left -= share - requests.left();
        let context = format!("the runs of {}", excerpt(&day.repository));
        match answer {
            Ok(activity) => {
                workflows.days.insert(day, Findings { bill, activity });
            }
            Err(error) if refuses_the_repository(&error) => {
                workflows.days.remove(&day);
                refusals.push(error.context(context));
            }
            Err(error) => round.mark_failed(error.context(context)),
        }
    }
    report_refusals(round, refusals, wanted.len());
    workflows
}

/// Single sign-on and allow lists are set for each organization, so these too refuse only some
/// repositories.
fn refuses_the_repository(error: &Error) -> bool {
    error.kind.is_refusal() || matches!(error.kind, Kind::Sso | Kind::Blocked)
}

fn report_refusals(round: &Round<'_>, refusals: Vec<Error>, wanted: usize) {
    let are_all_refused = refusals.len() == wanted;
    for mut refusal in refusals {
        if !refusal.kind.is_refusal() {
            refusal.kind = Kind::Forbidden;
        }
        if are_all_refused || round.schedule.required {
            round.mark_failed(refusal);
        } else {
            round.gap("a spike's workflow is not named", refusal);
        }
    }
}
