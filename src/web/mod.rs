//! Serves what was last published over HTTP. Nothing here calls GitHub, and no request works
//! anything out for a scrape.

mod guard;
mod hosts;
mod negotiation;
mod outbox;
mod pages;
mod publisher;
mod routes;
mod scrape;
mod server;
mod tls;

pub use guard::Guard;
pub use hosts::Hosts;
pub use publisher::Publisher;
pub use routes::{Site, router};
pub use server::serve;
