//! Turns the sheets of an `.xlsx` workbook into CSV, so that they are read like any other report and under its limits.

use std::fs::File;
use std::io::{self, BufReader, Read, Seek};

use calamine::{DataRef, Reader, Xlsx};

use super::error::{Error, Result};
use super::input::MAX_ROW_BYTES;
use super::layout::{Field, find_header};
use crate::billing::TooLarge;
use crate::text::excerpt;

/// The same as for a downloaded CSV file.
const MAX_UNPACKED_BYTES: u64 = 16 << 30;
/// Sheets stream, but the shared strings and the styles are held in memory.
const MAX_HELD_BYTES: u64 = 64 << 20;
const MAX_COLUMNS: u32 = 16_384;

pub struct Sheet {
    pub name: String,
    /// A temporary file without a name, with decimal points and a line for each row of the sheet.
    pub csv: File,
    /// Whether it has a column of SKUs, as a report does and a pivot table or a cover sheet mostly does not.
    pub has_skus: bool,
}

pub fn is_workbook(start: &[u8]) -> bool {
    start.starts_with(b"PK\x03\x04")
}

pub fn sheets(mut file: File) -> Result<Vec<Sheet>> {
    check_sizes(&file)?;
    file.rewind()?;
    let mut workbook = Xlsx::new(BufReader::new(file)).map_err(unreadable)?;
    let is_grid = |sheet: &&calamine::Sheet| sheet.typ == calamine::SheetType::WorkSheet;
    let names: Vec<_> = workbook
        .sheets_metadata()
        .iter()
        .filter(is_grid)
        .map(|sheet| sheet.name.clone())
        .collect();
    let sheet = |name: String| {
        let (mut csv, mut start) = (as_csv(&mut workbook, &name)?, Vec::new());
        (&csv).take(64 << 10).read_to_end(&mut start)?;
        csv.rewind()?;
        Ok(Sheet {
            name,
            csv,
            has_skus: find_header(&start).is_some_and(|header| header.layout.has(Field::Sku)),
        })
    };
    names.into_iter().map(sheet).collect()
}

fn unreadable(error: impl std::fmt::Display) -> Error {
    let fix = "save it again as .xlsx or CSV, or unpack it if it is a zip archive";
    Error::File(format!(
        "it cannot be read as an .xlsx workbook ({}); {fix}",
        excerpt(&error.to_string())
    ))
}

fn too_large(limit: TooLarge) -> Error {
    Error::File(limit.to_string())
}

/// Unpacks every part once and keeps nothing, as the sizes that an archive states need not be true.
fn check_sizes(file: &File) -> Result<()> {
    let mut archive = zip::ZipArchive::new(BufReader::new(file)).map_err(unreadable)?;
    let check_total = |bytes: u128| {
        let mebibytes = usize::try_from(bytes.div_ceil(1 << 20)).unwrap_or(usize::MAX);
        TooLarge::check_count(
            "MiB in the unpacked workbook",
            mebibytes,
            (MAX_UNPACKED_BYTES >> 20) as usize,
        )
        .map_err(too_large)
    };
    check_total(archive.decompressed_size().unwrap_or(0))?;
    let (mut total, mut buffer) = (0, vec![0; 64 << 10]);
    for index in 0..archive.len() {
        let mut part = archive.by_index(index).map_err(unreadable)?;
        let name = String::from_utf8_lossy(part.name_raw()).to_lowercase();
        let is_held = ["sharedstrings.xml", "styles.xml", "workbook.xml", ".rels"]
            .iter()
            .any(|end| name.ends_with(end));
        let (mut size, mut cell) = (0, CellLength::default());
        loop {
            let count = part.read(&mut buffer).map_err(unreadable)?;
            if count == 0 {
                break;
            }
            (size, total) = (size + count, total + count as u128);
            check_total(total)?;
            TooLarge::check_size(
                "the workbook's list of texts or styles",
                if is_held { size } else { 0 },
                MAX_HELD_BYTES as usize,
            )
            .map_err(too_large)?;
            if name.ends_with(".xml") && (is_held || name.contains("sheet")) {
                TooLarge::check_size("a cell", cell.longest_in(&buffer[..count]), MAX_ROW_BYTES)
                    .map_err(too_large)?;
            }
        }
    }
    Ok(())
}

/// The bytes since the last `</c>`, `</si>` or empty element, which bounds what the parser holds at once.
#[derive(Default)]
struct CellLength {
    length: usize,
    previous: u8,
}

impl CellLength {
    fn longest_in(&mut self, bytes: &[u8]) -> usize {
        let mut longest = 0;
        for byte in bytes {
            self.length = if *byte == b'>' && b"ci/".contains(&self.previous) {
                0
            } else {
                self.length + 1
            };
            (self.previous, longest) = (*byte, longest.max(self.length));
        }
        longest
    }
}

fn as_csv(workbook: &mut Xlsx<BufReader<File>>, name: &str) -> Result<File> {
    let mut cells = workbook.worksheet_cells_reader(name).map_err(unreadable)?;
    let mut output = csv::WriterBuilder::new()
        .flexible(true)
        .from_writer(tempfile::tempfile()?);
    let (mut row, mut number, mut width, mut bytes, mut written) = (Vec::new(), 0, 1, 0, 0);
    loop {
        let cell = cells.next_cell().map_err(unreadable)?;
        let (wanted, column) = cell
            .as_ref()
            .map_or((number + 1, 0), |cell| cell.get_position());
        // Rows that are missing are written too, so that line numbers are those of the sheet.
        for _ in number..wanted.min(number.saturating_add(1 << 20)) {
            // A sheet leaves out the empty cells at the end of a row, which CSV would have.
            width = width.max(row.len());
            row.resize(if row.is_empty() { 1 } else { width }, String::new());
            written += (bytes + row.len()) as u64;
            output.write_record(row.drain(..))?;
            bytes = 0;
        }
        let Some(cell) = cell else { break };
        let text = text(cell.get_value());
        (number, bytes) = (number.max(wanted), bytes + text.len());
        TooLarge::check_size("a row", bytes, MAX_ROW_BYTES).map_err(too_large)?;
        TooLarge::check_count(
            "MiB in a sheet",
            (written >> 20) as usize,
            (MAX_UNPACKED_BYTES >> 20) as usize,
        )
        .map_err(too_large)?;
        if !text.is_empty() && column < MAX_COLUMNS {
            row.resize(row.len().max(column as usize + 1), String::new());
            row[column as usize] = text;
        }
    }
    let mut file = output
        .into_inner()
        .map_err(|error| io::Error::other(error.to_string()))?;
    file.rewind()?;
    Ok(file)
}

fn text(value: &DataRef<'_>) -> String {
    match value {
        DataRef::Empty => String::new(),
        DataRef::Int(number) => number.to_string(),
        DataRef::Float(number) => number.to_string(),
        DataRef::Bool(flag) => flag.to_string(),
        DataRef::SharedString(text) => text.replace(['\r', '\n'], " "),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            text.replace(['\r', '\n'], " ")
        }
        DataRef::DateTime(time) if (1.0..100_000.0).contains(&time.as_f64()) => {
            let (year, month, day, ..) = time.to_ymd_hms_milli();
            format!("{year}-{month:02}-{day:02}")
        }
        DataRef::DateTime(time) => time.as_f64().to_string(),
        DataRef::Error(error) => error.to_string(),
    }
}
