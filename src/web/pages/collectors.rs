//! Each collector's freshness, and its last error with the fix.

use jiff::Timestamp;
use maud::{Markup, html};

use crate::clock::between;
use crate::poll::{AccountState, Outcome};

pub fn collectors(state: &AccountState, now: Timestamp) -> Markup {
    html! {
        .card {
            h3 { "Collectors" }
            ul.collectors {
                @for (collector, health) in &state.health {
                    @let age = health.last_success.map(|time| ago(between(time, now).as_secs()));
                    @let (tone, status) = match &health.outcome {
                        Outcome::Pending => ("unknown", "first poll running".to_owned()),
                        Outcome::Succeeded => ("good", age.unwrap_or_default()),
                        Outcome::Unavailable(_) => ("unknown", "not available".to_owned()),
                        Outcome::Failed(_) => ("bad", format!("failing, last read {}", age.as_deref().unwrap_or("never"))),
                    };
                    @if collector.applies_to(state.config.id.kind) { li class=(tone) { (collector.name()) " " small { (status) } } }
                }
            }
            @for failure in failures(state) { (failure) }
            @for (collector, health) in &state.health {
                @for gap in &health.gaps { p.notice.warn { b { (collector.name()) ": " } (gap.cause) "." br; b { "Fix: " } (gap.fix) } }
            }
        }
    }
}

pub fn failures(state: &AccountState) -> impl Iterator<Item = Markup> {
    state.failures().map(|(collector, error)| {
        html! { p.notice.bad { b { (collector.name()) " of " (state.config.id.name) ": " } (error.cause) "." br; b { "Fix: " } (error.fix) } }
    })
}

fn ago(seconds: u64) -> String {
    match seconds {
        ..60 => "just now".to_owned(),
        60..7_200 => format!("{} min ago", seconds / 60),
        _ => format!("{} h ago", seconds / 3_600),
    }
}
