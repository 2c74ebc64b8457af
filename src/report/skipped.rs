//! The rows that people add to a report: totals, subtotals, notes and units. Each is counted, so none goes in silence.

use std::collections::BTreeMap;
use std::iter::repeat_n;

use csv::ByteRecord;

use super::labels::has_label;
use super::layout::{Field, Layout};
use super::row::{Cells, Problem, RowParser};
use crate::billing::{Amount, Amounts};

const MAX_DOUBTFUL_ROWS: usize = 100_000;
/// A subtotal is looked for over at most this many smaller ones.
const NESTED: usize = 400;
/// The most line numbers that a note gives.
const NAMED_LINES: usize = 5;
const FIGURES: [Field; 4] = [Field::Gross, Field::Discount, Field::Net, Field::Quantity];

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    Total,
    UnmatchedTotal,
    Note,
    Header,
    NoteBeside,
    Nameless,
}

#[derive(Default)]
pub struct Skipped {
    so_far: Mark,
    /// The rows with figures that are not plainly usage, in the order of the file.
    doubtful: Vec<Doubtful>,
    /// How many there were of each kind, and the first lines.
    counts: BTreeMap<Kind, (u64, Vec<u64>)>,
}

/// The rows of usage up to some point in the file.
#[derive(Clone, Copy, Default)]
struct Mark {
    rows: u64,
    sum: Amounts,
}

struct Doubtful {
    line: u64,
    mark: Mark,
    /// In the order of `FIGURES`.
    figures: [Option<Amount>; 4],
    /// `None` for a row that is labelled as a total, and does not say what was used.
    record: Option<ByteRecord>,
    /// The fewest rows that it can be the total of. One row of usage may well equal the one before it.
    least_rows: u64,
}

impl Skipped {
    pub fn count_usage(&mut self, amounts: Amounts, line_with_notes: Option<u64>) {
        self.so_far.rows += 1;
        self.so_far.sum += amounts;
        line_with_notes
            .into_iter()
            .for_each(|line| self.count(Kind::NoteBeside, line));
    }

    /// Takes a row that is not plainly usage. It fails for one that is usage and cannot be read.
    pub fn set_aside(
        &mut self,
        cells: &Cells<'_>,
        line: u64,
        parser: &mut RowParser,
    ) -> Result<(), Problem> {
        let texts = || (0..cells.record.len()).map(|column| cells.get(Some(column)));
        if texts().all(|text| text.chars().all(|c| c.is_whitespace() || c == '\u{1a}')) {
            return Ok(());
        }
        let figures = FIGURES.map(|field| parser.figure(cells, field));
        let (is_labelled, is_named) = (
            texts().take(parser.layout.names.len()).any(has_label),
            parser.says_what_was_used(cells),
        );
        // Files that were joined by hand repeat their header.
        match Layout::of(cells.record) {
            Some(layout) if layout == parser.layout => self.count(Kind::Header, line),
            Some(layout) if layout.has(Field::Sku) => {
                return Err((
                    0,
                    "a second table starts here, with other columns; save it as a file of its own"
                        .to_owned(),
                ));
            }
            _ if figures.iter().all(Option::is_none)
                && (is_labelled || !parser.begins_like_usage(cells))
                && !has_digits(cells, parser) =>
            {
                self.count(Kind::Note, line)
            }
            _ if self.doubtful.len() >= MAX_DOUBTFUL_ROWS => {
                return Err((
                    0,
                    format!(
                        "over {MAX_DOUBTFUL_ROWS} rows lack a name or have a label, and may be totals"
                    ),
                ));
            }
            _ if !is_labelled && parser.has_only_a_bad_date(cells) => {
                parser.row(cells).map(drop)?
            }
            _ => self.doubtful.push(Doubtful {
                line,
                mark: self.so_far,
                figures,
                record: (is_named || !is_labelled).then(|| cells.record.clone()),
                least_rows: if is_named && !is_labelled { 2 } else { 1 },
            }),
        }
        Ok(())
    }

    /// Decides on the doubtful rows, which takes the whole file, as a total may stand above its rows. An unlabelled
    /// one is a total if its figures are the sums of the rows from it to another such row, or to either end.
    pub fn rows_that_are_no_totals(&mut self) -> Vec<(u64, ByteRecord)> {
        let (doubtful, ends) = (
            std::mem::take(&mut self.doubtful),
            [Mark::default(), self.so_far],
        );
        let mut usage = Vec::new();
        let blocks = doubtful.chunk_by(|a, b| a.mark.rows == b.mark.rows);
        let in_blocks: Vec<_> = blocks
            .flat_map(|block| repeat_n(breaks_down(block, ends), block.len()))
            .collect();
        for (index, row) in doubtful.iter().enumerate() {
            let near = &doubtful[index.saturating_sub(NESTED)..doubtful.len().min(index + NESTED)];
            let mut marks = near.iter().map(|other| other.mark).chain(ends);
            let is_total = row.is_sum(ends[0], ends[1])
                || marks.any(|mark| row.is_sum(mark, row.mark))
                || in_blocks[index];
            match &row.record {
                _ if is_total => self.count(Kind::Total, row.line),
                None => self.count(Kind::UnmatchedTotal, row.line),
                Some(record) => {
                    self.count(Kind::Nameless, row.line);
                    usage.push((row.line, record.clone()));
                }
            }
        }
        usage
    }

    pub fn notes(&self) -> Vec<String> {
        let note = |(kind, (count, lines)): (&Kind, &(u64, Vec<u64>))| {
            let (rows, plural) = if *count == 1 {
                ("1 row".to_owned(), "")
            } else {
                (format!("{count} rows"), "s")
            };
            let what = match kind {
                Kind::Total => format!("skipped {rows} of totals"),
                Kind::UnmatchedTotal => {
                    format!(
                        "skipped {rows} of totals that the rows of usage do not add up to; check them"
                    )
                }
                Kind::Note => format!("skipped {rows} of notes or units, with no figures"),
                Kind::Header => format!(
                    "skipped {rows} repeating the header; check that the parts do not overlap"
                ),
                Kind::NoteBeside => format!("ignored the text to the right of the table in {rows}"),
                Kind::Nameless => format!(
                    "counted {rows} as usage that look like totals, and are the sum of no rows"
                ),
            };
            let more = if *count > lines.len() as u64 {
                ", …"
            } else {
                ""
            };
            format!(
                "{what} (line{plural} {}{more})",
                lines
                    .iter()
                    .map(u64::to_string)
                    .collect::<Vec<_>>()
                    .join(", ")
            )
        };
        self.counts.iter().map(note).collect()
    }

    fn count(&mut self, kind: Kind, line: u64) {
        let (count, lines) = self.counts.entry(kind).or_default();
        *count += 1;
        lines.extend((lines.len() < NAMED_LINES).then_some(line));
    }
}

/// Whether a column of dollars holds something like a number that could not be read.
fn has_digits(cells: &Cells<'_>, parser: &RowParser) -> bool {
    let mut texts = FIGURES[..3]
        .iter()
        .map(|field| cells.get(parser.layout.column(*field)));
    texts.any(|text| {
        text.bytes().any(|byte| byte.is_ascii_digit())
            && text.chars().filter(|c| c.is_alphabetic()).count() <= 3
    })
}

/// Whether neighbouring rows together come to the whole, as a block of totals by repository or by date does.
fn breaks_down(block: &[Doubtful], [start, end]: [Mark; 2]) -> bool {
    let parts = || block.iter().filter(|row| !row.is_sum(start, end));
    let figures = [0, 1, 2, 3].map(|column| parts().map(|row| row.figures[column]).sum());
    let together = Doubtful {
        line: 0,
        mark: start,
        figures,
        record: None,
        least_rows: 2,
    };
    parts().count() > 1 && parts().all(|row| row.least_rows == 1) && together.is_sum(start, end)
}

impl Doubtful {
    fn is_sum(&self, one: Mark, other: Mark) -> bool {
        let (from, to) = if one.rows < other.rows {
            (one, other)
        } else {
            (other, one)
        };
        let (
            rows,
            Amounts {
                quantity,
                gross,
                discount,
                net,
            },
        ) = (to.rows - from.rows, to.sum - from.sum);
        // The rows and their total may each have been rounded to the cent.
        let tolerance = 0.0051 * (1.0 + (rows as f64).sqrt());
        let mut given = self
            .figures
            .iter()
            .zip([gross, discount, net, quantity])
            .filter_map(|(given, sum)| Some((*given)? - sum))
            .peekable();
        rows >= self.least_rows
            && given.peek().is_some()
            && given.all(|difference| difference.abs().to_f64() <= tolerance)
    }
}
