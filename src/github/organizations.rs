//! What allowances depend on outside billing: an organization's plan, and which repositories are public.

use std::collections::HashSet;

use serde::Deserialize;

use super::client::{Client, Trail};
use super::error::{Kind, Result};
use super::request::{Need, Request};
use crate::billing::account::AccountKind;
use crate::billing::allowance::Plan;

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
        let request = self.link.account_request("organization", &[]).needs(Need::Metadata);
        Ok(*self
            .json(&request, |wire: Organization| Ok(wire.plan.and_then(|plan| Plan::parse(&plan.name))))
            .await?
            .value)
    }

    /// Lower-case names. An organization of an enterprise that is not found is gone, and has none.
    pub async fn public_repositories(&self, owner: &str) -> Result<HashSet<String>> {
        let (root, which) =
            if self.account().kind == AccountKind::User { ("users", "owner") } else { ("orgs", "public") };
        let first = Request::new("repositories", &self.link.settings.api_url, [root, owner, "repos"]);
        let mut request = Some(first.needs(Need::Metadata).with("type", which).with("per_page", 100));
        let convert = |list: Vec<Repository>| {
            Ok(list.into_iter().filter(|r| r.private != Some(true)).map(|r| r.name.to_lowercase()).collect::<Vec<_>>())
        };
        let (mut trail, mut names) = (Trail::default(), HashSet::new());
        while let Some(current) = request {
            let page = match self.json(&current, convert).await {
                Err(error)
                    if error.kind == Kind::NotFound
                        && names.is_empty()
                        && self.account().kind == AccountKind::Enterprise =>
                {
                    break;
                }
                result => result?,
            };
            names.extend(page.value.iter().cloned());
            request = trail.follow(&current, page.next)?;
        }
        Ok(names)
    }
}
