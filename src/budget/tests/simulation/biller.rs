//! Bills an account step by step, as GitHub does, and keeps the truth. It uses nothing of the code
//! under test.

use std::collections::BTreeMap;
use std::ops::Range;

use super::account::{Account, Billing, CENTERS, Demand, SEPTEMBER, STEPS};
use crate::budget::tests::bill::{SEAT, STORAGE};

const NOISE: f64 = 1e-9;

pub struct History {
    pub account: Account,
    /// For each step, what each demand used in it.
    pub used: Vec<Vec<Used>>,
    /// How things stood as each step began.
    pub books: Vec<Books>,
}

#[derive(Clone, Copy)]
pub struct Used {
    pub quantity: f64,
    pub free: f64,
}

#[derive(Clone)]
pub struct Books {
    /// Of each allowance, in its own unit.
    pub drawn: BTreeMap<Billing, f64>,
    /// The credits that the capped cost center has drawn.
    pub drawn_of_cap: f64,
    pub budgets: Vec<Balance>,
}

#[derive(Clone, Copy)]
pub struct Balance {
    pub limit: f64,
    pub paid: f64,
    reached: Option<usize>,
}

impl History {
    pub fn of(account: Account) -> Self {
        let mut history = Self {
            account,
            used: Vec::new(),
            books: Vec::new(),
        };
        let mut books = Books::opened(&history.account);
        for step in 0..STEPS {
            if step == SEPTEMBER {
                books = Books::opened(&history.account);
            }
            history.books.push(books.clone());
            let demands = 0..history.account.demands.len();
            let used = demands.map(|demand| books.bill(&history.account, demand, step));
            history.used.push(used.collect());
            books.raise_limits(&history.account, step);
        }
        history
    }

    /// What was paid in some steps for the demands at these `positions`.
    pub fn paid(&self, positions: &[usize], steps: Range<usize>) -> f64 {
        let mut paid = 0.0;
        for step in steps {
            for position in positions {
                let used = self.used[step][*position];
                paid += (used.quantity - used.free) * self.account.demands[*position].item.price;
            }
        }
        paid
    }

    /// How near a budget is to its end, which is 1, as a step begins.
    pub fn fullness(&self, budget: usize, step: usize) -> f64 {
        let books = &self.books[step];
        let balance = books.budgets[budget];
        if balance.limit > 0.0 {
            return balance.paid / balance.limit;
        }
        if balance.paid > NOISE {
            return 1.0;
        }
        let mut fullest = 0.0;
        for position in &self.account.budgets[budget].covers {
            if self.used[..step]
                .iter()
                .any(|used| used[*position].free > 1e-6)
            {
                let demand = &self.account.demands[*position];
                let included = self.account.included(demand.billing, step);
                fullest = f64::max(fullest, books.drawn(demand.billing) / included);
            }
        }
        fullest
    }

    pub fn is_reached(&self, budget: usize, step: usize) -> bool {
        self.fullness(budget, step) > 1.0 - NOISE
    }

    /// Each hard stop of September, and the step in which it came.
    pub fn stops(&self) -> Vec<(usize, usize)> {
        let mut stops = Vec::new();
        for (budget, setting) in self.account.budgets.iter().enumerate() {
            for step in SEPTEMBER..STEPS - 1 {
                let comes = !self.is_reached(budget, step) && self.is_reached(budget, step + 1);
                if comes && setting.budget.hard_stop {
                    stops.push((budget, step));
                }
            }
        }
        stops
    }
}

impl Books {
    pub fn drawn(&self, billing: Billing) -> f64 {
        self.drawn.get(&billing).copied().unwrap_or(0.0)
    }

    fn opened(account: &Account) -> Self {
        let balances = account.budgets.iter().map(|setting| Balance {
            limit: setting.budget.limit(),
            paid: 0.0,
            reached: None,
        });
        Self {
            drawn: BTreeMap::new(),
            drawn_of_cap: 0.0,
            budgets: balances.collect(),
        }
    }

    fn bill(&mut self, account: &Account, position: usize, step: usize) -> Used {
        let demand = &account.demands[position];
        let free = self.draw(account, demand, step);
        let mut dollars = (demand.wanted[step] - free) * demand.item.price;
        let mut counting = Vec::new();
        for (setting, balance) in account.budgets.iter().zip(&mut self.budgets) {
            if !setting.covers.contains(&position) || step < setting.made {
                continue;
            }
            if setting.budget.hard_stop && !setting.leaks && !accrues(demand) {
                dollars = dollars.min((balance.limit - balance.paid).max(0.0));
            }
            counting.push(balance);
        }
        for balance in counting {
            balance.paid += dollars;
        }
        Used {
            quantity: free + dollars / demand.item.price,
            free,
        }
    }

    /// The quantity of a step that is free.
    fn draw(&mut self, account: &Account, demand: &Demand, step: usize) -> f64 {
        let weight = match demand.billing {
            Billing::Compute => demand.item.price,
            _ => 1.0,
        };
        let included = account.included(demand.billing, step);
        let mut units = (demand.wanted[step] * weight).min(included - self.drawn(demand.billing));
        if let Some(cap) = account.credit_cap
            && demand.billing == Billing::Credits
            && demand.item.center == Some(CENTERS[0])
        {
            units = units.min(cap * included - self.drawn_of_cap);
            self.drawn_of_cap += units;
        }
        *self.drawn.entry(demand.billing).or_default() += units;
        units.max(0.0) / weight
    }

    fn raise_limits(&mut self, account: &Account, step: usize) {
        for (setting, balance) in account.budgets.iter().zip(&mut self.budgets) {
            if balance.paid > balance.limit - NOISE {
                let since = step - *balance.reached.get_or_insert(step);
                if setting.raised_after == Some(since) {
                    balance.limit *= 2.0;
                }
            }
        }
    }
}

/// No stop halts seats and storage.
pub fn accrues(demand: &Demand) -> bool {
    [SEAT.sku, STORAGE.sku].contains(&demand.item.sku)
}
