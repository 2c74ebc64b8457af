//! What a group of rows came to.

use crate::billing::{Amount, Amounts};

/// An amount is `None` if any of its rows came from a layout without it.
#[derive(Clone, Debug, PartialEq)]
pub struct Sum {
    pub rows: u64,
    /// With its unit, where all rows have the same.
    pub quantity: Option<(Amount, String)>,
    pub gross: Option<Amount>,
    pub discount: Option<Amount>,
    pub net: Option<Amount>,
}

impl Sum {
    pub const EMPTY: Self = Self {
        rows: 0,
        quantity: None,
        gross: Some(Amount::ZERO),
        discount: Some(Amount::ZERO),
        net: Some(Amount::ZERO),
    };

    /// For usage that has no rows although there may have been some.
    pub const UNKNOWN: Self = Self {
        rows: 0,
        quantity: None,
        gross: None,
        discount: None,
        net: None,
    };

    pub fn of(rows: u64, amounts: Amounts, unit: Option<&str>) -> Self {
        let Amounts {
            quantity,
            gross,
            discount,
            net,
        } = amounts;
        Self {
            rows,
            quantity: unit.map(|unit| (quantity, unit.to_owned())),
            gross: Some(gross),
            discount: Some(discount),
            net: Some(net),
        }
    }

    pub fn add(&mut self, other: &Self) {
        self.quantity = match (self.quantity.take(), &other.quantity) {
            _ if self.rows == 0 => other.quantity.clone(),
            (own, _) if other.rows == 0 => own,
            (Some((a, unit)), Some((b, other))) if unit == *other => Some((a + *b, unit)),
            _ => None,
        };
        self.rows += other.rows;
        self.gross = sum(self.gross, other.gross);
        self.discount = sum(self.discount, other.discount);
        self.net = sum(self.net, other.net);
    }
}

fn sum(a: Option<Amount>, b: Option<Amount>) -> Option<Amount> {
    Some(a? + b?)
}
