//! The token to send now, whether it is fixed, in a file that may change, or an app's that must be
//! renewed.

mod installation;
mod tokens;

pub use tokens::Tokens;
