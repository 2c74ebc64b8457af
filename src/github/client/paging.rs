//! Lists that come in pages, by number or by `Link`.

use std::any::Any;
use std::collections::HashSet;

use jiff::Timestamp;
use reqwest::Url;
use serde::de::DeserializeOwned;

use super::requests::Client;
use crate::billing::TooLarge;
use crate::github::error::{Error, Result};
use crate::github::http::Request;

const MAX_PAGES: usize = 2_000;
const READINGS: usize = 3;
const MAX_ITEMS: usize = 200_000;

/// One page, and what it says of the rest. Older answers say nothing.
pub struct Numbered<T, H = ()> {
    /// What every page says of the whole.
    pub head: H,
    pub items: Vec<T>,
    pub has_next: Option<bool>,
    pub total: Option<usize>,
}

/// A whole list.
pub struct Listed<T, H> {
    pub head: H,
    pub items: Vec<T>,
    /// When GitHub gave the first page, by its own clock.
    pub given: Timestamp,
}

impl Client {
    /// Calls `each` with every page of a list whose pages link to the next.
    pub(in crate::github) async fn linked_pages<W: DeserializeOwned, T: Any + Send + Sync>(
        &self,
        first: Request,
        convert: impl Fn(W) -> Result<Vec<T>> + Sync,
        mut each: impl FnMut(&T),
    ) -> Result<Timestamp> {
        let (mut request, mut chain, mut count) = (first, LinkChain::default(), 0);
        loop {
            let page = self.json(&request, &convert).await?;
            count += page.value.len();
            TooLarge::check_count("items in a list", count, MAX_ITEMS)
                .map_err(|limit| Error::from(limit).context(&request))?;
            page.value.iter().for_each(&mut each);
            let Some(next) = chain.follow(&request, page.next)? else {
                return Ok(page.given);
            };
            request = next;
        }
    }

    /// Every item, once. When the list shifts under us an item can be missed, so it is read again.
    /// `key` tells items apart, where they can be.
    pub(in crate::github) async fn all_pages<
        W: DeserializeOwned,
        T: Any + Clone + Send + Sync,
        H: Any + Clone + Send + Sync,
    >(
        &self,
        request: &Request,
        convert: impl Fn(W) -> Result<Numbered<T, H>> + Sync,
        key: impl Fn(&T) -> Option<String>,
    ) -> Result<Listed<T, H>> {
        let mut earlier = None;
        for _ in 0..READINGS {
            let (mut items, mut seen, mut totals, mut repeats) =
                (Vec::new(), HashSet::new(), HashSet::new(), 0);
            let (mut number, mut head) = (0, None);
            let (head, given) = loop {
                number += 1;
                let page = self
                    .json(
                        &request.clone().with("per_page", 100).with("page", number),
                        &convert,
                    )
                    .await?;
                let limits = TooLarge::check_count("pages", number, MAX_PAGES);
                let limits = limits.and(TooLarge::check_count(
                    "items in a list",
                    items.len() + page.value.items.len(),
                    MAX_ITEMS,
                ));
                limits.map_err(|limit| Error::from(limit).context(request))?;
                let (linked, given, page, before) =
                    (page.next.is_some(), page.given, page.value, items.len());
                items.extend(
                    page.items
                        .iter()
                        .filter(|item| key(item).is_none_or(|key| seen.insert(key)))
                        .cloned(),
                );
                totals.extend(page.total);
                let added = items.len() - before;
                let short_of_total = page.total.map(|total| items.len() < total);
                let more = page.has_next.or(linked.then_some(true));
                if added == 0
                    && more == Some(true)
                    && (!page.items.is_empty() || short_of_total != Some(false))
                {
                    return Err(Error::unreadable("its pages never end").context(request));
                }
                repeats += if added > 0 {
                    page.items.len() - added
                } else {
                    0
                };
                let first = head.take().unwrap_or_else(|| (page.head.clone(), given));
                if added == 0 || !more.or(short_of_total).unwrap_or(true) {
                    break first;
                }
                head = Some(first);
            };
            // A list that always holds an item twice is not changing.
            if totals.len() <= 1 && (repeats == 0 || earlier.as_ref() == Some(&seen)) {
                return Ok(Listed { head, items, given });
            }
            earlier = Some(seen);
        }
        Err(
            Error::unreadable("the list kept changing while it was read")
                .context(request)
                .with_fix("It passes by itself."),
        )
    }
}

/// Follows `Link` headers, and refuses a chain that has no end.
#[derive(Default)]
pub struct LinkChain(HashSet<Url>);

impl LinkChain {
    pub fn follow(&mut self, request: &Request, next: Option<Url>) -> Result<Option<Request>> {
        let Some(url) = next else { return Ok(None) };
        self.0.insert(request.url.clone());
        TooLarge::check_count("pages", self.0.len() + 1, MAX_PAGES)
            .map_err(|limit| Error::from(limit).context(request))?;
        if self.0.contains(&url) {
            return Err(Error::unreadable("its pages go round in a circle").context(request));
        }
        Ok(Some(Request {
            url,
            ..request.clone()
        }))
    }
}
