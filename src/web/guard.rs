//! Applies the web configuration: TLS, passwords and headers, read again as the files change.

use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use axum::http::{HeaderMap, HeaderName, HeaderValue};
use base64::Engine;
use parking_lot::Mutex;
use tokio_rustls::TlsAcceptor;

use super::tls;
use crate::config::{Error, Result, Web};
use crate::files::Rereader;

/// The files are read for each connection and request, as in Prometheus's exporters, but not more often than this.
const REREAD: Duration = Duration::from_millis(50);
const REMEMBERED_PASSWORDS: usize = 100;

#[derive(Default)]
pub struct Policy {
    pub tls: Option<TlsAcceptor>,
    pub headers: HeaderMap,
    users: BTreeMap<String, String>,
    verifies_clients: bool,
}

pub struct Guard {
    file: Option<PathBuf>,
    files: Rereader,
    current: Mutex<Current>,
    /// Hashes with the passwords that matched them, as bcrypt is too slow for every scrape.
    verified: Mutex<HashSet<(String, Vec<u8>)>>,
    /// One check at a time, so that guessing cannot take every core.
    turn: Arc<tokio::sync::Mutex<()>>,
}

struct Current {
    policy: Arc<Policy>,
    read: Instant,
    problem: Option<String>,
}

impl Policy {
    fn load(file: &Path) -> Result<Self> {
        let web = Web::load(file)?;
        let problem = |error| {
            Error(format!(
                "tls_server_config (from {}): {error:#}",
                file.display()
            ))
        };
        let header = |(name, value): &(&str, String)| {
            Some((name.parse::<HeaderName>().ok()?, value.parse().ok()?))
        };
        Ok(Self {
            tls: web
                .tls
                .as_ref()
                .map(tls::acceptor)
                .transpose()
                .map_err(problem)?,
            headers: web.headers.iter().filter_map(header).collect(),
            verifies_clients: web
                .tls
                .and_then(|tls| tls.clients)
                .is_some_and(|clients| clients.required),
            users: web.users,
        })
    }

    pub fn authenticates(&self) -> bool {
        self.verifies_clients || !self.users.is_empty()
    }
}

impl Current {
    fn replace(&mut self, loaded: Result<Policy>) {
        // A file is empty for a moment while it is rewritten in place, and must not open the door then.
        let is_weaker = |new: &Policy| {
            (self.policy.authenticates() && !new.authenticates())
                || (self.policy.tls.is_some() && new.tls.is_none())
        };
        let weakening = || Error("turning TLS or authentication off takes a restart".into());
        match loaded.and_then(|policy| {
            if is_weaker(&policy) {
                Err(weakening())
            } else {
                Ok(policy)
            }
        }) {
            Ok(policy) => (self.policy, self.problem) = (Arc::new(policy), None),
            Err(Error(problem)) if self.problem.as_ref() != Some(&problem) => {
                tracing::error!("the earlier web configuration stays: {problem}");
                self.problem = Some(problem);
            }
            Err(_) => {}
        }
        self.read = Instant::now();
    }
}

impl Guard {
    pub fn new(file: Option<&Path>) -> Result<Self> {
        let policy = Arc::new(file.map(Policy::load).transpose()?.unwrap_or_default());
        let current = Mutex::new(Current {
            policy,
            read: Instant::now(),
            problem: None,
        });
        Ok(Self {
            file: file.map(Path::to_owned),
            files: Rereader::default(),
            current,
            verified: Mutex::default(),
            turn: Arc::default(),
        })
    }

    /// While the files are wrong, or half replaced, the last good policy holds.
    pub async fn policy(&self) -> Arc<Policy> {
        if let Some(file) = self
            .file
            .clone()
            .filter(|_| self.current.lock().read.elapsed() >= REREAD)
        {
            let loaded = self.files.run(move || Policy::load(&file)).await;
            self.current.lock().replace(
                loaded.unwrap_or_else(|error| Err(Error(format!("web_config_file: {error}")))),
            );
        }
        self.current.lock().policy.clone()
    }

    pub async fn admits(&self, policy: &Policy, authorization: Option<&HeaderValue>) -> bool {
        let Some(any_hash) = policy.users.values().next() else {
            return true;
        };
        let Some((user, password)) = authorization.and_then(basic) else {
            return false;
        };
        // An unknown user takes as long as a known one.
        let hash = policy.users.get(&user);
        let pair = (hash.unwrap_or(any_hash).clone(), password);
        if hash.is_some() && self.verified.lock().contains(&pair) {
            return true;
        }
        let turn = self.turn.clone().lock_owned().await;
        let verify = move || {
            let _turn = turn;
            bcrypt::verify(&pair.1, &pair.0)
                .is_ok_and(|matches| matches)
                .then_some(pair)
        };
        let Ok(Some(pair)) = tokio::task::spawn_blocking(verify).await else {
            return false;
        };
        let mut verified = self.verified.lock();
        if verified.len() >= REMEMBERED_PASSWORDS {
            verified.clear();
        }
        verified.insert(pair);
        hash.is_some()
    }
}

fn basic(header: &HeaderValue) -> Option<(String, Vec<u8>)> {
    let (_, encoded) = header
        .to_str()
        .ok()?
        .split_once(' ')
        .filter(|(scheme, _)| scheme.eq_ignore_ascii_case("basic"))?;
    let decoded = base64::engine::general_purpose::STANDARD
        .decode(encoded.trim())
        .ok()?;
    let mut parts = decoded.splitn(2, |byte| *byte == b':');
    Some((
        String::from_utf8(parts.next()?.to_vec()).ok()?,
        parts.next()?.to_vec(),
    ))
}
