//! Serves snapshots over HTTP. Nothing here calls GitHub.

mod guard;
mod routes;
mod scrape;
mod server;
mod status;
mod tls;

pub use guard::Guard;
pub use routes::router;
pub use server::serve;
