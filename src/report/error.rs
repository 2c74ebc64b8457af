//! Why a report cannot be read.

use crate::billing::TooLarge;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(transparent)]
    Io(#[from] std::io::Error),
    #[error("{0}")]
    NoHeader(&'static str),
    #[error("{0}")]
    File(String),
    #[error("line {line}, column {column}: {problem}")]
    Cell {
        line: u64,
        column: String,
        problem: String,
    },
}

impl From<TooLarge> for Error {
    fn from(limit: TooLarge) -> Self {
        Self::File(limit.to_string())
    }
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

pub type Result<T> = std::result::Result<T, Error>;
