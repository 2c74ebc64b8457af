//! Builds the TLS side of the web configuration.

use std::sync::Arc;

use anyhow::{Context, Result, ensure};
use secrecy::ExposeSecret;
use tokio_rustls::TlsAcceptor;
use tokio_rustls::rustls::pki_types::pem::PemObject;
use tokio_rustls::rustls::pki_types::{CertificateDer, PrivateKeyDer};
use tokio_rustls::rustls::server::WebPkiClientVerifier;
use tokio_rustls::rustls::{CertificateError, Error, RootCertStore, ServerConfig, crypto, version};

use crate::config::Tls;

pub fn acceptor(tls: &Tls) -> Result<TlsAcceptor> {
    let versions = [
        (tls.allows_1_2, &version::TLS12),
        (tls.allows_1_3, &version::TLS13),
    ];
    let versions: Vec<_> = versions
        .into_iter()
        .filter_map(|(allowed, version)| allowed.then_some(version))
        .collect();
    ensure!(!versions.is_empty(), "min_version is above max_version");
    let provider = Arc::new(crypto::aws_lc_rs::default_provider());
    let builder =
        ServerConfig::builder_with_provider(provider.clone()).with_protocol_versions(&versions)?;
    let builder = match &tls.clients {
        None => builder.with_no_client_auth(),
        Some(clients) => {
            let mut roots = RootCertStore::empty();
            roots.add_parsable_certificates(
                certificates(&clients.authorities).context("client_ca_file")?,
            );
            let verifier = WebPkiClientVerifier::builder_with_provider(Arc::new(roots), provider);
            let verifier = if clients.required {
                verifier
            } else {
                verifier.allow_unauthenticated()
            };
            builder.with_client_cert_verifier(verifier.build().context("client_ca_file")?)
        }
    };
    // The parser's own error may quote a line of the key.
    let key = PrivateKeyDer::from_pem_slice(tls.key.expose_secret().as_bytes()).ok();
    let key = key.context("key_file: expected a private key in PEM form, without a passphrase")?;
    let config =
        builder.with_single_cert(certificates(&tls.certificates).context("cert_file")?, key);
    Ok(Arc::new(config.context("cert_file and key_file do not work together")?).into())
}

/// Why a handshake failed, if the client's certificate was the cause.
pub fn refused_certificate(error: &std::io::Error) -> Option<String> {
    match error.get_ref()?.downcast_ref()? {
        Error::NoCertificatesPresented => Some("it sent none, and client_auth_type requires one".to_owned()),
        Error::InvalidCertificate(CertificateError::UnknownIssuer | CertificateError::BadSignature) => {
            Some("no authority in client_ca_file has signed it".to_owned())
        }
        Error::InvalidCertificate(CertificateError::Other(other))
            if matches!(other.0.downcast_ref(), Some(webpki::Error::CaUsedAsEndEntity)) =>
        {
            Some(
                "it is an authority's own; give the client one that an authority in client_ca_file has signed"
                    .to_owned(),
            )
        }
        Error::InvalidCertificate(reason) => Some(reason.to_string()),
        _ => None,
    }
}

fn certificates(pem: &str) -> Result<Vec<CertificateDer<'static>>> {
    let found: Option<Vec<_>> = CertificateDer::pem_slice_iter(pem.as_bytes())
        .map(Result::ok)
        .collect();
    found
        .filter(|found| !found.is_empty())
        .context("expected certificates in PEM form")
}
