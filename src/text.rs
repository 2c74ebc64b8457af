//! Small text files as people save them, and other people's text made safe to show.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// The most that a configuration, token, key or certificate file may hold.
pub const MAX_FILE_BYTES: u64 = 4 << 20;

/// The encoding that a byte-order mark declares, or that the zero bytes of unmarked UTF-16 give away.
pub fn marked_encoding(start: &[u8]) -> Option<&'static Encoding> {
    match (Encoding::for_bom(start), start) {
        (Some((encoding, _)), _) => Some(encoding),
        (None, [1..=255, 0, 1..=255, 0, ..]) => Some(UTF_16LE),
        (None, [0, 1..=255, 0, 1..=255, ..]) => Some(UTF_16BE),
        _ => None,
    }
}

/// Errors name the line but never quote it, as it may hold a secret.
pub fn read_file(path: &Path) -> io::Result<String> {
    let mut bytes = Vec::new();
    File::open(path)?.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > MAX_FILE_BYTES {
        return Err(io::Error::other(format!("it is larger than the limit of {} MiB", MAX_FILE_BYTES >> 20)));
    }
    decode(&bytes).map_err(io::Error::other)
}

pub fn decode(bytes: &[u8]) -> Result<String, String> {
    let marked = marked_encoding(bytes);
    let (mut text, malformed) = marked.unwrap_or(UTF_8).decode_with_bom_removal(bytes);
    let is_damaged = |line: &str| line.contains('\0') || (malformed && line.contains(char::REPLACEMENT_CHARACTER));
    // A code page cannot be told from its bytes, but in a comment it does not matter which it is.
    let matters = |line: &str| line.contains('\0') || is_damaged(line.split('#').next().unwrap_or(line));
    if let Some(index) = text.lines().position(matters) {
        return Err(format!("line {} is neither UTF-8 nor UTF-16; save the file as UTF-8", index + 1));
    }
    if malformed && marked.is_none() {
        text = WINDOWS_1252.decode_without_bom_handling(bytes).0;
    }
    Ok(text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n"))
}

/// Replaces what could move a terminal's cursor or turn its text around.
pub fn printable(text: &str) -> String {
    let is_hidden = |c: char| c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    text.chars().map(|c| if is_hidden(c) { ' ' } else { c }).collect()
}

/// One short line of foreign text for a message, without anything that looks like a GitHub token.
pub fn excerpt(text: &str) -> String {
    const MOST: usize = 400;
    let is_word = |c: char| c.is_ascii_alphanumeric() || c == '_';
    let mut safe = String::new();
    for piece in text.split_inclusive(|c| !is_word(c)).take(MOST) {
        let word = piece.trim_end_matches(|c| !is_word(c));
        safe.push_str(if looks_like_token(word) { "[hidden]" } else { word });
        safe.push_str(&piece[word.len()..]);
    }
    let mut short: String = printable(safe.trim()).chars().take(MOST).collect();
    if text.chars().nth(MOST).is_some() {
        short.push('…');
    }
    short
}

pub fn looks_like_token(word: &str) -> bool {
    let prefixed = ["ghp_", "gho_", "ghu_", "ghs_", "ghr_", "github_pat_"].iter().any(|p| word.starts_with(p));
    (prefixed && word.len() >= 12) || (word.len() == 40 && word.bytes().all(|byte| byte.is_ascii_hexdigit()))
}

/// `$1,234.50`.
pub fn dollars(amount: f64) -> String {
    let cents = (amount * 100.0).round();
    let whole = thousands((cents.abs() / 100.0).floor());
    format!("{}${whole}.{:02}", if cents < 0.0 { "-" } else { "" }, cents.abs() % 100.0)
}

/// A whole number as `12,345`.
pub fn thousands(number: f64) -> String {
    let mut text = format!("{:.0}", number.abs());
    for at in (1..text.len()).rev().skip(2).step_by(3) {
        text.insert(at, ',');
    }
    if number <= -0.5 { format!("-{text}") } else { text }
}

/// Rounded down, so that 100% is never shown for a budget that still has room.
pub fn percent(ratio: f64) -> String {
    format!("{}%", thousands((ratio * 100.0 + 1e-9).floor()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn files_decode_however_they_were_saved() {
        let utf16: Vec<u8> = "a: é\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
        for bytes in [b"\xef\xbb\xbfa: \xc3\xa9\r\n".to_vec(), [b"\xff\xfe", &utf16[..]].concat(), utf16] {
            assert_eq!(decode(&bytes).unwrap(), "a: é\n");
        }
        assert_eq!(decode(b"a: 1 # caf\xe9").unwrap(), "a: 1 # café");
        assert!(decode(b"a: 1\nb: caf\xe9").unwrap_err().contains("line 2"));
    }

    #[test]
    fn excerpts_hold_no_token_or_escape() {
        assert_eq!(excerpt("bad \"ghp_0123456789abcdef\"\x1b[2J"), "bad \"[hidden]\" [2J");
    }

    #[test]
    fn numbers_are_grouped() {
        assert_eq!(
            [1234567.891, -0.5, 999.999, -0.001].map(dollars),
            ["$1,234,567.89", "-$0.50", "$1,000.00", "$0.00"]
        );
        assert_eq!([0.999, 0.29, 12.0].map(percent), ["99%", "29%", "1,200%"]);
    }
}
