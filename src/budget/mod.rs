//! What is allowed: budgets and allowances, what they apply to, and where they stand. No I/O and no
//! clock.

mod allowance;
mod assumptions;
mod cover;
mod covered;
mod credit_caps;
mod definition;
mod draw;
mod drawers;
mod figure;
mod followed;
mod free_until_paid;
mod free_use;
mod judge;
mod pace;
mod plan;
mod projection;
mod resolve;
mod run_out;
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
pub use spenders::spenders;
pub use standing::{Effect, LIKELY, Standing, Stop};
pub use state::{State, Unknown};
pub use status::{Assessor, BudgetStatus};

pub use to_come::{Scenario, ToCome};
pub use usage::Usage;
pub use users::{UserCounts, UserSpend, Users};
