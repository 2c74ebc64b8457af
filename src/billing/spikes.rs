//! Days that stand out: the highest of the last three, held against a busy day of the weeks before.

use std::collections::BTreeMap;

use crate::billing::{Daily, Day, DaySet, Days, Filter, Line, Teams};
use crate::budget::{Usage, UsualDays};

/// Usage arrives up to two days late.
const RECENT_DAYS: i32 = 3;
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
    usual: UsualDays,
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
        let recent = Days::ending_on(calendar.today, RECENT_DAYS);
        let recent_weekend = recent
            .into_iter()
            .filter(|day| calendar.is_weekend(*day))
            .collect();
        Some(Self {
            recent,
            usual: UsualDays::new(&usage.timeline)?,
            recent_weekend,
        })
    }

    /// A quick test that spares most series the search for their busy day.
    fn may_have_risen(&self, days: &Daily) -> bool {
        self.usual
            .is_under(days, days.highest(self.recent) / FACTOR)
    }

    fn peak(&self, days: &Daily) -> Peak {
        let usual = self.usual.busy_working_day(days);
        let usual_at_weekends = if self.recent_weekend.is_empty() {
            usual
        } else {
            self.usual.busy_day_of_any_kind(days)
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
