//! What must hold of every verdict, by the five rules of `docs/spend.md`.

use jiff::SignedDuration;

use super::account::{Billing, SEPTEMBER, STEPS_A_DAY, Setting};
use super::answers::{Poll, day_of};
use super::biller::accrues;
use crate::billing::Allowance;
use crate::budget::evaluate::Verdict;
use crate::budget::{Effect, State};

type Checked = Result<(), String>;

const CENT: f64 = 0.01;
/// Dependabot's free minutes cannot be told from those that draw.
const TRICKLE: f64 = 0.025;

/// One budget in one poll.
struct Case<'a> {
    poll: &'a Poll<'a>,
    position: usize,
    setting: &'a Setting,
    limit: f64,
    verdict: Verdict,
}

pub fn check(poll: &Poll<'_>) -> Checked {
    let day = day_of(poll.step);
    allowances_are_as_full_as_the_bill_shows(poll)
        .map_err(|fault| format!("day {day}: {fault}"))?;
    for (position, setting) in poll.history.account.budgets.iter().enumerate() {
        if poll.step < setting.made {
            continue;
        }
        let case = Case {
            poll,
            position,
            setting,
            limit: poll.history.books[poll.step].budgets[position].limit,
            verdict: poll.verdict(position),
        };
        case.check().map_err(|fault| {
            format!("day {day}, budget {position}: {fault}. {:?}", case.verdict)
        })?;
    }
    Ok(())
}

impl Verdict {
    /// Whether the shipped rules would page for a hard stop.
    pub fn is_alarming(&self) -> bool {
        let is_nearly_full =
            self.used_ratio >= Some(0.9) && self.limit_status.state() == State::AtRisk;
        is_nearly_full || self.limit_status.is_reached() || self.limit_status.run_out().is_imminent
    }
}

fn ensure(holds: bool, fault: &str) -> Checked {
    if holds { Ok(()) } else { Err(fault.to_owned()) }
}

fn allowances_are_as_full_as_the_bill_shows(poll: &Poll<'_>) -> Checked {
    let account = &poll.history.account;
    let books = &poll.history.books[poll.known.max(SEPTEMBER)];
    for (billing, allowance) in [
        (Billing::Compute, Allowance::ActionsMinutes),
        (Billing::Storage, Allowance::SharedStorage),
        (Billing::Credits, Allowance::AiCredits),
    ] {
        let truth = books.drawn(billing) / account.included(billing, SEPTEMBER);
        let used = &poll.usage.allowances[&allowance];
        let fault = format!(
            "{truth:.3} of {allowance:?} is drawn, but {:?}",
            used.used_ratio()
        );
        if account.told_plan != account.plan {
            // The plan that it was told includes two thirds of the compute, and a quarter of the
            // storage.
            let is_well_past = (0.85..0.97).contains(&truth);
            ensure(
                !(is_well_past && used.this_month.gone_at().is_some()),
                &fault,
            )?;
        } else if let Some(ratio) = used.used_ratio() {
            ensure((ratio - truth).abs() <= TRICKLE, &fault)?;
        } else {
            ensure(truth == 0.0, &fault)?;
        }
    }
    Ok(())
}

impl Case<'_> {
    fn check(&self) -> Checked {
        self.spend_is_right_to_the_cent()?;
        self.a_carried_figure_grows_by_the_rows()?;
        self.the_forecast_agrees_with_itself()?;
        self.a_failed_look_up_pages_for_no_spend()?;
        if self.poll.history.account.told_plan == self.poll.history.account.plan {
            self.it_is_reached_only_when_it_is()?;
            self.a_stop_is_described_as_it_is()?;
        }
        Ok(())
    }

    /// The step up to which the exporter can know the spend.
    fn seen_until(&self) -> usize {
        if self.poll.history.account.gives_figures {
            self.poll.step
        } else {
            self.poll.known.max(SEPTEMBER)
        }
    }

    fn spend_is_right_to_the_cent(&self) -> Checked {
        let truth = self.poll.history.books[self.seen_until()].budgets[self.position].paid;
        let used = self.verdict.used.unwrap_or(f64::NAN);
        ensure(
            (used - truth).abs() < CENT / 2.0,
            &format!("${truth} is spent"),
        )
    }

    fn a_carried_figure_grows_by_the_rows(&self) -> Checked {
        let history = self.poll.history;
        let given = self.poll.step - 3 * STEPS_A_DAY;
        if !history.account.gives_figures || given < SEPTEMBER.max(self.setting.made) {
            return Ok(());
        }
        let next_day = (given + 1).next_multiple_of(STEPS_A_DAY);
        let since = history.paid(&self.setting.covers, next_day..self.poll.known);
        let expected = history.books[given].budgets[self.position].paid + since;
        let carried = self.poll.judge(&self.poll.budget(self.position, given));
        let used = carried.used.unwrap_or(f64::NAN);
        let fault = format!("a carried figure is ${used}, and not ${expected}");
        ensure((used - expected).abs() < CENT / 2.0, &fault)
    }

    fn the_forecast_agrees_with_itself(&self) -> Checked {
        if let Some(forecast) = self.verdict.forecast {
            let used = self.verdict.used.unwrap_or(f64::NAN);
            let amounts = [used, forecast.low, forecast.likely, forecast.high];
            let is_in_order = amounts.is_sorted_by(|less, more| *less <= more + 1e-9);
            ensure(is_in_order, "the range is out of order")?;
        }
        let run_out = self.verdict.limit_status.run_out();
        let calendar = self.poll.usage.calendar();
        for date in run_out.likely.into_iter().chain(run_out.at_present_pace) {
            let rest_of_month = calendar.now..calendar.period.end();
            ensure(
                rest_of_month.contains(&date),
                "a date is not to come this month",
            )?;
        }
        let soon = calendar.now + SignedDuration::from_hours(47);
        if let Some(date) = run_out.at_present_pace
            && date < soon
        {
            let is_told = self.verdict.limit_status.state() != State::Fine
                && run_out.likely.is_some_and(|likely| likely <= date)
                && run_out.probability.is_none_or(|odds| odds >= 0.5);
            ensure(is_told, "the present pace is outranked")?;
        }
        Ok(())
    }

    fn a_failed_look_up_pages_for_no_spend(&self) -> Checked {
        if self.setting.made == 0 {
            return Ok(());
        }
        let budget = self.poll.budget(self.position, self.poll.step).unread();
        let verdict = self.poll.judge(&budget);
        ensure(!verdict.is_alarming(), "a failed look-up pages")
    }

    fn it_is_reached_only_when_it_is(&self) -> Checked {
        let history = self.poll.history;
        let state = self.verdict.limit_status.state();
        if self.setting.covers.is_empty() {
            return ensure(state == State::Fine, "it covers no use, and is not fine");
        }
        let is_said = self.verdict.limit_status.is_reached();
        if self.limit > 0.0 {
            let is_seen = self.verdict.used >= Some(self.limit - CENT);
            return ensure(is_said == is_seen, "the state is not that of the spend");
        }
        if history.is_reached(self.position, self.poll.known.max(SEPTEMBER)) {
            return ensure(is_said, "the rows show that it is reached");
        }
        let is_at_cap =
            history.account.credit_cap.is_some() && self.setting.budget.id == "ai_credits";
        let fullness = history.fullness(self.position, self.poll.step);
        let may_be_reached = is_at_cap || fullness >= 1.0 - TRICKLE;
        ensure(
            !is_said || may_be_reached,
            &format!("it is {fullness:.3} full"),
        )
    }

    fn a_stop_is_described_as_it_is(&self) -> Checked {
        let Some(stop) = self.verdict.limit_status.stop() else {
            return Ok(());
        };
        if !self.setting.leaks {
            let holds = matches!(stop.effect, Effect::Blocked | Effect::Unproven);
            return ensure(holds, "spend is said to go on past a stop that holds");
        }
        let leaked = self.leaked();
        let is_near = leaked <= f64::max(0.05 * self.limit, 1.0);
        ensure(
            stop.effect != Effect::Blocked || is_near,
            &format!("${leaked} has leaked"),
        )?;
        ensure(
            stop.effect == Effect::SpendingOn || !self.has_long_leaked(),
            "a leak is not seen",
        )
    }

    /// What could have been blocked, and was spent past the limit.
    fn leaked(&self) -> f64 {
        let history = self.poll.history;
        let mut steps = SEPTEMBER..self.seen_until();
        let past = steps.find(|step| history.books[*step].budgets[self.position].paid > self.limit);
        past.map_or(0.0, |step| {
            history.paid(&self.blockable(), step..self.seen_until())
        })
    }

    /// Whether the rows of the last two days show a leak of a stop that came over five days ago.
    fn has_long_leaked(&self) -> bool {
        let history = self.poll.history;
        let then = self.poll.step - 5 * STEPS_A_DAY;
        let newest = self.poll.step - 2 * STEPS_A_DAY..self.poll.known;
        then >= SEPTEMBER
            && history.books[then].budgets[self.position].paid > self.limit + CENT
            && history.paid(&self.blockable(), newest) > 1.0
    }

    fn blockable(&self) -> Vec<usize> {
        let demands = &self.poll.history.account.demands;
        let covers = self.setting.covers.iter().copied();
        covers
            .filter(|position| !accrues(&demands[*position]))
            .collect()
    }
}
