//! Prometheus exporter for GitHub billing.
#![allow(dead_code, unused_imports)]
mod billing;
mod clock;
mod config;
mod github;
#[cfg(test)]
mod testing;
mod text;
