//! Tells whether two files hold the same usage, even in different layouts.

use std::collections::BTreeMap;

use super::sum::Sum;
use super::totals::{Dimension, Totals};

/// What one file has on each date, for each organization and SKU: its gross, its net and its quantity.
pub struct Footprint(BTreeMap<Vec<String>, [Option<f64>; 3]>);

pub struct Overlap {
    pub first: String,
    pub last: String,
    /// They have the same amounts too, which the parts of one export do not.
    pub is_repeat: bool,
}

impl Footprint {
    /// To be filled with one file, and then given to `of`.
    pub fn totals() -> Totals {
        let mut totals = Totals::by(&[Dimension::Date, Dimension::Sku, Dimension::Organization]);
        totals.guesses_dates = true;
        totals
    }

    pub fn of(totals: Totals) -> Self {
        let size = |sum: Sum| {
            [
                sum.gross,
                sum.net,
                sum.quantity.map(|(quantity, _)| quantity),
            ]
            .map(|size| Some(size?.abs().to_f64()))
        };
        Self(
            totals
                .groups
                .into_iter()
                .map(|(names, sum)| (names, size(sum)))
                .collect(),
        )
    }

    pub fn overlap(&self, other: &Self) -> Option<Overlap> {
        // A file without a column has no name there, and its rows may then be anybody's.
        let figure = (0..3).find(|figure| {
            self.0
                .values()
                .chain(other.0.values())
                .all(|sizes| sizes[*figure].is_some())
        });
        let [own, others] = [self, other].map(|file| {
            file.by(figure.unwrap_or(0), |column| {
                self.has(column) && other.has(column)
            })
        });
        let shared: Vec<_> = own
            .iter()
            .filter_map(|(names, size)| Some((names[0], *size, *others.get(names)?)))
            .collect();
        let (first, last) = (shared.first()?.0, shared.last()?.0);
        let equal: f64 = shared
            .iter()
            .filter(|(_, a, b)| (a - b).abs() <= 0.01 + 1e-3 * a)
            .map(|(_, size, _)| size)
            .sum();
        let [own, others] = [own, others].map(|file| {
            file.iter()
                .filter(|(names, _)| (first..=last).contains(&names[0]))
                .map(|(_, size)| size)
                .sum::<f64>()
        });
        let [own_days, other_days] = [self, other].map(Self::days);
        let is_most = own_days.min(other_days) < 2 * shared.chunk_by(|a, b| a.0 == b.0).count();
        Some(Overlap {
            first: first.to_owned(),
            last: last.to_owned(),
            is_repeat: is_most && equal > 0.5 * own.max(others),
        })
    }

    fn days(&self) -> usize {
        self.by(0, |column| column == 0).len()
    }

    fn has(&self, column: usize) -> bool {
        self.0.keys().any(|names| !names[column].is_empty())
    }

    fn by(&self, figure: usize, is_kept: impl Fn(usize) -> bool) -> BTreeMap<[&str; 3], f64> {
        let (kept, mut sums) = ([0, 1, 2].map(is_kept), BTreeMap::new());
        for (names, size) in &self.0 {
            *sums
                .entry([0, 1, 2].map(|column| {
                    if kept[column] {
                        names[column].as_str()
                    } else {
                        ""
                    }
                }))
                .or_default() += size[figure].unwrap_or(0.0);
        }
        sums
    }
}
