//! The `teams` block of an account.

use std::collections::HashMap;

use super::error::Result;
use super::names;
use super::node::Table;
use crate::billing::{AccountKind, TeamRules};
use crate::text::excerpt;

pub fn rules(account: &Table<'_>, kind: AccountKind) -> Result<TeamRules> {
    let Some(keys) = account.table("teams", &["repositories", "property"])? else {
        return Ok(TeamRules::default());
    };
    if let Some(node) = keys.get("property")
        && kind == AccountKind::User
    {
        return Err(node.error("a personal account has no custom properties; use `repositories`"));
    }
    let teams = match keys.get("repositories") {
        Some(node) => node.entries()?,
        None => Vec::new(),
    };
    let mut patterns = Vec::new();
    let mut team_of = HashMap::new();
    for (team, node) in teams {
        let team = names::name(team.trim()).map_err(|expected| node.error(expected))?;
        for pattern in names::repositories(&node)? {
            if let Some(other) = team_of.insert(pattern.to_string(), team.clone())
                && other != team
            {
                return Err(node.error(format_args!(
                    "{} is listed for {} too; a repository has one team",
                    excerpt(&pattern.to_string()),
                    excerpt(&other)
                )));
            }
            patterns.push((pattern, team.clone()));
        }
    }
    Ok(TeamRules::new(
        patterns,
        keys.parse("property", names::name)?,
    ))
}
