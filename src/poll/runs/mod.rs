//! Finds out what ran in a repository on one day, within a number of requests. Where those are too
//! few for every run, it estimates from a sample.

mod jobs;
mod listing;
mod reader;
mod requests;
mod sample;

pub use jobs::KnownRuns;
pub use reader::{MAX_REQUESTS, read_activity};
pub use requests::Requests;
