//! The routes, and who may use them.

use std::convert::Infallible;
use std::sync::Arc;

use axum::Router;
use axum::body::Body;
use axum::extract::{Query, Request, State};
use axum::http::{HeaderMap, HeaderValue, StatusCode, Uri, header};
use axum::middleware::{Next, from_fn_with_state};
use axum::response::{Html, IntoResponse, Response};
use axum::routing::get;

use super::guard::Guard;
use super::negotiation;
use super::pages::{self, Address, Page, Visit};
use super::publisher::Publisher;
use crate::clock::Clock;

/// The pages load nothing and run nothing.
const PAGE_POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";

struct Site {
    publisher: Publisher,
    clock: Clock,
    /// One page is made at a time, so that asking for them cannot take every core from a scrape.
    page_turn: Arc<tokio::sync::Mutex<()>>,
}

pub fn router(publisher: Publisher, clock: Clock, guard: Arc<Guard>) -> Router {
    let page = |make: fn(&Visit<'_>) -> Option<Page>| {
        get(move |site: State<Arc<Site>>, uri: Uri| page(site.0, uri, make))
    };
    Router::new()
        .route("/", page(pages::front))
        .route("/account", page(pages::account))
        .route("/budget", page(pages::budget))
        .route("/budgets", page(pages::budgets))
        .route("/allowance", page(pages::allowance))
        .route("/explore", page(pages::explore))
        .route("/spend.csv", page(pages::download))
        .route("/metrics", get(metrics))
        .route_layer(from_fn_with_state(guard, authenticate))
        // Probes carry no password, and these two tell nothing.
        .route("/-/healthy", get(|| async { "Healthy.\n" }))
        .route("/-/ready", get(ready))
        .fallback(|| async { not_found() })
        .with_state(Arc::new(Site {
            publisher,
            clock,
            page_turn: Arc::default(),
        }))
}

fn not_found() -> Response {
    (
        StatusCode::NOT_FOUND,
        "Not found. Try /metrics, or / for the status page.\n",
    )
        .into_response()
}

async fn authenticate(State(guard): State<Arc<Guard>>, request: Request, next: Next) -> Response {
    let policy = guard.policy().await;
    let mut response = if guard
        .admits(&policy, request.headers().get(header::AUTHORIZATION))
        .await
    {
        next.run(request).await
    } else {
        (
            StatusCode::UNAUTHORIZED,
            [(header::WWW_AUTHENTICATE, "Basic")],
            "Unauthorized.\n",
        )
            .into_response()
    };
    response.headers_mut().extend(policy.headers.clone());
    response
}

async fn ready(State(site): State<Arc<Site>>) -> (StatusCode, &'static str) {
    match site.publisher.current().is_ready {
        true => (StatusCode::OK, "Ready.\n"),
        false => (
            StatusCode::SERVICE_UNAVAILABLE,
            "The first poll is still running.\n",
        ),
    }
}

async fn metrics(State(site): State<Arc<Site>>, headers: HeaderMap) -> Response {
    let variant = negotiation::variant(&headers);
    let pieces = site
        .publisher
        .current()
        .bodies
        .body(variant, site.clock.now());
    let length: usize = pieces.iter().map(|piece| piece.len()).sum();
    let mut response = Response::new(Body::from_stream(futures_util::stream::iter(
        pieces.into_iter().map(Ok::<_, Infallible>),
    )));
    let headers = response.headers_mut();
    headers.insert(header::CONTENT_LENGTH, length.into());
    headers.insert(
        header::CONTENT_TYPE,
        HeaderValue::from_static(variant.format.content_type()),
    );
    headers.insert(
        header::VARY,
        HeaderValue::from_static("accept, accept-encoding"),
    );
    if variant.gzip {
        headers.insert(header::CONTENT_ENCODING, HeaderValue::from_static("gzip"));
    }
    response
}

async fn page(site: Arc<Site>, uri: Uri, make: fn(&Visit<'_>) -> Option<Page>) -> Response {
    let address = Query::try_from_uri(&uri)
        .map(|query| Address(query.0))
        .unwrap_or_default();
    let turn = site.page_turn.clone().lock_owned().await;
    let render = move || {
        let (_turn, published) = (turn, site.publisher.current());
        make(&Visit {
            snapshot: &published.snapshot,
            statements: &published.statements,
            address,
            now: site.clock.now(),
        })
    };
    match tokio::task::spawn_blocking(render).await {
        Ok(Some(Page::Html(page))) => (
            [(header::CONTENT_SECURITY_POLICY, PAGE_POLICY)],
            Html(page.into_string()),
        )
            .into_response(),
        Ok(Some(Page::Csv { file_name, bytes })) => {
            let disposition = format!("attachment; filename=\"{file_name}\"");
            (
                [
                    (header::CONTENT_TYPE, "text/csv; charset=utf-8"),
                    (header::CONTENT_DISPOSITION, &disposition),
                ],
                bytes,
            )
                .into_response()
        }
        Ok(Some(Page::NotFound(why))) => (StatusCode::NOT_FOUND, why + "\n").into_response(),
        Ok(None) => not_found(),
        Err(_) => StatusCode::INTERNAL_SERVER_ERROR.into_response(),
    }
}
