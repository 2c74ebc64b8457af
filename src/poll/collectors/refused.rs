//! The usage of a cost center that `/usage` refuses. A summary gives its total, and each day costs one more request.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::billing::{
    Amounts, CenterUsageBuilder, CostCenter, Month, OTHER, Part, Period, Row, Sku, SummaryRow,
    midnight, remainder,
};
use crate::github::{Client, Result, unless_refused};

pub type Summary = Arc<Vec<SummaryRow>>;

#[derive(Clone, Debug)]
pub struct RefusedCenter {
    /// `None` for whatever the summary of all centers holds beyond the rest of the month.
    pub center: Option<CostCenter>,
    total: Summary,
    days: BTreeMap<u8, Summary>,
    /// The days that were asked for since `total` last changed.
    asked: Vec<u8>,
}

impl RefusedCenter {
    /// Keeps the days that `earlier` has, so that only what changed is asked for again.
    pub fn new(center: Option<CostCenter>, total: Summary, earlier: &[Self]) -> Self {
        let id = |center: &Option<CostCenter>| center.as_ref().map(|center| center.id.clone());
        match earlier
            .iter()
            .find(|earlier| id(&earlier.center) == id(&center))
        {
            Some(earlier) if earlier.total == total => Self {
                center,
                ..earlier.clone()
            },
            earlier => Self {
                center,
                total,
                days: earlier.map(|e| e.days.clone()).unwrap_or_default(),
                asked: Vec::new(),
            },
        }
    }

    /// Asks for days, from `last` back, until they explain the total or `may_ask` says no. Says whether it asked.
    pub async fn ask_for_days<F: Future<Output = bool>>(
        &mut self,
        client: &Client,
        (period, last): (Period, u8),
        rest: Option<&Month>,
        may_ask: &impl Fn() -> F,
    ) -> Result<bool> {
        let (rest, before) = (Rest::of(rest), self.asked.len());
        for day in (1..=last).rev() {
            if self.asked.contains(&day) {
                continue;
            }
            if self.undated(&rest).is_empty() || !may_ask().await {
                break;
            }
            let id = self.center.as_ref().map(|center| center.id.as_str());
            let Ok(summary) = unless_refused(client.summary(period, Some(day), id).await)? else {
                self.asked.extend(1..=last);
                break;
            };
            self.days.insert(day, summary);
            self.asked.push(day);
        }
        Ok(self.asked.len() > before)
    }

    /// Its usage up to day `through`, without organization or repository. `rest` is the rest of the month, for the
    /// summary of all centers.
    pub fn part(&self, period: Period, through: u8, rest: Option<&Month>) -> Result<Part> {
        let (rest, mut usage) = (Rest::of(rest), CenterUsageBuilder::default());
        let dated = self
            .dated(&rest)
            .filter(|(day, _)| *day <= through)
            .map(|(day, row)| (Some(day), row.sku, row.amounts));
        for (day, sku, amounts) in dated.chain(
            self.undated(&rest)
                .into_iter()
                .map(|(sku, amounts)| (None, sku, amounts)),
        ) {
            let (
                date,
                Sku {
                    product, id, unit, ..
                },
            ) = (period.day(day.unwrap_or(1)), &sku);
            let row = Row {
                date,
                product,
                sku: id,
                unit,
                amounts,
                organization: OTHER,
                repository: OTHER,
                ..Row::default()
            };
            usage.add(&row, day.map(|_| midnight(date)))?;
        }
        // The summary of all may also hold centers that the token cannot see, so it is not given to any by name.
        let (id, name) = self
            .center
            .as_ref()
            .map_or((OTHER, OTHER), |center| (&center.id, &center.name));
        Ok(Part {
            center_id: Some(id.to_owned()),
            center_name: name.to_owned(),
            usage: Arc::new(usage.finish()),
        })
    }

    fn dated(&self, rest: &Rest<'_>) -> impl Iterator<Item = (u8, SummaryRow)> {
        let whole = rest.beyond(&self.total, None);
        let rows = self.days.iter().flat_map(|(day, summary)| {
            rest.beyond(summary, Some(*day))
                .into_iter()
                .map(|row| (*day, row))
        });
        rows.filter(move |(_, row)| whole.iter().any(|total| total.sku == row.sku))
    }

    /// Whatever the days do not explain still belongs to the month.
    fn undated(&self, rest: &Rest<'_>) -> BTreeMap<Sku, Amounts> {
        let mut left: BTreeMap<_, _> = rest
            .beyond(&self.total, None)
            .into_iter()
            .map(|row| (row.sku, row.amounts))
            .collect();
        for (_, row) in self.dated(rest) {
            left.entry(row.sku)
                .and_modify(|left| *left = *left - row.amounts);
        }
        left.retain(|_, left| !left.is_rounding());
        left
    }
}

/// The rest of the month by SKU, as a whole (`None`) and on each day.
struct Rest<'a>(BTreeMap<Option<u8>, BTreeMap<&'a Sku, Amounts>>);

impl<'a> Rest<'a> {
    fn of(month: Option<&'a Month>) -> Self {
        let mut sums: BTreeMap<_, BTreeMap<_, Amounts>> = BTreeMap::new();
        for line in month.into_iter().flat_map(Month::all_lines) {
            for (day, amounts) in line
                .days()
                .map(|(day, amounts)| (Some(day), amounts))
                .chain([(None, line.total())])
            {
                *sums.entry(day).or_default().entry(&**line.sku).or_default() += amounts;
            }
        }
        Self(sums)
    }

    fn beyond(&self, summary: &[SummaryRow], day: Option<u8>) -> Vec<SummaryRow> {
        remainder(
            summary,
            self.0
                .get(&day)
                .into_iter()
                .flatten()
                .map(|(sku, amounts)| (*sku, *amounts)),
        )
    }
}
