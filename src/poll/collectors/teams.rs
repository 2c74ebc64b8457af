//! The `teams` collector: the custom property that names each repository's owner.

use futures_util::{StreamExt, stream};

use super::round::Round;
use super::subjects::{Organizations, Subjects};
use crate::billing::{AccountKind, Owners, nobody_owns};
use crate::github::{Client, Error, Kind, Result};
use crate::text::excerpt;

pub async fn collect(round: &Round<'_>, subjects: Option<&Subjects>) -> Result<Owners> {
    let account = &round.account.id;
    let property = round.account.teams.property.as_deref().unwrap_or_default();
    let organizations = match subjects {
        _ if account.kind == AccountKind::Organization => [(account.name.clone(), true)].into(),
        Some(Subjects::Organizations(organizations)) => organizations.clone(),
        _ => {
            let cause = "only usage names an enterprise's organizations, and it is unread";
            let fix = "Turn the usage collector on, or mend the error that it reports.";
            return Err(Error::new(Kind::Interrupted, cause).with_fix(fix));
        }
    };
    let owners = read_owners(round.client, property, organizations).await?;
    if nobody_owns(&owners) {
        let cause = format!("none has a value for the property {}", excerpt(property));
        let error = Error::new(Kind::NotFound, cause).with_fix(
            "Check the spelling of teams.property, \
             and that the credential can see the repositories.",
        );
        round.gap("no repository has an owner", error);
    }
    Ok(owners)
}

/// It fails if any organization cannot be read. A refusal is let pass only for one with no usage
/// this month, as that one may have left the enterprise.
pub async fn read_owners(
    client: &Client,
    property: &str,
    organizations: Organizations,
) -> Result<Owners> {
    let questions: Vec<_> = organizations
        .keys()
        .map(|organization| client.property_values(organization, property))
        .collect();
    let mut answers = stream::iter(questions).buffered(Client::SLOTS);
    let mut owners = Owners::new();
    for (organization, is_current) in &organizations {
        match answers.next().await {
            Some(Ok(values)) => {
                owners.insert(organization.clone(), values);
            }
            Some(Err(error)) if *is_current || !error.kind.is_refusal() => {
                let subject = format!("the custom properties of {}", excerpt(organization));
                return Err(error.context(subject));
            }
            _ => {}
        }
    }
    Ok(owners)
}
