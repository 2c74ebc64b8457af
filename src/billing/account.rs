//! Who is billed: accounts and their cost centers.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum AccountKind {
    Enterprise,
    Organization,
    User,
}

impl AccountKind {
    pub fn label(self) -> &'static str {
        match self {
            Self::Enterprise => "enterprise",
            Self::Organization => "organization",
            Self::User => "user",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct AccountId {
    pub kind: AccountKind,
    /// Lower case, as GitHub ignores case in names.
    pub name: String,
}

impl AccountId {
    pub fn new(kind: AccountKind, name: &str) -> Self {
        Self {
            kind,
            name: name.to_lowercase(),
        }
    }
}

impl fmt::Display for AccountId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.kind.label(), self.name)
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct CostCenter {
    pub id: String,
    pub name: String,
    pub deleted: bool,
    pub members: Vec<Member>,
    /// It may draw only its members' share of the pooled AI credits, and pays beyond that.
    pub has_credit_cap: bool,
    pub credit_cap_used_ratio: Option<f64>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Member {
    /// As GitHub spells it: `User`, `Org`, `Repo` or `Team`.
    pub kind: String,
    pub name: String,
}

impl CostCenter {
    pub fn state(&self) -> &'static str {
        if self.deleted { "deleted" } else { "active" }
    }

    /// A deleted center has none, whatever GitHub still lists.
    pub fn has_member(&self, kind: &str, name: &str) -> bool {
        !self.deleted
            && self
                .members
                .iter()
                .any(|member| member.kind == kind && member.name.eq_ignore_ascii_case(name))
    }
}
