//! Dates as spreadsheets write them. The order of their parts is learnt from the file.

use jiff::civil::{Date, date};
use jiff::{Span, Timestamp};

use crate::billing::utc_date;

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum DateOrder {
    Dmy,
    Mdy,
    Ymd,
}

/// GitHub has metered nothing before, so an earlier year means that a date was misread.
const YEARS: std::ops::Range<i16> = 2019..2100;

/// How the names of the months begin, in English, German, French, Spanish, Portuguese, Italian and Dutch.
const MONTHS: [&str; 12] = [
    "jan jän ene gen",
    "feb fév fev",
    "mar mär mrz mrt maa",
    "apr avr abr",
    "may mai mei mag",
    "jun juin giu",
    "jul juil lug",
    "aug aoû ago",
    "sep set",
    "oct okt out ott",
    "nov",
    "dec dez déc dic",
];

/// Reads the dates of one file.
pub struct Dates {
    /// The orders that every date so far allows, in the order of `DateOrder`.
    possible: [bool; 3],
    this_year: i16,
}

impl Dates {
    pub fn new(order: Option<DateOrder>, this_year: i16) -> Self {
        Self {
            possible: [0, 1, 2].map(|index| order.is_none_or(|order| order as usize == index)),
            this_year,
        }
    }

    /// The date, and whether it is certain. If not, it is one of its readings.
    pub fn parse(&mut self, text: &str) -> Result<(Date, bool), &'static str> {
        let readings = readings(text, self.this_year);
        let mut left: [_; 3] =
            std::array::from_fn(|order| readings[order].filter(|_| self.possible[order]));
        let Some(date) = left.into_iter().flatten().next() else {
            return Err(match text {
                _ if readings.iter().any(Option::is_some) => {
                    "has its parts in another order than the dates before it, or than --date-order"
                }
                _ => "is not a date such as 2026-03-14",
            });
        };
        self.possible = left.map(|reading| reading.is_some());
        // No country that writes dots puts the month first, so only the file or the user can say that.
        if text.contains('.') && !text.contains(['/', '-']) && left[0].is_some() {
            left[1] = None;
        }
        Ok((date, left.into_iter().flatten().all(|other| other == date)))
    }
}

/// In each order. They are equal where the spelling leaves no doubt.
fn readings(text: &str, this_year: i16) -> [Option<Date>; 3] {
    let certain = |date: Option<Date>| [date.filter(|date| YEARS.contains(&date.year())); 3];
    if let Some(date) = text
        .parse::<Timestamp>()
        .ok()
        .map(utc_date)
        .or_else(|| text.parse().ok())
    {
        return certain(Some(date));
    }
    // A spreadsheet's serial number, with any time of day after the decimal mark.
    if let Some(days) = text
        .split(['.', ','])
        .next()
        .filter(|days| days.len() == 5)
        .and_then(|days| days.parse::<u16>().ok())
    {
        return certain(date(1899, 12, 30).checked_add(Span::new().days(days)).ok());
    }
    let before_time = text.split_once(':').map_or(text, |(text, _)| {
        text.trim_end_matches(|c: char| c.is_ascii_digit())
    });
    let numbers: Vec<_> = before_time
        .split(|c: char| !c.is_ascii_digit())
        .filter(|n| !n.is_empty())
        .collect();
    let lower = before_time.to_lowercase();
    // The last, as a weekday before it may begin like a month.
    let named = lower.rsplit(|c: char| !c.is_alphabetic()).find_map(|word| {
        MONTHS
            .iter()
            .position(|names| names.split(' ').any(|name| word.starts_with(name)))
            .map(|month| (month + 1).to_string())
    });
    let make = |year: &str, month: &str, day: &str| {
        let year = match year.parse::<i16>().ok()? {
            short if year.len() == 2 => Some(2000 + short).filter(|year| *year <= this_year)?,
            year => year,
        };
        Date::new(year, month.parse().ok()?, day.parse().ok()?)
            .ok()
            .filter(|_| YEARS.contains(&year))
    };
    match (numbers.as_slice(), named) {
        ([year, day], Some(month)) if year.len() == 4 => certain(make(year, &month, day)),
        ([day, year], Some(month)) => certain(make(year, &month, day)),
        ([year, month, day], None) if year.len() == 4 => certain(make(year, month, day)),
        ([first, second, last], None) => [
            make(last, second, first),
            make(last, first, second),
            make(first, second, last),
        ],
        _ => [None; 3],
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spellings_that_leave_no_doubt() {
        let spellings = "2026-03-02|2026-03-01T23:30:00-01:00|2026-03-02 00:00:00 UTC|2026/3/2|20260302|02.03.26|46083|\
            2-Mar-26|March 2, 2026|2. März 2026|mardi 2 mars 2026|2026年3月2日|02.03.2026 14:30";
        for text in spellings.split('|') {
            assert_eq!(
                Dates::new(None, 2026).parse(text),
                Ok((date(2026, 3, 2), true)),
                "{text}"
            );
        }
    }

    #[test]
    fn a_short_year_may_come_first() {
        let mut dates = Dates::new(None, 2026);
        assert!(!dates.parse("26-03-20").unwrap().1);
        assert_eq!(
            [dates.parse("26-03-28"), dates.parse("26-03-20")],
            [28, 20].map(|day| Ok((date(2026, 3, day), true)))
        );
        assert_eq!(
            Dates::new(Some(DateOrder::Mdy), 2026).parse("03.04.2026"),
            Ok((date(2026, 3, 4), true))
        );
    }

    #[test]
    fn the_order_is_learnt_and_then_kept() {
        let mut dates = Dates::new(None, 2026);
        assert!(!dates.parse("03/04/2026 1:00 PM").unwrap().1);
        assert_eq!(dates.parse("13/04/26"), Ok((date(2026, 4, 13), true)));
        assert_eq!(dates.parse("03/04/2026"), Ok((date(2026, 4, 3), true)));
        assert!(
            dates.parse("04/13/2026").is_err()
                && dates.parse("26/03/02").is_err()
                && dates.parse("Total").is_err()
        );
    }
}
