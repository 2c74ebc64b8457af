//! The `github-billing-exporter` binary.

fn main() {}
