//! Turns the bytes of a report into ledger rows. A row that cannot be read is an error, and is never skipped.

use std::io::{self, Cursor, Read};

use csv::ByteRecord;
use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;
use jiff::civil::Date;

use super::date::{DateOrder, Dates};
use super::layout::{self, Field, Header, Layout};
use super::number::{Decimal, Numbers};
use super::{Error, Result};
use crate::billing::amount::{Amount, Amounts};
use crate::billing::ledger::{Row, TooLarge};
use crate::billing::period::utc_date;
use crate::text::{excerpt, marked_encoding};

/// How much is read ahead to find the header and the decimal mark.
const SAMPLE_BYTES: u64 = 256 << 10;
const MAX_ROW_BYTES: usize = 1 << 20;
const NUMBERS: [Field; 5] = [Field::Price, Field::Gross, Field::Discount, Field::Net, Field::Quantity];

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
    numbers: Numbers,
    last_date: Option<(String, Date)>,
}

/// The column of a problem, and what it is.
type Problem = (usize, String);

/// `each` gets every row with its date as it was spelt, since the order of day and month may show only later.
pub fn read(
    input: impl Read,
    options: Options,
    mut each: impl FnMut(&Row<'_>, &str) -> std::result::Result<(), TooLarge>,
) -> Result<Reading> {
    let mut input = decoded(input, options.encoding)?;
    let mut sample = Vec::new();
    input.by_ref().take(SAMPLE_BYTES).read_to_end(&mut sample)?;
    let header = layout::find_header(&sample).ok_or_else(|| Error::File(why_no_header(&sample).to_owned()))?;
    if let Some(name) = header.layout.repeated() {
        return Err(Error::File(format!("line {}: the column {name} stands twice; remove one", header.line)));
    }
    sample.drain(..header.offset);
    let mut reading = Reading::new(&header, &sample, options);

    // With a line end added every row has one, which keeps line numbers right and shows a quote left open.
    let input = Bounded { input: Cursor::new(sample).chain(input).chain(header.line_end), since_row: 0 };
    let mut table = layout::reader(header.delimiter).buffer_capacity(64 << 10).from_reader(input);
    let (mut titles, mut record, mut recoded, mut open_quote) =
        (ByteRecord::new(), ByteRecord::new(), ByteRecord::new(), None);
    table.read_byte_record(&mut titles)?;
    while table.read_byte_record(&mut record)? {
        table.get_mut().since_row = 0;
        let cells = match Cells::of(&record) {
            Some(cells) => cells,
            None => {
                reading.guessed_encoding = true;
                recoded.clear();
                record.iter().for_each(|cell| recoded.push_field(mended(cell).as_bytes()));
                Cells::of(&recoded).ok_or_else(|| Error::File("it is not text".to_owned()))?
            }
        };
        let locate = |(column, problem): Problem| {
            let inside = record.as_slice().iter().filter(|byte| **byte == b'\n').count() as u64;
            let lines = match header.line_end {
                b"\r" => table.position().record(),
                b"\n" => table.position().line().saturating_sub(1 + inside),
                _ => table.position().line().saturating_sub(inside),
            };
            let title = excerpt(&String::from_utf8_lossy(titles.get(column).unwrap_or(b"none")));
            Error::Cell {
                line: (header.line + lines).saturating_sub(1),
                column: format!("{} ({title})", column + 1),
                problem,
            }
        };
        open_quote = record.as_slice().ends_with(header.line_end).then(|| {
            locate((record.len() - 1, "the file ends inside quotes, so it was probably cut short".to_owned()))
        });
        match reading.row(&cells) {
            Ok((row, date)) => each(&row, date).map_err(|limit| locate((0, limit.to_string())))?,
            Err(_) if record.as_slice().trim_ascii().iter().all(|byte| *byte == 0x1a) => {}
            // Files that were joined by hand repeat their header.
            Err(_) if Layout::of(&record).is_some_and(|layout| layout == reading.layout) => {}
            Err(problem) => return Err(locate(problem)),
        }
    }
    open_quote.map_or(Ok(reading), Err)
}

/// UTF-8 passes as it is, without its byte-order mark.
fn decoded<'a>(mut input: impl Read + 'a, named: Option<&'static Encoding>) -> io::Result<Box<dyn Read + 'a>> {
    let mut start = Vec::new();
    input.by_ref().take(4).read_to_end(&mut start)?;
    let encoding = marked_encoding(&start).or(named).filter(|encoding| *encoding != UTF_8);
    start.drain(..Encoding::for_bom(&start).map_or(0, |(_, length)| length));
    let input = Cursor::new(start).chain(input);
    Ok(match encoding {
        Some(_) => Box::new(DecodeReaderBytesBuilder::new().encoding(encoding).build(input)),
        None => Box::new(input),
    })
}

/// Takes the bytes that are not UTF-8 for Windows-1252, so that one stray byte spoils no other letter.
fn mended(cell: &[u8]) -> String {
    cell.utf8_chunks()
        .flat_map(|chunk| [chunk.valid().into(), WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0])
        .collect()
}

fn why_no_header(start: &[u8]) -> &'static str {
    match start.trim_ascii() {
        [] => "it is empty",
        [b'P', b'K', 3, 4, ..] | [0xd0, 0xcf, ..] => "it is a workbook or a zip archive; save it as CSV or unpack it",
        [0x1f, 0x8b, ..] => "it is compressed; unpack it with gunzip",
        _ => "no header of a usage report was found; expected a row with a date column and quantity or gross_amount",
    }
}

/// Stops a quote that is never closed from taking the rest of the file into memory.
struct Bounded<R> {
    input: R,
    since_row: usize,
}

impl<R: Read> Read for Bounded<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.since_row > MAX_ROW_BYTES {
            return Err(io::Error::other("a row is longer than the limit of 1 MiB; a quote was probably left open"));
        }
        let count = self.input.read(buffer)?;
        self.since_row += count;
        Ok(count)
    }
}

struct Cells<'a> {
    text: &'a str,
    record: &'a ByteRecord,
}

impl<'a> Cells<'a> {
    fn of(record: &'a ByteRecord) -> Option<Self> {
        Some(Self { text: std::str::from_utf8(record.as_slice()).ok()?, record })
    }

    fn get(&self, column: Option<usize>) -> &'a str {
        column.and_then(|column| self.text.get(self.record.range(column)?)).unwrap_or_default()
    }
}

impl Reading {
    fn new(header: &Header, sample: &[u8], options: Options) -> Self {
        let presumed = (header.delimiter == b',').then_some(Decimal::Point);
        let mut numbers = Numbers { decimal: options.decimal, presumed };
        // The sample may end inside a number.
        let is_whole = sample.len() + header.offset < SAMPLE_BYTES as usize;
        let end =
            if is_whole { sample.len() } else { sample.iter().rposition(|byte| b"\r\n".contains(byte)).unwrap_or(0) };
        for record in layout::reader(header.delimiter).from_reader(&sample[..end]).into_byte_records().flatten() {
            let cells = NUMBERS.iter().filter_map(|field| record.get(header.layout.column(*field)?));
            cells.for_each(|cell| numbers.observe(&String::from_utf8_lossy(cell)));
            if numbers.decimal.is_some() {
                break;
            }
        }
        let dates = Dates::new(options.date_order, utc_date(jiff::Timestamp::now()).year());
        Self { layout: header.layout.clone(), dates, guessed_encoding: false, numbers, last_date: None }
    }

    fn row<'a>(&mut self, cells: &Cells<'a>) -> std::result::Result<(Row<'a>, &'a str), Problem> {
        let Self { layout, dates, numbers, last_date, .. } = self;
        let (found, wanted) = (cells.record.len(), layout.names.len());
        if found < wanted || (wanted..found).any(|column| !cells.get(Some(column)).trim().is_empty()) {
            return Err((found.min(wanted), format!("the row has {found} cells, and the header {wanted}")));
        }
        let text = |field| cells.get(layout.column(field));
        let problem = |field, problem: &str| {
            (layout.column(field).unwrap_or(0), format!("\"{}\" {problem}", excerpt(text(field))))
        };

        let date = match last_date {
            Some((spelt, date)) if spelt == text(Field::Date) => *date,
            _ => {
                let (date, _) = dates.parse(text(Field::Date).trim()).map_err(|why| problem(Field::Date, why))?;
                last_date.insert((text(Field::Date).to_owned(), date)).1
            }
        };
        let mut number = |field| match layout.has(field) {
            true => numbers.parse(text(field)).map(Some).map_err(|why| problem(field, why)),
            false => Ok(None),
        };
        let quantity = number(Field::Quantity)?.unwrap_or_default();
        let (gross, discount, net) = (number(Field::Gross)?, number(Field::Discount)?, number(Field::Net)?);
        let gross = match gross.or(discount.zip(net).map(|(discount, net)| discount + net)) {
            Some(gross) => gross,
            None => Amount::new(quantity.to_f64() * number(Field::Price)?.unwrap_or_default().to_f64())
                .ok_or_else(|| problem(Field::Price, "times the quantity is beyond the limit of 1e15"))?,
        };
        let net = net.unwrap_or(gross - discount.unwrap_or_default());
        let row = Row {
            date,
            product: text(Field::Product),
            sku: text(Field::Sku),
            unit: text(Field::Unit),
            price: None,
            amounts: Amounts { quantity, gross, discount: discount.unwrap_or(gross - net), net },
            organization: text(Field::Organization),
            repository: text(Field::Repository),
            cost_center: text(Field::CostCenter),
            user: text(Field::User),
            workflow: text(Field::Workflow),
            model: text(Field::Model),
        };
        Ok((row, text(Field::Date)))
    }
}
