//! Reads an account's whole month: the usage in no cost center, and that of each center. It is whole or it fails.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use futures_util::future::{join, try_join};
use futures_util::{StreamExt, TryStreamExt, stream};
use jiff::civil::Date;
use tokio::sync::OnceCell;

use crate::billing::OTHER;
use crate::billing::account::{AccountKind, CostCenter};
use crate::billing::amount::Amounts;
use crate::billing::ledger::{Ledger, LedgerBuilder, MAX_KEYS, Row, TooLarge};
use crate::billing::month::{Month, Part};
use crate::billing::period::{Period, midnight, utc_date};
use crate::billing::reach::{Reach, Watch};
use crate::billing::sku::Sku;
use crate::billing::summary::{SummaryRow, remainder};
use crate::github::{Client, Error, Kind, Result, unless_refused};

type Summary = Result<Arc<Vec<SummaryRow>>>;

pub struct MonthReader<'a> {
    client: &'a Client,
    period: Period,
    /// Later days are left out.
    through: Option<Date>,
    centers: &'a Result<Arc<Vec<CostCenter>>>,
    summary: OnceCell<Summary>,
    /// Identifies SKUs while the summary cannot be had, so that their labels do not change back and forth.
    pub earlier_summary: Option<Arc<Vec<SummaryRow>>>,
}

/// A whole month, for history.
pub async fn read_month(client: &Client, period: Period, watch: &Watch) -> Result<Month> {
    MonthReader::new(client, period, None, &centers(client).await?).read(watch, None).await
}

/// The inner error is a refusal, which does no harm if the enterprise has no usage in any center.
pub async fn centers(client: &Client) -> Result<Result<Arc<Vec<CostCenter>>>> {
    match client.account().kind {
        AccountKind::Enterprise => unless_refused(client.cost_centers().await),
        _ => Ok(Ok(Arc::default())),
    }
}

impl<'a> MonthReader<'a> {
    pub fn new(
        client: &'a Client,
        period: Period,
        through: Option<Date>,
        centers: &'a Result<Arc<Vec<CostCenter>>>,
    ) -> Self {
        Self { client, period, through, centers, summary: OnceCell::new(), earlier_summary: None }
    }

    /// Asked for at most once.
    pub async fn summary(&self) -> &Summary {
        self.summary.get_or_init(|| self.client.summary(self.period, None, None)).await
    }

    /// Reads the summary at the same time, so that the two describe nearly the same moment.
    pub async fn read_with_summary(&self, watch: &Watch) -> Result<Month> {
        Ok(try_join(self.read(watch, None), async { Ok(self.summary().await.is_ok()) }).await?.0)
    }

    /// The parts of `known` are not read again, if they have the days that `watch` needs.
    pub async fn read(&self, watch: &Watch, known: Option<&Month>) -> Result<Month> {
        let known = known.into_iter().flat_map(Month::parts).filter(|part| part.ledger.serves(watch));
        let known: HashMap<_, _> = known.map(|part| (part.center_id.as_deref(), part)).collect();
        let centers: &[CostCenter] = self.centers.as_deref().map_or(&[], Vec::as_slice);
        let (known, mut parts, mut refused, mut keys) = (&known, Vec::new(), Vec::new(), 0);

        let read = |index: usize| async move {
            let center = index.checked_sub(1).and_then(|index| centers.get(index));
            match known.get(&center.map(|center| center.id.as_str())) {
                Some(part) => Ok((center, Ok(part.ledger.clone()))),
                None => self.ledger(center, watch).await.map(|ledger| (center, ledger)),
            }
        };
        let mut ledgers = stream::iter(0..=centers.len()).map(read).buffered(Client::SLOTS);
        while let Some((center, ledger)) = ledgers.try_next().await? {
            match ledger {
                Ok(ledger) => {
                    keys += ledger.keys;
                    TooLarge::check_count("distinct usage keys", keys, MAX_KEYS)?;
                    parts.push(part(center, ledger));
                }
                Err(refusal) => refused.push(refusal),
            }
        }
        if keys == 0 && !self.period.is_kept(utc_date(self.client.clock().now())) {
            let error =
                Error::new(Kind::Invalid, format!("GitHub has no usage for {}, and keeps only 24 months", self.period));
            return Err(error.with_fix("Choose a later month."));
        }
        let month = self.month(parts.clone()).await;

        if let Err(refusal) = self.centers {
            let rest = self.summarized(None, Some(&month), watch).await;
            return if rest.is_ok_and(|rest| rest.keys == 0) { Ok(month) } else { Err(refusal.clone()) };
        }
        let Some(refusal) = refused.first() else { return Ok(month) };
        let rest = self.summarized(None, Some(&month), watch).await;
        let rest = Arc::new(
            rest.map_err(|error| error.context(format!("{}, and the summary cannot stand in", refusal.cause)))?,
        );
        // It may also hold centers that the token cannot see, so it is not given to any by name.
        parts.push(Part { center_id: Some(OTHER.into()), center_name: OTHER.into(), ledger: rest });
        Ok(self.month(parts).await)
    }

    async fn month(&self, parts: Vec<Part>) -> Month {
        let has_unknown_sku =
            parts.iter().flat_map(|part| &part.ledger.spellings).any(|spelling| !spelling.sku.identified);
        let summary = if has_unknown_sku {
            self.summary().await.as_deref().ok().or(self.earlier_summary.as_deref())
        } else {
            None
        };
        Month::new(self.period, parts, summary.map_or(&[], Vec::as_slice))
    }

    /// The inner error is that of a center whose share is left to the summary of all.
    async fn ledger(&self, center: Option<&CostCenter>, watch: &Watch) -> Result<Result<Arc<Ledger>>> {
        let through = self.through.unwrap_or(self.period.last_day());
        let Some(center) = center else { return self.client.usage(through, None, watch).await.map(Ok) };
        let context = |error: Error| error.context(format!("cost center {}", crate::text::excerpt(&center.name)));
        let refusal =
            match unless_refused(self.client.usage(through, Some(&center.id), watch).await).map_err(context)? {
                Ok(ledger) => return Ok(Ok(ledger)),
                Err(refusal) => context(refusal),
            };
        match self.summarized(Some(&center.id), None, watch).await {
            Ok(ledger) => Ok(Ok(Arc::new(ledger))),
            Err(error) if center.deleted || error.kind == Kind::Conflict => Ok(Err(refusal)),
            Err(_) => Err(refusal),
        }
    }

    /// What the summary of a center, or of all, holds beyond `counted`. It has no organization or repository.
    async fn summarized(&self, center: Option<&str>, counted: Option<&Month>, watch: &Watch) -> Result<Ledger> {
        let beyond = |summary: &[SummaryRow], day: Option<u8>| {
            let entries = counted.into_iter().flat_map(|month| month.entries(Reach::ALL));
            remainder(summary, entries.filter(|entry| day.is_none_or(|day| entry.day == day)))
        };
        let whole = match center {
            Some(_) => self.center_summary(center).await?,
            None => self.summary().await.clone()?,
        };
        let mut left: BTreeMap<Sku, Amounts> =
            beyond(&whole, None).into_iter().map(|row| (row.sku, row.amounts)).collect();
        let mut ledger = LedgerBuilder::new(watch);
        let mut add = |day: u8, sku: &Sku, amounts| {
            let date = self.period.day(day);
            let (product, unit) = (&*sku.product, &*sku.unit);
            let row = Row {
                date,
                product,
                sku: &sku.id,
                unit,
                amounts,
                organization: OTHER,
                repository: OTHER,
                ..Row::default()
            };
            ledger.add(&row, midnight(date))
        };
        let last = self
            .through
            .unwrap_or(utc_date(self.client.clock().now()).clamp(self.period.first_day(), self.period.last_day()));
        // A refused list of centers needs only to know whether anything is left, not on which days.
        let needs_days = !left.is_empty() && (self.centers.is_ok() || self.through.is_some());
        for day in (1..=last.day().unsigned_abs()).filter(|_| needs_days) {
            let summary = match unless_refused(self.client.summary(self.period, Some(day), center).await)? {
                Err(_) if self.through.is_none() => break,
                summary => summary?,
            };
            for row in beyond(&summary, Some(day)) {
                if let Some(left) = left.get_mut(&row.sku) {
                    *left = *left - row.amounts;
                    add(day, &row.sku, row.amounts)?;
                }
            }
        }
        // Whatever the days do not explain still belongs to the month.
        for (sku, amounts) in
            left.iter().filter(|(_, amounts)| self.through.is_none() && **amounts != Amounts::default())
        {
            add(1, sku, *amounts)?;
        }
        Ok(ledger.finish())
    }

    /// Refuses an answer that is the whole enterprise's, as a server that ignores the filter would give.
    async fn center_summary(&self, center: Option<&str>) -> Summary {
        let (own, all) = join(self.client.summary(self.period, None, center), self.summary()).await;
        match (own?, all) {
            (own, Ok(all)) if !own.is_empty() && own == *all => {
                Err(Error::new(Kind::Conflict, "it covers every cost center"))
            }
            (own, _) => Ok(own),
        }
    }
}

fn part(center: Option<&CostCenter>, ledger: Arc<Ledger>) -> Part {
    Part {
        center_id: center.map(|c| c.id.clone()),
        center_name: center.map(|c| c.name.clone()).unwrap_or_default(),
        ledger,
    }
}
