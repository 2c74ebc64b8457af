//! What the tests and benchmarks share: a stand-in for GitHub, and ways to run the binary and read its output.
//! None of it uses the crate's code, so expected figures are worked out apart from it.

#![allow(
    dead_code,
    unused_imports,
    reason = "each test or benchmark uses a part"
)]

pub mod account;
pub mod clock;
pub mod exporter;
pub mod github;
pub mod prometheus;
pub mod routes;
pub mod runs;
pub mod scrape;
pub mod server;

pub use account::*;
pub use clock::*;
pub use exporter::*;
pub use github::*;
pub use prometheus::*;
pub use routes::*;
pub use runs::*;
pub use scrape::*;
pub use server::*;
