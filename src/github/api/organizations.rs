//! What allowances depend on outside billing: an organization's plan, and which repositories are public.

use std::collections::HashSet;

use serde::Deserialize;

use super::wire::List;
use crate::billing::AccountKind;
use crate::budget::Plan;
use crate::github::client::Client;
use crate::github::error::{Result, unless_refused};
use crate::github::http::Need;

#[derive(Deserialize)]
struct Organization {
    plan: Option<Named>,
}

#[derive(Deserialize)]
struct Named {
    name: String,
}

#[derive(Deserialize)]
struct Repository {
    name: String,
    private: Option<bool>,
}

impl Client {
    /// GitHub tells it to an owner only.
    pub async fn plan(&self) -> Result<Option<Plan>> {
        let request = self
            .connection
            .account_request("organization", &[])
            .needs(Need::Metadata);
        Ok(*self
            .json(&request, |wire: Organization| {
                Ok(wire.plan.and_then(|plan| Plan::parse(&plan.name)))
            })
            .await?
            .value)
    }

    /// GitHub redirects the old name of a repository. One that it refuses to show is not public.
    pub async fn is_public(&self, owner: &str, name: &str) -> Result<bool> {
        let request = self
            .connection
            .owner_request("repository", "repos", owner, &[name])
            .needs(Need::Metadata);
        let answer = self
            .json(&request, |wire: Repository| Ok(wire.private == Some(false)))
            .await;
        Ok(unless_refused(answer)?.is_ok_and(|page| *page.value))
    }

    /// Lower-case names.
    pub async fn public_repositories(&self, owner: &str) -> Result<HashSet<String>> {
        let (root, which) = if self.account().kind == AccountKind::User {
            ("users", "owner")
        } else {
            ("orgs", "public")
        };
        let first = self
            .connection
            .owner_request("repositories", root, owner, &["repos"]);
        let convert = |list: List<Repository>| {
            let public = list
                .items("repositories")?
                .into_iter()
                .filter(|r| r.private != Some(true));
            Ok(public
                .map(|repository| repository.name.to_lowercase())
                .collect())
        };
        let (request, mut names) = (
            first
                .needs(Need::Metadata)
                .with("type", which)
                .with("per_page", 100),
            HashSet::new(),
        );
        self.linked_pages(request, convert, |name: &String| {
            names.extend([name.clone()])
        })
        .await?;
        Ok(names)
    }
}
