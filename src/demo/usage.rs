//! `/usage` and the summaries, each in its own spelling.

use std::collections::BTreeMap;

use jiff::civil::Date;
use serde_json::{Value, json};

use super::call::{Call, Reply};
use super::world::{self, ENTERPRISE, Row, round};

/// The rows asked for, of which there are none in the future.
fn asked_for(call: &Call<'_>) -> (Date, Vec<Row>) {
    let (year, month) = (
        call.number("year").unwrap_or(call.today.year()),
        call.number("month").unwrap_or(call.today.month()),
    );
    let (first, day) = (
        Date::new(year, month, 1).unwrap_or(call.today),
        call.number::<i8>("day"),
    );
    let mut rows = world::month(first, call.today);
    rows.retain(|row| {
        row.belongs_to(call.account)
            && row.date <= call.today
            && day.is_none_or(|day| row.date.day() == day)
    });
    (first, rows)
}

fn capitalized(words: &str, separator: &str) -> String {
    let capital = |word: &str| match word {
        "ai" | "lfs" | "ghec" => word.to_uppercase(),
        _ => word
            .chars()
            .take(1)
            .flat_map(char::to_uppercase)
            .chain(word.chars().skip(1))
            .collect(),
    };
    words
        .split(['-', '_'])
        .map(capital)
        .collect::<Vec<_>>()
        .join(separator)
}

/// Without a cost center, an enterprise gets only the usage that is in none.
pub fn rows(call: &Call<'_>) -> Reply {
    let center = call.query.get("cost_center_id").map(String::as_str);
    let item = |row: &Row| {
        json!({
            "date": format!("{}T00:00:00Z", row.date),
            "product": row.sku.product,
            "sku": row.sku.name,
            "quantity": row.quantity,
            "unitType": capitalized(row.sku.unit, ""),
            "pricePerUnit": row.sku.price,
            "grossAmount": row.gross(),
            "discountAmount": row.discount(),
            "netAmount": row.net(),
            "organizationName": row.organization,
            "repositoryName": row.repository,
        })
    };
    let items: Value = asked_for(call)
        .1
        .iter()
        .filter(|row| call.account != ENTERPRISE || row.center() == center)
        .map(item)
        .collect();
    (200, json!({"usageItems": items}))
}

/// With a unit, it is the breakdown by model of the SKUs in that unit.
pub fn summary(call: &Call<'_>, unit: Option<&str>) -> Reply {
    let ((first, rows), center) = (asked_for(call), call.query.get("cost_center_id"));
    let mut groups: BTreeMap<_, Vec<&Row>> = BTreeMap::new();
    for row in rows
        .iter()
        .filter(|row| unit.is_none_or(|unit| unit == row.sku.unit))
    {
        if center.is_none_or(|center| center == row.center().unwrap_or("none")) {
            groups
                .entry((row.sku.id, unit.map(|_| row.model)))
                .or_default()
                .push(row);
        }
    }
    let item = |((_, model), rows): ((&str, Option<&str>), Vec<&Row>)| {
        let (sku, sum) = (rows.first()?.sku, |of: fn(&Row) -> f64| {
            round(rows.iter().map(|row| of(row)).sum())
        });
        Some(json!({
            "product": capitalized(sku.product, " "),
            "sku": if model.is_some() { sku.name.to_owned() } else { sku.id.replace("ai_credit", "ai_unit") },
            "model": model,
            "unitType": sku.unit.replace("ai-credits", if model.is_some() { "credits" } else { "ai-units" }),
            "pricePerUnit": sku.price,
            "grossQuantity": sum(|row| row.quantity),
            "grossAmount": sum(Row::gross),
            "discountAmount": sum(Row::discount),
            "netAmount": sum(Row::net),
        }))
    };
    let items: Value = groups.into_iter().filter_map(item).collect();
    (
        200,
        json!({"timePeriod": {"year": first.year(), "month": first.month()}, "usageItems": items}),
    )
}
