//! Enterprise licences and Copilot seats. They hold personal data, of which only logins are ever parsed.

use jiff::Timestamp;
use serde::Deserialize;

use super::wire::List;
use crate::billing::{AccountKind, TooLarge};
use crate::github::client::{Client, Numbered};
use crate::github::error::Result;
use crate::github::http::Need;

#[derive(Clone, Copy, Debug)]
pub struct Licenses {
    pub consumed: Option<f64>,
    pub purchased: Option<f64>,
}

#[derive(Clone, Copy, Debug)]
pub struct CopilotSeats {
    pub total: Option<f64>,
    /// Only an organization's answer has this.
    pub inactive: Option<f64>,
}

#[derive(Deserialize)]
struct Consumed {
    total_seats_consumed: Option<f64>,
    total_seats_purchased: Option<f64>,
}

#[derive(Deserialize)]
struct EnterpriseSeats {
    total_seats: Option<f64>,
}

#[derive(Deserialize)]
struct OrganizationSeats {
    seat_breakdown: Breakdown,
}

#[derive(Deserialize)]
struct Breakdown {
    total: Option<f64>,
    inactive_this_cycle: Option<f64>,
}

#[derive(Deserialize)]
struct Seats {
    total_seats: Option<usize>,
    seats: List<Seat>,
}

#[derive(Deserialize)]
struct Seat {
    assignee: Option<Assignee>,
}

#[derive(Deserialize)]
struct Assignee {
    login: Option<String>,
}

impl Client {
    /// The logins of an organization's Copilot seats, and when GitHub gave them. `None` if there are over `most`.
    pub async fn seat_holders(&self, most: usize) -> Result<Option<(Vec<String>, Timestamp)>> {
        let request = self
            .connection
            .account_request("copilot", &["copilot", "billing", "seats"])
            .needs(Need::Copilot);
        let convert = |wire: Seats| {
            let seats = wire.seats.items("seats")?.into_iter();
            let logins: Vec<_> = seats.map(|seat| seat.assignee?.login).collect();
            TooLarge::check_names(logins.iter().flatten().map(String::as_str))?;
            let is_too_many = wire.total_seats > Some(most);
            Ok(Numbered {
                head: is_too_many,
                items: logins,
                has_next: is_too_many.then_some(false),
                total: wire.total_seats,
            })
        };
        let listed = self.all_pages(&request, convert, Option::clone).await?;
        if listed.head || listed.items.len() > most {
            return Ok(None);
        }
        Ok(Some((
            listed.items.into_iter().flatten().collect(),
            listed.given,
        )))
    }

    pub async fn licenses(&self) -> Result<Licenses> {
        let request = self
            .connection
            .account_request("consumed_licenses", &["consumed-licenses"])
            .needs(Need::Licenses);
        let convert = |wire: Consumed| {
            Ok(Licenses {
                consumed: wire.total_seats_consumed,
                purchased: wire.total_seats_purchased,
            })
        };
        Ok(*self
            .json(&request.with("per_page", 1), convert)
            .await?
            .value)
    }

    pub async fn copilot_seats(&self) -> Result<CopilotSeats> {
        let request = |path| {
            self.connection
                .account_request("copilot", path)
                .needs(Need::Copilot)
        };
        let page = if self.account().kind == AccountKind::Enterprise {
            let convert = |wire: EnterpriseSeats| {
                Ok(CopilotSeats {
                    total: wire.total_seats,
                    inactive: None,
                })
            };
            self.json(
                &request(&["copilot", "billing", "seats"]).with("per_page", 1),
                convert,
            )
            .await?
        } else {
            let convert = |OrganizationSeats {
                               seat_breakdown: seats,
                           }| {
                Ok(CopilotSeats {
                    total: seats.total,
                    inactive: seats.inactive_this_cycle,
                })
            };
            self.json(&request(&["copilot", "billing"]), convert)
                .await?
        };
        Ok(*page.value)
    }
}
