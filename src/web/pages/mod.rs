//! The status pages: made on the server, escaped by their templates, and needing nothing from elsewhere.

mod account;
mod budget;
mod burn;
mod collectors;
mod frame;
mod front;
mod links;
mod rows;
mod spend;
mod spikes;

pub use account::{account, budgets};
pub use budget::budget;
pub use frame::{Page, Visit};
pub use front::front;
pub use links::Address;
pub use spend::download;
