//! The bodies of `/metrics`, encoded and compressed before anybody asks for them.

use std::io::{self, Write};
use std::sync::Arc;

use bytes::Bytes;
use flate2::write::DeflateEncoder;
use flate2::{Compression, Crc};
use jiff::Timestamp;
use parking_lot::Mutex;

use crate::metrics::{self, Exposition, Format};

/// Deflate, no name, no time, an unknown system.
const GZIP_HEADER: &[u8] = &[0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0xff];
/// Smaller pieces are joined, so that a body goes out in few writes.
const SMALL_PIECE: usize = 64 << 10;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Variant {
    pub format: Format,
    pub gzip: bool,
}

pub struct Bodies {
    exposition: Exposition,
    statements: Arc<Section>,
    rest_as_text: Section,
    rest_as_open_metrics: Section,
    /// The process's own series, which are read at most once a second: that second, the format, and their text.
    process: Mutex<Option<(i64, Format, Bytes)>>,
}

/// A run of whole metrics.
struct Section {
    plain: Vec<Bytes>,
    /// A deflate stream that is left open on a byte boundary, so that another can follow it.
    deflated: Bytes,
    checksum: Crc,
}

impl Bodies {
    pub fn new(exposition: Exposition, earlier: Option<&Self>) -> io::Result<Self> {
        let statements =
            match earlier.filter(|earlier| earlier.exposition.has_same_statements(&exposition)) {
                Some(earlier) => earlier.statements.clone(),
                None => Arc::new(Section::new(&exposition.statements())?),
            };
        Ok(Self {
            statements,
            rest_as_text: Section::new(&exposition.rest(Format::Text))?,
            rest_as_open_metrics: Section::new(&exposition.rest(Format::OpenMetrics))?,
            exposition,
            process: Mutex::default(),
        })
    }

    pub fn exposition(&self) -> &Exposition {
        &self.exposition
    }

    /// The pieces of a body, which share their bytes with every other scrape.
    pub fn body(&self, Variant { format, gzip }: Variant, now: Timestamp) -> Vec<Bytes> {
        let rest = if format == Format::Text {
            &self.rest_as_text
        } else {
            &self.rest_as_open_metrics
        };
        let (sections, process) = ([&*self.statements, rest], self.process(format, now));
        if !gzip {
            return sections
                .iter()
                .flat_map(|section| &section.plain)
                .cloned()
                .chain([process])
                .collect();
        }
        // The stream ends with a stored block. A second gzip member would be simpler, but not every client reads one.
        let (length, mut whole) = (process.len() as u16, Crc::new());
        sections
            .iter()
            .for_each(|section| whole.combine(&section.checksum));
        whole.update(&process);
        let ending = [
            &[1][..],
            &length.to_le_bytes(),
            &(!length).to_le_bytes(),
            &process,
            &whole.sum().to_le_bytes(),
            &whole.amount().to_le_bytes(),
        ];
        let [first, second] = sections.map(|section| section.deflated.clone());
        joined(&[
            Bytes::from_static(GZIP_HEADER),
            first,
            second,
            ending.concat().into(),
        ])
    }

    fn process(&self, format: Format, now: Timestamp) -> Bytes {
        let mut known = self.process.lock();
        known.take_if(|(second, known, _)| (*second, *known) != (now.as_second(), format));
        known
            .get_or_insert_with(|| (now.as_second(), format, metrics::process(format).into()))
            .2
            .clone()
    }
}

impl Section {
    fn new(pieces: &[Bytes]) -> io::Result<Self> {
        let (mut encoder, mut checksum) = (
            DeflateEncoder::new(Vec::new(), Compression::new(2)),
            Crc::new(),
        );
        let plain = joined(pieces);
        for piece in &plain {
            checksum.update(piece);
            encoder.write_all(piece)?;
        }
        Ok(Self {
            plain,
            deflated: encoder.flush_finish()?.into_boxed_slice().into(),
            checksum,
        })
    }
}

fn joined(pieces: &[Bytes]) -> Vec<Bytes> {
    let runs = pieces.chunk_by(|a, b| a.len().max(b.len()) < SMALL_PIECE);
    runs.map(|run| {
        if let [one] = run {
            one.clone()
        } else {
            run.concat().into()
        }
    })
    .filter(|run: &Bytes| !run.is_empty())
    .collect()
}
