//! GitHub App credentials: a signed JWT is traded for an installation's token, which lasts an hour.

use std::time::Duration;

use jiff::Timestamp;
use reqwest::Method;
use serde::Deserialize;
use serde::de::DeserializeOwned;

use crate::clock::{after, between};
use crate::github::credential::{App, Secret, parse_token};
use crate::github::error::{Error, Kind, Result};
use crate::github::http::{Connection, Json, Need, Request};

const LIFETIME: Duration = Duration::from_hours(1);
const RENEW_AHEAD: Duration = Duration::from_mins(5);

#[derive(Default)]
pub struct Installation {
    id: Option<u64>,
    /// With the time at which to renew it.
    token: Option<(Secret, Timestamp)>,
}

#[derive(Deserialize)]
struct Found {
    id: u64,
}

#[derive(Deserialize)]
struct Granted {
    token: String,
    expires_at: Option<Timestamp>,
}

impl Installation {
    pub async fn token(
        &mut self,
        app: &App,
        connection: &Connection,
        rejected: Option<&Secret>,
    ) -> Result<Secret> {
        let usable = |(token, renew): &(Secret, Timestamp)| {
            connection.clock.now() < *renew && Some(token) != rejected
        };
        if let Some((token, _)) = self.token.clone().filter(usable) {
            return Ok(token);
        }
        // Taken, so that after a failure it is looked up again: reinstalling the app changes it.
        let id = match app.installation_id.or(self.id.take()) {
            Some(id) => id,
            None => {
                call::<Found>(
                    app,
                    connection,
                    connection.account_request("installation", &["installation"]),
                )
                .await?
                .id
            }
        };
        let path = ["app", "installations", &id.to_string(), "access_tokens"];
        let request = Request::new("access_tokens", &connection.settings.api_url, path)
            .sending(Method::POST, None);
        let granted: Granted = call(app, connection, request).await?;
        let token = parse_token(&granted.token).map_err(Error::unreadable)?;
        let lifetime = granted
            .expires_at
            .map_or(LIFETIME, |expiry| between(connection.server_now(), expiry))
            .min(LIFETIME);
        let renew = after(
            connection.clock.now(),
            lifetime - RENEW_AHEAD.min(lifetime / 2),
        );
        *self = Self {
            id: Some(id),
            token: Some((token.clone(), renew)),
        };
        Ok(token)
    }
}

async fn call<T: DeserializeOwned + Send>(
    app: &App,
    connection: &Connection,
    request: Request,
) -> Result<T> {
    let request = request.needs(Need::Installation);
    let attempt = || async {
        let jwt = app
            .sign(connection.server_now())
            .map_err(|_| Error::new(Kind::Credential, "the app's key cannot sign"))?;
        let answer = connection
            .attempt(&request, &jwt, None, Json::new(&|wire: T| Ok(wire)))
            .await?;
        answer.value.ok_or_else(|| Error::unreadable("it is empty"))
    };
    let skew = || connection.quota.limiter.lock().skew.as_secs();
    let skew_before = skew();
    let mut result = attempt().await;
    if result
        .as_ref()
        .is_err_and(|error| error.kind == Kind::Unauthorized)
        && (skew() - skew_before).abs() > 30
    {
        // The refusal has told us GitHub's time.
        result = attempt().await;
    }
    result.map_err(|error| match error.kind {
        Kind::Unauthorized => Error { kind: Kind::Credential, ..error }.with_fix(
            "Check that github.app.id and the private key belong to the same app, and that the key is not revoked.",
        ),
        // As a refusal it would pass for a feature that the account lacks.
        kind if kind.is_refusal() => Error { kind: Kind::Credential, ..error },
        _ => error,
    })
}
