//! Which enterprise pays for an organization, and so already counts its usage.

use crate::billing::{AccountKind, CostCenter, Ledger, OTHER, Period};
use crate::config::Account;

/// An account, and what is known of whom it is billed for.
#[derive(Clone, Copy)]
pub struct Billed<'a> {
    pub account: &'a Account,
    pub ledger: Option<&'a Ledger>,
    pub centers: &'a [CostCenter],
}

impl<'a> Billed<'a> {
    pub fn new(account: &'a Account, ledger: &'a Ledger) -> Self {
        Self {
            account,
            ledger: Some(ledger),
            centers: &ledger.centers,
        }
    }
}

/// The name of the enterprise. `earlier` is the last answer in this month, if there was one.
pub fn payer<'a>(
    organization: Billed<'a>,
    mut enterprises: impl Iterator<Item = Billed<'a>>,
    period: Period,
    earlier: Option<Option<&str>>,
) -> Option<&'a str> {
    let account = organization.account;
    let pays = |enterprise: &Billed<'_>| {
        let paid_before = earlier.map(|name| name == Some(&enterprise.account.id.name));
        enterprise.account.github.api_url == account.github.api_url
            && pays_for(enterprise, &organization, period, paid_before)
    };
    match &account.within {
        Some(name) => Some(name),
        None if account.id.kind == AccountKind::Organization => {
            Some(&enterprises.find(pays)?.account.id.name)
        }
        None => None,
    }
}

fn pays_for(
    enterprise: &Billed<'_>,
    organization: &Billed<'_>,
    period: Period,
    paid_before: Option<bool>,
) -> bool {
    let name = &organization.account.id.name;
    let [theirs, own] = [enterprise, organization].map(|billed| {
        billed
            .ledger
            .filter(|ledger| ledger.current.period == period)
    });
    match (theirs, own.filter(|own| own.current.line_count() > 0)) {
        (Some(theirs), _) if theirs.current.has_organization(name) => true,
        // It has usage that the enterprise lacks, which an older reading of the enterprise may just not show yet.
        (Some(theirs), Some(own)) if !theirs.current.has_organization(OTHER) => {
            theirs.at < own.at && paid_before == Some(true)
        }
        _ => {
            enterprise
                .ledger
                .is_some_and(|ledger| ledger.months().any(|month| month.has_organization(name)))
                || enterprise
                    .centers
                    .iter()
                    .any(|center| center.has_member("Org", name))
        }
    }
}
