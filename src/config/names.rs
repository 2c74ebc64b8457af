//! Names of accounts and repositories as people give them, pasted addresses included.

use super::error::Result;
use super::node::Node;
use super::values::Parsed;
use crate::billing::{AccountKind, MAX_NAME_BYTES, RepositoryPattern};
use crate::text::looks_like_token;

/// The parts of the path, if this is an address on GitHub.com.
fn github_path(text: &str) -> Option<Vec<&str>> {
    let address = text
        .split_once("://")
        .map_or(text, |(_, address)| address)
        .split(['?', '#'])
        .next()?;
    let (host, path) = address.split_once('/')?;
    let is_github = ["github.com", "www.github.com"]
        .iter()
        .any(|name| host.eq_ignore_ascii_case(name));
    is_github.then(|| path.split('/').filter(|part| !part.is_empty()).collect())
}

/// The name of an enterprise, an organization or a user, or the address of any of its pages.
pub fn account_name(kind: AccountKind, text: &str) -> Parsed<String> {
    let name = match (github_path(text.trim()).as_deref(), kind) {
        (None, _) => text.trim().trim_start_matches('@'),
        (Some(["enterprises", name, ..]), AccountKind::Enterprise) => name,
        (Some(["enterprises", ..]), _) => {
            return Err(
                "that is an enterprise's address, so give it to --enterprise or `enterprise`",
            );
        }
        (Some(_), AccountKind::Enterprise) => {
            return Err(
                "expected an address under github.com/enterprises/; an organization goes to --org \
                 or `organization`",
            );
        }
        (Some(["orgs" | "organizations", ..]), AccountKind::User) => {
            return Err("that is an organization's address, so give it to --org or `organization`");
        }
        (Some(["settings", ..] | []), _) => {
            return Err("expected an address that holds the account's name");
        }
        (Some(["orgs" | "organizations" | "users", name, ..] | [name, ..]), _) => name,
    };
    if name.contains(['/', '.']) {
        Err(
            "expected the name alone, as in its address; a host other than github.com goes to \
             --api-url",
        )
    } else if looks_like_token(name) {
        Err("expected a name; a token belongs in GITHUB_TOKEN or a token file")
    } else if (1..=100).contains(&name.len())
        && name
            .bytes()
            .all(|b| b.is_ascii_alphanumeric() || b"-_".contains(&b))
    {
        Ok(name.to_lowercase())
    } else {
        Err("expected the name as it stands in its URL: letters, digits, - and _")
    }
}

/// Any other name. The address of a repository stands for `owner/name`, and that of an organization
/// for its name.
pub fn name(text: &str) -> Parsed<String> {
    match (github_path(text).as_deref(), text.len()) {
        (Some(["orgs" | "organizations", name, ..] | [name]), _) => Ok((*name).to_owned()),
        (Some([owner, name, ..]), _) => Ok(format!("{owner}/{}", name.trim_end_matches(".git"))),
        _ if text.contains("://") => Err("expected a name, such as widgets/api, in place of a URL"),
        (_, 1..=MAX_NAME_BYTES) => Ok(text.to_owned()),
        _ => Err("expected a name of 1 to 1024 bytes"),
    }
}

/// A list of names that is not empty. Commas set names apart too, unless `may_hold_commas`.
pub fn names(node: &Node<'_>, may_hold_commas: bool) -> Result<Vec<String>> {
    let mut names = Vec::new();
    for item in node.list() {
        names.extend(item.parse(|text| names_in(text, may_hold_commas))?);
    }
    if names.is_empty() {
        return Err(node.error("the list is empty; name something, or leave the key out"));
    }
    Ok(names)
}

fn names_in(text: &str, may_hold_commas: bool) -> Parsed<Vec<String>> {
    text.split(|c| c == ',' && !may_hold_commas)
        .map(str::trim)
        .filter(|part| !part.is_empty())
        .map(name)
        .collect()
}

pub fn repositories(node: &Node<'_>) -> Result<Vec<RepositoryPattern>> {
    Ok(names(node, false)?
        .iter()
        .map(|name| RepositoryPattern::new(name))
        .collect())
}
