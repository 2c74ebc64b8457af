//! `reports summarize`: totals of report files.

use std::collections::BTreeSet;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use encoding_rs::Encoding;
use jiff::civil::Date;

use super::error::wrong;
use super::options::{self, Listing, Shared};
use super::report_teams::TeamSources;
use super::{output, sums};
use crate::billing::Period;
use crate::report::{
    self, DateOrder, Decimal, Dimension, Footprint, Options, Overlap, Sheet, Totals,
};
use crate::text::excerpt;

#[derive(clap::Args)]
pub struct Args {
    /// Report files of any layout, as CSV or .xlsx, or - for standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The columns to group by
    #[arg(long, value_name = "COLUMN", value_delimiter = ',', ignore_case = true)]
    by: Vec<Dimension>,
    /// Only the rows of this month: YYYY-MM, or last
    #[arg(long, value_name = "MONTH", value_parser = options::month, conflicts_with_all = ["from", "to"])]
    month: Option<Period>,
    /// Only the rows from this day on
    #[arg(long, value_name = "YYYY-MM-DD", value_parser = options::date)]
    from: Option<Date>,
    /// Only the rows up to and including this day
    #[arg(long, value_name = "YYYY-MM-DD", value_parser = options::date)]
    to: Option<Date>,
    /// Sum files even if they seem to hold the same usage
    #[arg(long)]
    allow_overlap: bool,
    /// Whether 03/04 has the day or the month first, where the file does not show it
    #[arg(long, value_name = "ORDER")]
    date_order: Option<DateOrder>,
    /// The decimal mark, where the file does not show it
    #[arg(long, value_name = "MARK")]
    decimal: Option<Decimal>,
    /// The code page of a file that is not UTF-8, UTF-16 or windows-1252, such as shift_jis
    #[arg(long, value_name = "NAME", value_parser = encoding)]
    encoding: Option<&'static Encoding>,
    #[command(flatten)]
    listing: Listing,
}

fn encoding(name: &str) -> Result<&'static Encoding, &'static str> {
    Encoding::for_label_no_replacement(name.as_bytes())
        .ok_or("expected a name such as windows-1251, shift_jis or gbk")
}

/// The sums so far, and what is known of the files behind them.
struct Summing<'a> {
    args: &'a Args,
    /// The user's, and while a file is read beside others, its footprint.
    totals: Vec<Totals>,
    footprints: Vec<(String, Footprint)>,
    days: Vec<Option<RangeInclusive<Date>>>,
}

pub async fn run(args: &Args, shared: &Shared) -> Result<()> {
    let mut totals = Totals::by(&sums::columns(&args.by));
    totals.selected = args.selection()?;
    let teams = if args.by.contains(&Dimension::Team) {
        Some(TeamSources::new(shared).await?)
    } else {
        None
    };
    let (mut summing, mut seen) = (
        Summing {
            args,
            totals: vec![totals],
            footprints: Vec::new(),
            days: Vec::new(),
        },
        BTreeSet::new(),
    );
    for path in &args.files {
        if !seen.insert(path.canonicalize().unwrap_or(path.clone())) {
            return Err(wrong(format!(
                "{} is given twice, and would be counted twice",
                path.display()
            )));
        }
        summing.add_file(path)?;
    }
    summing.ensure_coverage()?;
    let period = summing.period();
    let Some(mut totals) = summing.totals.pop() else {
        return Ok(());
    };
    if let Some(sources) = teams {
        sources.name_teams(&mut totals).await?;
    }
    sums::print(&totals, None, &period, args.listing.format)
}

impl Args {
    fn selection(&self) -> Result<Option<RangeInclusive<Date>>> {
        let (from, to) = self.month.map_or((self.from, self.to), |month| {
            (Some(month.first_day()), Some(month.last_day()))
        });
        if from.zip(to).is_some_and(|(from, to)| from > to) {
            return Err(wrong("--from is after --to"));
        }
        Ok(from
            .or(to)
            .map(|_| from.unwrap_or(Date::MIN)..=to.unwrap_or(Date::MAX)))
    }
}

impl Summing<'_> {
    fn add_file(&mut self, path: &Path) -> Result<()> {
        let (args, name) = (self.args, path.display().to_string());
        let options = Options {
            date_order: args.date_order,
            decimal: args.decimal,
            encoding: args.encoding,
        };
        let unreadable = |error: io::Error| wrong(format!("cannot read {name}: {error}"));
        let input: Box<dyn Read> = if name == "-" {
            Box::new(io::stdin())
        } else {
            Box::new(File::open(path).map_err(unreadable)?)
        };
        let mut input = BufReader::new(input);
        if !report::is_workbook(input.fill_buf().map_err(unreadable)?) {
            return self.add_table(input, &name, options, args.files.len() > 1);
        }
        // An archive is read from its end, which a pipe does not allow.
        let mut copy = tempfile::tempfile()?;
        io::copy(&mut input, &mut copy)?;
        let (sheets, before) = (
            report::sheets(copy).with_context(|| name.clone())?,
            self.days.len(),
        );
        let (options, has_others) = (
            Options {
                encoding: None,
                ..options
            },
            args.files.len() > 1 || sheets.len() > 1,
        );
        let has_report = sheets.iter().any(|sheet| sheet.has_skus);
        for Sheet {
            name: sheet,
            csv,
            has_skus,
        } in sheets
        {
            let name = format!("{name}, sheet {}", excerpt(&sheet));
            if has_report && !has_skus {
                output::note(format_args!(
                    "note: {name}: skipped, as it has no column of SKUs and another sheet has"
                ));
                continue;
            }
            match self.add_table(csv, &name, options, has_others) {
                Err(error) if matches!(error.downcast_ref(), Some(report::Error::NoHeader(_))) => {
                    output::note(format_args!(
                        "note: {name}: skipped, as it has no header of a usage report"
                    ));
                }
                result => result?,
            }
        }
        if self.days.len() > before + 1 {
            output::note(format_args!(
                "note: {name}: {} sheets were added up",
                self.days.len() - before
            ));
        }
        ensure!(
            self.days.len() > before,
            "{name}: no sheet has a row with a date column and quantity or gross_amount"
        );
        Ok(())
    }

    fn add_table(
        &mut self,
        input: impl Read,
        name: &str,
        options: Options,
        has_others: bool,
    ) -> Result<()> {
        let mut footprint = Footprint::totals();
        footprint.selected = self.args.selection()?;
        self.totals.extend(has_others.then_some(footprint));
        let mut sums: Vec<_> = self.totals.iter_mut().collect();
        let summary = report::summarize(input, options, &mut sums);
        let footprint = self.totals.split_off(1).pop().map(Footprint::of);
        let summary = summary.with_context(|| name.to_owned())?;
        summary
            .notes
            .iter()
            .for_each(|note| output::note(format_args!("note: {name}: {note}")));
        self.days.push(summary.days);
        let Some(footprint) = footprint else {
            return Ok(());
        };
        for (other, earlier) in &self.footprints {
            let Some(Overlap {
                first,
                last,
                is_repeat,
            }) = earlier.overlap(&footprint)
            else {
                continue;
            };
            if is_repeat && !self.args.allow_overlap {
                let fix = "leave one out, or pass --allow-overlap if it really was spent twice";
                bail!(
                    "{other} and {name} hold the same usage from {first} to {last}, which would count twice; {fix}"
                );
            }
            let doubt = "unless they are parts of one export, some of it counts twice";
            output::note(format_args!(
                "warning: {other} and {name} both have usage of the same kind from {first} to {last}; {doubt}"
            ));
        }
        self.footprints.push((name.to_owned(), footprint));
        Ok(())
    }

    /// A file says nothing of days outside its own, so those must not be summed as $0.
    fn ensure_coverage(&self) -> Result<()> {
        let Some(selected) = self.args.selection()? else {
            return Ok(());
        };
        let has_rows = self
            .totals
            .first()
            .is_some_and(|totals| totals.all.rows > 0);
        let mut files = self.days.iter().flatten();
        let is_covered =
            files.any(|days| days.start() <= selected.end() && selected.start() <= days.end());
        if has_rows || is_covered {
            return Ok(());
        }
        let spans = self.days.iter().flatten();
        let spans: Vec<_> = spans
            .map(|days| format!("{} to {}", days.start(), days.end()))
            .collect();
        let rows = match spans.as_slice() {
            [] => "there are no rows".to_owned(),
            spans => format!("the rows are from {}", excerpt(&spans.join(", and "))),
        };
        bail!(
            "the usage of those days is unknown, as {rows}; choose other days, or make a report that has them"
        )
    }

    /// In a sentence.
    fn period(&self) -> String {
        let Some(totals) = self.totals.first() else {
            return String::new();
        };
        let ends = self
            .days
            .iter()
            .flatten()
            .flat_map(|days| [*days.start(), *days.end()]);
        let files = ends
            .clone()
            .min()
            .zip(ends.max())
            .map(|(first, last)| format!("rows from {first} to {last}"));
        let files =
            files.filter(|_| totals.selected.is_some() || self.days.iter().all(Option::is_some));
        let selected = match (self.args.month, self.args.from, self.args.to) {
            (Some(month), ..) => format!("in {month}"),
            (_, Some(from), Some(to)) => format!("from {from} to {to}"),
            (_, Some(from), None) => format!("from {from} on"),
            (_, None, Some(to)) => format!("up to {to}"),
            _ if totals.all.rows == 0 => return "There are no rows of usage.".to_owned(),
            _ => {
                return files.map_or(
                    "Usage in a period that only --date-order would make certain.".to_owned(),
                    |files| format!("Usage in {files}."),
                );
            }
        };
        format!(
            "Usage {selected}, out of {}.",
            files.unwrap_or("no rows".to_owned())
        )
    }
}
