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
        let mut enabled = None;
        let mut interval = collector.default_interval(main);
        for node in blocks
            .iter()
            .filter_map(|block| block.get(collector.name()))
        {
            if node.is_text() {
                enabled = Some(node.parse(values::boolean)?);
                continue;
            }
            let keys = node.table(&["enabled", "interval"])?;
            enabled = keys.parse("enabled", values::boolean)?.or(enabled);
            interval = keys
                .parse("interval", values::duration)?
                .unwrap_or(interval);
        }
        match collector {
            Collector::Teams => enabled = Some(asked.has_property && enabled != Some(false)),
            Collector::AiUsers if !asked.name_users => enabled = Some(false),
            _ => {}
        }
        if enabled.unwrap_or(collector != Collector::Reports) {
            schedules.insert(
                collector,
                Schedule {
                    interval,
                    required: enabled.is_some(),
                },
            );
        }
    }
    Ok(schedules)
}
