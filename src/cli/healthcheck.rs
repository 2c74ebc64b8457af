//! `healthcheck`: for a container that has no shell and no curl.

use std::net::{Ipv4Addr, Ipv6Addr, SocketAddr};
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::TcpStream;

/// How a TLS server's refusal of plain HTTP begins. It shows a live server, and needs no client certificate.
const TLS_ALERT: &[u8] = &[0x15, 0x03];

pub async fn run(mut address: SocketAddr) -> Result<()> {
    if address.ip().is_unspecified() {
        address.set_ip(if address.is_ipv4() {
            Ipv4Addr::LOCALHOST.into()
        } else {
            Ipv6Addr::LOCALHOST.into()
        });
    }
    let ask = async {
        let (mut stream, mut answer) = (TcpStream::connect(address).await?, [0; 12]);
        stream
            .write_all(b"GET /-/healthy HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n")
            .await?;
        let length = stream.read(&mut answer).await?;
        ensure!(
            answer[..length].starts_with(TLS_ALERT) || answer == *b"HTTP/1.1 200",
            "its answer is not 200"
        );
        Ok(())
    };
    let answer = tokio::time::timeout(Duration::from_secs(3), ask).await;
    answer
        .unwrap_or_else(|late| Err(late.into()))
        .with_context(|| format!("no healthy exporter is at {address}"))
}
