//! Where people stand against budgets that are for each of them.

use jiff::Timestamp;

use crate::billing::Amount;

/// The people under one multi-user budget. Those with a budget of their own are counted there, and
/// not here.
#[derive(Clone, Debug, PartialEq)]
pub struct Users {
    /// By GitHub's clock, which decides the month that they belong to.
    pub given: Timestamp,
    pub counts: UserCounts,
    /// Empty unless the configuration asks for names.
    pub fullest: Vec<UserSpend>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct UserSpend {
    pub login: String,
    pub spent: Amount,
    pub limit: Amount,
}

/// How many people stand where against their own limit.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct UserCounts {
    pub ok: u64,
    pub near: u64,
    pub exhausted: u64,
}

impl UserCounts {
    pub fn count(&mut self, consumed: Amount, limit: Amount) {
        let times = |amount, n| std::iter::repeat_n(amount, n).sum::<Amount>();
        // Someone who is allowed nothing and has used nothing was shut out on purpose.
        if limit == Amount::ZERO && consumed == Amount::ZERO {
            return;
        }
        if consumed >= limit {
            self.exhausted += 1;
        } else if times(consumed, 10) >= times(limit, 9) {
            self.near += 1;
        } else {
            self.ok += 1;
        }
    }

    pub fn by_state(self) -> [(&'static str, u64); 3] {
        [
            ("ok", self.ok),
            ("near", self.near),
            ("exhausted", self.exhausted),
        ]
    }
}
