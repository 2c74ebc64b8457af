//! Who is billed: accounts and their cost centers.

use std::fmt;

use crate::text::is_same_name;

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

    /// Finds the one center meant: by id, then by name among the live ones, then among the deleted.
    pub fn find<'a>(centers: &'a [Self], name_or_id: &str) -> Option<&'a Self> {
        let mut all = centers.iter();
        if let Some(center) = all.find(|center| center.id.eq_ignore_ascii_case(name_or_id)) {
            return Some(center);
        }
        let mut named: Vec<_> = centers
            .iter()
            .filter(|center| is_same_name(center.name.trim(), name_or_id.trim()))
            .collect();
        if named.iter().any(|center| !center.deleted) {
            named.retain(|center| !center.deleted);
        }
        if named.len() > 1 {
            named.retain(|center| center.name == name_or_id);
        }
        match named[..] {
            [only] => Some(only),
            _ => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_means_the_live_center_and_an_id_means_itself() {
        let center = |id: &str, name: &str, deleted| CostCenter {
            id: id.into(),
            name: name.into(),
            deleted,
            ..CostCenter::default()
        };
        let centers = [
            center("1", "Öl", true),
            center("2", "Öl", false),
            center("3", "Gone", true),
            center("4", "Gone", true),
        ];
        let find = |text| CostCenter::find(&centers, text).map(|c| c.id.as_str());
        assert_eq!(
            [find("öl"), find("1"), find("Gone"), find("x")],
            [Some("2"), Some("1"), None, None]
        );
    }
}
