//! When a limit that is not yet reached will be, and how likely that is.

use jiff::Timestamp;

use super::timeline::Timeline;
use crate::billing::Moment;
use crate::forecast::{self, HIGH};

/// Each time is `None` if it does not fall in this month.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct RunOut {
    /// If use is at the top of its range.
    pub earliest: Option<Timestamp>,
    pub likely: Option<Timestamp>,
    pub probability: Option<f64>,
}

impl RunOut {
    pub(super) const NEVER: Self = Self {
        earliest: None,
        likely: None,
        probability: Some(0.0),
    };

    /// `reaches` tells when the limit is reached in a scenario of the forecast.
    pub(super) fn foresee(
        timeline: &Timeline,
        now: Timestamp,
        reaches: impl Fn(f64) -> Option<Moment>,
    ) -> Self {
        if !timeline.can_forecast {
            return Self::default();
        }
        let time = |scenario| Some(timeline.calendar.time(reaches(scenario)?).max(now));
        Self {
            earliest: time(HIGH),
            likely: time(0.0),
            probability: Some(forecast::chance(|scenario| reaches(scenario).is_some())),
        }
    }

    pub(super) fn without_odds(self) -> Self {
        Self {
            probability: None,
            ..self
        }
    }
}
