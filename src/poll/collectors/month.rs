//! Reads an account's whole month: the usage in no cost center, and that of each center. It is whole or it fails.

use std::sync::Arc;
use std::time::Duration;

use futures_util::future::{join, try_join};
use futures_util::{StreamExt, TryStreamExt, stream};
use jiff::civil::Date;
use tokio::sync::OnceCell;

use super::refused::{RefusedCenter, Summary};
use crate::billing::{
    AccountKind, CenterUsageBuilder, Cost, CostCenter, Month, Part, Period, utc_date,
};
use crate::github::{Client, Error, Kind, Result, unless_refused};
use crate::text::{dollars, excerpt};

/// A month that has fallen under this share of what it was, and of its summary, has lost rows.
const COLLAPSE: f64 = 0.9;

/// The error is a refusal, which does no harm if the enterprise has no usage in any center.
pub type Centers = Result<Arc<Vec<CostCenter>>>;

#[derive(Clone, Debug)]
pub struct MonthReading {
    pub month: Arc<Month>,
    /// The parts that `/usage` gave, and those that it refused. The summary of all centers is the last.
    read: Vec<Part>,
    refused: Vec<RefusedCenter>,
    /// The last that could be read. It identifies new SKUs, whose labels must not change back and forth.
    summary: Option<Summary>,
    /// Of the refused centers, later days are left out.
    through: u8,
}

pub struct MonthReader<'a> {
    client: &'a Client,
    period: Period,
    centers: &'a Centers,
    summary: OnceCell<Result<Summary>>,
    /// Later days are left out.
    pub through: Option<Date>,
    /// The last good reading of the same month.
    pub last: Option<&'a MonthReading>,
}

enum CenterAnswer {
    Rows(Part),
    Total(RefusedCenter),
    /// Its share is left to the summary of all centers.
    Nothing(Error),
}

/// One whole month, for a command. With `needs_days` it waits until the rate limit allows those of refused centers.
pub async fn read_month(
    client: &Client,
    period: Period,
    centers: &Centers,
    needs_days: bool,
) -> Result<Arc<Month>> {
    let mut reading = MonthReader::new(client, period, centers).read().await?;
    let may_ask = || async {
        client
            .clock()
            .sleep_until(client.next_spare_request(Duration::from_mins(30)))
            .await;
        true
    };
    if needs_days {
        reading.ask_for_days(client, &may_ask).await?;
    }
    Ok(reading.month)
}

pub async fn read_centers(client: &Client) -> Result<Centers> {
    match client.account().kind {
        AccountKind::Enterprise => unless_refused(client.cost_centers().await),
        _ => Ok(Ok(Arc::default())),
    }
}

impl<'a> MonthReader<'a> {
    pub fn new(client: &'a Client, period: Period, centers: &'a Centers) -> Self {
        Self {
            client,
            period,
            centers,
            summary: OnceCell::new(),
            through: None,
            last: None,
        }
    }

    /// Asked for at most once.
    pub async fn summary(&self) -> &Result<Summary> {
        self.summary
            .get_or_init(|| self.client.summary(self.period, None, None))
            .await
    }

    /// Reads the summary at the same time, so that the two describe nearly the same moment.
    pub async fn read_with_summary(&self) -> Result<MonthReading> {
        Ok(
            try_join(self.read(), async { Ok(self.summary().await.is_ok()) })
                .await?
                .0,
        )
    }

    pub async fn read(&self) -> Result<MonthReading> {
        let centers: &[CostCenter] = self.centers.as_deref().map_or(&[], Vec::as_slice);
        let (mut read, mut refused, mut refusal) =
            (Vec::<Part>::new(), Vec::new(), self.centers.clone().err());
        let ask =
            |index: usize| self.center(index.checked_sub(1).and_then(|index| centers.get(index)));
        let (mut answers, mut cells, mut lines) = (
            stream::iter(0..=centers.len())
                .map(ask)
                .buffered(Client::SLOTS),
            0,
            0,
        );
        while let Some(answer) = answers.try_next().await? {
            match answer {
                CenterAnswer::Rows(part) => {
                    (cells, lines) = (cells + part.usage.cells(), lines + part.usage.lines());
                    CenterUsageBuilder::check_size(cells, lines)?;
                    read.push(part);
                }
                CenterAnswer::Total(center) => refused.push(center),
                CenterAnswer::Nothing(error) => drop(refusal.get_or_insert(error)),
            }
        }
        if cells == 0 && !self.period.is_kept(self.today()) {
            let error = Error::new(
                Kind::Invalid,
                format!(
                    "GitHub has no usage for {}, and keeps only 24 months",
                    self.period
                ),
            );
            return Err(error.with_fix("Choose a later month."));
        }
        if let Some(refusal) = &refusal {
            let cause = format!("{}, and the summary cannot stand in", refusal.cause);
            let summary = self.summary().await.clone();
            let summary = summary
                .map_err(|error| self.centers.clone().err().unwrap_or(error.context(cause)))?;
            refused.push(RefusedCenter::new(
                None,
                summary,
                self.last.map_or(&[], |last| &last.refused),
            ));
        }
        if read.iter().any(|part| part.usage.has_unidentified_sku()) {
            self.summary().await;
        }
        let summary = self.summary.get().and_then(|summary| summary.clone().ok());
        let summary = summary.or_else(|| self.last?.summary.clone());
        let through = self
            .through
            .unwrap_or(self.period.last_day())
            .day()
            .unsigned_abs();
        let reading = MonthReading::new(self.period, read, refused, summary, through)?;
        let reading = match self.centers {
            Ok(_) => reading,
            Err(refusal) => reading
                .without_empty_rest()
                .ok_or_else(|| refusal.clone())?,
        };
        self.check_against_collapse(&reading.month)
            .await
            .map(|()| reading)
    }

    async fn center(&self, center: Option<&CostCenter>) -> Result<CenterAnswer> {
        let (id, name) = (
            center.map(|center| center.id.as_str()),
            center.map_or("", |center| &center.name),
        );
        let usage = self
            .client
            .usage(self.through.unwrap_or(self.period.last_day()), id)
            .await;
        let rows = |usage| {
            CenterAnswer::Rows(Part {
                center_id: id.map(str::to_owned),
                center_name: name.to_owned(),
                usage,
            })
        };
        let Some(center) = center else {
            return usage.map(rows);
        };
        let refusal = match unless_refused(
            usage.map_err(|error| error.context(format!("cost center {}", excerpt(name)))),
        )? {
            Ok(usage) => return Ok(rows(usage)),
            Err(refusal) => refusal,
        };
        match join(self.client.summary(self.period, None, id), self.summary()).await {
            // A server that ignores the filter gives the summary of the whole enterprise.
            (Ok(own), Ok(all)) if !own.is_empty() && own == *all => {
                Ok(CenterAnswer::Nothing(refusal))
            }
            (Ok(own), _) => {
                let earlier = self.last.map_or(&[][..], |last| &last.refused);
                Ok(CenterAnswer::Total(RefusedCenter::new(
                    Some(center.clone()),
                    own,
                    earlier,
                )))
            }
            (Err(_), _) if center.deleted => Ok(CenterAnswer::Nothing(refusal)),
            (Err(_), _) => Err(refusal),
        }
    }

    /// Usage only grows within a month, so rows that have gone must have gone from the summary too.
    async fn check_against_collapse(&self, month: &Month) -> Result<()> {
        let (cost, is_empty) = (month.cost(), month.line_count() == 0);
        let has_rows = |id: &Option<String>| {
            month
                .parts()
                .any(|now| now.center_id == *id && now.usage.lines() > 0)
        };
        let mut parts = self.last.into_iter().flat_map(|last| last.month.parts());
        let share = if parts.any(|part| part.usage.lines() > 0 && !has_rows(&part.center_id)) {
            0.99
        } else {
            COLLAPSE
        };
        let is_below = |other: Cost| {
            let pairs = [
                ("gross", cost.gross, other.gross),
                ("net", cost.net, other.net),
            ];
            pairs.map(|(kind, own, other)| {
                (own.to_f64() < share * other.to_f64() - 1.0).then_some((kind, own, other))
            })
        };
        let has_fallen = match self.last {
            _ if self.through.is_some() => [false; 2],
            Some(last) => is_below(last.month.cost()).map(|below| below.is_some()),
            // The summary may be ahead of the rows, but not by days.
            None => [is_empty && self.today() > self.period.day(3); 2],
        };
        if has_fallen == [false; 2] {
            return Ok(());
        }
        let cause = match self.summary().await {
            Ok(summary) => {
                let mut total = Cost::default();
                summary.iter().for_each(|row| total += row.amounts.cost());
                let below = is_below(total)
                    .into_iter()
                    .zip(has_fallen)
                    .find_map(|(below, fell)| below.filter(|_| fell));
                below.map(|(kind, own, total)| {
                    format!(
                        "comes to {} {kind}, while its summary has {}",
                        dollars(own.to_f64()),
                        dollars(total.to_f64())
                    )
                })
            }
            // A summary that is refused for good must not hold a revised month back for good.
            Err(error) => {
                (self.last.is_some() && (is_empty || !error.kind.is_refusal())).then(|| {
                    "has fallen since the last poll, and its summary cannot be read".to_owned()
                })
            }
        };
        cause.map_or(Ok(()), |cause| {
            Err(Error::new(
                Kind::Contradicted,
                format!("the usage of {} {cause}", self.period),
            ))
        })
    }

    fn today(&self) -> Date {
        utc_date(self.client.clock().now())
    }
}

impl MonthReading {
    fn new(
        period: Period,
        read: Vec<Part>,
        refused: Vec<RefusedCenter>,
        summary: Option<Summary>,
        through: u8,
    ) -> Result<Self> {
        let month =
            |parts| Month::new(period, parts, summary.as_deref().map_or(&[], Vec::as_slice));
        let mut parts = read.clone();
        for center in &refused {
            let rest = center.center.is_none().then(|| month(parts.clone()));
            parts.push(center.part(period, through, rest.as_ref())?);
        }
        Ok(Self {
            month: Arc::new(month(parts)),
            read,
            refused,
            summary,
            through,
        })
    }

    /// Without the part from the summary of all centers, if that holds nothing.
    fn without_empty_rest(self) -> Option<Self> {
        self.month
            .parts()
            .last()
            .filter(|rest| rest.usage.lines() == 0)?;
        Self::new(
            self.month.period,
            self.read,
            Vec::new(),
            self.summary,
            self.through,
        )
        .ok()
    }

    pub fn has_undated_usage(&self) -> bool {
        !self.refused.is_empty() && self.month.all_lines().any(|line| line.has_undated_usage())
    }

    /// Asks for the days of refused centers while `may_ask`. What was learnt is kept even if a request fails.
    pub async fn ask_for_days<F: Future<Output = bool>>(
        &mut self,
        client: &Client,
        may_ask: &impl Fn() -> F,
    ) -> Result<()> {
        let period = self.month.period;
        let last = utc_date(client.clock().now())
            .clamp(period.first_day(), period.last_day())
            .day()
            .unsigned_abs();
        // The summary of all centers is held against the others' days, so those come first.
        for is_rest in [false, true] {
            let others = || {
                self.month
                    .parts()
                    .take(self.read.len() + self.refused.len().saturating_sub(1))
                    .cloned()
                    .collect()
            };
            let rest = self
                .refused
                .last()
                .filter(|last| is_rest && last.center.is_none())
                .map(|_| {
                    Month::new(
                        period,
                        others(),
                        self.summary.as_deref().map_or(&[], Vec::as_slice),
                    )
                });
            let mut has_news = Ok(false);
            for center in self
                .refused
                .iter_mut()
                .filter(|center| center.center.is_none() == is_rest)
            {
                match center
                    .ask_for_days(client, (period, last), rest.as_ref(), may_ask)
                    .await
                {
                    Ok(asked) => has_news = has_news.map(|earlier| earlier || asked),
                    Err(error) => {
                        has_news = Err(error);
                        break;
                    }
                }
            }
            if !matches!(has_news, Ok(false)) {
                *self = Self::new(
                    period,
                    self.read.clone(),
                    self.refused.clone(),
                    self.summary.clone(),
                    self.through,
                )?;
            }
            has_news?;
        }
        Ok(())
    }
}
