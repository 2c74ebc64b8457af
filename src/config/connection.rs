//! The `github` block: host, credential and time-out, and what an account's own block inherits.

use std::time::Duration;

use reqwest::Url;

use super::error::{Error, Result};
use super::node::{Node, Table};
use super::sources::Sources;
use super::values::{self, Parsed};
use crate::billing::AccountId;
use crate::github::{App, Credential, Secret, Settings, parse_api_url, parse_roots, parse_token};

pub const KEYS: &[&str] = &[
    "api_url",
    "token",
    "token_file",
    "app",
    "timeout",
    "ca_file",
    "rate_limit_share",
];
const CREDENTIALS: [&str; 3] = ["token", "token_file", "app"];

/// Settings that may still lack a credential.
#[derive(Clone)]
pub struct Connection {
    api_url: Url,
    credential: Option<Credential>,
    timeout: Duration,
    extra_roots: Option<String>,
    rate_limit_share: f64,
}

impl Connection {
    pub fn top(root: &Table<'_>, sources: &Sources) -> Result<Self> {
        let defaults = Self {
            api_url: parse_api_url("https://api.github.com")
                .map_err(|problem| Error(problem.into()))?,
            credential: None,
            timeout: Duration::from_secs(30),
            extra_roots: None,
            rate_limit_share: 0.5,
        };
        let mut top = defaults.overridden_by(root)?;
        if top.credential.is_none()
            && let Some((name, token)) = sources.ambient_token()
        {
            let token =
                parse_token(token).map_err(|expected| Error(format!("{name}: {expected}")))?;
            top.credential = Some(Credential::Token(token));
        }
        Ok(top)
    }

    /// `own` is the account's entry in the list, if it has one.
    pub fn settings(&self, account: &AccountId, own: Option<&Table<'_>>) -> Result<Settings> {
        let blank = Self {
            credential: None,
            ..self.clone()
        };
        let own = match own {
            Some(keys) => blank.overridden_by(keys)?,
            None => blank,
        };
        let is_elsewhere = own.api_url.origin() != self.api_url.origin();
        let credential = match (&own.credential, &self.credential) {
            (Some(own), _) => own.clone(),
            _ if is_elsewhere => {
                let fix = "its github block needs its own token, token_file or app";
                return Err(Error(format!("{account} is on another host, so {fix}")));
            }
            (None, Some(shared)) => shared.clone(),
            (None, None) => {
                let fix = "set GITHUB_TOKEN, pass --token-file, or configure github.app";
                return Err(Error(format!("no credential for {account}: {fix}")));
            }
        };
        let Self {
            api_url,
            timeout,
            extra_roots,
            rate_limit_share,
            ..
        } = own;
        Ok(Settings {
            api_url,
            credential,
            timeout,
            extra_roots,
            rate_limit_share,
        })
    }

    fn overridden_by(mut self, owner: &Table<'_>) -> Result<Self> {
        let Some(block) = owner.table("github", KEYS)? else {
            return Ok(self);
        };
        if let Some(node) = block.get("api_url") {
            self.api_url = node.parse_secret(parse_api_url)?;
        }
        if let Some(credential) = credential(&block)? {
            self.credential = Some(credential);
        }
        if let Some(timeout) = block.parse("timeout", values::duration)? {
            self.timeout = timeout;
        }
        if let Some(node) = block.get("ca_file") {
            self.extra_roots = Some(node.read(parse_roots)?);
        }
        if let Some(share) = block.parse("rate_limit_share", values::share)? {
            self.rate_limit_share = share;
        }
        Ok(self)
    }
}

/// The credential of the highest source that gives one.
fn credential(block: &Table<'_>) -> Result<Option<Credential>> {
    let mut given: Vec<_> = CREDENTIALS
        .iter()
        .filter_map(|key| Some((*key, block.get(key)?)))
        .collect();
    let highest = given.iter().map(|(_, node)| node.rank()).max();
    given.retain(|(_, node)| Some(node.rank()) == highest);
    let credential = match given.as_slice() {
        [] => return Ok(None),
        [("token", node)] => Credential::Token(node.parse_secret(parse_token)?),
        [("token_file", node)] => token_file(node)?,
        [(_, node)] => Credential::App(app(node)?),
        [(other, _), (_, node), ..] => {
            return Err(node.error(format_args!("`{other}` is set too; keep one credential")));
        }
    };
    Ok(Some(credential))
}

fn token_file(node: &Node<'_>) -> Result<Credential> {
    let token = node.read(parse_token)?;
    let path = node.path()?;
    if path.is_file() {
        Ok(Credential::TokenFile(path))
    } else {
        // A pipe gives its content only once.
        Ok(Credential::Token(token))
    }
}

fn app_id(text: &str) -> Parsed<String> {
    let is_plain = text
        .bytes()
        .all(|byte| byte.is_ascii_alphanumeric() || byte == b'.');
    if text.is_empty() || !is_plain {
        return Err("expected the app's number or its client id");
    }
    Ok(text.to_owned())
}

fn app(node: &Node<'_>) -> Result<App> {
    let keys = node.table(&["id", "private_key_file", "installation_id"])?;
    let id = keys.require("id")?.parse(app_id)?;
    let installation_id = keys.parse("installation_id", |id| {
        id.parse().map_err(|_| "expected a number")
    })?;
    keys.require("private_key_file")?.read(|pem| {
        let app = App {
            id: id.clone(),
            private_key: Secret::new(pem),
            installation_id,
        };
        app.check_key().map(|()| app)
    })
}
