//! One catalogue of names, help and labels, and the way from a snapshot to series and their text.

mod budgets;
mod catalogue;
mod encode;
mod health;
mod history;
mod process;
mod products;
#[cfg(test)]
mod reference;
mod series;
mod usage;

pub use encode::{Format, encode};
pub use history::{History, is_reserved_label};
pub use process::process;
pub use series::Series;

use crate::poll::{Snapshot, Statement};

pub fn series(snapshot: &Snapshot, statements: &[Statement]) -> Series {
    let mut series = Series::default();
    health::exporter(&mut series, snapshot);
    for statement in statements {
        let out = &mut series.of(&statement.state.config.id);
        usage::write(out, statement);
        budgets::write(out, statement);
        products::write(out, statement);
        health::write(out, &statement.state);
    }
    series
}
