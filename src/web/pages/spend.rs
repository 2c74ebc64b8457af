//! An account's spend: its headline figures, its days, its breakdowns and their downloads.

use maud::{Markup, html};

use super::frame::{Page, Visit};
use super::{links, rows};
use crate::billing::{Amount, Cost, DailyUse, Day, Filter, sku};
use crate::statement::{By, Share, Statement, words};
use crate::table::{Cell, Format, Table};
use crate::text::dollars;

/// The rest of a breakdown is summed in one more row, and is in the download.
const SHOWN: usize = 12;

pub fn kind(statement: &Statement) -> Markup {
    html! { small { (statement.account.id.kind.label()) @if let Some(payer) = &statement.within { ", already counted in " (payer) } } }
}

/// A figure with its name above it, and perhaps a remark below.
pub fn headline(name: &str, figure: Option<String>, remark: Option<String>) -> Markup {
    html! { .card { dt { (name) } dd { (figure.as_deref().unwrap_or("Unknown")) } @if let Some(remark) = remark { dd.remark { (remark) } } } }
}

pub fn headlines(statement: &Statement) -> Markup {
    let Some(usage) = &statement.usage else {
        return html! { p.quiet { "No usage has been read for this month." } };
    };
    let (cost, forecast, amount) = (
        usage.ledger.current.cost(),
        statement.forecasts.net,
        |amount: Amount| dollars(amount.to_f64()),
    );
    let late_days = statement
        .late_seconds
        .map(|seconds| (seconds / 86_400.0).floor())
        .filter(|days| *days >= 2.0);
    html! {
        @if let Some(days) = late_days {
            p.notice.warn { "GitHub has sent no new usage for " (days) " days, so these figures are too low." }
        }
        dl.headlines {
            (headline("Billed this month", Some(amount(cost.net)), None))
            (headline("Forecast for the month", forecast.map(|net| words::about(net.likely)), forecast.map(|net| format!("likely {}", words::range(net)))))
            (headline("Last month", usage.ledger.previous.as_ref().map(|month| amount(month.cost().net)), None))
            (headline("Before discounts", Some(amount(cost.gross)), None))
        }
    }
}

pub fn by_day(statement: &Statement) -> Markup {
    let Some(usage) = &statement.usage else {
        return html! {};
    };
    let whole = usage.daily(Filter::ALL, |_| true);
    let day = |day: Day| {
        let sum = |of: &dyn Fn(&DailyUse) -> f64| whole.iter().map(|used| of(used)).sum::<f64>();
        (
            sum(&|used| used.gross[day]),
            sum(&|used| used.net[day] + used.credits[day]),
        )
    };
    let days: Vec<_> = usage.calendar().this_month.into_iter().map(day).collect();
    let most = days
        .iter()
        .map(|(gross, net)| gross.max(*net))
        .fold(0.01, f64::max);
    let height = |amount: f64| format!("height:{:.1}%", (amount / most).max(0.0) * 100.0);
    html! {
        .card.fills {
            h3 { "Spend by day" small { "solid: billed · pale: included or discounted" } }
            small { "Up to " (dollars(most)) " a day" }
            .days role="img" aria-label="Spend on each day of the month" {
                @for (day, (gross, net)) in (1..).zip(days) {
                    div title=[(gross != 0.0 || net != 0.0).then(|| format!("Day {day}: {} billed of {}", dollars(net), dollars(gross)))] {
                        i.expected style=(height(gross)) {} i style=(height(net)) {}
                        @if day == 1 || day % 5 == 0 { span { (day) } }
                    }
                }
            }
        }
    }
}

pub fn uncovered(statement: &Statement) -> Markup {
    let amount = |amount: Option<Amount>| {
        amount.map_or("Unknown".to_owned(), |amount| dollars(amount.to_f64()))
    };
    html! {
        @if !statement.uncovered.is_empty() {
            .card {
                h3 { "Spend that nothing covers" small { "billed this month; soft budgets do not count" } }
                table {
                    tr { th { "Product" } th { "Under no budget" } th { "Under no hard stop" } }
                    @for (product, uncovered) in &statement.uncovered {
                        tr { td { (sku::title(product)) } td { (amount(uncovered.unbudgeted)) } td { (amount(uncovered.uncapped)) } }
                    }
                }
            }
        }
    }
}

pub fn breakdown(statement: &Statement, by: By) -> Markup {
    let (title, shares) = (
        by.label().replace('_', " ").replace("sku", "SKU"),
        statement.breakdown(by),
    );
    let Some(shares) = shares else {
        let is_unread =
            by == By::Team && statement.usage.is_some() && statement.account.teams.is_set();
        return html! { @if is_unread { .card { h3 { "By team" } p.quiet { "The owners of the repositories have not been read." } } } };
    };
    // A breakdown into the account itself says nothing.
    if shares.iter().all(|share| {
        share.name.is_empty() || (by == By::Organization && share.name == statement.account.id.name)
    }) {
        return html! {};
    }
    let (shown, rest) = shares.split_at(shares.len().min(SHOWN));
    let sum = |of: fn(&Share) -> Option<Cost>| {
        rest.iter()
            .map(|share| of(share).map(|cost| cost.net))
            .sum::<Option<Amount>>()
    };
    let name = |share: &Share| match by {
        By::Sku => rows::sku_name(&share.name),
        By::Repository => html! { (rows::place(&share.owner, &share.name)) },
        _ if share.name.is_empty() => html! { span.quiet { "(no " (title) ")" } },
        _ => html! { (share.name) },
    };
    html! {
        .card {
            h3 { "By " (title) small { "billed · " a href=(links::download(&statement.account.id, by)) { "Download CSV" } } }
            table {
                tr { th { } th { "So far" } th { "Last month" } th { "Change" } }
                @for share in shown { (figures(name(share), share.this_month.net, share.last_month.map(|cost| cost.net))) }
                @if !rest.is_empty() {
                    (figures(html! { span.quiet { (rest.len()) " more" } }, sum(|share| Some(share.this_month)).unwrap_or_default(), sum(|share| share.last_month)))
                }
            }
        }
    }
}

fn figures(name: Markup, this_month: Amount, last_month: Option<Amount>) -> Markup {
    let change = last_month.map(|last| (this_month - last).to_f64());
    html! {
        tr {
            td { (name) }
            td { (dollars(this_month.to_f64())) }
            td { (last_month.map_or("Unknown".to_owned(), |last| dollars(last.to_f64()))) }
            td { @if let Some(change) = change { @if change >= 0.005 { em.warn { "+" (dollars(change)) } } @else { span.quiet { (dollars(change)) } } } }
        }
    }
}

pub fn download(visit: &Visit<'_>) -> Option<Page> {
    let statement = &visit.entry()?.statement;
    let by = By::ALL
        .into_iter()
        .find(|by| Some(by.label()) == visit.address.by.as_deref())?;
    let names: &[&str] = match by {
        By::Repository => &["organization", "repository"],
        By::Sku => &["sku", "name"],
        _ => &[by.label()],
    };
    let figures = [
        "gross_usd",
        "net_usd",
        "last_month_gross_usd",
        "last_month_net_usd",
        "change_net_usd",
    ];
    let mut table = Table::new(names.iter().chain(&figures));
    for Share {
        owner,
        name,
        this_month,
        last_month,
    } in statement.breakdown(by)?
    {
        let names = match by {
            By::Repository => vec![owner, name],
            By::Sku => vec![name.clone(), sku::title(&name)],
            _ => vec![name],
        };
        let (last_gross, last_net) = last_month.map(|cost| (cost.gross, cost.net)).unzip();
        let amounts = [
            Some(this_month.gross),
            Some(this_month.net),
            last_gross,
            last_net,
            last_net.map(|last| this_month.net - last),
        ];
        table.add(
            names
                .into_iter()
                .map(Cell::text)
                .chain(amounts.map(|amount| Cell::Dollars(amount.map(Amount::to_f64)))),
        );
    }
    let file_name = format!(
        "{}-{}-by-{}.csv",
        statement.account.id.name,
        statement.period,
        by.label()
    );
    Some(Page::Csv {
        file_name,
        text: table.text(Format::Excel),
    })
}
