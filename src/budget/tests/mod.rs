//! Small bills whose outcome can be worked out on paper, and random ones whose truth a simulation
//! knows.

mod allowances;
mod assumptions;
mod bill;
mod budgets;
mod completeness;
mod figures;
mod forecasts;
mod moves;
mod pace;
mod people;
mod pool;
mod simulation;
mod stops;
mod together;
