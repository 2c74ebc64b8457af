//! The `teams` block of an account.

use super::error::Result;
use super::names;
use super::node::Table;
use crate::billing::{AccountKind, TeamRules};
use crate::text::excerpt;

pub fn rules(account: &Table<'_>, kind: AccountKind) -> Result<TeamRules> {
    let Some(keys) = account.table("teams", &["repositories", "property"])? else {
        return Ok(TeamRules::default());
    };
    if let Some(node) = keys.get("property").filter(|_| kind == AccountKind::User) {
        return Err(node.error("a personal account has no custom properties; use `repositories`"));
    }
    let mut patterns: Vec<(_, String)> = Vec::new();
    for (team, node) in keys
        .get("repositories")
        .map(|node| node.entries())
        .transpose()?
        .unwrap_or_default()
    {
        let team = names::name(team.trim()).map_err(|expected| node.error(expected))?;
        for pattern in names::repositories(&node)? {
            if let Some((_, other)) = patterns
                .iter()
                .find(|(known, other)| *known == pattern && *other != team)
            {
                let (pattern, other) = (excerpt(&pattern.to_string()), excerpt(other));
                return Err(node.error(format_args!(
                    "{pattern} is listed for {other} too; a repository has one team"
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
