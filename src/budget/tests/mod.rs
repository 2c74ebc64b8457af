//! Small bills whose outcome can be worked out on paper.

mod allowances;
mod bill;
mod budgets;
mod figures;
mod forecasts;
mod pace;
mod stops;
