//! Finds a report's header, and which column holds what. Columns are known by name, as their order keeps changing.

use csv::{ByteRecord, ReaderBuilder};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Field {
    Date,
    Product,
    Sku,
    Unit,
    Quantity,
    Price,
    Gross,
    Discount,
    Net,
    Organization,
    Repository,
    CostCenter,
    User,
    Workflow,
    Model,
}

/// Each field's headers, in lower case and without punctuation. Of several in one file, the first here is taken.
const HEADERS: [(Field, &[&str]); 15] = [
    (
        Field::Date,
        &[
            "date",
            "formatteddate",
            "usageat",
            "timestamp",
            "usagedate",
            "billingdate",
            "datum",
            "fecha",
            "day",
        ],
    ),
    (
        Field::Product,
        &["product", "productname", "produkt", "produit", "producto"],
    ),
    (Field::Sku, &["sku", "skuname", "skuid"]),
    (
        Field::Unit,
        &["unittype", "unit", "units", "unitofmeasure", "einheit"],
    ),
    (
        Field::Quantity,
        &["quantity", "requestsused", "qty", "grossquantity", "menge"],
    ),
    (
        Field::Price,
        &[
            "appliedcostperquantity",
            "priceperunit",
            "unitprice",
            "unitcost",
            "costperunit",
            "price",
            "preis",
        ],
    ),
    (
        Field::Gross,
        &[
            "grossamount",
            "gross",
            "grosscost",
            "grossspend",
            "grosstotal",
            "brutto",
        ],
    ),
    (
        Field::Discount,
        &["discountamount", "discount", "discounts", "rabatt"],
    ),
    (
        Field::Net,
        &[
            "netamount",
            "net",
            "netcost",
            "netspend",
            "nettotal",
            "billedamount",
            "billed",
            "netto",
        ],
    ),
    (
        Field::Organization,
        &[
            "organization",
            "organizationname",
            "owner",
            "organisation",
            "org",
        ],
    ),
    (
        Field::Repository,
        &["repository", "repositoryname", "repositoryslug", "repo"],
    ),
    (
        Field::CostCenter,
        &[
            "costcentername",
            "costcenter",
            "costcentrename",
            "costcentre",
            "kostenstelle",
        ],
    ),
    (Field::User, &["username", "user", "login"]),
    (
        Field::Workflow,
        &[
            "workflowpath",
            "actionsworkflow",
            "workflowname",
            "workflow",
        ],
    ),
    (Field::Model, &["model"]),
];

#[derive(Clone, Debug, PartialEq)]
pub struct Layout {
    columns: [Option<usize>; HEADERS.len()],
    /// Normalized, without the empty ones at the end.
    pub names: Vec<String>,
}

/// Where the table starts.
pub struct Header {
    pub layout: Layout,
    pub delimiter: u8,
    /// Counted from 1.
    pub line: u64,
    pub offset: usize,
    pub line_end: &'static [u8],
}

pub fn normalized(name: &[u8]) -> String {
    name.iter()
        .filter(|byte| byte.is_ascii_alphanumeric())
        .map(|byte| char::from(byte.to_ascii_lowercase()))
        .collect()
}

impl Layout {
    /// `None` if this row is not the header of a report.
    pub fn of(row: &ByteRecord) -> Option<Self> {
        let width = row
            .iter()
            .collect::<Vec<_>>()
            .iter()
            .rposition(|name| !name.trim_ascii().is_empty())?
            + 1;
        let names: Vec<_> = row.iter().take(width).map(normalized).collect();
        let columns = HEADERS.map(|(_, known)| {
            known.iter().find_map(|known| {
                names
                    .iter()
                    .position(|name| name.trim_end_matches("usd").trim_end_matches("utc") == *known)
            })
        });
        let layout = Self { columns, names };
        let has_figures = [Field::Quantity, Field::Gross, Field::Net]
            .into_iter()
            .any(|field| layout.has(field));
        // A title may give a date beside the word.
        let is_title = layout
            .names
            .get(layout.column(Field::Date)? + 1)
            .is_some_and(|next| next.starts_with(char::is_numeric));
        (has_figures && !is_title).then_some(layout)
    }

    pub fn column(&self, field: Field) -> Option<usize> {
        self.columns[field as usize]
    }

    pub fn has(&self, field: Field) -> bool {
        self.column(field).is_some()
    }

    /// How many cells a row needs to reach every column that is read.
    pub fn width(&self) -> usize {
        self.columns
            .iter()
            .flatten()
            .max()
            .map_or(0, |last| last + 1)
    }

    /// The headers of the columns that are not read.
    pub fn unread(&self) -> impl Iterator<Item = &str> {
        let is_unread = |(column, name): &(usize, &String)| {
            !name.is_empty() && !self.columns.contains(&Some(*column))
        };
        self.names
            .iter()
            .enumerate()
            .filter(is_unread)
            .map(|(_, name)| name.as_str())
    }

    /// A column that is read and stands twice, so that it is unclear which is meant.
    pub fn repeated(&self) -> Option<&str> {
        let mut read = self
            .columns
            .iter()
            .flatten()
            .filter_map(|column| self.names.get(*column));
        read.find(|name| self.names.iter().filter(|other| other == name).count() > 1)
            .map(String::as_str)
    }

    /// Whether gross, discount and net can be had. Any two give the third, and quantity and price give gross.
    pub fn money(&self) -> [bool; 3] {
        let [gross, discount, net] =
            [Field::Gross, Field::Discount, Field::Net].map(|field| self.has(field));
        match u8::from(gross) + u8::from(discount) + u8::from(net) {
            2.. => [true; 3],
            _ => [
                gross || (self.has(Field::Quantity) && self.has(Field::Price)),
                discount,
                net,
            ],
        }
    }
}

pub fn reader(delimiter: u8) -> ReaderBuilder {
    let mut builder = ReaderBuilder::new();
    builder
        .delimiter(delimiter)
        .has_headers(false)
        .flexible(true);
    builder
}

/// Looks past any title, blank rows or `sep=` line in the first bytes of a file.
pub fn find_header(start: &[u8]) -> Option<Header> {
    let (mut offset, mut line) = (0, 1);
    while let Some(rest) = start
        .get(offset..)
        .filter(|rest| !rest.is_empty() && line <= 200)
    {
        let length = rest
            .iter()
            .position(|byte| b"\r\n".contains(byte))
            .unwrap_or(rest.len());
        let (text, after) = rest.split_at(length);
        let line_end = [&b"\r\n"[..], b"\r"]
            .into_iter()
            .find(|end| after.starts_with(end))
            .unwrap_or(b"\n");
        // A heading may be wrapped over lines, inside its quotes.
        let text = if text.iter().filter(|byte| **byte == b'"').count() % 2 == 1 {
            rest
        } else {
            text
        };
        for delimiter in *b",;\t|" {
            let row = reader(delimiter)
                .from_reader(text)
                .into_byte_records()
                .next()
                .and_then(Result::ok);
            if let Some(layout) = row.as_ref().and_then(Layout::of) {
                return Some(Header {
                    layout,
                    delimiter,
                    line,
                    offset,
                    line_end,
                });
            }
        }
        (offset, line) = (offset + length + line_end.len(), line + 1);
    }
    None
}
