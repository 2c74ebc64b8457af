//! Which team owns a repository: by the configuration's patterns first, and then by a custom
//! property.

use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

use super::ledger::RepositoryPattern;
use super::limits::OTHER;

/// What the configuration says about teams.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct TeamRules {
    /// Each pattern with its team, the most specific first.
    patterns: Vec<(RepositoryPattern, String)>,
    /// The positions in `patterns` of those that are a repository's whole name, by that name.
    by_name: HashMap<String, Vec<usize>>,
    /// The positions of the globs, by what stands before their first wildcard.
    by_prefix: HashMap<String, Vec<usize>>,
    prefix_lengths: BTreeSet<usize>,
    pub property: Option<String>,
}

/// The value of the custom property, by organization and repository.
pub type Owners = HashMap<String, HashMap<String, String>>;

/// Whether the property was read and no repository has a value, which suggests that its name is
/// misspelt.
pub fn nobody_owns(owners: &Owners) -> bool {
    !owners.is_empty() && owners.values().all(|repositories| repositories.is_empty())
}

#[derive(Clone, Debug)]
pub struct Teams {
    rules: TeamRules,
    owners: Arc<Owners>,
}

impl TeamRules {
    /// Where two patterns match, a name beats a glob, and a longer glob beats a shorter one.
    pub fn new(mut patterns: Vec<(RepositoryPattern, String)>, property: Option<String>) -> Self {
        patterns.sort_by_cached_key(|(pattern, _)| {
            let lengths = (pattern.name.to_string().len(), pattern.to_string().len());
            (pattern.name.name().is_none(), std::cmp::Reverse(lengths))
        });
        let mut rules = Self {
            property,
            ..Self::default()
        };
        for (position, (pattern, _)) in patterns.iter().enumerate() {
            let prefix = pattern.name.prefix().to_owned();
            if pattern.name.name().is_some() {
                rules.by_name.entry(prefix).or_default().push(position);
            } else {
                rules.prefix_lengths.insert(prefix.len());
                rules.by_prefix.entry(prefix).or_default().push(position);
            }
        }
        rules.patterns = patterns;
        rules
    }

    fn team_of(&self, organization: &str, repository: &str) -> Option<&str> {
        let prefixes = self
            .prefix_lengths
            .iter()
            .filter_map(|length| repository.get(..*length));
        let globs = prefixes.filter_map(|prefix| self.by_prefix.get(prefix));
        let first_match = globs
            .chain(self.by_name.get(repository))
            .filter_map(|positions| self.first_match(positions, organization, repository))
            .min()?;
        let (_, team) = &self.patterns[first_match];
        Some(team)
    }

    fn first_match(
        &self,
        positions: &[usize],
        organization: &str,
        repository: &str,
    ) -> Option<usize> {
        positions.iter().copied().find(|position| {
            let (pattern, _) = &self.patterns[*position];
            pattern.matches(organization, repository)
        })
    }

    pub fn is_set(&self) -> bool {
        !self.patterns.is_empty() || self.property.is_some()
    }

    pub fn patterns(&self) -> impl Iterator<Item = &(RepositoryPattern, String)> {
        self.patterns.iter()
    }
}

impl Teams {
    /// `owners` are the values of the property, if one is set.
    pub fn new(rules: &TeamRules, owners: Arc<Owners>) -> Self {
        Self {
            rules: rules.clone(),
            owners,
        }
    }

    /// Of every team, in no order, and perhaps more than once.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        let by_pattern = self.rules.patterns().map(|(_, team)| team);
        let by_property = self.owners.values().flat_map(HashMap::values);
        by_pattern.chain(by_property).map(String::as_str)
    }

    /// Empty where none is known, and `(other)` for usage whose repository is not, or whose
    /// organization has gone.
    pub fn of(&self, organization: &str, repository: &str) -> &str {
        if organization == OTHER {
            return OTHER;
        }
        if let Some(team) = self.rules.team_of(organization, repository) {
            return team;
        }
        let is_unread =
            !self.owners.is_empty() && !organization.is_empty() && !repository.is_empty();
        match self.owners.get(organization) {
            Some(owners) => owners.get(repository).map_or("", String::as_str),
            None if is_unread => OTHER,
            None => "",
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_most_specific_pattern_names_the_team() {
        let patterns = [
            ("*", "anyone"),
            ("*-service", "services"),
            ("pay*", "pay"),
            ("payments-*", "payments"),
            ("south/payments-*", "southern payments"),
            ("p?y-web", "web"),
            ("payments-api", "api"),
            ("é*", "accents"),
        ];
        let patterns = patterns.map(|(text, team)| (RepositoryPattern::new(text), team.to_owned()));
        let rules = TeamRules::new(patterns.into(), None);
        for (organization, repository, team) in [
            ("south", "payments-api", "api"),
            ("south", "payments-service", "southern payments"),
            ("north", "payments-service", "payments"),
            ("north", "pay-service", "services"),
            ("north", "pay-web", "web"),
            ("north", "pay", "pay"),
            ("north", "été", "accents"),
            ("north", "p", "anyone"),
        ] {
            assert_eq!(rules.team_of(organization, repository), Some(team));
        }
        assert_eq!(rules.team_of("north", ""), None);
    }
}
