//! The web configuration file, in the format of Prometheus's exporter-toolkit.
//! A key of that format that is not implemented here is refused like any unknown one.

use std::collections::BTreeMap;
use std::path::Path;

use secrecy::SecretString;

use super::error::Result;
use super::node::{Node, Table};
use super::sources::Layers;
use super::values::{self, Parsed};

const HEADERS: [&str; 5] = [
    "Content-Security-Policy",
    "X-Frame-Options",
    "X-Content-Type-Options",
    "X-XSS-Protection",
    "Strict-Transport-Security",
];

#[derive(Default)]
pub struct Web {
    pub tls: Option<Tls>,
    /// Each user's bcrypt hash.
    pub users: BTreeMap<String, String>,
    pub headers: Vec<(&'static str, String)>,
}

/// Certificates and keys are PEM text.
pub struct Tls {
    pub certificates: String,
    pub key: SecretString,
    pub clients: Option<ClientCertificates>,
    pub allows_1_2: bool,
    pub allows_1_3: bool,
}

pub struct ClientCertificates {
    pub authorities: String,
    pub required: bool,
}

impl Web {
    pub fn load(path: &Path) -> Result<Self> {
        let layers = Layers::of_file(path)?;
        let root = Node::root(&layers).table(&[
            "tls_server_config",
            "http_server_config",
            "basic_auth_users",
        ])?;
        let mut web = Self::default();
        if let Some(node) = root.get("tls_server_config") {
            web.tls = Some(tls(&node)?);
        }
        if let Some(users) = root.get("basic_auth_users") {
            for (user, node) in users.entries()? {
                let hash = node.parse_secret(bcrypt_hash)?;
                web.users.insert(user.to_owned(), hash);
            }
        }
        if let Some(http) = root.table("http_server_config", &["http2", "headers"])? {
            http.parse("http2", only_false)?;
            web.headers = headers(&http)?;
        }
        Ok(web)
    }
}

fn headers(http: &Table<'_>) -> Result<Vec<(&'static str, String)>> {
    let mut headers = Vec::new();
    if let Some(keys) = http.table("headers", &HEADERS)? {
        for name in HEADERS {
            if let Some(value) = keys.parse(name, header_value)? {
                headers.push((name, value));
            }
        }
    }
    Ok(headers)
}

fn only_false(text: &str) -> Parsed<()> {
    match values::boolean(text) {
        Ok(false) => Ok(()),
        _ => Err("only false is implemented"),
    }
}

fn header_value(text: &str) -> Parsed<String> {
    if !text
        .bytes()
        .all(|byte| byte == b' ' || byte.is_ascii_graphic())
    {
        return Err("expected one line of ASCII text");
    }
    Ok(text.to_owned())
}

fn bcrypt_hash(text: &str) -> Parsed<String> {
    match text.parse::<bcrypt::HashParts>() {
        Ok(parts) if (4..=31).contains(&parts.get_cost()) => Ok(text.to_owned()),
        _ => Err("expected a bcrypt hash, as `htpasswd -nB USER` prints it after the colon"),
    }
}

fn is_1_3(version: &str) -> Parsed<bool> {
    match version {
        "TLS12" => Ok(false),
        "TLS13" => Ok(true),
        _ => Err("expected TLS12 or TLS13"),
    }
}

fn tls(node: &Node<'_>) -> Result<Tls> {
    let keys = node.table(&[
        "cert_file",
        "cert",
        "key_file",
        "key",
        "client_auth_type",
        "client_ca_file",
        "client_ca",
        "min_version",
        "max_version",
    ])?;
    let clients = client_certificates(&keys)?;
    Ok(Tls {
        certificates: required_pem(&keys, "cert")?,
        key: required_pem(&keys, "key")?.into(),
        clients,
        allows_1_2: keys.parse("min_version", is_1_3)? != Some(true),
        allows_1_3: keys.parse("max_version", is_1_3)? != Some(false),
    })
}

fn client_certificates(keys: &Table<'_>) -> Result<Option<ClientCertificates>> {
    let required = keys.parse("client_auth_type", |text| match text {
        "" | "NoClientCert" => Ok(None),
        "VerifyClientCertIfGiven" => Ok(Some(false)),
        "RequireAndVerifyClientCert" => Ok(Some(true)),
        _ => Err("expected NoClientCert, VerifyClientCertIfGiven or RequireAndVerifyClientCert"),
    })?;
    match (pem(keys, "client_ca")?, required.flatten()) {
        (Some(authorities), Some(required)) => Ok(Some(ClientCertificates {
            authorities,
            required,
        })),
        (None, None) => Ok(None),
        _ => Err(keys.node.error(
            "client certificates need both `client_ca_file` and a `client_auth_type` that verifies",
        )),
    }
}

fn required_pem(keys: &Table<'_>, name: &str) -> Result<String> {
    pem(keys, name)?.ok_or_else(|| keys.node.error(format_args!("`{name}_file` is missing")))
}

/// Given inline under `name`, or in the file under `name_file`.
fn pem(keys: &Table<'_>, name: &str) -> Result<Option<String>> {
    match (keys.get(name), keys.get(&format!("{name}_file"))) {
        (Some(_), Some(file)) => Err(file.error(format_args!("`{name}` is set too; keep one"))),
        (Some(inline), None) => inline.parse_secret(pem_text).map(Some),
        (None, Some(file)) => file.read(pem_text).map(Some),
        (None, None) => Ok(None),
    }
}

fn pem_text(text: &str) -> Parsed<String> {
    if !text.contains("-----BEGIN") {
        return Err("expected PEM text");
    }
    Ok(text.to_owned())
}
