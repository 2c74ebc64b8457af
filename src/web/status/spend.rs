//! The month's headline figures, its days and its largest spenders.

use std::collections::BTreeMap;

use maud::{Markup, html};

use super::bar;
use crate::billing::amount::{Amount, Cost};
use crate::billing::reach::Reach;
use crate::poll::Statement;
use crate::text::dollars;

const TOP: usize = 6;

pub fn headlines(statement: &Statement) -> Markup {
    let Some(usage) = &statement.usage else { return html! { p.quiet { "No usage has been read for this month." } } };
    let gross: Amount = usage.current.totals(Reach::ALL).map(|total| total.cost.gross).sum();
    let forecast = statement.forecasts.values().map(|(_, net)| *net).reduce(|a, b| Some(a? + b?)).flatten();
    let figures = [
        ("Billed this month", Some(usage.current.net().to_f64())),
        ("Forecast for the month", forecast),
        ("Last month", usage.previous.as_ref().map(|month| month.net().to_f64())),
        ("Before discounts", Some(gross.to_f64())),
    ];
    html! {
        dl.headlines {
            @for (name, amount) in figures { .card { dt { (name) } dd { (amount.map_or("Unknown".to_owned(), dollars)) } } }
        }
    }
}

pub fn by_day(statement: &Statement) -> Markup {
    let Some(usage) = &statement.usage else { return html! {} };
    let mut days: BTreeMap<u8, Cost> = BTreeMap::new();
    usage.current_days().for_each(|entry| *days.entry(entry.day).or_default() += entry.amounts.cost());
    let most = days.values().map(|cost| cost.gross.max(cost.net)).fold(Amount::CENT, Amount::max).to_f64();
    let height = |amount: Amount| format!("height:{:.1}%", (amount.to_f64() / most).max(0.0) * 100.0);
    html! {
        .card.fills {
            h3 { "Spend by day" small { "solid: billed · pale: included or discounted" } }
            small { "Up to " (dollars(most)) " a day" }
            .days role="img" aria-label="Spend on each day of the month" {
                @for day in 1..=statement.period.days() {
                    @let cost = days.get(&day);
                    div title=[cost.map(|cost| format!("Day {day}: {} billed of {}", dollars(cost.net.to_f64()), dollars(cost.gross.to_f64())))] {
                        @if let Some(cost) = cost { i.expected style=(height(cost.gross)) {} i style=(height(cost.net)) {} }
                        @if day == 1 || day % 5 == 0 { span { (day) } }
                    }
                }
            }
        }
    }
}

pub fn top_spenders(statement: &Statement) -> Markup {
    let Some(usage) = &statement.usage else { return html! {} };
    let (mut repositories, mut skus): (BTreeMap<_, Cost>, BTreeMap<_, Cost>) = Default::default();
    for total in usage.current.totals(Reach::ALL) {
        *skus.entry(("", total.sku.id.as_str())).or_default() += total.cost;
        if !total.repository.is_empty() {
            *repositories.entry((total.organization, total.repository)).or_default() += total.cost;
        }
    }
    html! { (ranking("Top repositories", repositories)) (ranking("Top SKUs", skus)) }
}

fn ranking(title: &str, spend: BTreeMap<(&str, &str), Cost>) -> Markup {
    let mut ranked: Vec<_> = spend.into_iter().collect();
    ranked.sort_by_key(|(_, cost)| std::cmp::Reverse((cost.net, cost.gross)));
    ranked.truncate(TOP);
    let most = ranked.iter().map(|(_, cost)| cost.gross).fold(Amount::CENT, Amount::max).to_f64();
    html! {
        @if !ranked.is_empty() {
            .card {
                h3 { (title) small { "billed, of gross" } }
                @for ((owner, name), cost) in ranked {
                    @let (net, gross) = (cost.net.to_f64(), cost.gross.to_f64());
                    .line {
                        .figures {
                            span { @if !owner.is_empty() { (owner) "/" } (name) }
                            span { b { (dollars(net)) } @if cost.net != cost.gross { " of " (dollars(gross)) } }
                        }
                        (bar(net / most, Some(gross / most)))
                    }
                }
            }
        }
    }
}
