//! Which repositories are public, as their minutes, Packages and shared storage are free.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::allowance::Allowance;
use super::ledger::Line;

/// The names of public repositories, for each owner whose list has been read.
#[derive(Clone, Debug, Default)]
pub struct PublicRepositories(pub HashMap<String, Arc<HashSet<String>>>);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Visibility {
    /// Or use that costs the same in a public repository.
    Private,
    Public,
    Unknown,
}

impl PublicRepositories {
    pub fn visibility(&self, line: &Line<'_>) -> Visibility {
        if line.repository.is_empty() || !line.sku.allowance.is_some_and(Allowance::spares_public_repositories) {
            return Visibility::Private;
        }
        match self.0.get(line.organization) {
            Some(names) if names.contains(line.repository) => Visibility::Public,
            Some(_) => Visibility::Private,
            None => Visibility::Unknown,
        }
    }
}
