//! The fix to suggest for each failure. `docs/permissions.md` has the same facts as a table.

use super::error::Kind;
use super::request::Need;
use crate::billing::account::{AccountId, AccountKind};

pub fn is_fine_grained(token: &str) -> bool {
    token.split('_').next() == Some("github")
}

pub fn general(kind: Kind) -> &'static str {
    match kind {
        Kind::Credential => "Check the credential in the configuration.",
        Kind::Unauthorized => "The token is wrong, expired or revoked, or is for another host. Make a new one.",
        Kind::Sso => "The token needs SAML authorisation: choose Configure SSO beside it in GitHub's token settings.",
        Kind::Forbidden | Kind::NotFound => "Check the name, and the permissions of the credential.",
        Kind::Gone => "GitHub has retired this endpoint or API version. A newer exporter may be needed.",
        Kind::Invalid => "GitHub does not accept the request as it stands. Correct what its message names.",
        Kind::Conflict => "Something else is changing the same thing. Let it finish, then try again.",
        Kind::RateLimited => {
            "Nothing is sent on this credential until then. If it recurs, give the exporter a credential of its own."
        }
        Kind::Server | Kind::Gateway => "The fault is at GitHub or at a proxy, and usually passes.",
        Kind::Timeout => "If this lasts, check the network or raise github.timeout.",
        Kind::Dns => "Check the host in github.api_url, and set HTTPS_PROXY if the network needs a proxy.",
        Kind::Tls => "If a private CA signs this host or a proxy, name its certificate in github.ca_file.",
        Kind::Connect | Kind::Interrupted => "Check github.api_url, the network and the proxy variables.",
        Kind::Redirect => "Credentials go to the configured origin only. Set github.api_url to the API's own address.",
        Kind::Unreadable => {
            "Check that github.api_url is the API (https://HOST/api/v3 for Enterprise Server) and that no proxy answers for it."
        }
        Kind::TooLarge => "If the account really is this large, poll its organizations one by one.",
        Kind::Export => "Try again later, or with fewer days.",
        Kind::Panic => "This is a bug in the exporter. Please report it.",
    }
}

/// For a 403 or a 404, either of which GitHub gives for a missing permission.
pub fn refusal(kind: Kind, account: &AccountId, need: Need, fine_grained: bool, accepted: Option<&str>) -> String {
    use AccountKind::{Enterprise, Organization, User};
    let (classic, granular) = match (need, account.kind) {
        (Need::Installation, _) => {
            return format!("Install the app on {account}, and check github.app.installation_id if it is set.");
        }
        (Need::Metadata, _) => ("read:org", Some("Metadata: read")),
        (Need::Licenses, _) => ("read:enterprise", None),
        (Need::Copilot, _) => ("manage_billing:copilot", Some("Copilot Business: read")),
        (Need::Committers, Enterprise) => ("manage_billing:enterprise", None),
        (Need::Write, Enterprise) => {
            ("manage_billing:enterprise, of an owner or billing manager", Some("enterprise billing: write"))
        }
        (_, Enterprise) => ("manage_billing:enterprise", Some("enterprise billing: read")),
        (Need::Write, Organization) => ("admin:org", Some("Administration: write")),
        (_, Organization) => ("admin:org", Some("Administration: read")),
        (_, User) => ("user", Some("Plan: read")),
    };
    let classic = format!("a classic token with the scope {classic}");
    let holder = match account.kind {
        Enterprise => "a GitHub App",
        Organization => "a fine-grained token or GitHub App",
        User => "a fine-grained token",
    };
    let mut fix = match granular {
        _ if fine_grained && account.kind == Enterprise => {
            format!("A fine-grained token cannot read an enterprise's billing: use {classic}.")
        }
        Some(permission) => format!("This needs {classic}, or {holder} with {permission}."),
        None => format!("This needs {classic}."),
    };
    if let Some(accepted) = accepted.filter(|accepted| !accepted.is_empty()) {
        fix += &format!(" GitHub names: {accepted}.");
    }
    if matches!(need, Need::Committers | Need::Copilot) {
        fix += " The account must also have bought the feature.";
    }
    if kind == Kind::NotFound {
        fix += &format!(" A wrong name gives the same answer: check that {account} is spelt as in its URL.");
    }
    fix
}
