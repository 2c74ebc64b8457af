//! The web configuration file, in the format of Prometheus's exporter-toolkit.
//! A key of that format that is not implemented here is refused like any unknown one.

use std::collections::BTreeMap;
use std::path::Path;

use secrecy::SecretString;

use super::error::Result;
use super::node::{Node, Table};
use super::sources::Layers;
use super::values;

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
        let mut web = Self {
            tls: root
                .get("tls_server_config")
                .map(|node| tls(&node))
                .transpose()?,
            ..Self::default()
        };
        for (user, node) in root
            .get("basic_auth_users")
            .map(|node| node.entries())
            .transpose()?
            .unwrap_or_default()
        {
            web.users
                .insert(user.to_owned(), node.parse_secret(bcrypt_hash)?);
        }
        let Some(http) = root.table("http_server_config", &["http2", "headers"])? else {
            return Ok(web);
        };
        http.parse("http2", |text| {
            (values::boolean(text) == Ok(false))
                .then_some(())
                .ok_or("only false is implemented")
        })?;
        if let Some(headers) = http.table("headers", &HEADERS)? {
            let value = |text: &str| {
                let is_plain = text
                    .bytes()
                    .all(|byte| byte == b' ' || byte.is_ascii_graphic());
                is_plain
                    .then(|| text.to_owned())
                    .ok_or("expected one line of ASCII text")
            };
            for name in HEADERS {
                web.headers
                    .extend(headers.parse(name, value)?.map(|value| (name, value)));
            }
        }
        Ok(web)
    }
}

fn bcrypt_hash(text: &str) -> std::result::Result<String, &'static str> {
    let is_hash = text
        .parse::<bcrypt::HashParts>()
        .is_ok_and(|parts| (4..=31).contains(&parts.get_cost()));
    is_hash
        .then(|| text.to_owned())
        .ok_or("expected a bcrypt hash, as `htpasswd -nB USER` prints it after the colon")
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
    let required = keys.parse("client_auth_type", |text| match text {
        "" | "NoClientCert" => Ok(None),
        "VerifyClientCertIfGiven" => Ok(Some(false)),
        "RequireAndVerifyClientCert" => Ok(Some(true)),
        _ => Err("expected NoClientCert, VerifyClientCertIfGiven or RequireAndVerifyClientCert"),
    })?;
    let clients = match (pem(&keys, "client_ca")?, required.flatten()) {
        (Some(authorities), Some(required)) => Some(ClientCertificates {
            authorities,
            required,
        }),
        (None, None) => None,
        _ => {
            return Err(
                node.error("client certificates need both `client_ca_file` and a `client_auth_type` that verifies")
            );
        }
    };
    let is_1_3 = |text: &str| match text {
        "TLS12" => Ok(false),
        "TLS13" => Ok(true),
        _ => Err("expected TLS12 or TLS13"),
    };
    let needed = |name| {
        pem(&keys, name)?.ok_or_else(|| node.error(format_args!("`{name}_file` is missing")))
    };
    Ok(Tls {
        certificates: needed("cert")?,
        key: needed("key")?.into(),
        clients,
        allows_1_2: keys.parse("min_version", is_1_3)? != Some(true),
        allows_1_3: keys.parse("max_version", is_1_3)? != Some(false),
    })
}

/// Given inline under `name`, or in the file under `name_file`.
fn pem(keys: &Table<'_>, name: &str) -> Result<Option<String>> {
    let check = |text: &str| {
        text.contains("-----BEGIN")
            .then(|| text.to_owned())
            .ok_or("expected PEM text")
    };
    match (keys.get(name), keys.get(&format!("{name}_file"))) {
        (Some(_), Some(file)) => Err(file.error(format_args!("`{name}` is set too; keep one"))),
        (Some(inline), None) => inline.parse_secret(check).map(Some),
        (None, file) => file.map(|file| file.read(check)).transpose(),
    }
}
