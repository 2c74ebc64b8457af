//! The teams for `reports summarize --by team`. Patterns need only the configuration, and a property needs GitHub.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use anyhow::Result;

use super::error::wrong;
use super::options::Shared;
use super::output;
use super::setup::{self, Setup};
use crate::billing::{AccountId, AccountKind, Owners, TeamRules, Teams, nobody_owns};
use crate::config::Config;
use crate::poll::read_owners;
use crate::report::Totals;

pub struct TeamSources {
    accounts: Vec<(AccountId, TeamRules)>,
    /// Only if GitHub must be asked.
    setup: Option<Setup>,
}

impl TeamSources {
    pub async fn new(shared: &Shared) -> Result<Self> {
        let mut accounts = if shared.demo {
            Vec::new()
        } else {
            Config::teams(&shared.sources())?
        };
        let needs_github =
            shared.demo || accounts.iter().any(|(_, rules)| rules.property.is_some());
        let setup = if needs_github {
            Some(Setup::new(shared).await?)
        } else {
            None
        };
        if let Some(setup) = &setup {
            let with_teams = setup
                .config
                .accounts
                .iter()
                .filter(|account| account.teams.is_set());
            accounts = with_teams
                .map(|account| (account.id.clone(), account.teams.clone()))
                .collect();
        }
        if accounts.is_empty() {
            return Err(wrong(
                "--by team needs a --config whose account has `teams`, with `repositories` or `property`",
            ));
        }
        Ok(Self { accounts, setup })
    }

    pub async fn name_teams(&self, totals: &mut Totals) -> Result<()> {
        let (mut teams, mut all) = (BTreeMap::new(), Owners::new());
        // The empty name is for rows that have a repository and no owner.
        for owner in totals.owners().chain([""]).collect::<BTreeSet<_>>() {
            let Some((id, rules)) = self.account_of(owner) else {
                continue;
            };
            let account = self
                .setup
                .iter()
                .flat_map(|setup| &setup.config.accounts)
                .find(|account| account.id == *id);
            let is_askable =
                !owner.is_empty() && (id.kind == AccountKind::Enterprise || id.name == owner);
            let owners = match (&rules.property, account.filter(|_| is_askable)) {
                (Some(property), Some(account)) => {
                    read_owners(
                        &setup::client(account)?,
                        property,
                        [(owner.to_owned(), true)].into(),
                    )
                    .await?
                }
                _ => Default::default(),
            };
            all.extend(owners.clone());
            teams.extend(
                Teams::new(rules, Some(Arc::new(owners)), [])
                    .map(|teams| (owner.to_owned(), teams)),
            );
        }
        warn_if_nobody_owns(&all);
        totals.name_teams(|owner, repository| {
            teams
                .get(owner)
                .map_or("", |teams| teams.of(owner, repository))
                .to_owned()
        });
        Ok(())
    }

    /// The organization itself, or else an enterprise, or else the only account that has teams.
    fn account_of(&self, owner: &str) -> Option<&(AccountId, TeamRules)> {
        let own = self
            .accounts
            .iter()
            .find(|(id, _)| id.kind != AccountKind::Enterprise && id.name == owner);
        let enterprise = || {
            self.accounts
                .iter()
                .find(|(id, _)| id.kind == AccountKind::Enterprise)
        };
        own.or_else(enterprise)
            .or(self.accounts.first().filter(|_| self.accounts.len() == 1))
    }
}

pub fn warn_if_nobody_owns(owners: &Owners) {
    if nobody_owns(owners) {
        output::note("warning: no repository has a value for teams.property; check its spelling");
    }
}
