//! Talks to GitHub: transport, credentials, paging and rate limits, then one file per API family.
//! Wire types stay inside. Only `admin` can change a budget or a cost center.

pub mod admin;
mod advice;
mod app;
mod budgets;
mod client;
mod committers;
mod connections;
mod cost_centers;
mod credential;
mod download;
mod error;
mod gate;
mod headers;
mod legacy;
mod link;
mod organizations;
mod paging;
mod reports;
mod request;
mod seats;
mod settings;
mod sink;
mod summary;
mod usage;
mod usage_stream;

pub use client::Client;
pub use committers::Committers;
pub use connections::Connections;
pub use error::{Error, Kind, Result, unless_refused};
pub use legacy::Legacy;
pub use link::Traffic;
pub use reports::{Export, ExportRequest, ExportStatus};
pub use seats::{CopilotSeats, Licenses};
pub use settings::{App, Secret, Settings, Source, parse_api_url, parse_token};
