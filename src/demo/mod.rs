//! A simulated GitHub on loopback, with the real one's quirks, for `--demo`. It shares no code with
//! the client.

mod ai_users;
mod api;
mod budgets;
mod call;
mod centers;
mod exports;
mod runs;
mod seats;
mod skus;
mod usage;
pub mod world;

use std::io;

pub use api::router;
use axum::Router;
use tokio::net::TcpListener;

/// Serves `router` until the runtime ends, and gives its URL.
pub async fn start(router: Router) -> io::Result<String> {
    let listener = TcpListener::bind("127.0.0.1:0").await?;
    let url = format!("http://{}", listener.local_addr()?);
    tokio::spawn(axum::serve(listener, router).into_future());
    Ok(url)
}

pub fn has(account: &str) -> bool {
    [world::ENTERPRISE, world::STARTUP].contains(&account)
        || world::ORGANIZATIONS.contains(&account)
}

/// The accounts of the story, as YAML.
pub fn configuration(url: &str) -> String {
    format!(
        "github: {{api_url: '{url}', token: demo}}
collectors: {{reports: {{enabled: true}}}}
accounts:
  - enterprise: {enterprise}
    plan: enterprise
    name_users: true
    teams: {{property: team, repositories: {{mobile: ['demo-mobile/*']}}}}
    budgets: [{{name: web-team, amount: 1500, product: actions, teams: [web]}}]
  - organization: demo-mobile
  - organization: {startup}
",
        enterprise = world::ENTERPRISE,
        startup = world::STARTUP,
    )
}
