//! The series of budgets and allowances.

use super::catalogue::Metric::*;
use super::series::{Writer, rounded};
use crate::budget::{BudgetStatus, Effect};
use crate::statement::Statement;

pub fn write(out: &mut Writer<'_>, statement: &Statement) {
    for status in statement.budgets.all() {
        budget(out, status, statement);
    }
    for (cover, counts) in &statement.budgets.user_counts {
        for (state, count) in counts.by_state() {
            out.with(&[cover, state]).set(UserBudgets, count);
        }
    }
    for (allowance, status) in &statement.allowances {
        out.with(&[allowance.label()])
            .set(AllowanceIncluded, status.included.map(rounded))
            .set(
                AllowanceIncludedDollars,
                status.included_dollars.map(rounded),
            )
            .set(AllowanceRatio, status.used_ratio.map(rounded))
            .set(AllowanceExhaustion, status.standing.exhaustion())
            .set(AllowanceEarliest, status.standing.run_out().soonest())
            .set(AllowanceProbability, status.standing.probability())
            .set(AllowanceState, status.standing.state().level())
            .set(AllowanceHardStop, status.hard_stop);
        for top in &status.top_consumers {
            out.with(&[allowance.label(), &top.organization, &top.repository])
                .set(TopConsumer, rounded(top.share));
        }
    }
}

fn budget(out: &mut Writer<'_>, status: &BudgetStatus, statement: &Statement) {
    let (budget, cover) = (&status.budget, status.budget.cover.label());
    let labels = [&budget.id, budget.scope.label(), &status.entity, &cover];
    let (limit, used) = if budget.counts_licenses() {
        (BudgetLimitLicenses, BudgetUsedLicenses)
    } else {
        (BudgetLimit, BudgetSpent)
    };
    let mut series = out.with(&labels);
    series
        .set(limit, budget.amount)
        .set(used, status.verdict.used)
        .set(BudgetRatio, status.verdict.used_ratio)
        .set(BudgetHardStop, budget.stops_use())
        .set(BudgetAlerting, budget.alerting);
    if budget.is_shared_dollars() {
        let standing = status.verdict.standing;
        if let Some(forecast) = status.verdict.forecast {
            series
                .set(BudgetForecast, rounded(forecast.likely))
                .set(BudgetForecastLow, rounded(forecast.low))
                .set(BudgetForecastHigh, rounded(forecast.high));
        }
        series
            .set(BudgetProbability, standing.probability())
            .set(BudgetExhaustion, standing.exhaustion())
            .set(BudgetEarliest, standing.run_out().soonest())
            .set(BudgetReached, standing.state().is_reached())
            .set(BudgetState, standing.state().level());
        if let Some(live) = status.live {
            series
                .set(BudgetFigure, live.amount)
                .set(BudgetUsualDay, live.usual_day.map(rounded));
        }
        if statement.alerts_as_allowance(status) {
            series.set(BudgetAsAllowance, true);
        }
        if let Some(stop) = standing.stop() {
            series
                .set(BudgetAfterStop, stop.spent_after.map(rounded))
                .set(BudgetBlocked, stop.effect == Effect::Blocked);
        }
    }
    let mut set = |metric, more: &[&str], value: f64| {
        out.with(&[&labels, more].concat()).set(metric, value);
    };
    set(
        BudgetInfo,
        &[budget.cover.pricing.label(), status.verdict.source_label()],
        1.0,
    );
    status
        .unwatched()
        .into_iter()
        .for_each(|reason| set(BudgetUnwatched, &[reason.label()], 1.0));
    if let Some((allowance, left)) = status.verdict.allowance_left {
        set(BudgetAllowanceLeft, &[allowance.label()], rounded(left));
    }
    for top in &status.top_spenders {
        set(
            TopSpender,
            &[&top.organization, &top.repository, &top.sku],
            top.gross.to_f64(),
        );
    }
    let Some(users) = &budget.users else { return };
    users
        .counts
        .by_state()
        .into_iter()
        .for_each(|(state, count)| set(BudgetUsers, &[state], count as f64));
    users
        .fullest
        .iter()
        .for_each(|user| set(UserSpent, &[&user.login], user.spent.to_f64()));
}
