//! Usage report exports. An id spells out what was asked for, so that a later run can still serve it.

use std::time::Duration;

use axum::http::Method;
use csv::{QuoteStyle, Terminator, WriterBuilder};
use jiff::civil::Date;
use jiff::{Span, Timestamp};
use serde_json::{Value, json};

use super::call::{Call, Reply, not_found, refuse};
use super::centers;
use super::world::{self, ENTERPRISE, Row};
use crate::clock::{before, between};

const PROCESSING: Duration = Duration::from_secs(2);

/// The type, the first day and the last.
fn parse(id: &str) -> Option<(&str, Date, Date)> {
    let [kind, start, end] = id.strip_prefix("demo-")?.split('-').collect::<Vec<_>>()[..] else {
        return None;
    };
    let is_known = ["detailed", "summarized", "premium_request", "ai_credit"].contains(&kind);
    Some((kind, start.parse().ok()?, end.parse().ok()?)).filter(|_| is_known)
}

fn id(kind: &str, start: Date, end: Date) -> String {
    format!(
        "demo-{kind}-{}-{}",
        start.strftime("%Y%m%d"),
        end.strftime("%Y%m%d")
    )
}

pub fn answer(call: &Call<'_>, path: &[&str], made: &mut Vec<(String, Timestamp)>) -> Reply {
    let earlier = before(call.now, Duration::from_mins(20));
    let is_running = |created: Timestamp| between(created, call.now) < PROCESSING;
    let show = |id: &str, created: Timestamp| {
        let (kind, start, end) = parse(id)?;
        let links =
            [1, 2].map(|part| format!("http://{}/downloads/{id}/{part}?signature=demo", call.host));
        // Without usage there are no links.
        let links = (!is_running(created) && kind != "premium_request").then_some(links);
        Some(json!({
            "id": id,
            "report_type": kind,
            "start_date": start,
            "end_date": end,
            "status": if is_running(created) { "processing" } else { "completed" },
            "created_at": format!("{created:.0}"),
            "actor": "demo-admin",
            "download_urls": links,
        }))
    };
    match path {
        [] if call.method == Method::POST => {
            if made.iter().any(|(_, created)| is_running(*created)) {
                return refuse(409, "A usage report is already being generated.");
            }
            let date = |name: &str| {
                call.body[name]
                    .as_str()
                    .and_then(|date| date.parse().ok())
                    .unwrap_or(call.today)
            };
            let id = id(
                call.body["report_type"].as_str().unwrap_or_default(),
                date("start_date"),
                date("end_date"),
            );
            let Some(export) = show(&id, call.now) else {
                return refuse(400, "report_type is not valid");
            };
            made.retain(|(other, _)| *other != id);
            made.push((id, call.now));
            (202, export)
        }
        [] => {
            let first = call.today.first_of_month();
            let closed = first.yesterday().unwrap_or(first);
            let usual = [
                id("detailed", first, call.today),
                id("summarized", closed.first_of_month(), closed),
            ];
            let all = made
                .iter()
                .map(|(id, created)| (id, *created))
                .chain(usual.iter().map(|id| (id, earlier)));
            (
                200,
                json!({"usage_report_exports": all.filter_map(|(id, created)| show(id, created)).collect::<Value>()}),
            )
        }
        [id] => {
            let created = made
                .iter()
                .find(|(other, _)| other == id)
                .map_or(earlier, |(_, created)| *created);
            show(id, created).map_or_else(not_found, |export| (200, export))
        }
        _ => not_found(),
    }
}

/// One of an export's two files, each with its own header.
pub fn file(id: &str, part: &str, today: Date) -> Option<Vec<u8>> {
    let (kind, start, end) = parse(id)?;
    let is_ai = kind == "ai_credit";
    let cells = |row: &Row| {
        let workflow = Some(row.workflow)
            .filter(|name| !name.is_empty())
            .map(|name| format!(".github/workflows/{name}.yml"));
        let cells = [
            ("date", row.date.to_string()),
            ("product", row.sku.product.into()),
            ("sku", row.sku.id.into()),
            ("model", row.model.into()),
            ("quantity", row.quantity.to_string()),
            ("unit_type", row.sku.unit.into()),
            (
                "applied_cost_per_quantity",
                format!("{:?}", row.sku.price).to_uppercase(),
            ),
            ("gross_amount", row.gross().to_string()),
            ("discount_amount", row.discount().to_string()),
            ("net_amount", row.net().to_string()),
            ("username", row.user.clone()),
            ("organization", row.organization.into()),
            ("repository", row.repository.into()),
            ("workflow_path", workflow.unwrap_or_default()),
            ("cost_center_name", centers::name(row.center()).into()),
        ];
        cells.into_iter().filter(move |(column, _)| match *column {
            "model" => is_ai,
            "username" => kind != "summarized",
            "workflow_path" => kind == "detailed",
            _ => true,
        })
    };
    let months = start
        .first_of_month()
        .series(Span::new().months(1))
        .take_while(|month| *month <= end)
        .take(13);
    let rows: Vec<_> = months
        .flat_map(|month| world::month(month, today))
        .collect();
    let mut writer = WriterBuilder::new()
        .quote_style(QuoteStyle::Always)
        .terminator(Terminator::CRLF)
        .from_writer("\u{feff}".as_bytes().to_vec());
    writer
        .write_record(cells(rows.first()?).map(|(column, _)| column))
        .ok()?;
    let wanted = |row: &&Row| {
        row.belongs_to(ENTERPRISE)
            && (start..=end.min(today)).contains(&row.date)
            && (!is_ai || row.sku.unit == "ai-credits")
    };
    for row in rows
        .iter()
        .filter(wanted)
        .skip(usize::from(part == "2"))
        .step_by(2)
    {
        writer.write_record(cells(row).map(|(_, cell)| cell)).ok()?;
    }
    writer.into_inner().ok()
}
