//! Enterprise licences and Copilot seats. Only the totals are parsed: the rest is personal data.

use serde::Deserialize;

use crate::billing::AccountKind;
use crate::github::client::Client;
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

impl Client {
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
