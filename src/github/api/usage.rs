//! `/usage`: one month of one cost center, or of none, folded as it arrives.

use std::sync::Arc;

use futures_util::{StreamExt, TryStreamExt, stream};
use jiff::Timestamp;
use jiff::civil::{Date, DateTime};

use super::usage_stream::{Item, Splitter, Text};
use crate::billing::{
    AccountKind, Amounts, CenterUsage, CenterUsageBuilder, Period, Row, midnight, utc_date,
};
use crate::github::client::{Client, LinkChain, Page};
use crate::github::error::{Error, Kind, Result};
use crate::github::http::Request;
use crate::github::http::Sink;

struct Query<'a> {
    /// Rows of other days are dropped: GitHub can answer 200 with another month.
    days: (Date, Date),
    /// For rows that name none.
    organization: &'a str,
}

struct UsageSink<'a> {
    splitter: Splitter,
    folder: Folder<'a>,
}

struct Folder<'a> {
    query: &'a Query<'a>,
    builder: CenterUsageBuilder,
    /// The last date as it was spelt, as rows mostly come in runs of one.
    last: (String, Timestamp, Date),
}

impl Client {
    /// The rows of `through`'s month up to that day. For an enterprise, no center means the usage in none.
    pub async fn usage(&self, through: Date, center: Option<&str>) -> Result<Arc<CenterUsage>> {
        let period = Period::of(through);
        let account = self.account();
        let organization = if account.kind == AccountKind::Organization {
            &account.name
        } else {
            ""
        };
        let request = |day| {
            self.connection
                .billing_request("usage", &["usage"])
                .during(period, day)
                .with_some("cost_center_id", center)
        };
        let month = Query {
            days: (period.first_day(), through),
            organization,
        };
        match self
            .usage_pages(
                Request {
                    divisible: true,
                    ..request(None)
                },
                &month,
            )
            .await
        {
            Err(error) if matches!(error.kind, Kind::Server | Kind::Timeout) => {
                tracing::info!(
                    account = account.name,
                    "asking for {period} day by day: {}",
                    error.cause
                );
            }
            result => return result,
        }
        let last = through
            .min(utc_date(self.clock().now()))
            .max(period.first_day());
        let day = |day| async move {
            let query = Query {
                days: (period.day(day), period.day(day)),
                organization,
            };
            self.usage_pages(request(Some(day)), &query).await
        };
        let mut days = stream::iter(1..=last.day().unsigned_abs())
            .map(day)
            .buffered(Self::SLOTS);
        let mut whole = CenterUsageBuilder::default();
        while let Some(usage) = days.try_next().await? {
            whole.absorb(&usage)?;
        }
        Ok(Arc::new(whole.finish()))
    }

    /// Each request is folded by itself, so that one that fails half-way leaves nothing behind.
    async fn usage_pages(
        &self,
        mut request: Request,
        query: &Query<'_>,
    ) -> Result<Arc<CenterUsage>> {
        let sink = || UsageSink {
            splitter: Splitter::default(),
            folder: Folder {
                query,
                builder: CenterUsageBuilder::default(),
                last: Default::default(),
            },
        };
        // A whole month is kept anyway. Days or further pages would be held twice if they were cached.
        let Page {
            value: mut usage,
            mut next,
            ..
        } = if request.divisible {
            self.get(&request, sink).await?
        } else {
            self.fetch(&request, sink).await?
        };
        if next.is_none() {
            return Ok(usage);
        }
        self.forget(&request);
        let (mut chain, mut whole) = (LinkChain::default(), CenterUsageBuilder::default());
        whole.absorb(&usage)?;
        while let Some(following) = chain.follow(&request, next)? {
            request = following;
            let page = self.fetch(&request, sink).await?;
            if page.value == usage && usage.cells() > 0 {
                return Err(Error::unreadable(
                    "its next page repeats it, which would count every row twice",
                )
                .context(&request));
            }
            whole.absorb(&page.value)?;
            (usage, next) = (page.value, page.next);
        }
        Ok(Arc::new(whole.finish()))
    }
}

impl Sink for UsageSink<'_> {
    type Output = CenterUsage;

    fn feed(&mut self, chunk: &[u8]) -> Result<()> {
        self.splitter
            .feed(chunk, &mut |item| self.folder.add(&item))
    }

    fn finish(mut self) -> Result<CenterUsage> {
        self.splitter.finish(&mut |item| self.folder.add(&item))?;
        Ok(self.folder.builder.finish())
    }
}

impl Folder<'_> {
    fn add(&mut self, item: &Item<'_>) -> Result<()> {
        if self.last.0 != item.date.0 || self.last.0.is_empty() {
            let time = parse_time(&item.date.0)?;
            item.date.0.as_ref().clone_into(&mut self.last.0);
            (self.last.1, self.last.2) = (time, utc_date(time));
        }
        let (_, time, date) = self.last;
        if date < self.query.days.0 || date > self.query.days.1 {
            return Ok(());
        }
        fn name<'a>(text: &'a Option<Text<'_>>) -> &'a str {
            text.as_ref().map_or("", |text| &text.0)
        }
        let (gross, net) = (item.gross_amount, item.net_amount);
        let row = Row {
            date,
            product: &item.product.0,
            sku: &item.sku.0,
            unit: name(&item.unit_type),
            price: item.price_per_unit,
            amounts: Amounts {
                quantity: item.quantity,
                gross,
                discount: item.discount_amount.unwrap_or(gross - net),
                net,
            },
            organization: Some(name(&item.organization_name))
                .filter(|name| !name.is_empty())
                .unwrap_or(self.query.organization),
            repository: name(&item.repository_name),
            ..Row::default()
        };
        Ok(self.builder.add(&row, Some(time))?)
    }
}

/// Documented as a date, and seen as a timestamp at any hour.
fn parse_time(text: &str) -> Result<Timestamp> {
    let without_zone = || {
        let time: DateTime = text.parse().ok()?;
        midnight(time.date())
            .checked_add(time.time().duration_since(jiff::civil::Time::MIN))
            .ok()
    };
    text.parse()
        .ok()
        .or_else(without_zone)
        .ok_or_else(|| Error::unreadable(format!("{text:?} is not a date")))
}
