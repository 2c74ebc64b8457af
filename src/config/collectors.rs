//! The collectors by name, and whether and how often each one runs.

use std::collections::BTreeMap;
use std::time::Duration;

use super::error::Result;
use super::node::Table;
use super::values;
use crate::billing::AccountKind;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Collector {
    Usage,
    Budgets,
    CostCenters,
    AiUsage,
    AdvancedSecurity,
    Licenses,
    Copilot,
    Legacy,
    Reports,
    Teams,
    Workflows,
    AiUsers,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Schedule {
    pub interval: Duration,
    /// Turned on by name, so a refusal is a failure and not a feature that is missing.
    pub required: bool,
}

impl Collector {
    pub const ALL: [Self; 12] = [
        Self::Usage,
        Self::Budgets,
        Self::CostCenters,
        Self::AiUsage,
        Self::AdvancedSecurity,
        Self::Licenses,
        Self::Copilot,
        Self::Legacy,
        Self::Reports,
        Self::Teams,
        Self::Workflows,
        Self::AiUsers,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Usage => "usage",
            Self::Budgets => "budgets",
            Self::CostCenters => "cost_centers",
            Self::AiUsage => "ai_usage",
            Self::AdvancedSecurity => "advanced_security",
            Self::Licenses => "licenses",
            Self::Copilot => "copilot",
            Self::Legacy => "legacy",
            Self::Reports => "reports",
            Self::Teams => "teams",
            Self::Workflows => "workflows",
            Self::AiUsers => "ai_users",
        }
    }

    /// Whether GitHub has such an endpoint for this kind of account.
    pub fn applies_to(self, kind: AccountKind) -> bool {
        match self {
            Self::Usage | Self::AiUsage | Self::Workflows => true,
            Self::Budgets
            | Self::AdvancedSecurity
            | Self::Copilot
            | Self::Legacy
            | Self::Teams
            | Self::AiUsers => kind != AccountKind::User,
            Self::CostCenters | Self::Licenses | Self::Reports => kind == AccountKind::Enterprise,
        }
    }

    fn default_interval(self, main: Duration) -> Duration {
        match self {
            Self::AdvancedSecurity | Self::Licenses | Self::Copilot | Self::Teams => {
                main.max(Duration::from_hours(1))
            }
            Self::AiUsers => main.max(Duration::from_hours(6)),
            Self::Reports => main.max(Duration::from_hours(12)),
            _ => main,
        }
    }
}

/// The settings of an account without which a collector does not run.
#[derive(Clone, Copy, Default)]
pub struct Asked {
    /// For `teams`, which is then required.
    pub has_property: bool,
    /// For `ai_users`.
    pub name_users: bool,
}

/// The collectors that are on. Of `owners`, the tables with a `collectors` key, a later one beats
/// an earlier.
pub fn schedules(
    main: Duration,
    owners: &[&Table<'_>],
    asked: Asked,
) -> Result<BTreeMap<Collector, Schedule>> {
    let mut blocks = Vec::new();
    for owner in owners {
        blocks.extend(owner.table("collectors", &Collector::ALL.map(Collector::name))?);
    }
    let mut schedules = BTreeMap::new();
    for collector in Collector::ALL {
        let Choice { enabled, interval } = Choice::of(collector, &blocks)?;
        let is_on = match collector {
            Collector::Teams => asked.has_property && enabled.unwrap_or(true),
            Collector::AiUsers => asked.name_users && enabled.unwrap_or(true),
            Collector::Reports => enabled.unwrap_or(false),
            _ => enabled.unwrap_or(true),
        };
        if is_on {
            let schedule = Schedule {
                interval: interval.unwrap_or(collector.default_interval(main)),
                required: enabled.is_some() || collector == Collector::Teams,
            };
            schedules.insert(collector, schedule);
        }
    }
    Ok(schedules)
}

/// What the configuration says of one collector, where it says anything.
#[derive(Default)]
struct Choice {
    enabled: Option<bool>,
    interval: Option<Duration>,
}

impl Choice {
    fn of(collector: Collector, blocks: &[Table<'_>]) -> Result<Self> {
        let mut choice = Self::default();
        for block in blocks {
            let Some(node) = block.get(collector.name()) else {
                continue;
            };
            if node.is_text() {
                choice.enabled = Some(node.parse(values::boolean)?);
                continue;
            }
            let keys = node.table(&["enabled", "interval"])?;
            if let Some(enabled) = keys.parse("enabled", values::boolean)? {
                choice.enabled = Some(enabled);
            }
            if let Some(interval) = keys.parse("interval", values::duration)? {
                choice.interval = Some(interval);
            }
        }
        Ok(choice)
    }
}
