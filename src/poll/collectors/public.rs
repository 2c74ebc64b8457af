//! Keeps track of which repositories are public, for each owner whose use may draw on an allowance.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::Arc;
use std::time::Duration;

use futures_util::{StreamExt, stream};
use jiff::Timestamp;

use super::round::Round;
use crate::billing::{Allowance, Filter, Ledger, Line, PublicRepositories, Visibility, midnight};
use crate::clock::after;
use crate::github::{Client, Error};
use crate::text::excerpt;

/// How often what rarely changes is read, and what was refused is asked for.
pub const DAILY: Duration = Duration::from_hours(24);
const REFUSED_INTERVAL: Duration = Duration::from_hours(1);
/// A list is read again when the free use in its other repositories has grown by this share and this many dollars,
/// since one of them may have been made public.
const GROWTH: (f64, f64) = (0.25, 1.0);

/// By the organization as usage names it.
#[derive(Clone, Debug, Default)]
pub struct PublicLists(HashMap<String, List>);

#[derive(Clone, Debug, Default)]
struct List {
    /// Without those that are known to be private.
    names: Option<Arc<HashMap<String, Visibility>>>,
    /// When each left GitHub's list. It was renamed or deleted, unless it has usage after that.
    left: HashMap<String, Timestamp>,
    /// The dollars that were free this month outside the list, when it was read.
    free_then: f64,
    due: Timestamp,
    /// Why it could not be read, the last time that it was asked for.
    error: Option<Error>,
}

/// When to ask again for something that is otherwise read daily.
pub fn retry_time(error: &Error, now: Timestamp) -> Timestamp {
    after(
        now,
        if error.kind.may_pass_by_next_poll() {
            Duration::ZERO
        } else {
            REFUSED_INTERVAL
        },
    )
}

impl PublicLists {
    pub fn known(&self) -> PublicRepositories {
        PublicRepositories(
            self.0
                .iter()
                .filter_map(|(owner, list)| Some((owner.clone(), list.names.clone()?)))
                .collect(),
        )
    }

    /// Reads the lists that are missing or old, and those of owners with a repository that `last` did not have.
    /// What cannot be read leaves allowances unknown, and fails nothing.
    pub async fn renew(&mut self, round: &Round<'_>, ledger: &Ledger, last: Option<&Ledger>) {
        let (owners, free) = (owners(ledger, last), self.free_outside(ledger));
        self.0
            .retain(|owner, _| owners.contains_key(owner.as_str()));
        let mut due = Vec::new();
        for (owner, new) in &owners {
            let (list, free) = (
                self.0.entry((*owner).to_owned()).or_default(),
                *free.get(owner).unwrap_or(&0.0),
            );
            list.free_then = list.free_then.min(free);
            let has_grown =
                list.error.is_none() && free > list.free_then * (1.0 + GROWTH.0) + GROWTH.1;
            let is_in_doubt = list.names.is_some() && (has_grown || !new.is_empty());
            if round.now >= list.due || is_in_doubt || (round.is_first && list.error.is_some()) {
                due.push((*owner).to_owned());
            }
        }
        let read = |owner: String| async move {
            // A personal account's rows name no owner.
            let name = if owner.is_empty() {
                &round.account.id.name
            } else {
                &owner
            };
            round
                .rare
                .public_repositories(name)
                .await
                .map_err(|error| error.context(excerpt(name)))
        };
        let (mut answers, mut outage) = (
            stream::iter(due.clone()).map(read).buffered(Client::SLOTS),
            None::<Error>,
        );
        for owner in &due {
            let answer = if outage.is_some() {
                outage.clone().map(Err)
            } else {
                answers.next().await
            };
            let (Some(answer), Some(list)) = (answer, self.0.get_mut(owner)) else {
                continue;
            };
            match answer {
                Ok(names) => list.replace(names, round.now),
                Err(error) => {
                    list.doubt(owners.get(owner.as_str()).map_or(&[], Vec::as_slice));
                    outage = Some(error.clone()).filter(|error| !error.kind.is_refusal());
                    (list.due, list.error) = (retry_time(&error, round.now), Some(error));
                }
            }
        }
        self.0
            .iter_mut()
            .for_each(|(owner, list)| list.judge_those_that_left(owner, ledger));
        if !due.is_empty() {
            for (owner, free) in self.free_outside(ledger) {
                let list = self
                    .0
                    .get_mut(owner)
                    .filter(|_| due.binary_search_by(|due| due.as_str().cmp(owner)).is_ok());
                list.into_iter().for_each(|list| list.free_then = free);
            }
        }
        if let Some(error) = owners
            .keys()
            .find_map(|owner| self.0.get(*owner)?.error.clone())
        {
            round.gap(
                "allowances need the public repositories of each organization",
                error,
            );
        }
    }

    /// For each owner, this month's discount in repositories that are taken to be private.
    fn free_outside<'a>(&self, ledger: &'a Ledger) -> BTreeMap<&'a str, f64> {
        let (known, mut free) = (self.known(), BTreeMap::new());
        for line in ledger
            .current
            .all_lines()
            .filter(|line| is_spared(line) && known.visibility(line) == Visibility::Private)
        {
            *free.entry(line.organization).or_default() += line.total().discount.to_f64();
        }
        free
    }
}

impl List {
    fn replace(&mut self, names: HashSet<String>, now: Timestamp) {
        let known = self.names.iter().flat_map(|known| known.iter());
        let were_public = known.filter(|(_, visibility)| **visibility == Visibility::Public);
        were_public.for_each(|(name, _)| _ = self.left.entry(name.clone()).or_insert(now));
        self.left.retain(|name, _| !names.contains(name));
        let names = names
            .into_iter()
            .map(|name| (name, Visibility::Public))
            .collect();
        (self.names, self.due, self.error) = (Some(Arc::new(names)), after(now, DAILY), None);
    }

    /// A repository that is not in an older list may have been made since.
    fn doubt(&mut self, new: &[&str]) {
        let Some(names) = self
            .names
            .as_mut()
            .filter(|_| !new.is_empty())
            .map(Arc::make_mut)
        else {
            return;
        };
        new.iter().for_each(|name| {
            _ = names
                .entry((*name).to_owned())
                .or_insert(Visibility::Unknown)
        });
    }

    /// One that was made private has both kinds of use in the month in which it left.
    fn judge_those_that_left(&mut self, owner: &str, ledger: &Ledger) {
        let Some(names) = self
            .names
            .as_mut()
            .filter(|_| !self.left.is_empty())
            .map(Arc::make_mut)
        else {
            return;
        };
        self.left.retain(|name, left| {
            let lines = ledger
                .months()
                .flat_map(|month| month.lines_of(owner, name));
            let newest = lines
                .filter_map(|line| Some(midnight(line.period.day(line.days().last()?.0))))
                .max();
            let visibility = match newest {
                Some(newest) if newest <= *left => Visibility::Public,
                Some(_) if *left >= ledger.current.period.start() => Visibility::Unknown,
                _ => {
                    names.remove(name);
                    return false;
                }
            };
            names.insert(name.clone(), visibility);
            true
        });
    }
}

/// Whether the use would be free if its repository were public.
fn is_spared(line: &Line<'_>) -> bool {
    line.has_repository()
        && line
            .sku
            .allowance
            .is_some_and(Allowance::spares_public_repositories)
}

/// The owners of such use, each with those of its repositories that had none in `last`.
fn owners<'a>(ledger: &'a Ledger, last: Option<&Ledger>) -> BTreeMap<&'a str, Vec<&'a str>> {
    let (mut owners, mut place) = (BTreeMap::<_, Vec<_>>::new(), None);
    for line in ledger.lines(Filter::ALL).filter(is_spared) {
        if place.replace((line.organization, line.repository)) != place {
            let is_new = last.is_some_and(|last| {
                !last
                    .months()
                    .flat_map(|month| month.lines_of(line.organization, line.repository))
                    .any(|l| is_spared(&l))
            });
            owners
                .entry(line.organization)
                .or_default()
                .extend(is_new.then_some(line.repository));
        }
    }
    owners
}
