//! The series of budgets and allowances.

use super::catalogue::Metric::*;
use super::series::{Writer, rounded};
use crate::poll::Statement;

pub fn write(out: &mut Writer<'_>, statement: &Statement) {
    for standing in &statement.budgets {
        let (budget, cover) = (&standing.budget, standing.budget.cover.label());
        let labels = [&budget.id, budget.scope.label(), &standing.entity, &cover];
        let (limit, used) = if budget.counts_licenses() {
            (BudgetLimitLicenses, BudgetUsedLicenses)
        } else {
            (BudgetLimit, BudgetSpent)
        };
        out.with(&labels)
            .set(limit, budget.amount)
            .set(used, standing.used)
            .set(BudgetRatio, standing.ratio())
            .set(BudgetForecast, standing.forecast.map(rounded))
            .set(BudgetExhaustion, standing.exhaustion)
            .set(BudgetHardStop, budget.hard_stop)
            .set(BudgetAlerting, budget.alerting);
        out.with(&[&labels[..], &[budget.cover.pricing.label(), standing.source.label()]].concat())
            .set(BudgetInfo, true);
        for (state, count) in budget.users.iter().flat_map(|users| users.by_state()) {
            out.with(&[&labels[..], &[state]].concat()).set(BudgetUsers, count);
        }
    }
    for (cover, counts) in &statement.user_budgets {
        for (state, count) in counts.by_state() {
            out.with(&[cover, state]).set(UserBudgets, count);
        }
    }
    for (allowance, standing) in &statement.allowances {
        out.with(&[allowance.label()])
            .set(AllowanceIncluded, standing.included.map(rounded))
            .set(AllowanceRatio, standing.used_ratio.map(rounded))
            .set(AllowanceExhaustion, standing.exhaustion)
            .set(AllowanceHardStop, standing.hard_stop);
    }
}
