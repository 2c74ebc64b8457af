//! What is allowed: budgets and allowances, what they apply to, and where they stand. No I/O and no
//! clock.
//!
//! The result for a budget comes in layers. A `BudgetStatus` is the budget, who spends it and its
//! `Verdict`. A verdict is the figures and a `LimitStatus`, which an allowance has too: unknown, open
//! or reached, with the dates. A `State` is the one word for that status.

mod allowance;
mod assumptions;
mod consumption;
mod credit_caps;
mod definition;
mod drawing_use;
mod evaluate;
mod free_use;
mod limit_status;
mod pace;
mod plan;
mod projection;
mod run_out;
mod seats;
mod state;
#[cfg(test)]
mod tests;
mod timeline;
mod to_come;
mod usage;

pub use assumptions::{Assumption, Finding, findings};
pub use definition::{
    Budget, Consumed, Pricing, ProductSelector, ReportedSpend, Scope, SoftScope, UserCounts,
    UserSpend, Users, bundle_unit, fullness,
};
pub use evaluate::{
    Assessor, BudgetStatus, Resolver, Source, TeamRepositories, spenders, time_spenders,
};
pub use free_use::FreeUse;
pub use limit_status::{Effect, LIKELY, LimitStatus, Stop};
pub use plan::{Entitlement, Plan, standard_minute_price};
pub use projection::{Estimate, Projection};
pub use run_out::RunOut;
pub use state::{State, Unknown};
pub use to_come::{Scenario, ToCome};
pub use usage::Usage;
