//! The organizations that are polled beside their enterprise. Their budgets are judged with the
//! enterprise's and on its rows, which alone know the cost centers and all the stops.

use super::budgets::shared_budgets;
use super::teams::team_repositories;
use crate::billing::{Calendar, CenterIndex, Daily, Filter, Ledger, Measure, Pattern, Period};
use crate::budget::{AccountForecast, BudgetStatus, Evaluation, Member, Resolver};
use crate::poll::AccountState;

/// The enterprise's rows serve if they have this share of what the organization's own have.
const MIN_SHARE_OF_OWN_ROWS: f64 = 0.99;

/// What an enterprise has judged for one of its organizations.
pub struct MemberVerdicts {
    /// One for each of its shared budgets, in their order. `None` is one that it must judge itself.
    pub budgets: Vec<Option<BudgetStatus>>,
    pub forecast: AccountForecast,
}

/// Which of an organization's shared budgets its enterprise judges, in their order.
pub struct Delegated(Vec<bool>);

/// `None` if the organization has to go by its own rows: it has allowances of its own, or the
/// enterprise's rows lack some of its usage.
pub fn member(
    state: &AccountState,
    enterprise: &Resolver<'_>,
    period: Period,
) -> Option<(Member, Delegated)> {
    let account = &state.config;
    let own_rows = state.usage_of(period).map(|reading| &reading.ledger);
    if !account.entitlement.figures.is_empty()
        || !has_all_usage(enterprise.ledger?, &account.id.name, own_rows)
    {
        return None;
    }
    let teams = own_rows.and_then(|ledger| team_repositories(state, ledger));
    let resolver = Resolver {
        account: &account.id,
        centers: CenterIndex::new(&[]),
        ledger: own_rows,
        teams: teams.as_ref(),
    };
    let resolved =
        shared_budgets(state).map(|budget| enterprise.resolve_for(&resolver, budget, period));
    let resolved: Vec<_> = resolved.collect();
    let delegated = Delegated(resolved.iter().map(Option::is_some).collect());
    let budgets = resolved.into_iter().flatten().collect();
    Some((
        Member {
            name: account.id.name.clone(),
            budgets,
        },
        delegated,
    ))
}

impl Delegated {
    pub fn verdicts(self, evaluation: Evaluation) -> MemberVerdicts {
        let mut statuses = evaluation.budgets.into_iter();
        let budgets = self
            .0
            .into_iter()
            .map(|is_delegated| is_delegated.then(|| statuses.next()).flatten());
        MemberVerdicts {
            budgets: budgets.collect(),
            forecast: evaluation.forecast,
        }
    }
}

/// The two are read at different times, so only the days that cannot be late are compared.
fn has_all_usage(enterprise: &Ledger, organization: &str, own_rows: Option<&Ledger>) -> bool {
    let is_known = enterprise
        .months()
        .any(|month| month.has_organization(organization));
    let Some(own_rows) = own_rows.filter(|_| is_known) else {
        return is_known;
    };
    let calendar = Calendar::new(own_rows.current.period, own_rows.at);
    let settled_gross = |ledger: &Ledger, filter| {
        let mut gross = Daily::ZERO;
        for line in ledger.current.lines(filter) {
            calendar.add(&line, Measure::Gross, &mut gross);
        }
        gross.sum(calendar.settled_days())
    };
    let filter = Filter {
        organizations: vec![Pattern::Name(organization.to_owned())],
        ..Filter::default()
    };
    settled_gross(enterprise, &filter)
        >= MIN_SHARE_OF_OWN_ROWS * settled_gross(own_rows, Filter::ALL)
}
