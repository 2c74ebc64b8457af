//! Fetches files from their signed links, without the token.

use std::io::{self, Read};
use std::time::Duration;

use bytes::{Buf, Bytes};
use reqwest::{Response, Url};
use tokio::runtime::Handle;
use tokio::time::{Instant, timeout, timeout_at};

use super::reports::Export;
use crate::billing::TooLarge;
use crate::github::client::Client;
use crate::github::error::{Error, Kind, Result};
use crate::github::http::headers;
use crate::github::settings::is_loopback;

const MAX_BYTES: u64 = 16 << 30;
const LONGEST: Duration = Duration::from_hours(1);
const MAX_REDIRECTS: usize = 5;
const ATTEMPTS: u32 = 3;

/// A file as it arrives. Reading blocks, so it belongs on a thread of its own.
pub struct Download {
    response: Response,
    chunk: Bytes,
    received: u64,
    runtime: Handle,
    silence: Duration,
    deadline: Instant,
}

impl Client {
    /// Opens one file of a completed export. If its link has expired, the export is read again for a new one.
    pub async fn download(&self, export: &Export, file: usize) -> Result<Download> {
        let (mut export, mut attempt) = (export.clone(), 1);
        let (id, files) = (export.id.clone(), export.files());
        let context = |error: Error| error.context(format!("file {} of export {id}", file + 1));
        loop {
            let link = export.links.get(file).filter(|_| export.files() == files);
            let link = link
                .ok_or_else(|| context(Error::new(Kind::Export, "GitHub no longer offers it")))?;
            match self.open(link.expose()).await {
                Err(error) if error.kind == Kind::Export && attempt == 1 => {
                    export = self.export(&id).await?
                }
                Err(error) if error.kind.is_transient() && attempt < ATTEMPTS => {
                    self.clock()
                        .sleep(Duration::from_secs(attempt.into()))
                        .await;
                }
                result => return result.map_err(context),
            }
            attempt += 1;
        }
    }

    pub(super) async fn open(&self, link: &str) -> Result<Download> {
        let settings = &self.connection.settings;
        let mut url = Url::parse(link).ok();
        for _ in 0..=MAX_REDIRECTS {
            let is_safe = |url: &Url| {
                url.scheme() == "https" || (is_loopback(url) && is_loopback(&settings.api_url))
            };
            let target = url
                .filter(is_safe)
                .ok_or_else(|| Error::unreadable("its link is not an https URL"))?;
            let response = timeout(settings.timeout, self.connection.http.get(target).send())
                .await
                .map_err(|_| too_slow())??;
            let status = response.status();
            if status.is_success() {
                let (runtime, deadline) = (Handle::current(), Instant::now() + LONGEST);
                return Ok(Download {
                    response,
                    chunk: Bytes::new(),
                    received: 0,
                    runtime,
                    silence: settings.timeout,
                    deadline,
                });
            }
            let Some(location) =
                headers::text(response.headers(), "location").filter(|_| status.is_redirection())
            else {
                let cause = format!("the download host answered {}", status.as_u16());
                return Err(match status.is_server_error() {
                    true => Error::new(Kind::Server, cause),
                    false => Error::new(Kind::Export, cause)
                        .with_fix("The link has probably expired. Make a new export."),
                });
            };
            url = response.url().join(location).ok();
        }
        Err(Error::unreadable("its link redirects without end"))
    }
}

fn too_slow() -> Error {
    Error::new(Kind::Timeout, "the download host is too slow")
}

impl Download {
    async fn next_chunk(&mut self) -> Result<Option<Bytes>> {
        let deadline = self.deadline.min(Instant::now() + self.silence);
        let chunk = timeout_at(deadline, self.response.chunk())
            .await
            .map_err(|_| too_slow())??;
        self.received += chunk.as_ref().map_or(0, Bytes::len) as u64;
        TooLarge::check_count(
            "MiB in a report file",
            (self.received >> 20) as usize,
            (MAX_BYTES >> 20) as usize,
        )?;
        Ok(chunk)
    }
}

impl Read for Download {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.chunk.is_empty() {
            match self
                .runtime
                .clone()
                .block_on(self.next_chunk())
                .map_err(io::Error::other)?
            {
                Some(chunk) => self.chunk = chunk,
                None => return Ok(0),
            }
        }
        let count = self.chunk.len().min(buffer.len());
        self.chunk.copy_to_slice(&mut buffer[..count]);
        Ok(count)
    }
}
