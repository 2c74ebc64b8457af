//! Narrows and groups an account's spend, and holds it against the month before. The pages and
//! `usage` show this.

mod figures;
mod query;
mod selection;
mod since;

pub use figures::{Change, Figures, Group};
pub use query::{Compared, DailyCost, Query};
pub use selection::{Column, NO_NAME, Selection};
pub use since::rising_since;
