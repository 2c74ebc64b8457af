//! One custom property of an organization's repositories, which names the team that owns each.

use std::collections::HashMap;

use serde::Deserialize;

use super::wire::{List, Texts};
use crate::billing::TooLarge;
use crate::github::client::Client;
use crate::github::error::{Error, Kind, Result};
use crate::github::http::Need;
use crate::text::excerpt;

#[derive(Deserialize)]
struct Repository {
    repository_name: String,
    properties: Option<Vec<Property>>,
}

#[derive(Deserialize)]
struct Property {
    property_name: String,
    value: Option<Texts>,
}

impl Client {
    /// By repository, in lower case. A repository without a value is left out.
    pub async fn property_values(
        &self,
        organization: &str,
        property: &str,
    ) -> Result<HashMap<String, String>> {
        let value = |repository: Repository| {
            let mut properties = repository.properties.into_iter().flatten();
            let found = properties.find(|found| found.property_name.eq_ignore_ascii_case(property));
            let mut values = found.and_then(|found| found.value).unwrap_or_default().0;
            if values.len() > 1 {
                let (property, name) = (excerpt(property), excerpt(&repository.repository_name));
                return Err(Error::new(Kind::Invalid, format!("the property {property} has several values in {name}"))
                    .with_fix(
                        "Its cost would count for each of them. Set teams.property to one that takes a single value.",
                    ));
            }
            let value = values.pop().unwrap_or_default().trim().to_owned();
            TooLarge::check_names([&*value])?;
            Ok((repository.repository_name.to_lowercase(), value))
        };
        let convert =
            |list: List<Repository>| list.items("repositories")?.into_iter().map(value).collect();
        let request = self.connection.owner_request(
            "properties",
            "orgs",
            organization,
            &["properties", "values"],
        );
        let mut values = HashMap::new();
        let add = |entry: &(String, String)| {
            values.extend(Some(entry.clone()).filter(|(_, value)| !value.is_empty()))
        };
        self.linked_pages(
            request.needs(Need::Properties).with("per_page", 100),
            convert,
            add,
        )
        .await?;
        Ok(values)
    }
}
