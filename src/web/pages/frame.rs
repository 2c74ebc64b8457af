//! What every page is made from, and what stands around each.

use jiff::Timestamp;
use maud::{DOCTYPE, Markup, PreEscaped, html};

use super::links::Address;
use crate::billing::utc_date;
use crate::poll::Snapshot;
use crate::statement::{Entry, Statements};

pub struct Visit<'a> {
    pub snapshot: &'a Snapshot,
    pub statements: &'a Statements,
    pub address: Address,
    pub now: Timestamp,
}

pub enum Page {
    Html(Markup),
    Csv {
        file_name: String,
        bytes: Vec<u8>,
    },
    /// With the reason.
    NotFound(String),
}

impl<'a> Visit<'a> {
    /// The account that the address names.
    pub(super) fn entry(&self) -> Option<&'a Entry> {
        let kind = self.address.get("type")?;
        let name = self.address.get("account")?;
        self.statements.iter().find(|entry| {
            entry.state.config.id.kind.label() == kind && entry.state.config.id.name == name
        })
    }

    pub(super) fn page(&self, title: &str, content: Markup) -> Option<Page> {
        let snapshot = self.snapshot;
        let today = utc_date(self.now);

        Some(Page::Html(html! {
            (DOCTYPE)
            html lang="en" {
                head {
                    meta charset="utf-8";
                    meta name="viewport" content="width=device-width, initial-scale=1";
                    meta http-equiv="refresh" content=(if snapshot.has_polled() { 300 } else { 5 });
                    link rel="icon" href="data:,";
                    title {
                        @if !title.is_empty() { (title) " · " }
                        "GitHub billing"
                    }
                    style { (PreEscaped(include_str!("style.css"))) }
                }
                body {
                    header {
                        h1 {
                            a href="./" { "GitHub billing" }
                        }
                        p {
                            (today.strftime("%B %Y"))
                            ", day "
                            (today.day())
                            " of "
                            (snapshot.period.days())
                            " (UTC)"
                        }
                        a href="metrics" { "Metrics" }
                    }
                    main {
                        (warnings(snapshot))
                        (content)
                    }
                    footer {
                        "github-billing-exporter "
                        (env!("CARGO_PKG_VERSION"))
                        " · US dollars, month to date. This is not the invoice."
                    }
                }
            }
        }))
    }
}

/// What makes every page's figures doubtful.
fn warnings(snapshot: &Snapshot) -> Markup {
    let accounts = snapshot.accounts.iter();
    let failures = accounts.flat_map(|state| state.failures()).count();
    html! {
        @if !snapshot.has_polled() {
            p.notice role="status" {
                "The first poll is still running. Figures appear as they arrive."
            }
        }
        @if failures > 0 {
            p.notice.bad role="alert" {
                (failures)
                @if failures == 1 { " collector is" } @else { " collectors are" }
                " failing, so figures may be old or missing."
            }
        }
        @if snapshot.last_reload_failed {
            p.notice.bad role="alert" {
                "The last reload failed, and the earlier configuration still runs. \
                 The log says why."
            }
        }
    }
}
