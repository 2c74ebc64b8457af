//! Where an account's API is and what to present there, checked so that no request can be built wrong.

use std::net::IpAddr;
use std::path::PathBuf;
use std::time::Duration;

use jsonwebtoken::EncodingKey;
use reqwest::{Certificate, Url};
use secrecy::{ExposeSecret, SecretString};

#[derive(Clone, Debug, PartialEq)]
pub struct Settings {
    pub api_url: Url,
    pub credential: Source,
    /// For one request, from connecting to the last byte.
    pub timeout: Duration,
    /// PEM certificates to trust beside the system's.
    pub extra_roots: Option<String>,
    /// The part of the hourly limit that polling may use.
    pub rate_limit_share: f64,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Source {
    Token(Secret),
    TokenFile(PathBuf),
    App(App),
}

#[derive(Clone, Debug, PartialEq)]
pub struct App {
    /// The app's number or its client id.
    pub id: String,
    pub private_key: Secret,
    pub installation_id: Option<u64>,
}

#[derive(Clone, Debug)]
pub struct Secret(SecretString);

impl Secret {
    pub fn new(text: &str) -> Self {
        Self(text.into())
    }

    pub(super) fn expose(&self) -> &str {
        self.0.expose_secret()
    }

    /// A server or proxy may repeat what it was sent. Hiding a few letters would only garble the text.
    pub(super) fn hide_in(&self, text: &str) -> String {
        if self.expose().len() < 8 { text.to_owned() } else { text.replace(self.expose(), "[hidden]") }
    }
}

impl PartialEq for Secret {
    fn eq(&self, other: &Self) -> bool {
        self.expose() == other.expose()
    }
}

impl App {
    /// Signs with the key once, as a public key or a damaged one parses well enough.
    pub fn check_key(&self) -> Result<(), &'static str> {
        super::app::sign(self, jiff::Timestamp::UNIX_EPOCH).map(drop).map_err(|_| {
            "expected the app's RSA private key in PEM form, without a passphrase, as GitHub offers it for download"
        })
    }

    pub(super) fn key(&self) -> jsonwebtoken::errors::Result<EncodingKey> {
        EncodingKey::from_rsa_pem(self.private_key.expose().as_bytes())
    }
}

impl Settings {
    pub fn check_roots(pem: &str) -> Result<(), &'static str> {
        let found = Certificate::from_pem_bundle(pem.as_bytes()).is_ok_and(|roots| !roots.is_empty());
        found.then_some(()).ok_or("expected certificates in PEM form")
    }

    pub(super) fn is_hosted_by_github(&self) -> bool {
        self.api_url.host_str().is_some_and(|host| host == "api.github.com" || host.ends_with(".ghe.com"))
    }

    pub(super) fn is_enterprise_server(&self) -> bool {
        self.api_url.path().ends_with("/api/v3")
    }
}

pub(super) fn is_loopback(url: &Url) -> bool {
    let host = url.host_str().unwrap_or_default();
    host == "localhost" || host.trim_matches(['[', ']']).parse().is_ok_and(|ip: IpAddr| ip.is_loopback())
}

/// Also takes the web address of GitHub.com or of a GHE.com tenant for that of its API.
pub fn parse_api_url(text: &str) -> Result<Url, &'static str> {
    const EXPECTED: &str = "expected https://api.github.com, https://api.SUBDOMAIN.ghe.com or https://HOST/api/v3";
    let mut url = Url::parse(text).ok().filter(|url| matches!(url.scheme(), "http" | "https")).ok_or(EXPECTED)?;
    if !url.username().is_empty() || url.password().is_some() || url.query().is_some() || url.fragment().is_some() {
        return Err("expected a URL without a user name, password or query");
    }
    if url.scheme() == "http" && !is_loopback(&url) {
        return Err("expected https, as plain http would expose the token; it is allowed to loopback only");
    }
    let host = url.host_str().unwrap_or_default();
    let site = host.trim_start_matches("www.").trim_start_matches("api.").to_owned();
    let mut path = url.path().trim_end_matches('/').to_owned();
    if site == "github.com" || site.ends_with(".ghe.com") {
        url.set_host(Some(&format!("api.{site}"))).map_err(|_| EXPECTED)?;
        path.clear();
    }
    url.set_path(&path);
    Ok(url)
}

/// The reason never quotes the text.
pub fn parse_token(text: &str) -> Result<Secret, &'static str> {
    let token = text.trim().trim_matches(['"', '\'']);
    if token.is_empty() {
        Err("expected a token, but it is empty")
    } else if token.starts_with('$') {
        Err("expected the token itself, as variables are not expanded here; leave the key out to use GITHUB_TOKEN")
    } else if token.len() > 4096 || !token.bytes().all(|byte| byte.is_ascii_graphic()) || token.contains("TOKEN=") {
        Err("expected the token alone, on one line, with no name before it and no space in it")
    } else {
        Ok(Secret::new(token))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn base_urls() {
        for (given, wanted) in [
            ("https://github.com", Some("https://api.github.com/")),
            ("https://Acme.ghe.com/api/v3/", Some("https://api.acme.ghe.com/")),
            ("https://git.example.com/api/v3/", Some("https://git.example.com/api/v3")),
            ("http://[::1]:8080", Some("http://[::1]:8080/")),
            ("http://127.0.0.1.example.com", None),
            ("https://me:secret@git.example.com", None),
            ("api.github.com", None),
        ] {
            assert_eq!(parse_api_url(given).ok().as_ref().map(Url::as_str), wanted, "{given}");
        }
    }
}
