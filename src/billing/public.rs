//! Which repositories are public, as their minutes, Packages and shared storage are free.

use std::collections::HashMap;
use std::sync::Arc;

use super::allowance::Allowance;
use super::ledger::Line;

/// For each owner whose list has been read, the repositories that are not known to be private.
#[derive(Clone, Debug, Default)]
pub struct PublicRepositories(pub HashMap<String, Arc<HashMap<String, Visibility>>>);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Visibility {
    /// Or use that costs the same in a public repository.
    Private,
    Public,
    Unknown,
}

impl PublicRepositories {
    pub fn visibility(&self, line: &Line<'_>) -> Visibility {
        if line.repository.is_empty()
            || !line
                .sku
                .allowance
                .is_some_and(Allowance::spares_public_repositories)
        {
            return Visibility::Private;
        }
        match self.0.get(line.organization) {
            Some(names) => names
                .get(line.repository)
                .copied()
                .unwrap_or(Visibility::Private),
            None => Visibility::Unknown,
        }
    }
}
