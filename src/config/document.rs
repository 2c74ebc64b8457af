//! Reads YAML or TOML into a tree whose leaves are all text, so that `12345` and `no` can be names.
//! Syntax errors give a position but no source line, which could hold a token.

use std::fmt;
use std::path::Path;

use figment::value::{Dict, Tag, Value};
use serde::Deserialize;
use serde::de::{DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};

use super::error::{Error, Result};
use crate::files;
use crate::text::excerpt;

/// Keys whose value must keep its spelling, which `1e5` or `0x10` would lose as a number.
const NAMES: &[&str] = &[
    "enterprise",
    "organization",
    "user",
    "within",
    "name",
    "token",
    "property",
    "team",
];
const NAME_LISTS: &[&str] = &[
    "organizations",
    "repositories",
    "cost_centers",
    "teams",
    "match",
];

pub fn read(path: &Path) -> Result<Dict> {
    let name = excerpt(&path.display().to_string());
    let text = files::read(path).map_err(|error| Error(format!("cannot read {name}: {error}")))?;
    let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
    let tree = match extension.to_str() {
        Some("toml") => toml(&text),
        Some("yml" | "yaml" | "json") => yaml(&text),
        _ => toml(&text).or_else(|_| yaml(&text)),
    };
    match tree.map_err(|problem| Error(format!("{name}: {problem}")))? {
        Some(Value::Dict(_, keys)) => Ok(keys),
        None => Ok(Dict::new()),
        Some(_) => Err(Error(format!(
            "{name}: expected lines of `key: value` (YAML), or a name that ends in .toml"
        ))),
    }
}

pub fn yaml(text: &str) -> std::result::Result<Option<Value>, String> {
    let options = serde_saphyr::options! {
        strict_booleans: true,
        leading_zero_numbers_as_strings: true,
        with_snippet: false,
    };
    match serde_saphyr::from_str_with_options::<Yaml>(text, options) {
        Ok(Yaml(tree)) => Ok(tree),
        Err(error) => Err(format!("not valid YAML: {}", yaml_problem(text, &error))),
    }
}

fn yaml_problem(text: &str, error: &serde_saphyr::Error) -> String {
    // The parser notices a tab only where the structure that it spoils ends.
    for (number, line) in (1..).zip(text.lines()) {
        if line.trim_start_matches([' ', '-']).starts_with('\t') && !line.trim().is_empty() {
            return format!("line {number} is indented with a tab; indent with spaces, not tabs");
        }
    }
    let line = error
        .location()
        .and_then(|at| text.lines().nth((at.line() as usize).checked_sub(1)?));
    let hint = match line {
        Some(line) if line.contains('\t') => "; indent with spaces, not tabs",
        Some(line) if line.contains('*') => "; a value that starts with * needs quotes",
        _ => pasting_hint(text),
    };
    excerpt(&in_our_words(error)) + hint
}

fn toml(text: &str) -> std::result::Result<Option<Value>, String> {
    let table = text.parse::<toml::Table>();
    let tree = table.and_then(|table| Tree::Typed.deserialize(table));
    tree.map_err(|error| toml_problem(text, &error))
}

fn toml_problem(text: &str, error: &toml::de::Error) -> String {
    let before = error.span().and_then(|span| text.get(..span.start));
    let line = before.unwrap_or_default().matches('\n').count() + 1;
    let message = excerpt(error.message());
    format!(
        "not valid TOML: {message} at line {line}{}",
        pasting_hint(text)
    )
}

/// Without the advice that is meant for programmers.
fn in_our_words(error: &serde_saphyr::Error) -> String {
    let text = error.to_string();
    let at = error
        .location()
        .map(|at| format!(" at line {}", at.line()))
        .unwrap_or_default();
    let message = text.lines().next().unwrap_or_default();
    if message.contains("from_str_multiple") {
        format!("a second document starts{at}; remove the `---` before it")
    } else if let Some((problem, _)) = message.split_once(", set DuplicateKeyPolicy") {
        format!("{problem}{at}")
    } else {
        message.to_owned()
    }
}

/// What copying from a web page or a word processor leaves behind, and an editor may not show.
fn pasting_hint(text: &str) -> &'static str {
    if text.contains('\u{a0}') {
        "; replace the file's non-breaking spaces with plain ones"
    } else if text.contains("```") {
        "; remove the lines of backticks"
    } else if text.contains(['“', '”', '‘']) {
        "; replace the file's curly quotes with straight ones"
    } else {
        ""
    }
}

struct Yaml(Option<Value>);

impl<'de> Deserialize<'de> for Yaml {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        Tree::Untyped.deserialize(deserializer).map(Self)
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Tree {
    /// TOML, where a number is written as one.
    Typed,
    Untyped,
    Name,
    NameList,
}

impl<'de> DeserializeSeed<'de> for Tree {
    type Value = Option<Value>;

    fn deserialize<D: Deserializer<'de>>(
        self,
        deserializer: D,
    ) -> std::result::Result<Self::Value, D::Error> {
        match self {
            Self::Name => Ok(Option::<String>::deserialize(deserializer)?.map(Value::from)),
            _ => deserializer.deserialize_any(self),
        }
    }
}

macro_rules! as_text {
    ($($method:ident: $kind:ty),*) => {$(
        fn $method<E>(self, value: $kind) -> std::result::Result<Self::Value, E> {
            Ok(Some(value.to_string().into()))
        }
    )*};
}

impl<'de> Visitor<'de> for Tree {
    type Value = Option<Value>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("text, a list or a mapping")
    }

    as_text!(visit_bool: bool, visit_i64: i64, visit_u64: u64, visit_f64: f64, visit_str: &str);

    fn visit_unit<E>(self) -> std::result::Result<Self::Value, E> {
        Ok(None)
    }

    fn visit_none<E>(self) -> std::result::Result<Self::Value, E> {
        Ok(None)
    }

    fn visit_seq<A: SeqAccess<'de>>(
        self,
        mut items: A,
    ) -> std::result::Result<Self::Value, A::Error> {
        let seed = match self {
            Self::NameList => Self::Name,
            _ => self,
        };
        let mut list = Vec::new();
        while let Some(item) = items.next_element_seed(seed)? {
            list.extend(item);
        }
        Ok(Some(Value::Array(Tag::Default, list)))
    }

    fn visit_map<A: MapAccess<'de>>(
        self,
        mut entries: A,
    ) -> std::result::Result<Self::Value, A::Error> {
        let mut keys = Dict::new();
        while let Some(key) = entries.next_key::<String>()? {
            let seed = match self {
                Self::Typed | Self::NameList => self,
                _ if NAMES.contains(&key.as_str()) => Self::Name,
                _ if NAME_LISTS.contains(&key.as_str()) => Self::NameList,
                _ => Self::Untyped,
            };
            // A key without a value is kept, so that a misspelt one is still noticed.
            let empty = Value::Empty(Tag::Default, figment::value::Empty::None);
            keys.insert(key, entries.next_value_seed(seed)?.unwrap_or(empty));
        }
        Ok(Some(Value::Dict(Tag::Default, keys)))
    }
}
