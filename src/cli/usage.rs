//! `usage`: one month from the API, summed by any columns.

use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

use anyhow::{Result, ensure};
use clap::ValueEnum;
use jiff::Timestamp;

use super::bills::{self, Bill, Wanted};
use super::error::wrong;
use super::options::{self, Listing};
use super::output;
use super::setup::Setup;
use super::sums::{self, Comparison};
use crate::billing::{Line, Period, sku, utc_date};
use crate::config::Account;
use crate::explore::{Change, Column, Compared, Query, Selection};
use crate::report::{Dimension, Sum, Totals};
use crate::text::{excerpt, nearest};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  github-billing-exporter usage --demo --by repository
  github-billing-exporter usage --demo --where team=data --by repository --compare
  github-billing-exporter usage --demo --month last --by team,product --format excel")]
pub struct Args {
    /// YYYY-MM, or last [default: this month]
    #[arg(long, value_name = "MONTH", value_parser = options::month)]
    month: Option<Period>,
    /// The columns to group by; workflow, user and model are only in report files
    #[arg(long, value_name = "COLUMN", value_delimiter = ',', ignore_case = true)]
    by: Vec<Dimension>,
    /// Only this usage; values of one column are alternatives, and every column must match
    #[arg(long = "where", value_name = "COLUMN=VALUE", value_parser = condition)]
    conditions: Vec<(Column, String)>,
    /// Against the month before: all of it if this one is over, and otherwise the same days
    #[arg(long)]
    compare: bool,
    #[command(flatten)]
    listing: Listing,
}

fn column(dimension: Dimension) -> Result<Column, String> {
    let name = dimension.name();
    let fix = "make one with `reports create`, and sum it with `reports summarize`";
    Column::parse(&name)
        .ok_or_else(|| format!("only a usage report says which {name} spent what; {fix}"))
}

fn condition(text: &str) -> Result<(Column, String), String> {
    let expected = || {
        let columns = Column::ALL.map(Column::label).join(", ");
        format!("expected a column and a value, such as team=mobile; the columns are {columns}")
    };
    let (name, value) = text.split_once('=').ok_or_else(expected)?;
    let column = column(Dimension::from_str(name.trim(), true).map_err(|_| expected())?)?;
    let value = match (column, value.trim()) {
        (Column::Date, value) => options::date(value)?.to_string(),
        (Column::Month, value) => options::month(value)?.to_string(),
        (Column::Product, value) => sku::product_id(value),
        (Column::Sku, value) => sku::sku_id(value),
        // As a table shows an empty name.
        (_, "(none)") => String::new(),
        (_, value) => value.to_owned(),
    };
    Ok((column, value))
}

pub async fn run(args: &Args, setup: Setup) -> Result<()> {
    let now = Timestamp::now();
    let period = args.month.unwrap_or(Period::at(now));
    let dimensions = sums::columns(&args.by);
    let by: Result<Vec<Column>, _> = dimensions.iter().copied().map(column).collect();
    let by = by.map_err(wrong)?;
    let mut selection = Selection::default();
    for (column, value) in &args.conditions {
        selection.add(*column, value);
    }
    let needs = |column| by.contains(&column) || selection.has(column);
    let wanted = Wanted {
        period,
        month_before: args.compare,
        days: needs(Column::Date) || (args.compare && period == Period::at(now)),
        teams: needs(Column::Team),
    };
    check(&wanted, &selection, &setup.config.accounts, now)?;
    let bills = bills::read(&setup.config.accounts, &wanted).await?;
    ensure_kept(&bills, now)?;

    let mut totals = Totals::by(&dimensions);
    let mut comparison = Comparison::default();
    let mut heading = heading(&bills, period, now);
    for (position, bill) in bills.iter().enumerate() {
        let mut query = Query::new(&bill.ledger);
        query.teams = bill.teams.as_ref();
        query.selection = selection.clone();
        let change = query.total().change;
        comparison.all = if position == 0 {
            change
        } else {
            Change::sum(comparison.all, change)
        };
        for group in query.groups(&by) {
            let figures = group.figures;
            let known = comparison.groups.entry(group.names.clone());
            let known = known.or_insert(Some(Change::default()));
            *known = Change::sum(*known, figures.change);
            totals.add_sum(
                group.names,
                &Sum::of(figures.rows, figures.amounts, figures.unit),
            );
        }
        if args.compare {
            heading += &compared_days(bill, query.compared);
        }
    }
    warn_of_strange_names(&bills, &selection);
    if by.contains(&Column::Repository) && !needs(Column::Organization) {
        note_namesakes(&bills);
    }
    sums::print(
        &totals,
        args.compare.then_some(&comparison),
        &heading,
        args.listing.format,
    )
}

fn check(
    wanted: &Wanted,
    selection: &Selection,
    accounts: &[Arc<Account>],
    now: Timestamp,
) -> Result<()> {
    let period = wanted.period;
    if period > Period::at(now) {
        let today = utc_date(now);
        return Err(wrong(format!(
            "{period} is in the future; today is {today} in UTC"
        )));
    }
    if wanted.teams && accounts.iter().all(|account| !account.teams.is_set()) {
        return Err(wrong(
            "the column team needs a configuration whose account has `teams`, with `repositories` or `property`",
        ));
    }
    for (column, values) in selection.iter() {
        let is_of_time = matches!(column, Column::Date | Column::Month);
        let mut times = values.iter();
        if is_of_time && let Some(time) = times.find(|time| !time.starts_with(&period.to_string()))
        {
            return Err(wrong(format!(
                "{time} is not in {period}; choose its month with --month"
            )));
        }
    }
    Ok(())
}

/// An empty month that GitHub no longer keeps is unknown, and not $0.
fn ensure_kept(bills: &[Bill], now: Timestamp) -> Result<()> {
    for month in bills.iter().flat_map(|bill| bill.ledger.months()) {
        ensure!(
            month.line_count() > 0 || month.period.is_kept(utc_date(now)),
            "GitHub gives no usage for {}, as it keeps only 24 months",
            month.period
        );
    }
    Ok(())
}

fn heading(bills: &[Bill], period: Period, now: Timestamp) -> String {
    let names: Vec<_> = bills
        .iter()
        .map(|bill| bill.account.id.to_string())
        .collect();
    let mut heading = format!("Usage of {} in {period}", names.join(", "));
    if period == Period::at(now) {
        heading += &format!(", up to {}", utc_date(now));
    }
    heading + ", in US dollars and by UTC."
}

fn compared_days(bill: &Bill, compared: Compared) -> String {
    let name = &bill.account.id.name;
    let before = bill.ledger.current.period.previous();
    match compared {
        Compared::Nothing => format!(" {name} has no whole day to compare yet."),
        Compared::FirstDays(last) => {
            format!(" The change of {name} is of days 1 to {last}, against those of {before}.")
        }
        Compared::WholeMonths => format!(" The change of {name} is against all of {before}."),
    }
}

/// A misspelt name would pass for one that spent nothing.
fn warn_of_strange_names(bills: &[Bill], selection: &Selection) {
    for (column, values) in selection.iter() {
        if matches!(column, Column::Date | Column::Month) {
            continue;
        }
        let mut names = BTreeSet::new();
        for bill in bills {
            for line in bill.ledger.months().flat_map(|month| month.all_lines()) {
                names.insert(column.name_of(&line, bill.teams.as_ref()));
            }
        }
        for value in values {
            let name = match value.split_once('/') {
                Some((_, repository)) if column == Column::Repository => repository,
                _ => value,
            };
            if names
                .iter()
                .all(|known| known.to_lowercase() != name.to_lowercase())
            {
                let guess = nearest(name, names.iter().copied());
                let guess = guess.map(|name| format!("; the nearest is \"{}\"", excerpt(name)));
                output::note(format_args!(
                    "warning: no usage has the {} \"{}\"{}",
                    column.label(),
                    excerpt(value),
                    guess.unwrap_or_default()
                ));
            }
        }
    }
}

fn note_namesakes(bills: &[Bill]) {
    let mut owners = HashMap::new();
    let lines = bills
        .iter()
        .flat_map(|bill| bill.ledger.current.all_lines());
    for line in lines.filter(Line::has_repository) {
        if *owners.entry(line.repository).or_insert(line.organization) != line.organization {
            output::note(
                "note: repositories of one name are summed; --by organization,repository keeps them apart",
            );
            return;
        }
    }
}
