//! What is allowed: budgets and allowances, what they apply to, and where they stand. No I/O and no
//! clock.
//!
//! The result for a budget comes in layers. A `BudgetStatus` is the budget, who spends it and its
//! `Verdict`. A verdict is the figures and a `Standing`, which an allowance has too: unknown, open
//! or reached, with the dates. A `State` is the one word for a standing.

mod allowance;
mod assumptions;
mod cover;
mod covered;
mod credit_caps;
mod definition;
mod draw;
mod drawing_use;
mod figure;
mod free_until_paid;
mod free_use;
mod judge;
mod pace;
mod plan;
mod projection;
mod resolve;
mod run_out;
mod scarcest_limit;
mod seats;
mod spend;
mod spenders;
mod standing;
mod state;
mod status;
mod stop;
#[cfg(test)]
mod tests;
mod timeline;
mod to_come;
mod usage;
mod users;
mod verdict;

pub use assumptions::{Assumption, Finding, findings};
pub use cover::{Cover, Pricing, bundle_unit};
pub use definition::{Budget, Scope, SoftScope};
pub use figure::{Consumed, Figure};
pub use free_use::FreeUse;
pub use plan::{Entitlement, Plan, standard_minute_price};
pub use projection::{Estimate, Projection};
pub use resolve::{Resolver, TeamRepositories};
pub use run_out::RunOut;
pub use spend::Source;
pub use spenders::{spenders, time_spenders};
pub use standing::{Effect, LIKELY, Standing, Stop};
pub use state::{State, Unknown};
pub use status::{Assessor, BudgetStatus};
pub use to_come::{Scenario, ToCome};
pub use usage::Usage;
pub use users::{UserCounts, UserSpend, Users, fullness};
