//! An account's ledger together with what it has drawn of each allowance: what every budget is held against.

use std::borrow::Cow;
use std::collections::{BTreeMap, HashMap, HashSet};

use jiff::Timestamp;

use super::allowance::{AllowanceUse, Draw, weight};
use super::cover::Cover;
use super::plan::{Entitlement, credits_per_seat};
use super::seats::seats;
use super::state::State;
use super::timeline::Timeline;
use crate::billing::{
    Allowance, Calendar, DailyUse, Day, Filter, Ledger, Line, PublicRepositories, Sku, Visibility,
    sku,
};

pub struct Usage {
    pub ledger: Ledger,
    pub timeline: Timeline,
    pub allowances: BTreeMap<Allowance, AllowanceUse>,
    /// What each capped cost center has drawn of its own share of AI credits.
    pub(super) credit_caps: HashMap<String, AllowanceUse>,
    public: PublicRepositories,
    capped: HashSet<String>,
    /// The whole account, summed once because most figures start from it.
    whole: Vec<DailyUse>,
}

impl Usage {
    /// An organization draws on the allowances of its `enterprise`, but for those that are configured for itself.
    pub fn new(
        ledger: Ledger,
        public: &PublicRepositories,
        entitlement: &Entitlement,
        enterprise: Option<&Self>,
    ) -> Self {
        let calendar = Calendar::new(ledger.current.period, ledger.at);
        let mut public = public.clone();
        for owner in ledger.months().flat_map(|month| month.organizations()) {
            if let Some(names) = enterprise.and_then(|enterprise| enterprise.public.0.get(owner)) {
                public
                    .0
                    .entry(owner.to_owned())
                    .or_insert_with(|| names.clone());
            }
        }
        let capped = ledger
            .centers
            .iter()
            .filter(|c| c.has_credit_cap)
            .map(|center| center.id.clone())
            .collect();
        let whole = DailyUse::of(ledger.lines(Filter::ALL), &calendar, &public, &capped);
        let timeline = Timeline::new(&ledger, calendar, &whole);
        let mut usage = Self {
            ledger,
            timeline,
            allowances: BTreeMap::new(),
            credit_caps: HashMap::new(),
            public,
            capped,
            whole,
        };
        usage.credit_caps = usage.measure_caps();
        for allowance in Allowance::ALL {
            let shared = enterprise.filter(|_| !entitlement.figures.contains_key(&allowance));
            let shared =
                shared.and_then(|enterprise| enterprise.allowances.get(&allowance).cloned());
            let measured = shared.unwrap_or_else(|| usage.measure(allowance, entitlement));
            usage.allowances.insert(allowance, measured);
        }
        usage
    }

    pub fn calendar(&self) -> &Calendar {
        &self.timeline.calendar
    }

    /// The daily series of a part of the account.
    pub fn daily(&self, filter: &Filter, covers: impl Fn(&Sku) -> bool) -> Vec<Cow<'_, DailyUse>> {
        if filter == Filter::ALL {
            return self
                .whole
                .iter()
                .filter(|used| covers(&used.sku))
                .map(Cow::Borrowed)
                .collect();
        }
        let lines = self.ledger.lines(filter).filter(|line| covers(line.sku));
        DailyUse::of(lines, self.calendar(), &self.public, &self.capped)
            .into_iter()
            .map(Cow::Owned)
            .collect()
    }

    /// Whether a line is free because its repository is public.
    pub fn is_public(&self, line: &Line<'_>) -> bool {
        self.public.visibility(line) == Visibility::Public
    }

    /// How much of its allowance a line of this month has taken.
    pub fn drawn_by(&self, line: &Line<'_>) -> f64 {
        let total = line.total();
        let draws = !line.is_credit() && !self.is_public(line);
        f64::from(draws)
            * (total.quantity.to_f64() - total.paid_quantity())
            * weight(line.sku, self.calendar())
    }

    /// Of the known allowances that `cover` follows, the first to be gone or else the fullest, and what is left of it.
    pub(super) fn scarcest_allowance(&self, cover: &Cover) -> Option<(Allowance, f64)> {
        let followed = self
            .allowances
            .iter()
            .filter(|(allowance, _)| cover.follows(**allowance));
        let rank = |used: &AllowanceUse| {
            let (probability, ratio) = (
                used.probability.unwrap_or(0.0),
                used.used_ratio.unwrap_or(0.0),
            );
            (
                used.state != State::Reached,
                used.exhaustion.unwrap_or(Timestamp::MAX),
                -probability,
                -ratio,
            )
        };
        let known =
            followed.filter_map(|(allowance, used)| Some((rank(used), (*allowance, used.left()?))));
        known
            .reduce(|first, other| if other.0 < first.0 { other } else { first })
            .map(|(_, left)| left)
    }

    /// The seats now in a part of the account, each counted by the `weight` of its line.
    pub(super) fn seats(
        &self,
        filter: &Filter,
        covers: impl Fn(&Sku) -> bool,
        since: Option<Day>,
        weight: impl Fn(&Line<'_>) -> Option<f64>,
    ) -> Option<f64> {
        let everywhere = self
            .whole
            .iter()
            .filter(|used| used.sku.unit == sku::USER_MONTHS && covers(&used.sku));
        let newest = everywhere
            .filter_map(|used| used.quantity.days_above(0.0).last())
            .max();
        seats(
            self.ledger.lines(filter).filter(|line| covers(line.sku)),
            &self.timeline,
            newest,
            since,
            weight,
        )
    }

    fn measure(&self, allowance: Allowance, entitlement: &Entitlement) -> AllowanceUse {
        let mut draw = Draw::new(allowance);
        for used in self
            .whole
            .iter()
            .filter(|used| used.draws_on() == Some(allowance))
        {
            match used.capped_center {
                Some(_) => draw.add_free_part(used, self.calendar()),
                None => draw.add(used, self.calendar()),
            }
        }
        let from_seats = || {
            (allowance == Allowance::AiCredits)
                .then(|| self.credit_pool())
                .flatten()
        };
        let included = entitlement.included(allowance).or_else(from_seats);
        AllowanceUse::new(
            &draw,
            &self.timeline,
            included,
            !entitlement.is_alone_on(allowance),
        )
    }

    fn measure_caps(&self) -> HashMap<String, AllowanceUse> {
        let mut draws: HashMap<&String, Draw> = HashMap::new();
        for used in &self.whole {
            if let Some(center) = &used.capped_center {
                draws
                    .entry(center)
                    .or_insert_with(|| Draw::new(Allowance::AiCredits))
                    .add(used, self.calendar());
            }
        }
        let measure = |draw| AllowanceUse::new(&draw, &self.timeline, None, false);
        draws
            .into_iter()
            .map(|(center, draw)| (center.clone(), measure(draw)))
            .collect()
    }

    fn credit_pool(&self) -> Option<f64> {
        let credits = |line: &Line<'_>| {
            let total = line.total();
            let price = total.gross.to_f64() / total.quantity.to_f64().max(f64::MIN_POSITIVE);
            credits_per_seat(&line.sku.id, price, self.calendar().period)
        };
        // Credits may have been used before their seat was removed, so the month's most seats count.
        self.seats(
            Filter::ALL,
            |sku| sku.product == "copilot",
            Some(Day::FIRST),
            credits,
        )
        .filter(|pool| *pool > 0.0)
    }
}
