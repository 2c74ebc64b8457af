//! A stand-in for GitHub's billing API. Whatever an account lacks is a 404.

use std::collections::{BTreeMap, HashMap};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use parking_lot::{Mutex, RwLock};
use serde_json::{Value, json};

use super::{Account, Reply, Request, Row, Server, Sku, dollars};

type Fault = Arc<dyn Fn(&Request) -> Option<Reply> + Send + Sync>;

pub struct GitHub {
    pub server: Server,
    /// By name.
    pub accounts: Arc<RwLock<HashMap<String, Account>>>,
    fault: Arc<Mutex<Option<Fault>>>,
}

impl std::ops::Deref for GitHub {
    type Target = Server;

    fn deref(&self) -> &Server {
        &self.server
    }
}

impl GitHub {
    pub fn start<S: Into<String>>(accounts: impl IntoIterator<Item = (S, Account)>) -> Self {
        let accounts = Arc::new(RwLock::new(
            accounts
                .into_iter()
                .map(|(name, account)| (name.into(), account))
                .collect(),
        ));
        let fault: Arc<Mutex<Option<Fault>>> = Arc::default();
        let (known, current) = (accounts.clone(), fault.clone());
        let server = Server::start(move |request| {
            let fault = current.lock().clone();
            fault
                .and_then(|fault| fault(request))
                .unwrap_or_else(|| answer(&known.read(), request))
        });
        Self {
            server,
            accounts,
            fault,
        }
    }

    /// The organization `widgets`.
    pub fn organization() -> Self {
        Self::start([("widgets", Account::organization(super::today()))])
    }

    /// The enterprise `acme`.
    pub fn enterprise() -> Self {
        Self::start([("acme", Account::enterprise(super::today()))])
    }

    /// Answers in GitHub's place wherever it gives a reply.
    pub fn intercept(&self, fault: impl Fn(&Request) -> Option<Reply> + Send + Sync + 'static) {
        *self.fault.lock() = Some(Arc::new(fault));
    }

    pub fn change(&self, name: &str, change: impl FnOnce(&mut Account)) {
        change(self.accounts.write().get_mut(name).unwrap());
    }
}

pub fn answer(accounts: &HashMap<String, Account>, request: &Request) -> Reply {
    let path: Vec<_> = request
        .path
        .trim_start_matches("/api/v3")
        .split('/')
        .skip(1)
        .collect();
    let Some(body) = path
        .get(1)
        .and_then(|name| accounts.get(*name))
        .and_then(|account| route(account, &path, request))
    else {
        return Reply::error(404, "Not Found");
    };
    let (reply, mut hasher) = (Reply::json(body), DefaultHasher::new());
    reply.body.hash(&mut hasher);
    let etag = format!("\"{}\"", hasher.finish());
    let is_unchanged = request.headers.get("if-none-match") == Some(&etag);
    if is_unchanged {
        Reply {
            status: 304,
            ..Reply::bytes("")
        }
    } else {
        reply.with("etag", etag)
    }
}

fn route(account: &Account, path: &[&str], request: &Request) -> Option<Value> {
    if let Some((_, canned)) = account.canned.iter().find(|(ending, _)| request.is(ending)) {
        return Some(canned.clone());
    }
    let is = |name: &str, value: i16| {
        request
            .get(name)
            .is_none_or(|wanted| wanted == value.to_string())
    };
    let rows = || {
        account.rows.iter().filter(|r| {
            is("year", r.date.year())
                && is("month", r.date.month().into())
                && is("day", r.date.day().into())
        })
    };
    let center = request.get("cost_center_id");
    Some(match path[2..] {
        _ if request.method != "GET" => json!({"message": "Done."}),
        ["repos"] => json!([]),
        [_, _, "usage"] => {
            json!({"usageItems": rows().filter(|row| row.center.as_deref() == center).map(item).collect::<Value>()})
        }
        [_, _, "usage", "summary"] => {
            let is_of = |row: &Row, id| row.center.as_deref().unwrap_or("none") == id;
            summary(rows().filter(|row| center.is_none_or(|id| is_of(row, id))))
        }
        [_, _, "cost-centers"] if path[0] == "enterprises" => {
            json!({"costCenters": account.centers})
        }
        [_, _, "budgets"] if path[0] != "users" => page("budgets", &account.budgets, request),
        [_, _, "budgets", id] => account
            .budgets
            .iter()
            .find(|budget| budget["id"] == id)?
            .clone(),
        _ => return None,
    })
}

pub fn item(row: &Row) -> Value {
    json!({
        "date": format!("{}T00:00:00Z", row.date),
        "product": row.sku.product,
        "sku": row.sku.name,
        "quantity": row.quantity,
        "unitType": row.sku.unit,
        "pricePerUnit": dollars(row.sku.cents),
        "grossAmount": dollars(row.gross_cents()),
        "discountAmount": dollars(row.gross_cents() - row.net_cents()),
        "netAmount": dollars(row.net_cents()),
        "organizationName": row.organization,
        "repositoryName": row.repository,
    })
}

fn summary<'a>(rows: impl Iterator<Item = &'a Row>) -> Value {
    let mut sums: BTreeMap<Sku, (i64, i64)> = BTreeMap::new();
    for row in rows {
        let sum = sums.entry(row.sku).or_default();
        *sum = (sum.0 + row.quantity, sum.1 + row.net_cents());
    }
    let item = |(sku, (quantity, net)): (Sku, (i64, i64))| {
        json!({
            "product": sku.product,
            "sku": sku.id,
            "unitType": sku.unit,
            "pricePerUnit": dollars(sku.cents),
            "grossQuantity": quantity,
            "grossAmount": dollars(quantity * sku.cents),
            "netAmount": dollars(net),
        })
    };
    json!({"usageItems": sums.into_iter().map(item).collect::<Value>()})
}

pub fn page(name: &str, items: &[Value], request: &Request) -> Value {
    let number = |name, default| {
        request
            .get(name)
            .map_or(default, |text| text.parse().unwrap())
    };
    let (size, page): (usize, usize) = (number("per_page", 10).min(100), number("page", 1));
    let shown = items.chunks(size).nth(page - 1).unwrap_or_default();
    json!({name: shown, "has_next_page": page * size < items.len(), "total_count": items.len()})
}
