//! The `reports` collector: spend by workflow and by user, which only a usage report export has.

use std::collections::BTreeMap;

use super::round::{Mode, Round};
use crate::billing::{Cost, top, utc_date};
use crate::clock::between;
use crate::github::{Error, Export, ExportRequest, ExportStatus, Kind, Result};
use crate::report::{self, Dimension, Options, Totals};

/// Already cut to the limits.
#[derive(Debug, Default)]
pub struct Breakdown {
    /// By organization, repository and workflow. Usage outside workflows has only its organization.
    pub workflows: BTreeMap<[String; 3], Cost>,
    pub users: BTreeMap<[String; 1], Cost>,
}

pub async fn collect(round: &Round<'_>) -> Result<Breakdown> {
    if round.mode == Mode::Check {
        return round.client.exports().await.map(|_| Breakdown::default());
    }
    let export = round.client.completed(fresh_export(round).await?).await?;
    let workflows = Totals::by(&[
        Dimension::Organization,
        Dimension::Repository,
        Dimension::Workflow,
    ]);
    let mut totals = [workflows, Totals::by(&[Dimension::User])];
    for file in 0..export.files() {
        let download = round.client.download(&export, file).await?;
        let read =
            move || report::summarize(download, Options::default(), &mut totals).map(|_| totals);
        let result = tokio::task::spawn_blocking(read)
            .await
            .map_err(|_| Error::new(Kind::Panic, "reading a report panicked"))?;
        totals = result.map_err(|error| {
            unreadable(error).context(format!("file {} of export {}", file + 1, export.id))
        })?;
    }
    let ([workflows, users], limits) = (totals, round.account.limits);
    let without_workflow = |[organization, repository, workflow]: [String; 3]| {
        [
            organization,
            if workflow.is_empty() {
                String::new()
            } else {
                repository
            },
            workflow,
        ]
    };
    Ok(Breakdown {
        workflows: top::cut(spend(workflows, without_workflow)?, limits.workflows),
        users: top::cut(spend(users, |user| user)?, limits.users),
    })
}

/// Takes one that is there if it can, as an enterprise runs one export at a time and ours could block a colleague's.
async fn fresh_export(round: &Round<'_>) -> Result<Export> {
    let (client, clock) = (round.client, round.client.clock());
    let end = round.as_of().unwrap_or(utc_date(round.now));
    let wanted = ExportRequest {
        report_type: "detailed".to_owned(),
        start: round.period.first_day(),
        end,
    };
    let is_fresh = |export: &Export| match export.status {
        ExportStatus::Processing => true,
        ExportStatus::Completed => export
            .created
            .is_some_and(|created| between(created, clock.now()) < round.schedule.interval),
        ExportStatus::Failed => false,
    };
    let rank = |export: &Export| (export.status == ExportStatus::Completed, export.created);
    let is_usable = |export: &Export| export.answers(&wanted) && is_fresh(export);
    client
        .export_in_turn(
            &wanted,
            |exports| {
                exports
                    .iter()
                    .filter(|e| is_usable(e))
                    .max_by_key(|e| rank(e))
            },
            || (),
        )
        .await
}

fn spend<const N: usize>(
    totals: Totals,
    key: impl Fn([String; N]) -> [String; N],
) -> Result<BTreeMap<[String; N], Cost>> {
    let mut spend: BTreeMap<_, Cost> = BTreeMap::new();
    for (names, sum) in totals.groups {
        let (Ok(names), Some(gross), Some(net)) = (names.try_into(), sum.gross, sum.net) else {
            return Err(Error::unreadable("the export has no gross and net amounts"));
        };
        *spend.entry(key(names)).or_default() += Cost { gross, net };
    }
    Ok(spend)
}

fn unreadable(error: report::Error) -> Error {
    match error {
        report::Error::Io(error) => error.downcast().unwrap_or_else(Error::unreadable),
        error => Error::unreadable(error),
    }
}
