//! Allowances and forecasts of small ledgers whose outcome can be worked out on paper.

use std::collections::HashMap;
use std::sync::Arc;

use jiff::Timestamp;

use super::allowance::AllowanceUse;
use super::{Entitlement, Plan, Projection, State, Unknown, Usage};
use crate::billing::testing::{daily, ledger, row};
use crate::billing::{Allowance, DaySet, Filter, PublicRepositories, Row, Visibility};

const LARGE: &str = "Actions Linux 8-core";

/// 150 Linux minutes a day at a cent each, of which each month's first 3,000 are free.
fn minutes() -> Vec<Row<'static>> {
    daily(|date, day| {
        row(
            date,
            "Actions Linux",
            150.0,
            (3_000.0 - 150.0 * (day - 1.0)).clamp(0.0, 150.0),
        )
    })
}

fn team() -> Entitlement {
    Entitlement {
        plan: Some(Plan::Team),
        ..Entitlement::default()
    }
}

fn usage(rows: &[Row<'_>], day: &str, entitlement: &Entitlement) -> Usage {
    let public = HashMap::from([(
        "north".to_owned(),
        Arc::new(HashMap::from([("site".to_owned(), Visibility::Public)])),
    )]);
    Usage::new(
        ledger(rows, day),
        &PublicRepositories(public),
        entitlement,
        None,
    )
}

fn included_minutes(usage: &Usage) -> &AllowanceUse {
    &usage.allowances[&Allowance::ActionsMinutes]
}

fn projection(usage: &Usage) -> Projection<'_> {
    Projection::new(usage, &usage.daily(Filter::ALL, |_| true), DaySet::EMPTY)
}

fn month_end_net(rows: &[Row<'_>], day: &str, entitlement: &Entitlement) -> Option<f64> {
    let usage = usage(rows, day, entitlement);
    let net = projection(&usage).net_at_month_end(usage.ledger.current.cost().net.to_f64())?;
    Some((net.likely * 100.0).round() / 100.0)
}

fn date(time: Option<Timestamp>) -> String {
    time.unwrap().strftime("%F").to_string()
}

#[test]
fn spend_hidden_by_an_allowance_is_foreseen() {
    assert_eq!(month_end_net(&minutes(), "2026-09-10", &team()), Some(15.0));
    let usage = usage(&minutes(), "2026-09-10", &team());
    let minutes = included_minutes(&usage);
    assert_eq!(
        (minutes.used_ratio, minutes.probability, minutes.state),
        (Some(0.5), Some(1.0), State::AtRisk)
    );
    assert_eq!(date(minutes.exhaustion), "2026-09-20");
}

#[test]
fn a_zero_dollar_budget_runs_out_with_the_allowance() {
    let figures = [(Allowance::ActionsMinutes, 3_075.0)].into();
    let usage = usage(
        &minutes(),
        "2026-09-10",
        &Entitlement {
            figures,
            ..Entitlement::default()
        },
    );
    let run_out = projection(&usage).run_out(0.0, 0.0, true);
    let noon: Timestamp = "2026-09-21T12:00:00Z".parse().unwrap();
    assert!(
        (run_out.likely.unwrap().as_second() - noon.as_second()).abs() <= 60,
        "{run_out:?}"
    );
    assert!(run_out.probability > Some(0.99));
}

#[test]
fn without_a_plan_last_month_guides_the_forecast_and_no_allowance_is_claimed() {
    assert_eq!(
        month_end_net(&minutes(), "2026-09-10", &Entitlement::default()),
        Some(15.0)
    );
    let usage = usage(&minutes(), "2026-09-10", &Entitlement::default());
    let minutes = included_minutes(&usage);
    assert_eq!(
        (minutes.used_ratio, minutes.exhaustion, minutes.state),
        (None, None, State::Unknown(Unknown::NoPlan))
    );
}

#[test]
fn use_beyond_what_is_known_to_be_free_has_no_net_forecast() {
    let net = |august: f64| {
        let minutes = |date: &str| if date < "2026-09" { august } else { 500.0 };
        let rows = daily(|date, _| row(date, "Actions Linux", minutes(date), minutes(date)));
        month_end_net(&rows, "2026-09-10", &Entitlement::default())
    };
    assert_eq!([net(500.0), net(100.0)], [Some(0.0), None]);
}

#[test]
fn days_after_a_hard_stop_are_not_low_demand() {
    let until_the_tenth = |day| if day <= 10.0 { 300.0 } else { 0.0 };
    let rows = daily(|date, day| {
        row(
            date,
            "Actions Linux",
            until_the_tenth(day),
            until_the_tenth(day),
        )
    });
    assert_eq!(
        date(included_minutes(&usage(&rows, "2026-09-02", &team())).exhaustion),
        "2026-09-10"
    );
    // And the stop keeps its date once nothing runs.
    let usage = usage(&rows, "2026-09-28", &team());
    assert_eq!(
        (
            included_minutes(&usage).state,
            date(included_minutes(&usage).exhaustion)
        ),
        (State::Reached, "2026-09-10".into())
    );
}

#[test]
fn seats_are_forecast_from_their_newest_count() {
    let count = |date: &str| if date < "2026-09-10" { 100.0 } else { 1_000.0 };
    let rows = daily(|date, _| Row {
        unit: "UserMonths",
        ..row(date, "Copilot Business", count(date), 0.0)
    });
    assert_eq!(
        month_end_net(&rows, "2026-09-10", &team()),
        Some(9.0 + 210.0)
    );
}

#[test]
fn paid_use_proves_the_allowance_gone() {
    let rows = daily(|date, day| {
        row(
            date,
            "Actions Linux",
            10.0,
            if day < 4.0 { 10.0 } else { 0.0 },
        )
    });
    let usage = usage(&rows, "2026-09-10", &team());
    assert_eq!(included_minutes(&usage).used_ratio, Some(1.0));
    assert_eq!(date(included_minutes(&usage).exhaustion), "2026-09-04");
    assert_eq!(month_end_net(&rows, "2026-09-10", &team()), Some(2.7));
}

#[test]
fn free_use_well_past_the_limit_disproves_it() {
    let rows = daily(|date, _| row(date, "Actions Linux", 400.0, 400.0));
    let state = |day| included_minutes(&usage(&rows, day, &team())).state;
    assert_eq!(
        [state("2026-09-08"), state("2026-09-09")],
        [State::Reached, State::Unknown(Unknown::Disproved)]
    );
}

#[test]
fn free_use_that_goes_on_at_its_pace_disproves_the_limit_and_a_trickle_does_not() {
    let state = |afterwards: f64| {
        let minutes = |day: f64| {
            if day <= 5.0 {
                590.0
            } else if day <= 7.0 {
                30.0
            } else {
                afterwards
            }
        };
        let rows = daily(|date, day| row(date, "Actions Linux", minutes(day), minutes(day)));
        included_minutes(&usage(&rows, "2026-09-12", &team())).state
    };
    assert_eq!(
        [state(30.0), state(5.0)],
        [State::Unknown(Unknown::Disproved), State::Reached]
    );
}

#[test]
fn paying_proves_nothing_while_most_is_left_and_use_is_still_free() {
    let mut rows = daily(|date, _| row(date, "Actions Linux", 10.0, 10.0));
    rows.push(Row {
        repository: "web",
        ..row("2026-09-15", "Actions Linux", 1.0, 0.0)
    });
    for (day, ratio) in [("2026-09-15", 0.05), ("2026-09-18", 0.06)] {
        assert_eq!(
            included_minutes(&usage(&rows, day, &team())).used_ratio,
            Some(ratio),
            "{day}"
        );
    }
    // What is paid for beside the free use is expected to go on.
    rows.extend(daily(|date, _| Row {
        repository: "old",
        ..row(date, "Actions Linux", 10.0, 0.0)
    }));
    assert_eq!(month_end_net(&rows, "2026-09-12", &team()), Some(3.0));
}

#[test]
fn paying_after_the_whole_limit_was_free_proves_it_gone_whatever_else_runs_free() {
    let mut rows = minutes();
    rows.extend(daily(|date, _| Row {
        repository: "renamed",
        ..row(date, "Actions Linux", 900.0, 900.0)
    }));
    assert_eq!(
        included_minutes(&usage(&rows, "2026-09-25", &team())).state,
        State::Reached
    );
}

#[test]
fn public_repositories_draw_no_minutes_but_do_draw_lfs() {
    let public = |date: &str, sku, product, unit| Row {
        repository: "site",
        product,
        unit,
        ..row(date, sku, 5.0, 5.0)
    };
    let mut rows = daily(|date, _| public(date, "Actions Linux", "actions", "Minutes"));
    rows.extend(daily(|date, _| {
        public(date, "Git LFS bandwidth", "git_lfs", "Gigabytes")
    }));
    let usage = usage(&rows, "2026-09-10", &team());
    assert_eq!(included_minutes(&usage).used_ratio, Some(0.0));
    assert_eq!(
        usage.allowances[&Allowance::LfsBandwidth].used_ratio,
        Some(50.0 / 250.0)
    );
}

#[test]
fn an_unread_public_list_is_not_an_empty_one() {
    let usage = Usage::new(
        ledger(&minutes(), "2026-09-10"),
        &PublicRepositories::default(),
        &team(),
        None,
    );
    assert_eq!(
        included_minutes(&usage).state,
        State::Unknown(Unknown::PublicUnread)
    );
}

#[test]
fn a_minute_weighs_the_same_whatever_else_ran() {
    let rows = daily(|date, _| row(date, "Actions macOS 3-core", 3.0, 3.0));
    assert_eq!(
        included_minutes(&usage(&rows, "2026-09-10", &team())).used_ratio,
        Some(0.1)
    );
}

#[test]
fn an_organization_cannot_measure_the_allowance_of_its_enterprise() {
    let shared = Entitlement {
        plan: Some(Plan::Enterprise),
        shared: true,
        ..Entitlement::default()
    };
    let usage = usage(&minutes(), "2026-09-10", &shared);
    assert_eq!(
        (
            included_minutes(&usage).included,
            included_minutes(&usage).used_ratio
        ),
        (Some(50_000.0), None)
    );
}

#[test]
fn days_that_are_late_or_partial_are_made_up() {
    for arrived in [[0.0, 0.0], [100.0, 30.0], [60.0, 0.0]] {
        let mut rows = daily(|date, _| row(date, LARGE, 100.0, 0.0));
        rows.retain(|row| row.date.to_string().as_str() < "2026-09-09");
        let newest = ["2026-09-09", "2026-09-10"]
            .into_iter()
            .zip(arrived)
            .filter(|(_, minutes)| *minutes > 0.0);
        rows.extend(newest.map(|(date, minutes)| row(date, LARGE, minutes, 0.0)));
        for day in ["2026-09-10", "2026-09-19"] {
            assert_eq!(
                month_end_net(&rows, day, &team()),
                Some(30.0),
                "{arrived:?} on {day}"
            );
        }
    }
}

#[test]
fn a_credit_lowers_what_is_spent_and_not_what_is_to_come() {
    let mut rows = daily(|date, _| row(date, LARGE, 100.0, 0.0));
    rows.push(row("2026-09-09", LARGE, -700.0, 0.0));
    assert_eq!(month_end_net(&rows, "2026-09-10", &team()), Some(23.0));
}

#[test]
fn three_days_are_the_least_history() {
    let rows = ["2026-09-01", "2026-09-02", "2026-09-03"].map(|date| row(date, LARGE, 100.0, 0.0));
    assert_eq!(
        ["2026-09-02", "2026-09-03"].map(|day| month_end_net(&rows, day, &team())),
        [None, Some(30.0)]
    );
}
