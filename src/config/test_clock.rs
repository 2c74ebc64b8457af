//! The variable by which tests tell the binary what time it is.

use jiff::Timestamp;

use super::error::{Error, Result};

const VARIABLE: &str = "GITHUB_BILLING_EXPORTER_TEST_TIME";

/// The time at which the process's clock is to start, if that is not the machine's.
pub fn test_time() -> Result<Option<Timestamp>> {
    let Some(text) = std::env::var_os(VARIABLE) else {
        return Ok(None);
    };
    match text.to_string_lossy().parse() {
        Ok(time) => Ok(Some(time)),
        Err(_) => Err(Error(format!(
            "{VARIABLE} must be a time such as 2026-12-17T12:00:00Z. It is only for tests, so \
             unset it anywhere else."
        ))),
    }
}
