//! Keeps track of which repositories are public, for each owner whose use may draw on an allowance.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::Arc;
use std::time::Duration;

use futures_util::{StreamExt, stream};
use jiff::Timestamp;

use super::round::Round;
use crate::billing::{Allowance, Filter, Ledger, Line, PublicRepositories, midnight};
use crate::clock::after;
use crate::github::{Client, Error};
use crate::text::excerpt;

/// How often what rarely changes is read, and what was refused is asked for.
pub const DAILY: Duration = Duration::from_hours(24);
const REFUSED_INTERVAL: Duration = Duration::from_hours(1);

/// By the organization as usage names it.
#[derive(Clone, Debug, Default)]
pub struct PublicLists(HashMap<String, List>);

#[derive(Clone, Debug, Default)]
struct List {
    names: Option<Arc<HashSet<String>>>,
    /// When each of `names` left GitHub's list. It was renamed or deleted, unless it has usage after that.
    left: HashMap<String, Timestamp>,
    due: Timestamp,
    /// Why it could not be read, the last time that it was asked for.
    error: Option<Error>,
}

/// When to ask again for something that is otherwise read daily.
pub fn retry_time(error: &Error, now: Timestamp) -> Timestamp {
    after(now, if error.kind.may_pass_by_next_poll() { Duration::ZERO } else { REFUSED_INTERVAL })
}

impl PublicLists {
    pub fn known(&self) -> PublicRepositories {
        PublicRepositories(
            self.0.iter().filter_map(|(owner, list)| Some((owner.clone(), list.names.clone()?))).collect(),
        )
    }

    /// Reads the lists that are missing or old, and those of owners with a repository that `last` did not have.
    /// What cannot be read leaves allowances unknown, and fails nothing.
    pub async fn renew(&mut self, round: &Round<'_>, ledger: &Ledger, last: Option<&Ledger>) {
        let owners = owners(ledger, last);
        self.0.retain(|owner, _| owners.contains_key(owner.as_str()));
        let mut due = Vec::new();
        for (owner, has_new) in &owners {
            let list = self.0.entry((*owner).to_owned()).or_default();
            if round.now >= list.due || (*has_new && list.names.is_some()) || (round.is_first && list.error.is_some()) {
                due.push((*owner).to_owned());
            }
        }
        let read = |owner: String| async move {
            // A personal account's rows name no owner.
            let name = if owner.is_empty() { &round.account.id.name } else { &owner };
            round.rare.public_repositories(name).await.map_err(|error| error.context(excerpt(name)))
        };
        let (mut answers, mut outage) = (stream::iter(due.clone()).map(read).buffered(Client::SLOTS), None::<Error>);
        for owner in &due {
            let answer = if outage.is_some() { outage.clone().map(Err) } else { answers.next().await };
            let (Some(answer), Some(list)) = (answer, self.0.get_mut(owner)) else { continue };
            match answer {
                Ok(names) => list.replace(names, round.now),
                Err(error) => {
                    // A repository that is not in an older list may have been made since.
                    list.names.take_if(|_| owners.get(owner.as_str()) == Some(&true));
                    outage = Some(error.clone()).filter(|error| !error.kind.is_refusal());
                    (list.due, list.error) = (retry_time(&error, round.now), Some(error));
                }
            }
        }
        self.0.iter_mut().for_each(|(owner, list)| list.drop_those_made_private(owner, ledger));
        if let Some(error) = owners.keys().find_map(|owner| self.0.get(*owner)?.error.clone()) {
            round.gap("allowances need the public repositories of each organization", error);
        }
    }
}

impl List {
    fn replace(&mut self, mut names: HashSet<String>, now: Timestamp) {
        let gone = self.names.iter().flat_map(|known| known.difference(&names));
        self.left = gone.map(|name| (name.clone(), self.left.get(name).copied().unwrap_or(now))).collect();
        names.extend(self.left.keys().cloned());
        (self.names, self.due, self.error) = (Some(Arc::new(names)), after(now, DAILY), None);
    }

    fn drop_those_made_private(&mut self, owner: &str, ledger: &Ledger) {
        let Some(names) = &mut self.names else { return };
        self.left.retain(|name, left| {
            let lines = ledger.months().flat_map(|month| month.lines_of(owner, name));
            let newest = lines.filter_map(|line| Some(midnight(line.period.day(line.days().last()?.0)))).max();
            let stays = newest.is_some_and(|newest| newest <= *left);
            stays || !Arc::make_mut(names).remove(name)
        });
    }
}

/// The owners of repositories whose use is free if they are public, each with whether any such repository is new.
fn owners<'a>(ledger: &'a Ledger, last: Option<&Ledger>) -> BTreeMap<&'a str, bool> {
    let is_spared = |line: &Line<'_>| line.sku.allowance.is_some_and(Allowance::spares_public_repositories);
    let (mut owners, mut place) = (BTreeMap::new(), None);
    for line in ledger.lines(Filter::ALL).filter(|line| line.has_repository() && is_spared(line)) {
        if place.replace((line.organization, line.repository)) != place {
            let mut known = last
                .into_iter()
                .flat_map(Ledger::months)
                .flat_map(|month| month.lines_of(line.organization, line.repository));
            let has_new: &mut bool = owners.entry(line.organization).or_default();
            *has_new = *has_new || !known.any(|line| is_spared(&line));
        }
    }
    owners
}
