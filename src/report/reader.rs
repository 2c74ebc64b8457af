//! Turns the bytes of a report into rows of usage. Whatever is skipped is counted, and a row that might be usage but
//! cannot be read is an error.

use std::io::{Cursor, Read};

use csv::ByteRecord;
use encoding_rs::Encoding;

use super::date::{DateOrder, Dates};
use super::error::{Error, Result};
use super::input::{Bounded, decoded, why_no_header};
use super::layout::{self, Header, Layout};
use super::number::Decimal;
use super::row::{Cells, Problem, RowParser};
use super::skipped::Skipped;
use crate::billing::{Row, TooLarge};
use crate::files::mended;
use crate::text::excerpt;

/// How much is read ahead to find the header and the decimal mark.
const SAMPLE_BYTES: u64 = 256 << 10;

/// What the user knows of a file. Whatever is left open is told from the file.
#[derive(Clone, Copy, Default)]
pub struct Options {
    pub date_order: Option<DateOrder>,
    pub decimal: Option<Decimal>,
    pub encoding: Option<&'static Encoding>,
}

/// What was learnt of a file by reading it.
pub struct Reading {
    pub layout: Layout,
    pub dates: Dates,
    /// Some text was not UTF-8, and was taken as Windows-1252.
    pub guessed_encoding: bool,
    /// What was skipped, in sentences.
    pub notes: Vec<String>,
}

/// `each` gets every row with its date as text, since the order of day and month may show only later.
pub fn read(
    input: impl Read,
    options: Options,
    mut each: impl FnMut(&Row<'_>, &str) -> std::result::Result<(), TooLarge>,
) -> Result<Reading> {
    let mut input = decoded(input, options.encoding)?;
    let mut sample = Vec::new();
    input.by_ref().take(SAMPLE_BYTES).read_to_end(&mut sample)?;
    let header =
        layout::find_header(&sample).ok_or_else(|| Error::NoHeader(why_no_header(&sample)))?;
    if let Some(name) = header.layout.repeated() {
        return Err(Error::File(format!(
            "line {}: the column {name} stands twice; remove one",
            header.line
        )));
    }
    let is_whole = sample.len() < SAMPLE_BYTES as usize;
    sample.drain(..header.offset);
    // The sample may end inside a number.
    let end = if is_whole {
        sample.len()
    } else {
        sample
            .iter()
            .rposition(|byte| b"\r\n".contains(byte))
            .unwrap_or(0)
    };
    let mut parser = RowParser::new(&header, &sample[..end], options.date_order, options.decimal);

    // With a line end added every row has one, which keeps line numbers right and shows a quote left open.
    let input = Bounded {
        input: Cursor::new(sample).chain(input).chain(header.line_end),
        since_row: 0,
    };
    let mut table = layout::reader(header.delimiter)
        .buffer_capacity(64 << 10)
        .from_reader(input);
    let (mut titles, mut record) = (ByteRecord::new(), ByteRecord::new());
    let (mut skipped, mut guessed_encoding, mut open_quote) = (Skipped::default(), false, None);
    table.read_byte_record(&mut titles)?;
    let locate = |line: u64, (column, problem): Problem| {
        let title = excerpt(&String::from_utf8_lossy(
            titles.get(column).unwrap_or(b"none"),
        ));
        Error::Cell {
            line,
            column: format!("{} ({title})", column + 1),
            problem,
        }
    };
    while table.read_byte_record(&mut record)? {
        table.get_mut().since_row = 0;
        let recoded: ByteRecord;
        let cells = match Cells::of(&record) {
            Some(cells) => cells,
            None => {
                (guessed_encoding, recoded) = (true, record.iter().map(mended).collect());
                Cells::of(&recoded).ok_or_else(|| Error::File("it is not text".to_owned()))?
            }
        };
        let line = || line_of(&record, &header, table.position());
        open_quote = record.as_slice().ends_with(header.line_end).then(|| {
            locate(
                line(),
                (
                    record.len() - 1,
                    "the file ends inside quotes, so it was probably cut short".to_owned(),
                ),
            )
        });
        if !parser.is_plainly_usage(&cells) {
            skipped
                .set_aside(&cells, line(), &mut parser)
                .map_err(|problem| locate(line(), problem))?;
            continue;
        }
        let (row, has_notes_beside) = parser
            .row(&cells)
            .map_err(|problem| locate(line(), problem))?;
        each(&row, parser.date_text()).map_err(|limit| locate(line(), (0, limit.to_string())))?;
        skipped.count_usage(row.amounts, has_notes_beside.then(line));
    }
    open_quote.map_or(Ok(()), Err)?;

    for (line, record) in skipped.rows_that_are_no_totals() {
        let Some(cells) = Cells::of(&record) else {
            continue;
        };
        let doubt = |(column, problem)| {
            (
                column,
                format!("{problem}, and the row is no total of those around it; mend or remove it"),
            )
        };
        let (row, _) = parser
            .row(&cells)
            .map_err(|problem| locate(line, doubt(problem)))?;
        each(&row, parser.date_text()).map_err(|limit| locate(line, (0, limit.to_string())))?;
    }
    Ok(Reading {
        layout: header.layout,
        dates: parser.dates,
        guessed_encoding,
        notes: skipped.notes(),
    })
}

/// The line on which the record that has just been read began.
fn line_of(record: &ByteRecord, header: &Header, after: &csv::Position) -> u64 {
    let inside = record
        .as_slice()
        .iter()
        .filter(|byte| **byte == b'\n')
        .count() as u64;
    let lines = match header.line_end {
        b"\r" => after.record(),
        b"\n" => after.line().saturating_sub(1 + inside),
        _ => after.line().saturating_sub(inside),
    };
    (header.line + lines).saturating_sub(1)
}
