//! Which places a budget reaches, and which repositories therefore need their usage kept day by day.

use std::collections::HashSet;

use wildmatch::WildMatch;

/// A lower-case name, or a glob with `*` and `?`.
#[derive(Clone, Debug, PartialEq)]
pub enum Pattern {
    Name(String),
    Glob(WildMatch),
}

impl Pattern {
    pub fn new(text: &str) -> Self {
        let text = text.trim().to_lowercase();
        if text.contains(['*', '?']) { Self::Glob(WildMatch::new(&text)) } else { Self::Name(text) }
    }

    pub fn matches(&self, lower_case: &str) -> bool {
        match self {
            Self::Name(name) => name == lower_case,
            Self::Glob(glob) => glob.matches(lower_case),
        }
    }
}

/// `owner/name`, or a bare name under any owner.
#[derive(Clone, Debug, PartialEq)]
pub struct RepositoryPattern {
    pub owner: Option<Pattern>,
    pub name: Pattern,
}

impl RepositoryPattern {
    pub fn new(text: &str) -> Self {
        match text.split_once('/') {
            Some((owner, name)) => Self { owner: Some(Pattern::new(owner)), name: Pattern::new(name) },
            None => Self { owner: None, name: Pattern::new(text) },
        }
    }

    fn allows_owner(&self, organization: &str) -> bool {
        // A personal account's rows name no owner.
        organization.is_empty() || self.owner.as_ref().is_none_or(|owner| owner.matches(organization))
    }
}

/// A part of an account. An empty list does not narrow it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Reach {
    /// Cost center ids, with `None` for the usage in no center.
    pub centers: Option<Vec<Option<String>>>,
    pub organizations: Vec<Pattern>,
    pub repositories: Vec<RepositoryPattern>,
}

impl Reach {
    pub const ALL: &'static Self = &Self { centers: None, organizations: Vec::new(), repositories: Vec::new() };

    pub fn has_center(&self, id: Option<&str>) -> bool {
        self.centers.as_ref().is_none_or(|ids| ids.iter().any(|wanted| wanted.as_deref() == id))
    }

    /// The organization that it lies within, if it names exactly one.
    pub fn only_organization(&self) -> Option<&str> {
        match (self.organizations.as_slice(), self.repositories.as_slice()) {
            ([Pattern::Name(name)], _) | (_, [RepositoryPattern { owner: Some(Pattern::Name(name)), .. }]) => {
                Some(name)
            }
            _ => None,
        }
    }

    pub fn has_organization(&self, organization: &str) -> bool {
        (self.organizations.is_empty() || self.organizations.iter().any(|p| p.matches(organization)))
            && (self.repositories.is_empty() || self.repositories.iter().any(|p| p.allows_owner(organization)))
    }

    pub fn has_repository(&self, organization: &str, repository: &str) -> bool {
        let named = |p: &RepositoryPattern| p.name.matches(repository) && p.allows_owner(organization);
        self.repositories.is_empty() || (!repository.is_empty() && self.repositories.iter().any(named))
    }
}

/// The repositories whose usage is kept by day. For all others only the month's totals are, which is what
/// keeps a ledger of ten thousand repositories small.
#[derive(Clone, Debug, Default)]
pub struct Watch {
    names: HashSet<String>,
    globs: Vec<WildMatch>,
}

impl Watch {
    pub fn everything() -> Self {
        Self { names: HashSet::new(), globs: vec![WildMatch::new("*")] }
    }

    pub fn add(&mut self, name: Pattern) {
        match name {
            Pattern::Name(name) => drop(self.names.insert(name)),
            Pattern::Glob(glob) => self.globs.push(glob),
        }
    }

    pub fn has(&self, repository: &str) -> bool {
        self.names.contains(repository) || self.globs.iter().any(|glob| glob.matches(repository))
    }
}
