//! One thing that is not watched, with the reason and the remedy.

use std::fmt;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Notice {
    pub what: String,
    pub why: String,
    pub fix: String,
}

impl fmt::Display for Notice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Not watched: {}. {} {}", self.what, self.why, self.fix)
    }
}
