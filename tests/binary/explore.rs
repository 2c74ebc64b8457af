//! What changed and since when: on the page that explores spend, in its download, and in `usage`.

use jiff::civil::{Date, date};
use serde_json::{Value, json};

use crate::support::*;

const ACCOUNT: &str = "type=organization&account=widgets";
const TEAMS: &str =
    "accounts: [{organization: widgets, plan: team, teams: {repositories: {Mobile: ['ios-*']}}}]";

/// Dollars a day in the month before and in the month of `last`.
fn rows(last: Date, places: &[(&str, i64, i64)]) -> Vec<Row> {
    let mut rows = Vec::new();
    for day in two_months(last) {
        for (name, before, after) in places {
            let dollars = if day.month() == last.month() {
                after
            } else {
                before
            };
            rows.push(row(day, LARGE, 25 * dollars, &format!("widgets/{name}")));
        }
    }
    rows.retain(|row| row.quantity > 0);
    rows
}

fn days_compared() -> i64 {
    i64::from((today().day() - 1).min(last_month().day()))
}

fn page(daemon: &Daemon, path: &str) -> String {
    let answer = daemon.get(&format!("/{}", path.replace("&amp;", "&")));
    assert_eq!(answer.status(), 200, "{path}");
    answer.text().unwrap()
}

/// The page behind the first link with these words.
fn click(daemon: &Daemon, on: &str, words: &str) -> String {
    let (before, _) = on
        .split_once(&format!("\">{words}"))
        .unwrap_or_else(|| panic!("no {words} in {on}"));
    page(daemon, before.rsplit_once("href=\"").unwrap().1)
}

#[test]
fn a_rise_is_followed_from_the_front_page_to_its_first_day_and_its_sku() {
    let mut places = vec![("etl", 1, 4_000)];
    let names: Vec<_> = (0..60).map(|number| format!("steady-{number}")).collect();
    places.extend(names.iter().map(|name| (name.as_str(), 5, 5)));
    let github = GitHub::start([("widgets", Account::of(rows(today(), &places)))]);
    let daemon = Exporter::at(&github.url).serve("--org widgets");
    let scrape = daemon.ready();
    let all = click(&daemon, &page(&daemon, ""), "repository");
    assert!(all.contains("11 more") && click(&daemon, &all, "Next page").contains("50 more"));
    let own = click(&daemon, &all, "widgets/etl");
    assert!(own.contains("actions_linux_16_core") && !own.contains("steady-"));
    if days_compared() == 0 {
        assert!(own.contains("there are no whole days to compare"));
        return;
    }
    let rise = 3_999 * days_compared();
    scrape.has("product_change_net_usd", rise as f64);
    let rise = format!("+${},{:03}.00", rise / 1_000, rise % 1_000);
    let since = format!("since 1 {}", today().strftime("%B"));
    assert!(own.contains(&rise) && own.contains(&since), "{own}");
    assert!(click(&daemon, &page(&daemon, ""), "widgets/etl").contains(&since));
}

#[test]
fn the_download_is_of_the_view_and_a_wrong_address_says_why() {
    let places = [("ios-app", 10, 20), ("web", 5, 50)];
    let github = GitHub::start([("widgets", Account::of(rows(today(), &places)))]);
    let daemon = Exporter::at(&github.url).config(TEAMS).serve("");
    daemon.ready();
    let month = last_month().strftime("%Y-%m");
    let csv = page(
        &daemon,
        &format!("spend.csv?{ACCOUNT}&month={month}&team=mobile&by=repository"),
    );
    let spent = 10 * i32::from(last_month().day());
    let lines: Vec<_> = csv.lines().skip(1).collect();
    assert_eq!(
        lines,
        [format!(
            "\"widgets\",\"ios-app\",{spent}.00,{spent}.00{}",
            ",\"\"".repeat(10)
        )]
    );
    let answer = daemon.get(&format!("/explore?{ACCOUNT}&month=2020-01"));
    assert_eq!(answer.status(), 404);
    assert!(answer.text().unwrap().contains("`usage`"));
    for date in [
        "2020-01-01",
        "junk",
        &today().tomorrow().unwrap().to_string(),
    ] {
        let answer = daemon.get(&format!("/explore?{ACCOUNT}&date={date}"));
        assert_eq!(answer.status(), 404, "{date}");
    }
    let last_day = page(&daemon, &format!("explore?{ACCOUNT}&date={}", last_month()));
    assert!(last_day.contains("$15.00"), "{last_day}");
    if days_compared() > 0 {
        let first = today().first_of_month();
        let own = page(&daemon, &format!("explore?{ACCOUNT}&date={first}"));
        let days = format!(">1 {} against 1 ", first.strftime("%b"));
        assert!(own.contains("+$55.00") && own.contains(&days), "{own}");
    }
}

#[test]
fn a_zero_dollar_stop_shows_its_allowance_as_the_allowances_own_page_does() {
    let account = Account {
        budgets: vec![budget("stop", "organization", "Product:actions", 0)],
        ..Account::of([row(today(), LINUX, 900, "widgets/api").free(900)])
    };
    let github = GitHub::start([("widgets", account)]);
    let daemon = Exporter::at(&github.url).config(TEAMS).serve("");
    daemon.ready();
    let of_stop = page(&daemon, &format!("budget?{ACCOUNT}&id=stop"));
    let own = click(
        &daemon,
        &page(&daemon, &format!("account?{ACCOUNT}")),
        "Actions minutes",
    );
    for words in [
        "50%",
        "Included: 3,000 Linux minutes, or $18",
        "<td>1,500 Linux minutes</td><td>$9.00</td>",
    ] {
        assert!(of_stop.contains(words) && own.contains(words), "{words}");
    }
}

fn changes(usage: &Value, column: &str) -> Value {
    let groups = usage["groups"].as_array().unwrap().iter();
    groups
        .map(|group| {
            json!([
                group[column],
                group["previous_net_usd"],
                group["change_net_usd"]
            ])
        })
        .collect()
}

#[test]
fn a_closed_month_is_held_against_the_whole_of_the_one_before() {
    let places = [
        ("ios-app", 10, 20),
        ("ios-old", 2, 0),
        ("ios-new", 0, 1),
        ("web", 5, 50),
    ];
    let github = GitHub::start([("widgets", Account::of(rows(date(2026, 11, 30), &places)))]);
    let exporter = Exporter::at(&github.url).config(TEAMS);
    let usage = |more: &str| {
        exporter.run(
            &format!("usage --month 2026-11 --compare --format json {more}"),
            0,
        )
    };
    let mobile = usage("--where TEAM=mobile --by repository").json();
    assert_eq!(
        changes(&mobile, "repository"),
        json!([
            ["ios-app", 310.0, 290.0],
            ["ios-old", 62.0, -62.0],
            ["ios-new", 0.0, 30.0]
        ])
    );
    assert_eq!(
        [&mobile["net_usd"], &mobile["change_net_usd"]],
        [630.0, 258.0]
    );
    let either = "--where repo=WEB --where repo=Widgets/ios-old --where sku=Actions_Linux_16-core --where date=2026-11-02 --by date";
    assert_eq!(
        changes(&usage(either).json(), "date"),
        json!([["2026-11-02", 7.0, 43.0]])
    );
    usage("--where team=mobil").says("no usage has the team \"mobil\"; the nearest is \"Mobile\"");
    for (wrong, fix) in [
        ("team", "such as team=mobile"),
        ("user=a", "reports create"),
        ("date=2026-01-01", "--month"),
    ] {
        exporter.run(&format!("usage --where {wrong}"), 2).says(fix);
    }
    exporter.run("usage --month 2020-01", 1).says("24 months");
}

#[test]
fn an_open_month_is_held_against_the_same_days_whatever_the_filter() {
    let mut rows = rows(today(), &[("api", 10, 20), ("old", 3, 0)]);
    rows.push(row(today(), LARGE, 25_000, "widgets/today"));
    let github = GitHub::start([("widgets", Account::of(rows))]);
    let usage = |more: &str| {
        let arguments = format!("usage --org widgets --compare --format json {more}");
        Exporter::at(&github.url).run(&arguments, 0).json()
    };
    let times_days =
        |dollars: i64| (days_compared() > 0).then(|| (dollars * days_compared()) as f64);
    assert_eq!(usage("")["change_net_usd"].as_f64(), times_days(7));
    assert_eq!(
        usage("--where repository=old")["change_net_usd"].as_f64(),
        times_days(-3)
    );
    assert_eq!(
        usage(&format!("--where date={}", today()))["change_net_usd"],
        Value::Null
    );
}

#[test]
fn the_preview_of_a_change_to_a_budget_says_what_it_will_do() {
    let github = GitHub::organization();
    let preview = |change: &str| {
        let arguments = format!("budgets {change} --org widgets --dry-run");
        Exporter::at(&github.url).run(&arguments, 0)
    };
    preview("update b --amount 50")
        .says("is $60.00")
        .says("will block paid use at once");
    preview("update b --amount 50 --hard-stop false").says("nothing will stop further spend");
    assert!(
        !preview("update b --amount 500")
            .says("is $60.00")
            .out
            .contains("Warning")
    );
    preview("create --product-sku packages --amount 0 --hard-stop true")
        .says("is $5.00")
        .says("at once");
    preview("delete b").says("no longer limit spend");
    github.intercept(|request| request.is_usage().then(|| Reply::error(403, "No")));
    preview("update b --amount 50")
        .says("spend is unknown")
        .says("Warning");
}

fn serving_at(time: &str, rows: Vec<Row>) -> (GitHub, Daemon) {
    let github = GitHub::start([("widgets", Account::of(rows))]);
    let daemon = Exporter::at(&github.url)
        .starting_at(time)
        .serve("--org widgets");
    daemon.ready();
    (github, daemon)
}

#[test]
fn a_day_that_is_still_arriving_is_no_fall_and_one_without_rows_costs_no_zero() {
    let mut rows = rows(date(2027, 3, 31), &[("api", 110, 110)]);
    rows.push(row(date(2027, 4, 1), LARGE, 25 * 44, "widgets/api"));
    let (_github, daemon) = serving_at("2027-04-02T03:00:00Z", rows);
    let month = page(&daemon, &format!("explore?{ACCOUNT}"));
    assert!(
        !month.contains("-$") && month.contains("not compared: $44.00 on 1 Apr"),
        "{month}"
    );
    let today = page(&daemon, &format!("explore?{ACCOUNT}&date=2027-04-02"));
    assert!(today.contains("<dt>Billed</dt><dd>Unknown</dd>"), "{today}");
}

#[test]
fn a_runaway_on_the_newest_day_comes_first_although_that_day_is_not_compared() {
    let mut rows = rows(date(2027, 3, 10), &[("api", 10, 12), ("etl", 1, 1)]);
    rows.push(row(date(2027, 3, 10), LARGE, 25 * 900, "widgets/etl"));
    let (github, daemon) = serving_at("2027-03-11T09:00:00Z", rows);
    daemon
        .scrape()
        .has("product_change_net_usd", 9 * 2)
        .has("product_newer_net_usd", 913);
    let shown = page(&daemon, &format!("explore?{ACCOUNT}"));
    assert!(
        shown.find("widgets/etl") < shown.find("widgets/api") && shown.contains(">$901.00</em>"),
        "{shown}"
    );
    let exporter = Exporter::at(&github.url).starting_at("2027-03-11T09:00:00Z");
    let usage = exporter
        .run(
            "usage --org widgets --by repository --compare --format json",
            0,
        )
        .json();
    let first = &usage["groups"][0];
    assert_eq!(
        json!([
            first["repository"],
            first["change_net_usd"],
            first["newer_net_usd"]
        ]),
        json!(["etl", 0.0, 901.0])
    );
}

#[test]
fn a_repository_in_a_refused_center_has_no_known_cost() {
    let github = GitHub::enterprise();
    github.intercept(|r| {
        (r.is_usage() && r.get("cost_center_id") == Some("gone")).then(|| Reply::error(403, "No"))
    });
    let output = Exporter::at(&github.url).run(
        "usage --enterprise acme --where repository=old --format json",
        0,
    );
    assert_eq!(
        output
            .says("only totals for the cost center Platform")
            .json()["net_usd"],
        Value::Null
    );
    let daemon = Exporter::at(&github.url).serve("--enterprise acme");
    daemon.ready();
    let shown = page(
        &daemon,
        "explore?type=enterprise&account=acme&repository=old",
    );
    assert!(
        !shown.contains("$0.00") && shown.contains("only totals for the cost center Platform"),
        "{shown}"
    );
}

#[test]
fn on_the_first_a_spike_of_last_month_leads_to_last_month() {
    let mut rows = rows(date(2027, 3, 31), &[("api", 10, 10)]);
    rows.push(row(date(2027, 3, 30), LARGE, 25 * 900, "widgets/api"));
    let (_github, daemon) = serving_at("2027-04-01T09:00:00Z", rows);
    assert!(click(&daemon, &page(&daemon, ""), "widgets/api").contains("$1,210.00"));
    assert!(
        page(&daemon, &format!("explore?{ACCOUNT}")).contains("<dt>Billed</dt><dd>Unknown</dd>")
    );
}

#[test]
fn a_figure_far_ahead_of_the_rows_says_so_and_blames_nobody() {
    let mut stop = budget("b", "organization", "Product:actions", 1_300);
    stop["consumed_amount"] = 1_300.into();
    let account = Account {
        budgets: vec![stop],
        ..Account::of(rows(date(2027, 3, 10), &[("api", 50, 50)]))
    };
    let github = GitHub::start([("widgets", account)]);
    let daemon = Exporter::at(&github.url)
        .starting_at("2027-03-11T09:00:00Z")
        .serve("--org widgets");
    daemon.ready();
    let front = page(&daemon, "");
    assert!(
        front.contains("at least $800.00 more has no rows yet") && !front.contains("Most from"),
        "{front}"
    );
    assert!(page(&daemon, &format!("budget?{ACCOUNT}&id=b")).contains("$800.00 has no rows yet"));
}

#[test]
fn a_budgets_share_and_color_agree_with_its_words() {
    let mut reached = budget("reached", "repository:widgets/web", "Product:actions", 100);
    reached["consumed_amount"] = 99.995.into();
    let close = budget("close", "repository:widgets/api", "Product:actions", 1_560);
    let account = Account {
        budgets: vec![reached, close],
        ..Account::of(rows(date(2027, 3, 10), &[("api", 50, 50), ("web", 10, 10)]))
    };
    let github = GitHub::start([("widgets", account)]);
    let daemon = Exporter::at(&github.url)
        .starting_at("2027-03-11T09:00:00Z")
        .serve("--org widgets");
    daemon.ready().has("budget_state,budget_id=close", 0);
    let shown = page(&daemon, &format!("budgets?{ACCOUNT}"));
    assert!(shown.contains("100%") && !shown.contains("99%"), "{shown}");
    assert!(
        shown.contains("May run out") && !shown.contains("row good"),
        "{shown}"
    );
}

#[test]
fn a_row_opens_to_its_own_amount_and_namesakes_are_told() {
    let centers = [
        ("a", "Data ", 100),
        ("b", "Lab", 200),
        ("c", "lab", 400),
        ("d", "(none)", 800),
    ];
    let rows = centers
        .map(|(id, _, usd)| row(today(), LARGE, 25 * usd, &format!("org-{id}/api")).in_center(id));
    let account = Account {
        centers: centers
            .map(|(id, name, _)| center(id, name, "active"))
            .into(),
        ..Account::of(rows)
    };
    let github = GitHub::start([("acme", account)]);
    let daemon = Exporter::at(&github.url).serve("--enterprise acme");
    daemon.ready();
    let explore = |more: &str| {
        page(
            &daemon,
            &format!("explore?type=enterprise&account=acme&{more}"),
        )
    };
    let billed = |usd: &str| format!("<dt>Billed</dt><dd>${usd}.00</dd>");
    for (_, name, usd) in centers {
        let own = click(&daemon, &explore("by=cost_center"), &format!("{name}<"));
        assert!(own.contains(&billed(&usd.to_string())), "{name}");
    }
    assert!(explore("cost_center=LAB").contains(&billed("600")));
    assert!(explore("cost_center=data").contains(&billed("100")));

    let all = explore("repository=api&by=sku");
    assert!(all.contains("the sum of 4 repositories"));
    assert!(click(&daemon, &all, "org-b/api").contains(&billed("200")));
    Exporter::at(&github.url)
        .run("usage --enterprise acme --where repository=api", 0)
        .says("repositories of one name are summed");
}

#[test]
fn an_address_with_an_unknown_key_or_too_many_filters_shows_no_figures() {
    let (_github, daemon) = serving_at(MID_MONTH, rows(date(2026, 12, 17), &[("api", 10, 10)]));
    for (more, why) in [
        ("repositry=api", "The nearest name is repository"),
        (&"sku=a&".repeat(21), "at most 20 filters"),
    ] {
        for path in ["explore", "spend.csv"] {
            let answer = daemon.get(&format!("/{path}?{ACCOUNT}&{more}"));
            assert_eq!(answer.status(), 404);
            assert!(answer.text().unwrap().contains(why), "{more}");
        }
    }
}

#[test]
fn a_download_adds_up_to_the_bill() {
    let tiny = |n| json!({"date": "2026-12-01", "product": "actions", "sku": "Actions Linux", "quantity": 1, "unitType": "Minutes", "grossAmount": 0.004, "discountAmount": 0, "netAmount": 0.004, "repositoryName": format!("r{n}")});
    let account = Account::default().with(
        "/billing/usage",
        json!({"usageItems": (0..500).map(tiny).collect::<Value>()}),
    );
    let github = GitHub::start([("widgets", account)]);
    let exporter = Exporter::at(&github.url).starting_at(MID_MONTH);
    let daemon = exporter.serve("--org widgets");
    daemon.ready();
    let download = page(&daemon, &format!("spend.csv?{ACCOUNT}&by=repository"));
    let printed = exporter
        .run("usage --org widgets --by repository --format excel", 0)
        .out;
    for csv in [download, printed] {
        let mut lines = csv.lines().map(|line| line.split(',').collect::<Vec<_>>());
        let net = lines
            .next()
            .unwrap()
            .iter()
            .position(|name| *name == "net_usd")
            .unwrap();
        assert_eq!(lines.filter(|cells| cells[net] == "0.01").count(), 200);
    }
}

#[test]
fn the_command_that_raises_a_budget_previews_with_the_exporters_configuration() {
    let use_of = |day: Date| row(day, LINUX, 100, "widgets/api").free(100);
    let rows = two_months(date(2027, 3, 10))
        .into_iter()
        .filter(|day| day.month() == 3)
        .map(use_of);
    let account = Account {
        budgets: vec![budget("b", "organization", "Product:actions", 5)],
        ..Account::of(rows)
    };
    let github = GitHub::start([("widgets", account)]);
    let time = "2027-03-11T09:00:00Z";
    let config = "accounts: [{organization: widgets, allowances: {actions_minutes: 2000}}]";
    let daemon = Exporter::at(&github.url)
        .starting_at(time)
        .config(config)
        .serve("");
    daemon.ready();
    let shown = page(&daemon, &format!("budget?{ACCOUNT}&id=b"));
    let command = shown
        .split_once("<pre>github-billing-exporter ")
        .unwrap()
        .1
        .split_once(" --amount")
        .unwrap()
        .0;
    // $12 are included, and a dollar is used each day, so $10 last until about the 22nd.
    Exporter::offline()
        .starting_at(time)
        .run(&format!("{command} --amount 10 b --dry-run"), 0)
        .says("Likely to run out around 2");
}
