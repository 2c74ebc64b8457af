//! What will be used: one daily series in, a distribution out. `docs/forecasts.md` has the method and its evidence.
//!
//! A scenario is a number of standard deviations. At 0 what is still to come is as expected, and above 0 it is more.

mod cleaning;
mod day;
mod model;
mod odds;
#[cfg(test)]
mod tests;

pub use day::Day;
pub use model::{MIN_HISTORY_DAYS, Model, Rhythm};
pub use odds::{HIGH, LOW, chance};
