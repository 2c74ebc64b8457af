//! Series in a fixed order, in which no two can have the same name and labels.

use std::collections::BTreeMap;
use std::sync::Arc;

use jiff::Timestamp;

use super::catalogue::Metric;
use crate::billing::{AccountId, Amount, Cost};

/// Label values in the catalogue's order, shared by the metrics that have the same.
pub type Labels = Arc<[Box<str>]>;

#[derive(Debug, Default)]
pub struct Series(pub(super) BTreeMap<Metric, BTreeMap<Labels, f64>>);

/// Writes the series of one account.
pub struct Writer<'a> {
    series: &'a mut Series,
    account: &'a AccountId,
}

/// Writes series that have the same labels.
pub struct Labelled<'a> {
    series: &'a mut Series,
    labels: Labels,
}

/// A sample's value. `None` leaves the series out.
pub trait Value {
    fn number(self) -> Option<f64>;
}

impl Series {
    pub(super) fn of<'a>(&'a mut self, account: &'a AccountId) -> Writer<'a> {
        Writer {
            series: self,
            account,
        }
    }

    pub(super) fn with<'v>(&mut self, labels: impl IntoIterator<Item = &'v str>) -> Labelled<'_> {
        Labelled {
            series: self,
            labels: labels.into_iter().map(Box::from).collect(),
        }
    }
}

impl Writer<'_> {
    pub fn with(&mut self, labels: &[&str]) -> Labelled<'_> {
        self.series.with(
            [self.account.kind.label(), &self.account.name]
                .into_iter()
                .chain(labels.iter().copied()),
        )
    }
}

impl Labelled<'_> {
    pub fn set(&mut self, metric: Metric, value: impl Value) -> &mut Self {
        debug_assert_eq!(
            metric.spec().all_labels().count(),
            self.labels.len(),
            "{metric:?}"
        );
        if let Some(number) = value.number().filter(|number| number.is_finite()) {
            // Adding zero turns -0 into 0.
            self.series
                .0
                .entry(metric)
                .or_default()
                .insert(self.labels.clone(), number + 0.0);
        }
        self
    }

    pub fn cost(&mut self, [gross, net]: [Metric; 2], cost: Cost) -> &mut Self {
        self.set(gross, cost.gross).set(net, cost.net)
    }
}

macro_rules! values {
    ($($kind:ty: $number:expr),*) => {$(
        impl Value for $kind {
            fn number(self) -> Option<f64> {
                Some($number(self))
            }
        }
    )*};
}

values!(
    f64: f64::from,
    bool: f64::from,
    u64: |count| count as f64,
    Amount: Amount::to_f64,
    Timestamp: |time: Timestamp| time.as_second() as f64
);

impl<T: Value> Value for Option<T> {
    fn number(self) -> Option<f64> {
        self?.number()
    }
}
