//! What a response body is poured into as it arrives.

use std::marker::PhantomData;

use serde::de::DeserializeOwned;

use super::error::{Error, Result};
use crate::billing::ledger::TooLarge;

/// The most of an answer that is held in memory, after decompression. Usage is streamed and has its own limit.
const MAX_JSON_BYTES: usize = 64 << 20;

pub const BOM: &[u8] = b"\xef\xbb\xbf";

pub trait Sink: Send {
    type Output;
    fn feed(&mut self, chunk: &[u8]) -> Result<()>;
    fn finish(self) -> Result<Self::Output>;
}

/// Parses a whole body as `W`, and keeps only what `convert` makes of it.
pub struct Json<'a, W, F> {
    body: Vec<u8>,
    convert: &'a F,
    wire: PhantomData<fn(W)>,
}

impl<'a, W, F> Json<'a, W, F> {
    pub fn new(convert: &'a F) -> Self {
        Self { body: Vec::new(), convert, wire: PhantomData }
    }
}

impl<W: DeserializeOwned, T, F: Fn(W) -> Result<T> + Sync> Sink for Json<'_, W, F> {
    type Output = T;

    fn feed(&mut self, chunk: &[u8]) -> Result<()> {
        TooLarge::check_size("an answer", self.body.len() + chunk.len(), MAX_JSON_BYTES)?;
        self.body.extend_from_slice(chunk);
        Ok(())
    }

    fn finish(self) -> Result<T> {
        let body = match self.body.strip_prefix(BOM).unwrap_or(&self.body).trim_ascii() {
            [b'<', ..] => return Err(Error::unreadable("it is a web page, not JSON")),
            [] => b"null",
            body => body,
        };
        (self.convert)(serde_json::from_slice(body).map_err(Error::unreadable)?)
    }
}

/// An id, which GitHub gives as a string or as a number.
pub fn id<'de, D: serde::Deserializer<'de>>(deserializer: D) -> std::result::Result<String, D::Error> {
    match serde::Deserialize::deserialize(deserializer)? {
        serde_json::Value::String(text) if !text.is_empty() => Ok(text),
        serde_json::Value::Number(number) => Ok(number.to_string()),
        _ => Err(serde::de::Error::custom("an id is neither text nor a number")),
    }
}
