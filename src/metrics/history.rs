//! Past months as OpenMetrics with timestamps: what the live series would have shown at the end of each day.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::time::Duration;

use jiff::Timestamp;

use super::catalogue::Metric;
use super::series::{Labels, Series};
use super::usage;
use crate::billing::top::KeptRepositories;
use crate::billing::{
    Amounts, DAY_SECONDS, Ledger, Line, Period, Products, UNDATED, midnight, utc_date,
};
use crate::config::Account;

/// A value, and the seconds from which and until which it held.
type Run = (f64, i64, i64);

pub struct History {
    now: Timestamp,
    series: BTreeMap<Metric, BTreeMap<Labels, Vec<Run>>>,
}

/// Whether a metric has a label of this name already.
pub fn is_reserved_label(name: &str) -> bool {
    let mut metrics = Metric::SECTIONS.iter().flat_map(|(_, metrics)| *metrics);
    name.starts_with("__")
        || metrics.any(|metric| metric.spec().all_labels().any(|label| label == name))
}

impl History {
    pub fn new(now: Timestamp) -> Self {
        Self {
            now,
            series: BTreeMap::new(),
        }
    }

    /// Months come oldest first.
    pub fn add(&mut self, account: &Account, ledger: &Ledger, within: Option<&str>) {
        let month = &ledger.current;
        let (start, end) = (
            month.period.start().as_second(),
            month.period.end().as_second(),
        );
        let mut whole = Series::default();
        usage::account(&mut whole.of(&account.id), month.period, within);
        ledger
            .previous
            .iter()
            .for_each(|previous| usage::previous(&mut whole.of(&account.id), previous));
        self.hold(whole, start, end);

        // Chosen once, so that a repository does not come and go within a month.
        let kept = KeptRepositories::of(month, account.limits.repositories);
        let is_current = month.period == Period::at(self.now);
        let last = if is_current {
            utc_date(self.now).day().unsigned_abs()
        } else {
            month.period.days()
        };
        for day in 1..=last {
            let totals: Vec<_> = month
                .all_lines()
                .filter_map(|line| Some((line, total_through(&line, day)?)))
                .collect();
            let mut series = Series::default();
            let out = &mut series.of(&account.id);
            usage::spend(out, totals.iter().copied(), &kept);
            usage::daily(out, month, day);
            usage::metered(
                out,
                &Products::metered(totals.iter().map(|(line, amounts)| (&**line.sku, *amounts))),
            );
            let newest = totals.iter().filter_map(|(line, _)| {
                line.days()
                    .map(|(day, _)| day)
                    .take_while(|d| *d <= day)
                    .last()
            });
            let newest = newest
                .max()
                .filter(|newest| *newest != UNDATED)
                .map(|day| midnight(month.period.day(day)));
            out.with(&[]).set(
                Metric::LatestUsage,
                newest.or_else(|| ledger.previous.as_ref()?.latest()),
            );
            let ends = |day: i64| (start + day * DAY_SECONDS - 1).min(self.now.as_second());
            self.hold(
                series,
                ends(day.into()),
                if day == last {
                    end
                } else {
                    ends(i64::from(day) + 1)
                },
            );
        }
    }

    fn hold(&mut self, series: Series, from: i64, until: i64) {
        for (metric, samples) in series.0 {
            let family = self.series.entry(metric).or_default();
            for (labels, value) in samples {
                let runs = family.entry(labels).or_default();
                match runs.last_mut() {
                    Some(last) if last.0 == value && last.2 == from => last.2 = until,
                    _ => runs.push((value, from, until)),
                }
            }
        }
    }

    /// Samples fall a second before each multiple of `step`, which divides a day, and the last one is now.
    pub fn write(
        &self,
        output: &mut impl Write,
        step: Duration,
        extra: &[(String, String)],
    ) -> io::Result<()> {
        let (step, now) = (step.as_secs().max(1) as i64, self.now.as_second());
        for (metric, family) in &self.series {
            let spec = metric.spec();
            writeln!(
                output,
                "# HELP {0} {1}\n# TYPE {0} gauge",
                spec.name, spec.help
            )?;
            for (values, runs) in family {
                let own = spec.all_labels().zip(values.iter().map(|value| &**value));
                let labels = own.chain(extra.iter().map(|(name, value)| (&**name, &**value)));
                let labels: Vec<_> = labels
                    .map(|(name, value)| format!("{name}=\"{}\"", escaped(value)))
                    .collect();
                for (value, from, until) in runs {
                    let sample = format!("{}{{{}}} {value}", spec.name, labels.join(","));
                    let first = (from / step + 1) * step - 1;
                    let times = (first..now.min(*until)).step_by(step as usize);
                    for time in times.chain((*from..*until).contains(&now).then_some(now)) {
                        writeln!(output, "{sample} {time}")?;
                    }
                }
            }
        }
        writeln!(output, "# EOF")
    }
}

/// `None` if the line has no usage yet by the end of that day.
fn total_through(line: &Line<'_>, last: u8) -> Option<Amounts> {
    let days = line
        .days()
        .take_while(|(day, _)| *day <= last)
        .map(|(_, amounts)| amounts);
    days.reduce(|mut sum, amounts| {
        sum += amounts;
        sum
    })
}

fn escaped(value: &str) -> String {
    value
        .replace('\\', "\\\\")
        .replace('"', "\\\"")
        .replace('\n', "\\n")
}
