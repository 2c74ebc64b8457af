//! The `ai_usage` collector: AI credits and premium requests by model. Usage already holds this money.

use std::collections::{BTreeMap, BTreeSet};

use super::round::{Monthly, Round};
use crate::billing::{Cost, SummaryRow};
use crate::github::Result;

#[derive(Debug, Default)]
pub struct Models {
    /// By SKU and model.
    pub spend: BTreeMap<[String; 2], Cost>,
    /// The endpoints that had spend, by whether they are the one for credits.
    spending: BTreeSet<bool>,
}

pub async fn collect(round: &Round<'_>, last: Option<&Monthly<Models>>) -> Result<Models> {
    let last = last.and_then(|last| last.during(round.period));
    let had_spend = |credits: bool| last.is_some_and(|last| last.spending.contains(&credits));
    let (mut models, mut refusals) = (Models::default(), Vec::new());
    for credits in [true, false] {
        let rows = match rows(round, credits).await {
            // An account may have only one of the two, but one that falls silent would leave a part missing.
            Err(error) if error.kind.is_refusal() && !had_spend(credits) => {
                refusals.push(error);
                continue;
            }
            rows => rows?,
        };
        let counted: BTreeSet<_> = models.spend.keys().map(|[sku, _]| sku.clone()).collect();
        for row in rows
            .into_iter()
            .filter(|row| !counted.contains(&row.sku.id))
        {
            models.spending.insert(credits);
            *models.spend.entry([row.sku.id, row.model]).or_default() += row.amounts.cost();
        }
    }
    if refusals.len() == 2 {
        Err(refusals.swap_remove(0))
    } else {
        Ok(models)
    }
}

async fn rows(round: &Round<'_>, credits: bool) -> Result<Vec<SummaryRow>> {
    let read = |day| async move {
        match credits {
            true => round.client.ai_credit_usage(round.period, day).await,
            false => round.client.premium_request_usage(round.period, day).await,
        }
    };
    let month = read(None).await?;
    let Some(through) = round
        .as_of()
        .filter(|day| !month.is_empty() && *day < round.period.last_day())
    else {
        return Ok(month.to_vec());
    };
    let mut rows = Vec::new();
    for day in 1..=through.day().unsigned_abs() {
        rows.extend_from_slice(&read(Some(day)).await?);
    }
    Ok(rows)
}
