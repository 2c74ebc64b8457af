//! A credential at work, shared by every account that uses it: its current token, request slots and limits.

use parking_lot::Mutex;
use tokio::sync::Semaphore;

use super::app::Installation;
use super::error::{Error, Kind, Result};
use super::gate::Gate;
use super::link::Link;
use super::settings::{Secret, Source, parse_token};
use crate::text;

/// Requests under way at once. An account gets half of them, and a collector less than that.
pub const SLOTS: usize = 8;

pub struct Credential {
    pub source: Source,
    pub slots: Semaphore,
    pub gate: Mutex<Gate>,
    last_read: Mutex<Option<Secret>>,
    installation: tokio::sync::Mutex<Installation>,
}

impl Credential {
    pub fn new(source: Source) -> Self {
        Self {
            source,
            slots: Semaphore::new(SLOTS),
            gate: Mutex::default(),
            last_read: Mutex::default(),
            installation: tokio::sync::Mutex::default(),
        }
    }

    /// The token to send now. `rejected` is one that GitHub has just answered with 401.
    pub async fn token(&self, link: &Link, rejected: Option<&Secret>) -> Result<Secret> {
        match &self.source {
            Source::Token(token) => Ok(token.clone()),
            Source::App(app) => self.installation.lock().await.token(app, link, rejected).await,
            Source::TokenFile(path) => {
                let read = text::read_file(path).map_err(|e| e.to_string()).and_then(|text| Ok(parse_token(&text)?));
                let mut last = self.last_read.lock();
                match read {
                    Ok(token) => Ok(last.insert(token).clone()),
                    // A file that is being replaced is empty or missing for a moment.
                    Err(problem) => last.clone().filter(|token| Some(token) != rejected).ok_or_else(|| {
                        Error::new(Kind::Credential, format!("cannot use the token file {}: {problem}", path.display()))
                    }),
                }
            }
        }
    }
}
