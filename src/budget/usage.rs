//! An account's ledger together with what it has drawn of each allowance: what every budget is held
//! against.

use std::borrow::Cow;
use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::Arc;

use super::allowance::AllowanceUse;
use super::consumption::{AllowanceConsumption, free_units};
use super::credit_caps::credit_caps;
use super::definition::ProductSelector;
use super::drawing_use::DrawingUse;
use super::plan::{Entitlement, Terms, credits_per_seat};
use super::seats::seats;
use super::timeline::Timeline;
use crate::billing::{
    Allowance, Calendar, DailyUse, Day, Filter, Ledger, Line, PublicRepositories, Sku, Visibility,
    sku,
};

pub struct Usage {
    pub ledger: Ledger,
    pub timeline: Timeline,
    pub allowances: BTreeMap<Allowance, AllowanceUse>,
    /// What each capped cost center has drawn of its own share of AI credits, by its id.
    pub(super) credit_caps: HashMap<String, AllowanceUse>,
    drawing_use: BTreeMap<Allowance, DrawingUse>,
    public: PublicRepositories,
    capped: HashSet<String>,
    /// The whole account, summed once because most figures start from it.
    whole: Vec<DailyUse>,
}

impl Usage {
    /// An organization draws on the allowances of its `enterprise`, but for those that are
    /// configured for itself.
    pub fn new(
        ledger: Ledger,
        public: &PublicRepositories,
        entitlement: &Entitlement,
        enterprise: Option<&Self>,
    ) -> Self {
        let calendar = Calendar::new(ledger.current.period, ledger.at);
        let mut public = public.clone();
        if let Some(enterprise) = enterprise {
            let owners = ledger.months().flat_map(|month| month.organizations());
            public.fill_from(&enterprise.public, owners);
        }
        let capped = ledger.centers.iter().filter(|center| center.has_credit_cap);
        let capped = capped.map(|center| center.id.clone()).collect();
        let whole = DailyUse::of(ledger.lines(Filter::ALL), &calendar, &public, &capped);
        let timeline = Timeline::new(&ledger, calendar, &whole);
        let mut usage = Self {
            credit_caps: credit_caps(&ledger.centers, &whole, &timeline),
            ledger,
            timeline,
            allowances: BTreeMap::new(),
            drawing_use: BTreeMap::new(),
            public,
            capped,
            whole,
        };
        if let Some(enterprise) = enterprise {
            usage.allowances = enterprise.allowances.clone();
            usage.drawing_use = enterprise.drawing_use.clone();
        }
        for allowance in Allowance::ALL {
            if enterprise.is_none() || entitlement.figures.contains_key(&allowance) {
                usage.measure(allowance, entitlement);
            }
        }
        usage
    }

    pub fn calendar(&self) -> &Calendar {
        &self.timeline.calendar
    }

    pub(super) fn whole(&self) -> &[DailyUse] {
        &self.whole
    }

    /// The daily series of a part of the account.
    pub fn daily(&self, filter: &Filter, covers: impl Fn(&Sku) -> bool) -> Vec<Cow<'_, DailyUse>> {
        if filter == Filter::ALL {
            let covered = self.whole.iter().filter(|series| covers(&series.sku));
            return covered.map(Cow::Borrowed).collect();
        }
        let lines = self.ledger.lines(filter).filter(|line| covers(line.sku));
        DailyUse::of(lines, self.calendar(), &self.public, &self.capped)
            .into_iter()
            .map(Cow::Owned)
            .collect()
    }

    pub fn draws_on(&self, sku: &Arc<Sku>, visibility: Visibility) -> Option<Allowance> {
        let allowance = sku.allowance?;
        let draws = self.drawing_use.get(&allowance)?.has(sku, visibility);
        draws.then_some(allowance)
    }

    /// Whether a line is free because its repository is public.
    pub fn is_public(&self, line: &Line<'_>) -> bool {
        let visibility = self.public.visibility(line);
        line.sku.is_free_in_public
            && visibility == Visibility::Public
            && self.draws_on(line.sku, visibility).is_none()
    }

    /// How much of its allowance a line of this month has taken.
    pub fn drawn_by(&self, line: &Line<'_>) -> f64 {
        let allowance = self.draws_on(line.sku, self.public.visibility(line));
        if line.is_refund() || allowance.is_none() {
            return 0.0;
        }
        free_units(line.sku, line.total(), line.period)
    }

    pub(super) fn seats_of(&self, filter: &Filter, selector: &ProductSelector) -> Option<f64> {
        self.seats(filter, |sku| selector.has(sku), None, |_| Some(1.0))
    }

    /// The seats now in a part of the account, each counted by the `weight` of its line.
    fn seats(
        &self,
        filter: &Filter,
        covers: impl Fn(&Sku) -> bool,
        since: Option<Day>,
        weight: impl Fn(&Line<'_>) -> Option<f64>,
    ) -> Option<f64> {
        let newest = self
            .whole
            .iter()
            .filter(|series| series.sku.unit == sku::USER_MONTHS && covers(&series.sku))
            .filter_map(|series| series.quantity.days_above(0.0).last())
            .max();
        let lines = self.ledger.lines(filter).filter(|line| covers(line.sku));
        seats(lines, &self.timeline, newest, since, weight)
    }

    fn measure(&mut self, allowance: Allowance, entitlement: &Entitlement) {
        let mut terms = Terms {
            allowance,
            included: entitlement.included(allowance),
            is_shared: !entitlement.is_alone_on(allowance),
        };
        if allowance == Allowance::AiCredits && terms.included.is_none() {
            terms.included = self.credit_pool();
        }
        let alike: Vec<_> = self
            .whole
            .iter()
            .filter(|series| series.sku.allowance == Some(allowance))
            .collect();
        let drawing_use = DrawingUse::find(&alike, terms.size().ok(), self.calendar());
        let mut whole = AllowanceConsumption::NONE;
        for series in alike {
            if drawing_use.has(&series.sku, series.visibility) {
                let draw = AllowanceConsumption::of(series, self.calendar());
                match series.capped_center {
                    Some(_) => whole.add(&draw.free_part()),
                    None => whole.add(&draw),
                }
            }
        }
        let measured = AllowanceUse::new(terms, &whole, &self.timeline);
        self.allowances.insert(allowance, measured);
        self.drawing_use.insert(allowance, drawing_use);
    }

    /// Credits may have been used before their seat was removed, so the month's most seats count.
    fn credit_pool(&self) -> Option<f64> {
        let credits = |line: &Line<'_>| {
            let total = line.total();
            let price = total.gross.to_f64() / total.quantity.to_f64().max(f64::MIN_POSITIVE);
            credits_per_seat(&line.sku.id, price, self.calendar().period)
        };
        let is_copilot = |sku: &Sku| sku.product == "copilot";
        let pool = self.seats(Filter::ALL, is_copilot, Some(Day::FIRST), credits)?;
        (pool > 0.0).then_some(pool)
    }
}
