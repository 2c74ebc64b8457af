//! The text of all series, in pieces that are kept for as long as what they show is unchanged.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use bytes::Bytes;

use super::catalogue::Metric;
use super::encode::{Format, heading, samples};
use super::series::{Series, Writer};
use super::{budgets, causes, health, readings, spenders, usage};
use crate::poll::Snapshot;
use crate::statement::{Entry, Statements};

/// The sample lines of each metric.
type Piece = Arc<BTreeMap<Metric, Bytes>>;

/// It has two parts with no metric in common: the statements, which change rarely and hold only gauges, and the rest.
#[derive(Default)]
pub struct Exposition {
    accounts: Vec<AccountPieces>,
    exporter: Piece,
}

struct AccountPieces {
    entry: Entry,
    statement: Piece,
    rest: Piece,
}

impl Exposition {
    pub fn of(snapshot: &Snapshot, statements: &Statements) -> Self {
        Self::default().updated(snapshot, statements)
    }

    pub fn updated(&self, snapshot: &Snapshot, statements: &Statements) -> Self {
        let earlier: HashMap<_, _> = self
            .accounts
            .iter()
            .map(|known| (Arc::as_ptr(&known.entry.statement), known))
            .collect();
        let account = |entry: &Entry| {
            let (same, statement) = (
                earlier.get(&Arc::as_ptr(&entry.statement)),
                &entry.statement,
            );
            // One group at a time, so that the series of all three are never in memory at once.
            let groups = [usage::write, budgets::write, spenders::write].into_iter();
            let of_statement = || {
                Arc::new(
                    groups
                        .flat_map(|write| piece(entry, |out| write(out, statement)))
                        .collect(),
                )
            };
            let of_rest = || {
                Arc::new(piece(entry, |out| {
                    readings::write(out, entry);
                    causes::write(out, entry);
                    health::write(out, &entry.state);
                }))
            };
            let same_rest = same.filter(|same| Arc::ptr_eq(&same.entry.state, &entry.state));
            AccountPieces {
                entry: entry.clone(),
                statement: same.map_or_else(of_statement, |same| same.statement.clone()),
                rest: same_rest.map_or_else(of_rest, |same| same.rest.clone()),
            }
        };
        let mut exporter = Series::default();
        health::exporter(&mut exporter, snapshot);
        Self {
            accounts: statements.iter().map(account).collect(),
            exporter: Arc::new(samples(exporter)),
        }
    }

    pub fn has_same_statements(&self, other: &Self) -> bool {
        let pieces = |all: &Self| {
            all.accounts
                .iter()
                .map(|account| Arc::as_ptr(&account.statement))
                .collect::<Vec<_>>()
        };
        pieces(self) == pieces(other)
    }

    /// The same in both formats.
    pub fn statements(&self) -> Vec<Bytes> {
        by_metric(
            self.accounts.iter().map(|account| &account.statement),
            Format::Text,
        )
    }

    pub fn rest(&self, format: Format) -> Vec<Bytes> {
        by_metric(
            self.accounts
                .iter()
                .map(|account| &account.rest)
                .chain([&self.exporter]),
            format,
        )
    }

    pub fn text(&self) -> Vec<Bytes> {
        [self.statements(), self.rest(Format::Text)].concat()
    }
}

fn piece(entry: &Entry, write: impl FnOnce(&mut Writer<'_>)) -> BTreeMap<Metric, Bytes> {
    let mut series = Series::default();
    write(&mut series.of(&entry.state.config.id));
    samples(series)
}

fn by_metric<'a>(pieces: impl Iterator<Item = &'a Piece>, format: Format) -> Vec<Bytes> {
    let mut families: BTreeMap<Metric, Vec<Bytes>> = BTreeMap::new();
    for (metric, lines) in pieces.flat_map(|piece| piece.iter()) {
        families
            .entry(*metric)
            .or_insert_with(|| vec![heading(*metric, format).into()])
            .push(lines.clone());
    }
    families.into_values().flatten().collect()
}
