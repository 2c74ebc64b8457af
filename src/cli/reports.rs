//! `reports`: usage report exports.

use std::path::PathBuf;

use anyhow::{Context, Result};
use jiff::civil::Date;
use jiff::{Span, Timestamp};

use super::error::wrong;
use super::options::Listing;
use super::options::{self, Shared};
use super::output::{self, Writer};
use super::setup::Setup;
use super::summarize;
use crate::billing::{Period, utc_date};
use crate::github::{Client, Export, ExportRequest, ExportStatus};
use crate::report::{self, Joiner};
use crate::table::{Cell, Table};

#[derive(clap::Subcommand)]
#[command(after_help = "Examples:
  github-billing-exporter reports list --demo
  github-billing-exporter reports create --demo --type detailed --start 2026-09-01 --end 2026-09-30 --output usage.csv
  github-billing-exporter reports summarize usage.csv --by organization,sku")]
pub enum Command {
    /// List an enterprise's exports
    List(Listing),
    /// Ask GitHub for an export; an enterprise runs one at a time
    Create(Create),
    /// Show one export
    Get {
        /// As `reports list` shows it
        id: String,
        #[command(flatten)]
        listing: Listing,
    },
    /// Fetch an export's files as one, waiting for it if need be
    Download {
        /// As `reports list` shows it
        id: String,
        /// Write this file, in place of printing
        #[arg(long, short, value_name = "FILE")]
        output: Option<PathBuf>,
    },
    /// Sum report files, offline
    Summarize(summarize::Args),
}

#[derive(clap::Args)]
pub struct Create {
    /// A summarized report spans at most a year, the others 31 days
    #[arg(long = "type", value_name = "TYPE", value_parser = ["detailed", "summarized", "premium_request", "ai_credit"])]
    report_type: String,
    /// The first day
    #[arg(long, value_name = "YYYY-MM-DD", value_parser = options::date)]
    start: Date,
    /// The last day [default: today, in UTC]
    #[arg(long, value_name = "YYYY-MM-DD", value_parser = options::date)]
    end: Option<Date>,
    /// Wait until it is complete, and for any export that is running before it
    #[arg(long)]
    wait: bool,
    /// Wait, then download it to this file, or with - to standard output
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    listing: Listing,
}

pub async fn run(command: &Command, shared: &Shared) -> Result<()> {
    let client = async || {
        Setup::new(shared)
            .await?
            .only_enterprise("usage report exports")
    };
    match command {
        Command::Summarize(args) => summarize::run(args, shared).await,
        Command::List(listing) => table(&client().await?.exports().await?).print(listing.format),
        Command::Get { id, listing } => {
            table(&[find(&client().await?, id).await?]).print_one(listing.format)
        }
        Command::Download { id, output } => {
            let client = client().await?;
            output::write_to(output.as_deref(), async |writer| {
                download(&client, find(&client, id).await?, writer).await
            })
            .await
        }
        Command::Create(args) => {
            let (wanted, client) = (args.request(utc_date(Timestamp::now()))?, client().await?);
            if let Some(path) = &args.output {
                return output::write_to(Some(path), async |writer| {
                    download(&client, create(&client, &wanted, true).await?, writer).await
                })
                .await;
            }
            let export = create(&client, &wanted, args.wait).await?;
            table(&[if args.wait {
                completed(&client, export).await?
            } else {
                export
            }])
            .print_one(args.listing.format)
        }
    }
}

impl Create {
    fn request(&self, today: Date) -> Result<ExportRequest> {
        let (start, end) = (self.start, self.end.unwrap_or(today));
        let (span, longest) = if self.report_type == "summarized" {
            (Span::new().years(1), "a year")
        } else {
            (Span::new().days(31), "31 days")
        };
        let beyond = start.saturating_add(span);
        Err(wrong(if start.max(end) > today {
            format!(
                "{} is in the future; today is {today} in UTC",
                start.max(end)
            )
        } else if start > end {
            "--start is after --end".to_owned()
        } else if !Period::of(start).is_kept(today) {
            "GitHub keeps only 24 months; choose a later --start".to_owned()
        } else if end >= beyond {
            format!(
                "a {} report spans at most {longest}; choose an --end up to {}",
                self.report_type,
                beyond.yesterday()?
            )
        } else {
            return Ok(ExportRequest {
                report_type: self.report_type.clone(),
                start,
                end,
            });
        }))
    }
}

async fn find(client: &Client, id: &str) -> Result<Export> {
    Ok(client
        .export(id)
        .await
        .map_err(|error| super::change::or_wrong_id(error, "reports list"))?)
}

async fn create(client: &Client, wanted: &ExportRequest, waits_its_turn: bool) -> Result<Export> {
    if !waits_its_turn {
        return Ok(client.create_export(wanted).await?);
    }
    let mut spinner = None;
    let say_so = || {
        spinner.get_or_insert_with(|| {
            output::note("Another export is running; waiting for it to end.");
            output::progress(None).with_message("Waiting")
        });
    };
    Ok(client.export_in_turn(wanted, |_| None, say_so).await?)
}

async fn completed(client: &Client, export: Export) -> Result<Export> {
    if export.status == ExportStatus::Processing {
        output::note(format_args!(
            "Export {} is being made. If this is interrupted, `reports download` fetches it later.",
            export.id
        ));
    }
    let _spinner = output::progress(None).with_message("Waiting for GitHub");
    Ok(client.completed(export).await?)
}

async fn download(client: &Client, export: Export, writer: Writer) -> Result<Writer> {
    let (export, mut joiner) = (completed(client, export).await?, Joiner::new(writer));
    if export.files() == 0 {
        output::note(format_args!(
            "Export {} has no files, as there was no usage in its dates. The output is a header alone.",
            export.id
        ));
    }
    for file in 0..export.files() {
        let download = client.download(&export, file).await?;
        let joined =
            tokio::task::spawn_blocking(move || joiner.add(download).map(|()| joiner)).await?;
        let joined = joined.map_err(|error| match error {
            report::Error::Io(error) => anyhow::Error::from(error),
            error => error.into(),
        });
        joiner = joined.with_context(|| format!("file {} of export {}", file + 1, export.id))?;
    }
    Ok(joiner.finish()?)
}

fn table(exports: &[Export]) -> Table {
    let mut table = Table::new([
        "id",
        "report_type",
        "start_date",
        "end_date",
        "status",
        "created_at",
        "actor",
    ]);
    for export in exports {
        let [start, end] =
            [export.start, export.end].map(|date| Cell::Text(date.map(|date| date.to_string())));
        let [id, kind, status] =
            [&export.id, &export.report_type, export.status.label()].map(Cell::text);
        table.add([
            id,
            kind,
            start,
            end,
            status,
            Cell::Time(export.created),
            Cell::Text(export.actor.clone()),
        ]);
    }
    table
}
