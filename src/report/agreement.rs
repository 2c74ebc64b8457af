//! Whether the numbers of a row can all be true. A spreadsheet that takes the point for a thousands separator reads
//! 0.006 as 6 and 2.412 as 2412, and leaves 4.5 alone.

use super::layout::Field;
use crate::billing::Amounts;

/// Three amounts that were each rounded to the cent may be this far from adding up.
pub const ROUNDING: f64 = 0.0151;
/// A lost point makes a number at least a thousand times as large, which no rounding does.
const LEAST_LOST_DIGITS: f64 = 3.0;
/// A ratio is taken for a power of ten if its logarithm is this near. The 744 hours of a month are not.
const NEAR_A_POWER: f64 = 0.05;
/// Dollars. The dearest runner costs a quarter of this, and the cheapest price that has lost its point is this.
const NO_MINUTE_COSTS: f64 = 2.0;

macro_rules! with_cause {
    ($problem:literal) => {
        concat!(
            $problem,
            "; a spreadsheet has probably taken the decimal point for a thousands separator, so use the file as GitHub gave it"
        )
    };
}

pub struct Figures {
    pub amounts: Amounts,
    pub price: Option<f64>,
    pub is_in_minutes: bool,
    /// GitHub's own files have commas between their cells.
    pub is_from_spreadsheet: bool,
}

impl Figures {
    /// The column to blame, and the reason.
    pub fn disagreement(&self) -> Option<(Field, &'static str)> {
        let quantity = self.amounts.quantity.to_f64().abs();
        let gross = self.amounts.gross.to_f64().abs();
        if !self.adds_up() {
            return Some((
                Field::Net,
                with_cause!("is not the gross amount less the discount"),
            ));
        }
        if gross == 0.0 || quantity == 0.0 {
            return None;
        }
        if self
            .price
            .is_some_and(|price| has_lost_digits(price.abs() * quantity / gross))
        {
            return Some((
                Field::Gross,
                with_cause!("is a thousand times or more away from the quantity times the price"),
            ));
        }
        let is_suspect = self.is_from_spreadsheet || self.price >= Some(NO_MINUTE_COSTS);
        if self.is_in_minutes && is_suspect && gross >= NO_MINUTE_COSTS * quantity {
            return Some((
                Field::Gross,
                with_cause!("is more than so many minutes can cost"),
            ));
        }
        None
    }

    /// Each of the three may have been rounded, even to the dollar, and some people write a discount as negative.
    fn adds_up(&self) -> bool {
        let Amounts {
            gross,
            discount,
            net,
            ..
        } = self.amounts;
        let gap = (gross - discount - net)
            .abs()
            .min((gross + discount - net).abs())
            .to_f64();
        if gap <= ROUNDING {
            return true;
        }
        let are_rounded_to = |step: f64| {
            let is_multiple = |amount: f64| (amount / step - (amount / step).round()).abs() < 1e-6;
            [gross, discount, net]
                .into_iter()
                .all(|amount| is_multiple(amount.to_f64()))
        };
        [0.1, 1.0]
            .into_iter()
            .any(|step| gap <= 1.5 * step && are_rounded_to(step))
    }
}

fn has_lost_digits(ratio: f64) -> bool {
    if ratio == 0.0 || (0.01..100.0).contains(&ratio) {
        return false;
    }
    let digits = ratio.log10().abs();
    digits.round() >= LEAST_LOST_DIGITS && (digits - digits.round()).abs() < NEAR_A_POWER
}
