//! Lists that are read by page number, and may change between two pages.

use std::any::Any;
use std::collections::HashSet;

use serde::de::DeserializeOwned;

use super::client::{Client, MAX_PAGES};
use super::error::{Error, Result};
use super::request::Request;
use crate::billing::ledger::TooLarge;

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

impl Client {
    /// Every item, once. When the list shifts under us an item can be missed, so it is read again.
    /// `key` tells items apart, where they can be.
    pub(super) async fn all_pages<W: DeserializeOwned, T: Any + Clone + Send + Sync, H: Any + Clone + Send + Sync>(
        &self,
        request: &Request,
        convert: impl Fn(W) -> Result<Numbered<T, H>> + Sync,
        key: impl Fn(&T) -> Option<String>,
    ) -> Result<(H, Vec<T>)> {
        let mut earlier = None;
        for _ in 0..READINGS {
            let (mut items, mut seen, mut totals, mut repeats) = (Vec::new(), HashSet::new(), HashSet::new(), 0);
            let (mut number, mut head) = (0, None);
            let head = loop {
                number += 1;
                let limits = TooLarge::check_count("pages", number, MAX_PAGES);
                let limits = limits.and(TooLarge::check_count("items in a list", items.len(), MAX_ITEMS));
                limits.map_err(|limit| Error::from(limit).context(request))?;
                let page = self.json(&request.clone().with("per_page", 100).with("page", number), &convert).await?;
                let (linked, page, before) = (page.next.is_some(), page.value, items.len());
                items.extend(page.items.iter().filter(|item| key(item).is_none_or(|key| seen.insert(key))).cloned());
                totals.extend(page.total);
                let added = items.len() - before;
                let short_of_total = page.total.map(|total| items.len() < total);
                let more = page.has_next.or(linked.then_some(true));
                if added == 0 && more == Some(true) && (!page.items.is_empty() || short_of_total != Some(false)) {
                    return Err(Error::unreadable("its pages never end").context(request));
                }
                repeats += if added > 0 { page.items.len() - added } else { 0 };
                let first = head.take().unwrap_or_else(|| page.head.clone());
                if added == 0 || !more.or(short_of_total).unwrap_or(true) {
                    break first;
                }
                head = Some(first);
            };
            // A list that always holds an item twice is not changing.
            if totals.len() <= 1 && (repeats == 0 || earlier.as_ref() == Some(&seen)) {
                return Ok((head, items));
            }
            earlier = Some(seen);
        }
        Err(Error::unreadable("the list kept changing while it was read")
            .context(request)
            .with_fix("It passes by itself."))
    }
}
