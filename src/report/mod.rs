//! Usage report files, in every layout that GitHub has had and as people save them. Reading streams.

mod date;
mod join;
mod layout;
mod number;
mod reader;
#[cfg(test)]
mod tests;
mod totals;

pub use date::DateOrder;
pub use join::Joiner;
pub use number::Decimal;
pub use reader::Options;
pub use totals::{Dimension, Sum, Totals, summarize};

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(transparent)]
    Io(#[from] std::io::Error),
    #[error("{0}")]
    File(String),
    #[error("line {line}, column {column}: {problem}")]
    Cell { line: u64, column: String, problem: String },
}

impl From<csv::Error> for Error {
    fn from(error: csv::Error) -> Self {
        let text = error.to_string();
        match error.into_kind() {
            csv::ErrorKind::Io(error) => Self::Io(error),
            _ => Self::File(text),
        }
    }
}

type Result<T> = std::result::Result<T, Error>;
