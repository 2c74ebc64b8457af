//! Usage report files, in every layout that GitHub has had and as people save them. Reading streams.

mod agreement;
mod date;
mod error;
mod input;
mod join;
mod labels;
mod layout;
mod number;
mod overlap;
mod reader;
mod row;
mod skipped;
mod sum;
#[cfg(test)]
mod tests;
mod totals;
mod workbook;

pub use date::DateOrder;
pub use error::Error;
pub use join::Joiner;
pub use number::Decimal;
pub use overlap::{Footprint, Overlap};
pub use reader::Options;
pub use sum::Sum;
pub use totals::{Dimension, Totals, summarize};
pub use workbook::{Sheet, is_workbook, sheets};
