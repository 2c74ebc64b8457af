//! Days that stand out: the highest of the last three, held against a busy day of the weeks before.

use std::collections::BTreeMap;

use crate::billing::{Daily, Day, DaySet, Days, Filter, Line, Teams};
use crate::budget::Usage;

/// Usage arrives up to two days late.
const RECENT_DAYS: i32 = 3;
/// These newest days are left out of the usual, so that a loop does not soon become usual itself.
const UNSETTLED_DAYS: i32 = 10;
const MIN_WORKING_DAYS: usize = 5;
/// A busy day, and not the median, which would make a spike of every other calm month's busiest day.
const BUSY: f64 = 0.9;
const FACTOR: f64 = 1.5;
const KEPT: usize = 10;

#[derive(Default)]
pub struct Spikes {
    /// The largest rises first.
    pub largest: Vec<Spike>,
    /// Of every product, whether it has risen or not.
    pub products: BTreeMap<String, Peak>,
}

#[derive(Clone, Debug)]
pub struct Spike {
    pub organization: String,
    pub cost_center: String,
    pub repository: String,
    pub product: String,
    pub sku: String,
    pub team: String,
    pub peak: Peak,
}

/// Gross dollars of a day.
#[derive(Clone, Copy, Debug)]
pub struct Peak {
    pub gross: f64,
    pub usual: f64,
    day: Day,
}

impl Peak {
    pub fn rise(&self) -> f64 {
        self.gross - self.usual
    }
}

/// The days that a peak is looked for in, and those that it is held against.
struct Windows {
    recent: Days,
    working_days: Vec<Day>,
    weekend_days: Vec<Day>,
    recent_weekend: Vec<Day>,
}

impl Spikes {
    pub(super) fn new(usage: &Usage, teams: Option<&Teams>) -> Self {
        let Some(windows) = Windows::new(usage) else {
            return Self::default();
        };
        let mut products: BTreeMap<String, Daily> = BTreeMap::new();
        for used in usage.daily(Filter::ALL, |_| true) {
            let product = used.sku.product.clone();
            *products.entry(product).or_insert(Daily::ZERO) += &used.gross;
        }
        let products = products
            .into_iter()
            .map(|(product, days)| (product, windows.peak(&days)))
            .collect();
        Self {
            largest: largest(usage, &windows, teams),
            products,
        }
    }
}

fn largest(usage: &Usage, windows: &Windows, teams: Option<&Teams>) -> Vec<Spike> {
    /// A repository that moves to another cost center is not new use. Usage without one has only its center.
    fn series<'a>(line: &Line<'a>) -> (&'a str, &'a str) {
        (
            if line.repository.is_empty() {
                &line.part.center_name
            } else {
                ""
            },
            &line.sku.id,
        )
    }
    let (calendar, mut spikes) = (usage.calendar(), Vec::<Spike>::new());
    let recent = DaySet::from(windows.recent);
    usage.ledger.for_each_repository(|lines| {
        lines.sort_by_key(series);
        for same in lines.chunk_by(|a, b| series(a) == series(b)) {
            let used = || {
                same.iter()
                    .filter(|line| !line.is_credit() && !line.is_unplaced())
            };
            if used().all(|line| !calendar.days_with_rows(line).overlaps(recent)) {
                continue;
            }
            let gross = |lines: &mut dyn Iterator<Item = &Line<'_>>| {
                let mut days = Daily::ZERO;
                lines.for_each(|line| calendar.add_gross(line, &mut days));
                days
            };
            let days = gross(&mut used());
            if !windows.may_have_risen(&days) {
                continue;
            }
            let peak = windows.peak(&days);
            let rank = spikes.partition_point(|known| known.peak.rise() >= peak.rise());
            if rank >= KEPT || peak.gross <= FACTOR * peak.usual + 1e-9 {
                continue;
            }
            // People who move to another cost center are not new use either.
            let mut in_all_centers = lines
                .iter()
                .filter(|line| line.sku.id == same[0].sku.id && !line.is_credit());
            if same[0].repository.is_empty()
                && windows.peak(&gross(&mut in_all_centers)).rise() < peak.rise() / 2.0
            {
                continue;
            }
            let on_the_day = |line: &&Line<'_>| gross(&mut [*line].into_iter())[peak.day];
            let Some(line) = used().max_by(|a, b| on_the_day(a).total_cmp(&on_the_day(b))) else {
                continue;
            };
            let spike = Spike {
                organization: line.organization.to_owned(),
                cost_center: line.part.center_name.clone(),
                repository: line.repository.to_owned(),
                product: line.sku.product.clone(),
                sku: line.sku.id.clone(),
                team: teams
                    .map_or("", |teams| teams.of(line.organization, line.repository))
                    .to_owned(),
                peak,
            };
            spikes.insert(rank, spike);
            spikes.truncate(KEPT);
        }
    });
    spikes
}

impl Windows {
    fn new(usage: &Usage) -> Option<Self> {
        let calendar = usage.calendar();
        let history = Days::ALL
            .since(usage.timeline.history.start)
            .through(calendar.today - UNSETTLED_DAYS);
        let (weekend_days, working_days): (Vec<_>, Vec<_>) = history
            .into_iter()
            .partition(|day| calendar.is_weekend(*day));
        let recent = Days::ending_on(calendar.today, RECENT_DAYS);
        let recent_weekend = recent
            .into_iter()
            .filter(|day| calendar.is_weekend(*day))
            .collect();
        (working_days.len() >= MIN_WORKING_DAYS).then_some(Self {
            recent,
            working_days,
            weekend_days,
            recent_weekend,
        })
    }

    /// A quick test that spares most series the search for their busy day.
    fn may_have_risen(&self, days: &Daily) -> bool {
        let highest = days.highest(self.recent);
        let lower = self
            .working_days
            .iter()
            .filter(|day| FACTOR * days[**day] < highest)
            .count();
        lower as f64 >= self.working_days.len() as f64 * BUSY
    }

    fn peak(&self, days: &Daily) -> Peak {
        let usual = busy_day(days, &self.working_days);
        // A job that runs every weekend is usual there, however quiet the working days are.
        let usual_at_weekends = if self.recent_weekend.is_empty() {
            usual
        } else {
            usual.max(busy_day(days, &self.weekend_days))
        };
        let on = |day| Peak {
            gross: days[day],
            usual: if self.recent_weekend.contains(&day) {
                usual_at_weekends
            } else {
                usual
            },
            day,
        };
        self.recent
            .into_iter()
            .map(on)
            .fold(on(self.recent.start), |best, day| {
                if day.rise() > best.rise() { day } else { best }
            })
    }
}

fn busy_day(daily: &Daily, days: &[Day]) -> f64 {
    let mut values: Vec<f64> = days.iter().map(|day| daily[*day]).collect();
    match (values.len() as f64 * BUSY).ceil() as usize {
        0 => 0.0,
        rank => *values.select_nth_unstable_by(rank - 1, f64::total_cmp).1,
    }
}
