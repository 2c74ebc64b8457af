//! A Prometheus exporter for GitHub billing: spend against budget per scope and SKU.
//!
//! The interface is the command line, the configuration and the metrics. The library only runs the
//! binary.

mod attention;
mod billing;
mod budget;
mod cli;
mod clock;
mod config;
mod demo;
mod explore;
mod files;
mod forecast;
mod github;
mod metrics;
mod poll;
mod report;
#[cfg(test)]
mod soak;
mod statement;
mod table;
#[cfg(test)]
mod testing;
mod text;
mod web;

pub use cli::run;
