//! The bodies of `/metrics`. Billing series are encoded and compressed once for each snapshot, not for each scrape.

use std::io::Write;

use bytes::Bytes;
use flate2::write::DeflateEncoder;
use flate2::{Compression, Crc};
use jiff::Timestamp;
use parking_lot::Mutex;

use crate::billing::period::Period;
use crate::metrics::{self, Format};
use crate::poll::{Store, statements};

/// Deflate, no name, no time, an unknown system.
const GZIP_HEADER: [u8; 10] = [0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0xff];

#[derive(Clone, Copy, PartialEq)]
pub struct Variant {
    pub format: Format,
    pub gzip: bool,
}

#[derive(Default)]
pub struct Scrapes(Mutex<Vec<Body>>);

struct Body {
    variant: Variant,
    /// The store's version and the month that the billing series were made for.
    made_for: (u64, Period),
    /// The second in which the process's series were read.
    second: i64,
    bytes: Bytes,
    /// How many of the bytes are the billing series, and the checksum of their text.
    billing: usize,
    checksum: Crc,
}

impl Scrapes {
    /// Never waits.
    pub fn cached(&self, store: &Store, now: Timestamp, variant: Variant) -> Option<Bytes> {
        let wanted = (variant, (store.version(), Period::at(now)), now.as_second());
        let bodies = self.0.try_lock()?;
        bodies.iter().find(|body| (body.variant, body.made_for, body.second) == wanted).map(|body| body.bytes.clone())
    }

    pub fn render(&self, store: &Store, now: Timestamp, variant: Variant) -> Option<Bytes> {
        let mut bodies = self.0.lock();
        let made_for = (store.version(), Period::at(now));
        bodies.retain(|body| body.made_for == made_for);
        let (mut bytes, checksum) = match bodies.iter().position(|body| body.variant == variant) {
            Some(index) => {
                let body = bodies.swap_remove(index);
                (body.bytes.get(..body.billing)?.to_vec(), body.checksum)
            }
            None => billing(store, now, variant)?,
        };
        let billing = bytes.len();
        let mut rest = String::new();
        metrics::encode(metrics::process(), variant.format, &mut rest).ok()?;
        rest.push_str(variant.format.ending());
        if variant.gzip {
            finish_gzip(&mut bytes, &checksum, rest.as_bytes())?;
        } else {
            bytes.extend_from_slice(rest.as_bytes());
        }
        let bytes = Bytes::from(bytes.into_boxed_slice());
        bodies.push(Body { variant, made_for, second: now.as_second(), bytes: bytes.clone(), billing, checksum });
        Some(bytes)
    }
}

/// If compressed, a gzip stream that is left open on a byte boundary.
fn billing(store: &Store, now: Timestamp, variant: Variant) -> Option<(Vec<u8>, Crc)> {
    let snapshot = store.snapshot(now);
    let (mut text, mut checksum) = (String::new(), Crc::new());
    metrics::encode(metrics::series(&snapshot, &statements(&snapshot)), variant.format, &mut text).ok()?;
    if !variant.gzip {
        return Some((text.into_bytes(), checksum));
    }
    checksum.update(text.as_bytes());
    let mut encoder = DeflateEncoder::new(GZIP_HEADER.to_vec(), Compression::new(3));
    encoder.write_all(text.as_bytes()).ok()?;
    Some((encoder.flush_finish().ok()?, checksum))
}

/// Ends the stream with `rest` as a stored block. A second gzip member would be simpler, but not every client reads one.
fn finish_gzip(stream: &mut Vec<u8>, checksum: &Crc, rest: &[u8]) -> Option<()> {
    let (length, mut whole) = (u16::try_from(rest.len()).ok()?, Crc::new());
    whole.combine(checksum);
    whole.update(rest);
    let block = [&[1][..], &length.to_le_bytes(), &(!length).to_le_bytes(), rest];
    stream.extend([&block.concat()[..], &whole.sum().to_le_bytes(), &whole.amount().to_le_bytes()].concat());
    Some(())
}
