//! A budget as it is declared, with what GitHub itself says has been spent under it.

mod budget;
mod product_selector;
mod reported_spend;
mod risk;
mod users;

pub use budget::{Budget, Scope, SoftScope};
pub use product_selector::{Pricing, ProductSelector, bundle_unit};
pub use reported_spend::{Consumed, ReportedSpend};
pub use risk::RiskThresholds;
pub use users::{UserCounts, UserSpend, Users, fullness};
