//! What allowances depend on outside billing: the plan, and which repositories are public. Read once a day.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::sync::Arc;
use std::time::Duration;

use futures_util::{StreamExt, stream};
use jiff::Timestamp;

use super::Round;
use crate::billing::OTHER;
use crate::billing::account::AccountKind;
use crate::billing::allowance::{Allowance, Entitlement, Plan};
use crate::billing::month::Month;
use crate::billing::reach::{Pattern, Reach, Watch};
use crate::billing::usage::PublicRepositories;
use crate::clock::{after, between};
use crate::config::Account;
use crate::github::{Client, Error};

const INTERVAL: Duration = Duration::from_hours(24);
const REFUSED_INTERVAL: Duration = Duration::from_hours(1);

#[derive(Clone, Debug, Default)]
pub struct Facts {
    plan: Option<Plan>,
    plan_due: Timestamp,
    /// By the organization as usage names it, each with when it was read.
    public: HashMap<String, (Timestamp, Arc<HashSet<String>>)>,
    public_due: Timestamp,
}

impl Facts {
    pub fn entitlement(&self, account: &Account) -> Entitlement {
        let plan = account.entitlement.plan.or(self.plan);
        // Unless it is configured, that plan is an enterprise's which other organizations may draw on.
        let shared = account.entitlement.plan.is_none() && plan == Some(Plan::Enterprise);
        Entitlement { plan, shared, ..account.entitlement.clone() }
    }

    pub fn forget_refusals(&mut self) {
        (self.plan_due, self.public_due) = Default::default();
    }

    /// Adds the public repositories, whose use must be told from the rest day by day.
    pub fn watching(&self, mut watch: Watch) -> Watch {
        self.public
            .values()
            .flat_map(|(_, names)| names.iter())
            .for_each(|name| watch.add(Pattern::Name(name.clone())));
        watch
    }

    /// `None` unless they are known for every owner that matters.
    pub fn public<'a>(&self, months: impl Iterator<Item = &'a Month>) -> Option<PublicRepositories> {
        months.flat_map(owners).map(|owner| Some((owner.to_owned(), self.public.get(owner)?.1.clone()))).collect()
    }

    /// Reads what is missing or old. What cannot be read leaves allowances unknown, and fails nothing.
    pub async fn learn(&mut self, round: &Round<'_>, month: &Month) {
        let (account, now) = (round.account, round.now);
        let retry = |error: &Error| {
            after(now, if error.kind.may_pass_by_next_poll() { Duration::from_secs(1) } else { REFUSED_INTERVAL })
        };
        if account.id.kind == AccountKind::Organization && account.entitlement.plan.is_none() && now >= self.plan_due {
            match round.rare.plan().await {
                Ok(plan) => (self.plan, self.plan_due) = (plan, after(now, INTERVAL)),
                Err(error) => self.plan_due = retry(&error),
            }
        }
        if now < self.public_due || !self.entitlement(account).needs_public_repositories() {
            return;
        }
        let is_due = |owner: &&str| self.public.get(*owner).is_none_or(|(read, _)| between(*read, now) >= INTERVAL);
        let due: Vec<String> = owners(month).into_iter().filter(is_due).map(str::to_owned).collect();
        let read = |owner: String| async move {
            // A personal account's rows name no owner.
            (round.rare.public_repositories(if owner.is_empty() { &account.id.name } else { &owner }).await, owner)
        };
        let mut answers = stream::iter(due).map(read).buffered(Client::SLOTS);
        while let Some((names, owner)) = answers.next().await {
            match names {
                Ok(names) => drop(self.public.insert(owner, (now, Arc::new(names)))),
                Err(error) => {
                    self.public_due = retry(&error);
                    return round.gap("allowances cannot be measured without the list of public repositories", error);
                }
            }
        }
    }
}

/// Those with a repository whose use is free if it is public.
fn owners(month: &Month) -> BTreeSet<&str> {
    let spared =
        month.totals(Reach::ALL).filter(|total| total.sku.allowance.is_some_and(Allowance::spares_public_repositories));
    spared
        .filter(|total| !total.repository.is_empty() && total.repository != OTHER)
        .map(|total| total.organization)
        .collect()
}
