//! Holds what the exporter assumes of GitHub against an account's own bill. No verdict depends on the result.

use super::covered::Covered;
use super::draw::{Draw, units};
use super::plan::standard_minute_price;
use super::status::BudgetStatus;
use super::timeline::LATE_DAYS;
use super::usage::Usage;
use crate::billing::{Allowance, Amount, DailyUse, Day, Days, Month, Period, Visibility, sku};

/// Two amounts of use, or two prices, agree within this share.
const TOLERANCE: f64 = 0.02;
/// Under this many minutes, a rounded amount hides their price.
const ENOUGH_MINUTES: f64 = 100.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Assumption {
    /// The size of an allowance. Both figures are in its own unit.
    Included(Allowance),
    /// Both figures are dollars a minute.
    MinutePrice,
    /// GitHub's figure for a budget is its net spend, and not its gross.
    BudgetsCountNet,
    /// GitHub's figure for a budget on the product `copilot` is its net spend, and not its seats.
    CopilotBudgetInDollars,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Finding {
    pub assumption: Assumption,
    pub is_confirmed: bool,
    /// The month of the evidence.
    pub period: Period,
    pub assumed: f64,
    pub seen: f64,
}

impl Assumption {
    pub fn label(self) -> String {
        match self {
            Self::Included(Allowance::ActionsMinutes) => "included_compute".to_owned(),
            Self::Included(allowance) => format!("included_{}", allowance.label()),
            Self::MinutePrice => "minute_price".to_owned(),
            Self::BudgetsCountNet => "budgets_count_net".to_owned(),
            Self::CopilotBudgetInDollars => "copilot_budget_in_dollars".to_owned(),
        }
    }
}

impl Finding {
    fn comparing(assumption: Assumption, period: Period, assumed: f64, seen: f64) -> Self {
        Self {
            assumption,
            is_confirmed: (seen - assumed).abs() <= TOLERANCE * assumed,
            period,
            assumed,
            seen,
        }
    }
}

/// One for each assumption of which the bill has evidence. `own` are the allowances that are not an enterprise's.
pub fn findings(usage: &Usage, own: &[Allowance], budgets: &[BudgetStatus]) -> Vec<Finding> {
    let mut findings = Vec::new();
    // The sizes of the other allowances are published, and a wrong plan shows in its compute.
    for allowance in [
        Allowance::ActionsMinutes,
        Allowance::CustomImageStorage,
        Allowance::AiCredits,
    ] {
        if own.contains(&allowance) {
            findings.extend(included(usage, allowance));
        }
    }
    findings.extend(minute_price(usage));
    findings.extend(of_budgets(usage, budgets));
    findings
}

fn included(usage: &Usage, allowance: Allowance) -> Option<Finding> {
    let measured = usage.allowances.get(&allowance)?;
    if !measured.is_measured {
        return None;
    }
    let size = measured.included?;
    let calendar = usage.calendar();
    let mut alike = Vec::new();
    for series in usage.whole() {
        if series.sku.allowance == Some(allowance) {
            alike.push(series);
        }
    }
    let evidence = |month: &Month, days: Days| {
        let first_paid = first_paid_day(usage, &alike, days)?;
        let has_pool_grown =
            allowance == Allowance::AiCredits && has_more_seats_after(usage, first_paid);
        if has_pool_grown || month.all_lines().any(|line| line.has_undated_usage()) {
            return None;
        }
        let seen = free_until(usage, &alike, month.period, days, first_paid)?;
        let finding = Finding::comparing(Assumption::Included(allowance), month.period, size, seen);
        let may_lack_rows = seen < size && first_paid + LATE_DAYS >= calendar.today;
        (finding.is_confirmed || !may_lack_rows).then_some(finding)
    };
    if let Some(finding) = evidence(&usage.ledger.current, calendar.this_month) {
        return Some(finding);
    }
    // The pool of credits follows this month's seats.
    if allowance == Allowance::AiCredits {
        return None;
    }
    let finding = evidence(usage.ledger.previous.as_deref()?, calendar.last_month)?;
    let has_plan_grown = measured.drawn.sum(calendar.this_month) > (1.0 + TOLERANCE) * finding.seen;
    (finding.is_confirmed || !has_plan_grown).then_some(finding)
}

/// A larger runner may always be paid for, and a capped cost center pays while the pool lasts, so neither counts.
fn first_paid_day(usage: &Usage, alike: &[&DailyUse], month: Days) -> Option<Day> {
    let mut draw = Draw::NONE;
    for series in alike {
        if series.sku.is_sure_to_draw && series.capped_center.is_none() && !series.should_be_free()
        {
            draw.add(&Draw::of(series, usage.calendar()));
        }
    }
    let paid_days = draw.paid_days(month);
    // If the next use is all free, the charge was a stray one, as for a job that began in the month before.
    paid_days.iter().find(|day| {
        let next_use = draw.used.days_above(0.0).within(month.after(*day)).first();
        next_use.is_none_or(|next| paid_days.contains(next))
    })
}

/// In the allowance's unit. `None` if some of it was in repositories that may be public.
fn free_until(
    usage: &Usage,
    alike: &[&DailyUse],
    period: Period,
    month: Days,
    last: Day,
) -> Option<f64> {
    let days = month.through(last);
    let mut free = 0.0;
    let mut unsure = 0.0;
    for series in alike {
        let draw = Draw::of(series, usage.calendar());
        let is_lower_price =
            !series.sku.is_sure_to_draw && !draw.has_free_share_fallen(days, month.after(last));
        let is_always_free = series.should_be_free() && draw.paid_days(month).is_empty();
        if is_lower_price || is_always_free {
            continue;
        }
        let discount = series.gross.sum(days) - series.net.sum(days);
        let drawn = units(
            &series.sku,
            series.free_quantity.sum(days),
            discount,
            period,
        );
        free += drawn;
        if series.visibility == Visibility::Unknown && series.sku.is_free_in_public {
            unsure += drawn;
        }
    }
    (unsure <= TOLERANCE / 2.0 * free).then_some(free)
}

fn has_more_seats_after(usage: &Usage, day: Day) -> bool {
    let month = usage.calendar().this_month;
    usage.whole().iter().any(|series| {
        let is_seat = series.sku.product == "copilot" && series.sku.unit == sku::USER_MONTHS;
        let until_then = series.quantity.highest(month.through(day));
        is_seat && series.quantity.highest(month.after(day)) > (1.0 + TOLERANCE / 2.0) * until_then
    })
}

fn minute_price(usage: &Usage) -> Option<Finding> {
    let calendar = usage.calendar();
    for (period, days) in [
        (calendar.period, calendar.this_month),
        (calendar.period.previous(), calendar.last_month),
    ] {
        let mut minutes = 0.0;
        let mut gross = 0.0;
        for series in usage.whole() {
            // Some bills give free minutes no price at all.
            if series.sku.id == "actions_linux" && series.gross.sum(days) > 0.0 {
                minutes += series.quantity.sum(days);
                gross += series.gross.sum(days);
            }
        }
        if minutes >= ENOUGH_MINUTES {
            let assumed = standard_minute_price(period);
            return Some(Finding::comparing(
                Assumption::MinutePrice,
                period,
                assumed,
                gross / minutes,
            ));
        }
    }
    None
}

/// One budget that contradicts an assumption outweighs any that agree with it.
fn of_budgets(usage: &Usage, budgets: &[BudgetStatus]) -> Vec<Finding> {
    let mut all = Vec::new();
    for status in budgets {
        all.extend(of_budget(usage, status).unwrap_or_default());
    }
    let mut chosen = Vec::new();
    for assumption in [
        Assumption::BudgetsCountNet,
        Assumption::CopilotBudgetInDollars,
    ] {
        let alike = all
            .iter()
            .filter(|finding| finding.assumption == assumption);
        chosen.extend(alike.min_by_key(|finding| finding.is_confirmed));
    }
    chosen
}

fn of_budget(usage: &Usage, status: &BudgetStatus) -> Option<Vec<Finding>> {
    let budget = &status.budget;
    let period = usage.calendar().period;
    let figure = budget.consumed.figure_in(period)?.amount.to_f64();
    if !budget.is_shared_dollars() {
        return None;
    }
    let filter = status.filter.as_ref()?;
    let covered = Covered::new(usage, filter, &budget.cover);
    let net = covered.spent().to_f64();
    let mut gross = 0.0;
    for series in &covered.series {
        gross += series.gross.sum(Days::THIS_MONTH) + series.gross_credits.sum(Days::THIS_MONTH);
    }

    let is_figure = |amount: f64| (amount - figure).abs() < Amount::CENT.to_f64();
    // A figure that is neither is ahead of the rows, or of a budget that is younger than the month.
    let net_or = |other: f64, assumption| {
        (is_figure(net) != is_figure(other)).then_some(Finding {
            assumption,
            is_confirmed: is_figure(net),
            period,
            assumed: net,
            seen: figure,
        })
    };
    let mut findings = Vec::from_iter(net_or(gross, Assumption::BudgetsCountNet));
    if budget.cover.label() == "copilot"
        && let Some(seats) = usage.seats_of(filter, &budget.cover)
        && seats > 0.0
    {
        findings.extend(net_or(seats, Assumption::CopilotBudgetInDollars));
    }
    Some(findings)
}
