//! Where people stand against budgets that are for each of them.

use jiff::Timestamp;

use crate::billing::Amount;

const NEAR_PERCENT: u8 = 90;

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
        // Someone who is allowed nothing and has used nothing was shut out on purpose.
        if limit == Amount::ZERO && consumed == Amount::ZERO {
            return;
        }
        if consumed >= limit {
            self.exhausted += 1;
        } else if consumed * 100 >= limit * NEAR_PERCENT {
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

/// What people are ranked by. A limit of $0 counts as a cent.
pub fn fullness(spent: Amount, limit: Amount) -> f64 {
    spent.to_f64() / limit.max(Amount::CENT).to_f64()
}
