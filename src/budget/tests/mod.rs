//! Small bills whose outcome can be worked out on paper.

mod allowances;
mod bill;
mod forecasts;
