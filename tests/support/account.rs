//! Accounts whose right totals are sums of whole cents.

use std::collections::HashMap;

use jiff::Span;
use jiff::civil::Date;
use serde_json::{Value, json};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Sku {
    pub id: &'static str,
    pub product: &'static str,
    /// As `/usage` spells it.
    pub name: &'static str,
    pub unit: &'static str,
    /// The price of one unit.
    pub cents: i64,
}

/// At a cent a minute, so the $18 of the Team plan buy 1,800 of these minutes.
pub const LINUX: Sku = Sku {
    id: "actions_linux",
    product: "actions",
    name: "Actions Linux",
    unit: "Minutes",
    cents: 1,
};
pub const MACOS: Sku = Sku {
    id: "actions_macos",
    name: "Actions macOS 3-core",
    cents: 10,
    ..LINUX
};
pub const LARGE: Sku = Sku {
    id: "actions_linux_16_core",
    name: "Actions Linux 16-core",
    cents: 4,
    ..LINUX
};
pub const TRANSFER: Sku = Sku {
    id: "packages_bandwidth",
    product: "packages",
    name: "Packages data transfer",
    unit: "Gigabytes",
    cents: 50,
};
pub const STORAGE: Sku = Sku {
    id: "packages_storage",
    name: "Packages storage",
    unit: "GigabyteHours",
    cents: 1,
    ..TRANSFER
};
pub const CREDIT: Sku = Sku {
    id: "copilot_ai_credit",
    product: "copilot",
    name: "Copilot AI Credits",
    unit: "AICredits",
    cents: 1,
};
pub const SEAT: Sku = Sku {
    id: "copilot_for_business",
    name: "Copilot Business",
    unit: "UserMonths",
    cents: 1_900,
    ..CREDIT
};

#[derive(Clone, Debug)]
pub struct Row {
    pub date: Date,
    pub sku: Sku,
    pub quantity: i64,
    pub free: i64,
    pub organization: String,
    pub repository: String,
    pub center: Option<String>,
}

#[derive(Clone, Default)]
pub struct Account {
    pub rows: Vec<Row>,
    pub budgets: Vec<Value>,
    pub centers: Vec<Value>,
    /// Answers by the end of their path.
    pub canned: HashMap<String, Value>,
}

/// Each day from the first of the month before `last`'s up to `last`.
pub fn two_months(last: Date) -> Vec<Date> {
    let first = last.first_of_month().yesterday().unwrap().first_of_month();
    first
        .series(Span::new().days(1))
        .take_while(|date| *date <= last)
        .collect()
}

/// `place` is `organization/repository`, and the repository may be empty.
pub fn row(date: Date, sku: Sku, quantity: i64, place: &str) -> Row {
    let (organization, repository) = place.split_once('/').unwrap();
    Row {
        date,
        sku,
        quantity,
        free: 0,
        organization: organization.into(),
        repository: repository.into(),
        center: None,
    }
}

impl Row {
    pub fn free(self, free: i64) -> Self {
        Self { free, ..self }
    }

    pub fn in_center(self, id: &str) -> Self {
        Self {
            center: Some(id.into()),
            ..self
        }
    }

    pub fn gross_cents(&self) -> i64 {
        self.quantity * self.sku.cents
    }

    pub fn net_cents(&self) -> i64 {
        (self.quantity - self.free) * self.sku.cents
    }
}

pub fn dollars(cents: i64) -> f64 {
    cents as f64 / 100.0
}

/// `target` is the scope, then the entity after a colon; `covers` is the type, then the product or SKU.
pub fn budget(id: &str, target: &str, covers: &str, amount: i64) -> Value {
    let ((scope, entity), (pricing, item)) = (
        target.split_once(':').unwrap_or((target, "")),
        covers.split_once(':').unwrap(),
    );
    json!({
        "id": id,
        "budget_scope": scope,
        "budget_entity_name": entity,
        "budget_type": format!("{pricing}Pricing"),
        "budget_product_sku": item,
        "budget_amount": amount,
        "prevent_further_usage": true,
        "budget_alerting": {"will_alert": true, "alert_recipients": ["finance"]},
    })
}

pub fn center(id: &str, name: &str, state: &str) -> Value {
    json!({"id": id, "name": name, "state": state, "resources": [{"type": "User", "name": format!("lead-{id}")}]})
}

impl Account {
    pub fn of(rows: impl IntoIterator<Item = Row>) -> Self {
        Self {
            rows: rows.into_iter().collect(),
            ..Self::default()
        }
    }

    /// $60 of Actions and $5 of Packages on `date`, and an Actions budget of $100.
    pub fn organization(date: Date) -> Self {
        let rows = [
            row(date, LARGE, 1_500, "widgets/api"),
            row(date, TRANSFER, 14, "widgets/web").free(4),
        ];
        Self {
            budgets: vec![budget("b", "organization:widgets", "Product:actions", 100)],
            ..Self::of(rows)
        }
    }

    /// On `date`: $1 in no cost center, $20 in Platform, $300 in Mobile and $4,000 in a deleted Platform.
    pub fn enterprise(date: Date) -> Self {
        let rows = [
            row(date, LINUX, 150, "North/web").free(50),
            row(date, LINUX, 2_000, "North/api").in_center("live"),
            row(date, MACOS, 3_000, "south/api").in_center("mobile"),
            row(date, LARGE, 100_000, "North/old").in_center("gone"),
        ];
        let centers = vec![
            center("gone", "Platform", "deleted"),
            center("live", "Platform", "active"),
            center("mobile", "Mobile", "active"),
        ];
        Self {
            centers,
            budgets: vec![budget("all", "enterprise", "Product:actions", 5_000)],
            ..Self::of(rows)
        }
    }

    pub fn with(mut self, ending: &str, answer: Value) -> Self {
        self.canned.insert(ending.into(), answer);
        self
    }
}
