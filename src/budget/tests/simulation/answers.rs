//! What GitHub answers at one moment of a simulated account's September, and what the exporter
//! makes of that.

use jiff::Timestamp;

use super::account::{Billing, CENTERS, SEPTEMBER, STEPS_A_DAY};
use super::biller::History;
use crate::billing::{AccountKind, Amount};
use crate::budget::evaluate::Verdict;
use crate::budget::tests::bill::{Bill, center, september, time};
use crate::budget::tests::budgets::evaluate_in;
use crate::budget::{Budget, Usage};

pub struct Poll<'a> {
    pub history: &'a History,
    /// It is a minute into this step.
    pub step: usize,
    /// The rows of the steps before this one have come.
    pub known: usize,
    pub usage: Usage,
}

impl<'a> Poll<'a> {
    pub fn at(history: &'a History, step: usize) -> Self {
        let known = step - history.account.lag;
        let mut bill = rows(history, known);
        bill.entitlement.plan = Some(history.account.told_plan);
        if history.account.kind == AccountKind::Enterprise {
            let pool = history.account.included(Billing::Credits, step);
            let drawn = history.books[step].drawn_of_cap;
            let used_ratio = history.account.credit_cap.map(|cap| drawn / (cap * pool));
            bill.centers = vec![center(CENTERS[0], used_ratio), center(CENTERS[1], None)];
        }
        Self {
            history,
            step,
            known,
            usage: bill.at(time_of(step)),
        }
    }

    /// As GitHub lists it now, with the figure that it gave in a step of September, if it gives
    /// any.
    pub fn budget(&self, position: usize, figure_of: usize) -> Budget {
        let mut budget = self.history.account.budgets[position].budget.clone();
        let limit = self.history.books[self.step].budgets[position].limit;
        budget.amount = Amount::new(limit).unwrap();
        if !self.history.account.gives_figures {
            return budget;
        }
        let figure = self.history.books[figure_of].budgets[position].paid;
        budget.with_figure(figure, time_of(figure_of))
    }

    pub fn judge(&self, budget: &Budget) -> Verdict {
        evaluate_in(
            self.history.account.kind,
            std::slice::from_ref(budget),
            &self.usage,
        )
        .budgets
        .remove(0)
        .verdict
    }

    pub fn verdict(&self, position: usize) -> Verdict {
        self.judge(&self.budget(position, self.step))
    }
}

pub fn day_of(step: usize) -> f64 {
    1.0 + (step as f64 - SEPTEMBER as f64) / STEPS_A_DAY as f64
}

fn time_of(step: usize) -> Timestamp {
    time(day_of(step) + 1.0 / 1_440.0)
}

fn rows(history: &History, known: usize) -> Bill {
    let mut bill = Bill::default();
    for (day, steps) in (-30..).zip(history.used[..known].chunks(STEPS_A_DAY)) {
        for (position, demand) in history.account.demands.iter().enumerate() {
            let quantity: f64 = steps.iter().map(|used| used[position].quantity).sum();
            let free = steps.iter().map(|used| used[position].free).sum();
            if quantity > 1e-6 {
                bill.add(demand.item, september(day), quantity, free);
            }
        }
    }
    bill
}
