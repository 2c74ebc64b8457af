//! A random account: what its people want to use in August and September, and the budgets that they
//! have set.

use std::ops::Range;

use fastrand::Rng;

use crate::billing::{AccountKind, Amount};
use crate::budget::tests::bill::*;
use crate::budget::tests::budgets::stop;
use crate::budget::{Budget, Plan, Scope};

/// Time goes in steps of three hours, from 1 August, which is a Saturday.
pub const STEPS_A_DAY: usize = 8;
pub const SEPTEMBER: usize = 31 * STEPS_A_DAY;
pub const STEPS: usize = 61 * STEPS_A_DAY;
pub const CENTERS: [&str; 2] = ["lab", "shop"];

pub struct Account {
    pub kind: AccountKind,
    pub plan: Plan,
    /// The plan that the exporter is told, which may be too small.
    pub told_plan: Plan,
    pub seats: f64,
    /// The share of the pool of AI credits that the first cost center may draw.
    pub credit_cap: Option<f64>,
    /// How many steps late the rows come.
    pub lag: usize,
    pub gives_figures: bool,
    pub demands: Vec<Demand>,
    pub budgets: Vec<Setting>,
}

pub struct Demand {
    pub item: Item,
    pub billing: Billing,
    /// The quantity in each step.
    pub wanted: Vec<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Billing {
    Compute,
    Storage,
    Credits,
    AlwaysFree,
    AlwaysPaid,
}

/// A budget, and what the simulation knows about it.
pub struct Setting {
    pub budget: Budget,
    /// The positions of the demands that it covers.
    pub covers: Vec<usize>,
    /// GitHub fails to stop anything.
    pub leaks: bool,
    /// So many steps after it is reached, somebody doubles it.
    pub raised_after: Option<usize>,
    /// The step in which it was made. GitHub counts nothing from before.
    pub made: usize,
}

impl Account {
    pub fn random(rng: &mut Rng) -> Self {
        let (kind, plan) = match rng.u8(..4) {
            0 => (AccountKind::Organization, Plan::Free),
            1 => (AccountKind::Organization, Plan::Team),
            _ => (AccountKind::Enterprise, Plan::Enterprise),
        };
        let mut account = Self {
            kind,
            plan,
            told_plan: plan,
            seats: f64::from(rng.u32(2..50)),
            credit_cap: None,
            lag: rng.choice([0, 1, 4, 8, 13]).unwrap(),
            gives_figures: rng.bool(),
            demands: Vec::new(),
            budgets: Vec::new(),
        };
        if plan == Plan::Team && happens(rng, 0.2) {
            account.told_plan = Plan::Free;
        }
        if kind == AccountKind::Enterprise && happens(rng, 0.3) {
            account.credit_cap = Some(between(rng, 0.1..0.5));
        }
        account.add_compute(rng);
        account.add_storage(rng);
        account.add_copilot(rng);
        for _ in 0..rng.usize(1..4) {
            let setting = account.random_setting(rng);
            account.budgets.push(setting);
        }
        account
    }

    /// What the plan includes in the month of a step: dollars, gigabyte-hours or credits.
    pub fn included(&self, billing: Billing, step: usize) -> f64 {
        let (hours, credits) = if step < SEPTEMBER {
            (744.0, 3_000.0)
        } else {
            (720.0, 1_900.0)
        };
        let (dollars, gigabytes) = match self.plan {
            Plan::Free => (12.0, 0.5),
            Plan::Pro | Plan::Team => (18.0, 2.0),
            Plan::Enterprise => (300.0, 50.0),
        };
        match billing {
            Billing::Compute => dollars,
            Billing::Storage => gigabytes * hours,
            Billing::Credits => self.seats * credits,
            Billing::AlwaysFree => f64::INFINITY,
            Billing::AlwaysPaid => 0.0,
        }
    }

    fn add_compute(&mut self, rng: &mut Rng) {
        let included_a_day = self.included(Billing::Compute, SEPTEMBER) / 30.0;
        let size = rng.choice([0.2, 0.5, 1.0, 4.0]).unwrap() * included_a_day;
        for repository in ["api", "web", "app"].into_iter().take(rng.usize(1..4)) {
            let item = rng.choice([LINUX, LINUX, MACOS, LARGE, SANDBOX]).unwrap();
            let wanted = work(rng, size / item.price);
            self.add(rng, item.at(repository), Billing::Compute, wanted);
        }
        if happens(rng, 0.3) {
            let start = rng.usize(SEPTEMBER + 2 * STEPS_A_DAY..STEPS);
            let a_step = between(rng, 3.0..12.0) * size / LINUX.price / STEPS_A_DAY as f64;
            let mut wanted = vec![0.0; start];
            wanted.resize(STEPS, a_step);
            self.add(rng, LINUX.at("loop"), Billing::Compute, wanted);
        }
        if happens(rng, 0.3) {
            let wanted = work(rng, 2.0 * size / LINUX.price);
            self.add(rng, LINUX.at(SITE), Billing::AlwaysFree, wanted);
        }
        // Dependabot runs free beside a repository's own jobs, under the same SKU.
        let item = self.demands[0].item;
        if item.sku == LINUX.sku && happens(rng, 0.6) {
            self.demands.push(Demand {
                item,
                billing: Billing::AlwaysFree,
                wanted: even(0.02 * included_a_day / item.price),
            });
        }
        if happens(rng, 0.2) {
            let gpu = Item::new("actions", "actions_linux_4_core_gpu", "minutes", 0.052);
            let wanted = work(rng, size / gpu.price);
            self.add(rng, gpu.at("models"), Billing::AlwaysPaid, wanted);
        }
    }

    fn add_storage(&mut self, rng: &mut Rng) {
        if happens(rng, 0.7) {
            let included_a_day = self.included(Billing::Storage, SEPTEMBER) / 30.0;
            let wanted = even(between(rng, 0.1..1.5) * included_a_day);
            self.add(rng, STORAGE, Billing::Storage, wanted);
        }
    }

    fn add_copilot(&mut self, rng: &mut Rng) {
        if happens(rng, 0.5) {
            return;
        }
        // A day's seats come whole.
        let mut seats = vec![0.0; STEPS];
        for step in (0..STEPS).step_by(STEPS_A_DAY) {
            let days = if step < SEPTEMBER { 31.0 } else { 30.0 };
            seats[step] = self.seats / days;
        }
        self.add(rng, SEAT, Billing::AlwaysPaid, seats);
        let included_a_day = self.included(Billing::Credits, SEPTEMBER) / 30.0;
        for _ in 0..2 {
            let wanted = work(rng, included_a_day);
            self.add(rng, CREDIT, Billing::Credits, wanted);
        }
    }

    fn add(&mut self, rng: &mut Rng, mut item: Item, billing: Billing, wanted: Vec<f64>) {
        if self.kind == AccountKind::Enterprise {
            item.organization = rng.choice(["north", "south"]).unwrap();
            item.center = rng
                .choice([None, Some(CENTERS[0]), Some(CENTERS[1])])
                .unwrap();
        }
        self.demands.push(Demand {
            item,
            billing,
            wanted,
        });
    }

    fn random_setting(&self, rng: &mut Rng) -> Setting {
        let covered = [
            "actions",
            "actions",
            "actions",
            "actions_macos",
            "ai_credits",
            "packages",
        ];
        let covered = rng.choice(covered).unwrap();
        let (scope, entity) = self.random_scope(rng, covered);
        let mut covers = Vec::new();
        let mut gross = 0.0;
        for (position, demand) in self.demands.iter().enumerate() {
            if is_of(demand.item, covered) && is_in(demand.item, &scope, entity) {
                covers.push(position);
                gross += demand.item.price * demand.wanted[SEPTEMBER..].iter().sum::<f64>();
            }
        }
        let mut setting = Setting {
            budget: stop(covered, 0.0).on(scope, entity),
            covers,
            leaks: happens(rng, 0.1),
            raised_after: None,
            made: 0,
        };
        if happens(rng, 0.3) {
            return setting;
        }
        let limit = (between(rng, 0.1..0.7) * gross).ceil().max(1.0);
        setting.budget.amount = Amount::new(limit).unwrap();
        setting.budget.hard_stop = happens(rng, 0.8);
        if happens(rng, 0.3) {
            setting.raised_after = Some(rng.usize(4..40));
        }
        if self.gives_figures && happens(rng, 0.2) {
            setting.made = rng.usize(SEPTEMBER..SEPTEMBER + 12 * STEPS_A_DAY);
        }
        setting
    }

    fn random_scope(&self, rng: &mut Rng, covered: &str) -> (Scope, &'static str) {
        let whole = Scope::Enterprise {
            without_cost_centers: false,
        };
        match (self.kind, rng.u8(..5)) {
            (_, 0) if covered != "ai_credits" => (Scope::Repository, "north/api"),
            (AccountKind::Organization, _) | (_, 1) => (Scope::Organization, "north"),
            (_, 2) => (Scope::CostCenter, CENTERS[0]),
            _ => (whole, ""),
        }
    }
}

fn is_of(item: Item, covered: &str) -> bool {
    match covered {
        "ai_credits" => item.sku == CREDIT.sku,
        _ => item.product == covered || item.sku == covered,
    }
}

fn is_in(item: Item, scope: &Scope, entity: &str) -> bool {
    match scope {
        Scope::Repository => format!("{}/{}", item.organization, item.repository) == entity,
        // An organization's AI budget is only for people in no cost center.
        Scope::Organization if item.sku == CREDIT.sku && item.center.is_some() => false,
        Scope::Organization => item.organization == entity,
        Scope::CostCenter => item.center == Some(entity),
        _ => true,
    }
}

/// Up to about so much on a working day, mostly by daylight, with quiet weekends and a level that
/// wanders.
fn work(rng: &mut Rng, a_day: f64) -> Vec<f64> {
    const DAYLIGHT: [f64; STEPS_A_DAY] = [0.05, 0.05, 0.05, 0.2, 0.2, 0.2, 0.2, 0.05];
    let weekend = rng.choice([0.0, 0.1, 0.5]).unwrap();
    let mut level = between(rng, 0.5..1.0) * a_day;
    let mut wanted = Vec::new();
    for day in 0..STEPS / STEPS_A_DAY {
        level *= between(rng, 0.95..1.05);
        let mut today = level * between(rng, 0.6..1.4);
        if day % 7 < 2 {
            today *= weekend;
        }
        wanted.extend(DAYLIGHT.map(|share| share * today));
    }
    wanted
}

fn even(a_day: f64) -> Vec<f64> {
    vec![a_day / STEPS_A_DAY as f64; STEPS]
}

fn happens(rng: &mut Rng, chance: f64) -> bool {
    rng.f64() < chance
}

fn between(rng: &mut Rng, range: Range<f64>) -> f64 {
    range.start + rng.f64() * (range.end - range.start)
}
