//! Holds each budget against the use that it covers, and gives its verdict.

mod budget_usage;
mod judge;
mod resolve;
mod scarcest_limit;
mod spend;
mod spenders;
mod status;
mod stop;
mod verdict;

pub use budget_usage::BudgetUsage;
pub use resolve::{Resolver, TeamRepositories};
pub use spend::Source;
pub use spenders::{spenders, time_spenders};
pub use status::{Assessor, BudgetStatus};
#[cfg(test)]
pub use verdict::Verdict;
