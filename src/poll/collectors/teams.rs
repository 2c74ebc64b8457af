//! The `teams` collector: the custom property that names each repository's owner.

use std::future::ready;

use futures_util::{StreamExt, TryStreamExt, stream};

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
            let error = Error::new(
                Kind::Interrupted,
                "only usage names an enterprise's organizations, and it is unread",
            );
            return Err(
                error.with_fix("Turn the usage collector on, or mend the error that it reports.")
            );
        }
    };
    let owners = read_owners(round.client, property, organizations).await?;
    if nobody_owns(&owners) {
        let error = Error::new(
            Kind::NotFound,
            format!("none has a value for the property {}", excerpt(property)),
        );
        let fix = "Check the spelling of teams.property, and that the credential can see the repositories.";
        round.gap("no repository has an owner", error.with_fix(fix));
    }
    Ok(owners)
}

/// It fails if any organization cannot be read. A refusal is let pass only for one with no usage this month, as that
/// one may have left the enterprise.
pub async fn read_owners(
    client: &Client,
    property: &str,
    organizations: Organizations,
) -> Result<Owners> {
    let read = |(organization, is_current): (String, bool)| async move {
        match client.property_values(&organization, property).await {
            Ok(values) => Ok(Some((organization, values))),
            Err(error) if !is_current && error.kind.is_refusal() => Ok(None),
            Err(error) => Err(error.context(format!(
                "the custom properties of {}",
                excerpt(&organization)
            ))),
        }
    };
    stream::iter(organizations)
        .map(read)
        .buffered(Client::SLOTS)
        .try_filter_map(|found| ready(Ok(found)))
        .try_collect()
        .await
}
