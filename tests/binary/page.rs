//! The status page, as text and in a browser.

use std::process::Command;

use crate::support::*;

const HOSTILE: &str = "<img src=x onerror=alert(1)>\"&";

fn daemon() -> Daemon {
    let mut account = Account::enterprise(today());
    account.centers[2]["name"] = HOSTILE.into();
    account.budgets.push(budget("odd", "cost_center:mobile", "Product:actions", 300));
    account.budgets.push(budget("long", &format!("repository:north/{}", "x".repeat(100)), "Product:actions", 1));
    let github = GitHub::start([("acme", account)]);
    github.intercept(|r| r.is("/consumed-licenses").then(|| Reply::error(401, HOSTILE)));
    let daemon = Exporter::at(&github.url).serve("--enterprise acme");
    daemon.ready();
    daemon
}

#[test]
fn it_ranks_budgets_explains_failures_and_keeps_text_as_text() {
    let page = daemon().get("/").text().unwrap();
    let at = |text: &str| page.find(text).unwrap_or_else(|| panic!("no {text}"));
    assert!(at("$300.00</b> of $300.00") < at("$4,321.00</b> of $5,000.00") && at("blocked") > 0);
    assert!(at("1 collector is failing") < at("wrong, expired or revoked"));
    assert!(page.matches("&lt;img src=x").count() == 2 && !page.contains("<img") && !page.contains("first poll"));
}

/// What a browser makes of the page at a phone's width: how far it overflows, its background, its images,
/// and how full the first two bars are.
fn measure(page: &str, flags: &[&str]) -> String {
    let script = "<script>onload = () => { const page = frames[0].document, body = getComputedStyle(page.body);
        const bars = [...page.querySelectorAll('.bar i:last-child')].slice(0, 2).map(i => (i.offsetWidth / i.parentNode.offsetWidth).toFixed(1));
        const root = page.documentElement;
        document.body.textContent = `[${root.scrollWidth - root.clientWidth} ${body.backgroundColor} ${page.images.length} ${bars}]`; }</script>";
    let (page, frame) = (page.to_owned(), format!("<iframe src=/page width=360 height=700></iframe>{script}"));
    let site = Server::start(move |r| {
        Reply::bytes(if r.is("/page") { page.clone() } else { frame.clone() }).with("content-type", "text/html")
    });
    let profile = tempfile::tempdir().unwrap();
    let mut chromium = Command::new("chromium");
    chromium
        .args(["--headless", "--no-sandbox", "--disable-gpu", "--disable-background-networking", "--dump-dom"])
        .args(flags);
    let output = chromium.arg(format!("--user-data-dir={}", profile.path().display())).arg(&site.url).output().unwrap();
    assert!(site.requests(|r| !["/", "/page", "/favicon.ico"].contains(&r.path.as_str())).is_empty());
    let dom = String::from_utf8(output.stdout).unwrap();
    dom.rsplit_once('[').unwrap().1.split_once(']').unwrap().0.to_owned()
}

#[test]
#[ignore = "needs chromium"]
fn it_fits_a_phone_in_light_and_dark() {
    let page = daemon().get("/").text().unwrap();
    assert_eq!(measure(&page, &[]), "0 rgb(244, 245, 247) 0 1.0,0.9");
    assert_eq!(measure(&page, &["--blink-settings=preferredColorScheme=0"]), "0 rgb(15, 18, 24) 0 1.0,0.9");
}
