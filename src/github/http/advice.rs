//! The permission to suggest for a refusal. `docs/permissions.md` has the same facts as a table.

use super::request::Need;
use crate::billing::{AccountId, AccountKind};
use crate::github::error::Kind;

pub fn is_fine_grained(token: &str) -> bool {
    token.split('_').next() == Some("github")
}

/// For a 403 or a 404, either of which GitHub gives for a missing permission.
pub fn permission(
    kind: Kind,
    account: &AccountId,
    need: Need,
    fine_grained: bool,
    accepted: Option<&str>,
) -> String {
    use AccountKind::{Enterprise, Organization, User};
    let (classic, granular) = match (need, account.kind) {
        (Need::Installation, _) => {
            return format!(
                "Install the app on {account}, and check github.app.installation_id if it is set."
            );
        }
        (Need::Metadata, _) => ("read:org", Some("Metadata: read")),
        (Need::Properties, _) => ("read:org", Some("Custom properties: read")),
        (Need::Actions, _) => ("repo", Some("Actions: read")),
        (Need::Licenses, _) => ("read:enterprise", None),
        (Need::Copilot, _) => ("manage_billing:copilot", Some("Copilot Business: read")),
        (Need::CopilotMetrics, Enterprise) => {
            ("manage_billing:copilot", Some("Copilot metrics: read"))
        }
        (Need::CopilotMetrics, _) => ("read:org", Some("Copilot metrics: read")),
        (Need::Committers, Enterprise) => ("manage_billing:enterprise", None),
        (Need::Write, Enterprise) => (
            "manage_billing:enterprise, of an owner or billing manager",
            Some("enterprise billing: write"),
        ),
        (_, Enterprise) => (
            "manage_billing:enterprise",
            Some("enterprise billing: read"),
        ),
        (Need::Write, Organization) => ("admin:org", Some("Administration: write")),
        (_, Organization) => ("admin:org", Some("Administration: read")),
        (_, User) => ("user", Some("Plan: read")),
    };
    let classic = format!("a classic token with the scope {classic}");
    let is_for_organization = matches!(need, Need::Metadata | Need::Properties | Need::Actions)
        && account.kind == Enterprise;
    let holder = match if is_for_organization {
        Organization
    } else {
        account.kind
    } {
        Enterprise => "a GitHub App",
        Organization => "a fine-grained token or GitHub App",
        User => "a fine-grained token",
    };
    let mut fix = match granular {
        _ if fine_grained && account.kind == Enterprise && !is_for_organization => {
            format!("A fine-grained token cannot read an enterprise's billing: use {classic}.")
        }
        Some(permission) => format!("This needs {classic}, or {holder} with {permission}."),
        None => format!("This needs {classic}."),
    };
    if let Some(accepted) = accepted.filter(|accepted| !accepted.is_empty()) {
        fix += &format!(" GitHub names: {accepted}.");
    }
    let is_feature = matches!(
        need,
        Need::Committers | Need::Copilot | Need::CopilotMetrics
    );
    if need == Need::CopilotMetrics {
        fix += " The policy Copilot usage metrics must also be on.";
    } else if is_feature {
        fix += " The account must also have bought the feature.";
    }
    if is_for_organization {
        fix += " The credential must have that in the organization, which must still exist.";
    } else if need == Need::Actions {
        fix += " The credential must have that for the repository, which must still exist.";
    } else if kind == Kind::NotFound && !is_feature {
        fix += &format!(
            " A wrong name gives the same answer: check that {account} is spelt as in its URL."
        );
        let kinds = [
            (Enterprise, "an enterprise", "enterprise"),
            (Organization, "an organization", "org"),
            (User, "a person", "user"),
        ];
        for (_, what, flag) in kinds.into_iter().filter(|(kind, ..)| *kind != account.kind) {
            fix += &format!(" If it is {what}, pass --{flag} {}.", account.name);
        }
    }
    fix
}
