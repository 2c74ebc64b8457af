//! The days of use that one budget covers.

use std::borrow::Cow;
use std::collections::BTreeSet;

use crate::billing::{Allowance, Amount, Daily, DailyUse, Days, Filter, UsualDays};
use crate::budget::definition::ProductSelector;
use crate::budget::usage::Usage;

pub struct BudgetUsage<'a> {
    pub usage: &'a Usage,
    pub filter: &'a Filter,
    pub series: Vec<Cow<'a, DailyUse>>,
    /// Dollars, with credits taken off.
    pub net: Daily,
    /// The net spend that a hard stop can block. Seats and storage go on accruing.
    pub blockable: Daily,
}

impl<'a> BudgetUsage<'a> {
    pub fn new(usage: &'a Usage, filter: &'a Filter, selector: &ProductSelector) -> Self {
        let series = usage.daily(filter, |sku| selector.has(sku));
        let mut net = Daily::ZERO;
        let mut blockable = Daily::ZERO;
        for one in &series {
            net += &one.net;
            net += &one.refunds;
            if !one.sku.accrues() {
                blockable += &one.net;
            }
        }
        Self {
            usage,
            filter,
            series,
            net,
            blockable,
        }
    }

    /// The exact net total of this month's rows.
    pub fn spent(&self) -> Amount {
        self.series.iter().map(|series| series.spent).sum()
    }

    /// What a busy day adds to the spend once nothing is included any more.
    pub fn usual_day(&self) -> Option<f64> {
        let mut billable = Daily::ZERO;
        for series in &self.series {
            billable += if series.should_be_free() {
                &series.net
            } else {
                &series.gross
            };
        }
        let usual = UsualDays::new(self.usage.calendar(), self.usage.timeline.history.start)?;
        Some(usual.busy_day_of_any_kind(&billable))
    }

    /// The allowances that this use drew on, this month or the last.
    pub fn allowances(&self) -> BTreeSet<Allowance> {
        self.drawing()
            .filter_map(|series| series.sku.allowance)
            .collect()
    }

    /// The ids of the cost centers whose cap on credits it drew on.
    pub fn capped_centers(&self) -> BTreeSet<&str> {
        self.drawing()
            .filter_map(|series| series.capped_center.as_deref())
            .collect()
    }

    fn drawing(&self) -> impl Iterator<Item = &DailyUse> {
        self.series.iter().map(Cow::as_ref).filter(|series| {
            let draws_on = self.usage.draws_on(&series.sku, series.visibility);
            draws_on.is_some() && series.free_quantity.sum(Days::ALL) > 0.0
        })
    }
}
