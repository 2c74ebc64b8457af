//! The routes, and who may use them.

use std::sync::Arc;

use axum::Router;
use axum::extract::{Request, State};
use axum::http::{HeaderMap, HeaderValue, StatusCode, header};
use axum::middleware::{Next, from_fn_with_state};
use axum::response::{Html, IntoResponse, Response};
use axum::routing::get;

use super::guard::Guard;
use super::scrape::{Scrapes, Variant};
use super::status;
use crate::clock::Clock;
use crate::metrics::Format;
use crate::poll::{Store, statements};

/// The page loads nothing and runs nothing.
const PAGE_POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";

struct Site {
    store: Arc<Store>,
    clock: Clock,
    scrapes: Scrapes,
    /// One page is made at a time, so that asking for it cannot take every core from a scrape.
    page_turn: Arc<tokio::sync::Mutex<()>>,
}

pub fn router(store: Arc<Store>, clock: Clock, guard: Arc<Guard>) -> Router {
    Router::new()
        .route("/", get(page))
        .route("/metrics", get(metrics))
        .route_layer(from_fn_with_state(guard, authenticate))
        // Probes carry no password, and these two tell nothing.
        .route("/-/healthy", get(|| async { "Healthy.\n" }))
        .route("/-/ready", get(ready))
        .fallback(|| async { (StatusCode::NOT_FOUND, "Not found. Try /metrics, or / for the status page.\n") })
        .with_state(Arc::new(Site { store, clock, scrapes: Scrapes::default(), page_turn: Arc::default() }))
}

async fn authenticate(State(guard): State<Arc<Guard>>, request: Request, next: Next) -> Response {
    let policy = guard.policy();
    let mut response = if guard.admits(&policy, request.headers().get(header::AUTHORIZATION)).await {
        next.run(request).await
    } else {
        (StatusCode::UNAUTHORIZED, [(header::WWW_AUTHENTICATE, "Basic")], "Unauthorized.\n").into_response()
    };
    response.headers_mut().extend(policy.headers.clone());
    response
}

async fn ready(State(site): State<Arc<Site>>) -> (StatusCode, &'static str) {
    match site.store.is_ready() {
        true => (StatusCode::OK, "Ready.\n"),
        false => (StatusCode::SERVICE_UNAVAILABLE, "The first poll is still running.\n"),
    }
}

async fn metrics(State(site): State<Arc<Site>>, headers: HeaderMap) -> Response {
    let open_metrics = weight(&headers, header::ACCEPT, "application/openmetrics-text");
    let prefers_open_metrics = open_metrics > 0.0 && open_metrics >= weight(&headers, header::ACCEPT, "text/plain");
    let variant = Variant {
        format: if prefers_open_metrics { Format::OpenMetrics } else { Format::Text },
        gzip: weight(&headers, header::ACCEPT_ENCODING, "gzip") > 0.0,
    };
    let now = site.clock.now();
    let body = match site.scrapes.cached(&site.store, now, variant) {
        Some(body) => Some(body),
        None => {
            tokio::task::spawn_blocking(move || site.scrapes.render(&site.store, now, variant)).await.ok().flatten()
        }
    };
    let Some(body) = body else { return StatusCode::INTERNAL_SERVER_ERROR.into_response() };
    let mut response = Response::new(body.into());
    let headers = response.headers_mut();
    headers.insert(header::CONTENT_TYPE, HeaderValue::from_static(variant.format.content_type()));
    headers.insert(header::VARY, HeaderValue::from_static("accept, accept-encoding"));
    if variant.gzip {
        headers.insert(header::CONTENT_ENCODING, HeaderValue::from_static("gzip"));
    }
    response
}

async fn page(State(site): State<Arc<Site>>) -> Response {
    let turn = site.page_turn.clone().lock_owned().await;
    let render = move || {
        let (_turn, snapshot) = (turn, site.store.snapshot(site.clock.now()));
        status::page(&snapshot, &statements(&snapshot)).into_string()
    };
    match tokio::task::spawn_blocking(render).await {
        Ok(page) => ([(header::CONTENT_SECURITY_POLICY, PAGE_POLICY)], Html(page)).into_response(),
        Err(_) => StatusCode::INTERNAL_SERVER_ERROR.into_response(),
    }
}

/// The highest `q` that a header gives to `wanted`, or 0.
fn weight(headers: &HeaderMap, name: header::HeaderName, wanted: &str) -> f32 {
    let offers =
        headers.get_all(name).into_iter().filter_map(|value| value.to_str().ok()).flat_map(|value| value.split(','));
    let weight = |offer: &str| {
        let mut parts = offer.split(';').map(str::trim);
        parts.next().filter(|name| name.eq_ignore_ascii_case(wanted))?;
        parts.find_map(|part| part.strip_prefix("q=")).map_or(Some(1.0), |q| q.parse().ok())
    };
    offers.filter_map(weight).fold(0.0, f32::max)
}
