//! Talks to GitHub. `http` sends one request, `auth` has the tokens, `client` adds retries, ETags
//! and paging, and `api` has a file for each family of endpoints. Wire types stay inside.

mod api;
mod auth;
mod client;
mod credential;
mod error;
mod http;
mod settings;

pub use api::{
    AiCredits, AiReport, Committers, CopilotSeats, EndedJob, Export, ExportRequest, ExportStatus,
    Legacy, Licenses, ListPage, Repository, Run, admin,
};
pub use client::{Client, Connector};
pub use credential::{App, Credential, Secret, parse_token};
pub use error::{Error, Kind, Result, unless_refused};
pub use http::Traffic;
pub use settings::{Settings, parse_api_url, parse_roots};
