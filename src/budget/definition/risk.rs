//! From where a limit that is not yet reached counts as at risk.

/// A limit is at risk if it is likely to be reached, is soon reached, or is nearly full.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RiskThresholds {
    /// From this chance, an overrun is likely.
    pub likely: f64,
    /// A limit is soon reached if that is expected within so many days.
    pub soon_days: f64,
    /// From this share a limit is nearly full, unless an overrun is `unlikely`.
    pub nearly_full: f64,
    /// Under this chance, an overrun is unlikely.
    pub unlikely: f64,
}

impl RiskThresholds {
    pub const DEFAULT: Self = Self {
        likely: 0.7,
        soon_days: 2.0,
        nearly_full: 0.9,
        unlikely: 0.1,
    };
}
