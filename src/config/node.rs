//! Walks the merged keys strictly. Every error names the key, its source and what was expected.

use std::fmt::Display;
use std::path::{Path, PathBuf};

use figment::value::{Dict, Value};

use super::error::{Error, Result};
use super::sources::Layers;
use super::values;
use crate::files;
use crate::text::{excerpt, nearest};

#[derive(Clone)]
pub struct Node<'a> {
    layers: &'a Layers,
    key: String,
    value: &'a Value,
}

/// A mapping whose keys are all known.
#[derive(Clone)]
pub struct Table<'a> {
    pub node: Node<'a>,
    keys: &'a Dict,
}

impl<'a> Node<'a> {
    pub fn root(layers: &'a Layers) -> Self {
        Self {
            layers,
            key: String::new(),
            value: &layers.root,
        }
    }

    pub fn error(&self, problem: impl Display) -> Error {
        Error(format!(
            "{} (from {}): {problem}",
            self.key,
            self.layers.origin(self.value)
        ))
    }

    pub fn rank(&self) -> u8 {
        self.layers.rank(self.value)
    }

    pub fn is_text(&self) -> bool {
        self.value.as_str().is_some()
    }

    pub fn text(&self) -> Result<&'a str> {
        self.value
            .as_str()
            .map(str::trim)
            .ok_or_else(|| self.error("expected one value, not nothing, a list or a mapping"))
    }

    pub fn parse<T, E: Display>(
        &self,
        parse: impl Fn(&str) -> std::result::Result<T, E>,
    ) -> Result<T> {
        let text = self.text()?;
        parse(text)
            .map_err(|expected| self.error(format_args!("{expected}, not \"{}\"", excerpt(text))))
    }

    /// Like `parse`, for a value that must not be repeated.
    pub fn parse_secret<T, E: Display>(
        &self,
        parse: impl Fn(&str) -> std::result::Result<T, E>,
    ) -> Result<T> {
        parse(self.text()?).map_err(|expected| self.error(expected))
    }

    /// A path in a file is relative to that file.
    pub fn path(&self) -> Result<PathBuf> {
        let base = self
            .layers
            .file(self.value)
            .and_then(Path::parent)
            .unwrap_or(Path::new(""));
        match self.text()? {
            "" => Err(self.error("expected the path of a file, but it is empty")),
            text if text.contains("-----BEGIN") => {
                Err(self.error("expected the path of a file, not its content"))
            }
            text => Ok(base.join(values::path(Path::new(text)))),
        }
    }

    /// Parses the content of the file that this names.
    pub fn read<T, E: Display>(
        &self,
        parse: impl Fn(&str) -> std::result::Result<T, E>,
    ) -> Result<T> {
        let path = self.path()?;
        let name = excerpt(&path.display().to_string());
        let text = files::read(&path)
            .map_err(|error| self.error(format_args!("cannot read {name}: {error}")))?;
        parse(&text).map_err(|expected| self.error(format_args!("{name}: {expected}")))
    }

    /// One value stands for a list of one. Variables give a list as keys that are numbers.
    pub fn list(&self) -> Vec<Self> {
        let items: Option<Vec<(usize, &Value)>> = match self.value {
            Value::Array(_, items) => Some(items.iter().enumerate().collect()),
            Value::Dict(_, keys) => keys
                .iter()
                .map(|(key, value)| Some((key.parse().ok()?, value)))
                .collect(),
            _ => None,
        };
        let Some(items) = items else {
            return vec![self.clone()];
        };
        let mut nodes = Vec::new();
        for (index, value) in items {
            nodes.push(Self {
                layers: self.layers,
                key: format!("{}[{index}]", self.key),
                value,
            });
        }
        nodes
    }

    /// A mapping whose keys are the user's own.
    pub fn entries(&self) -> Result<Vec<(&'a str, Self)>> {
        let keys = self
            .value
            .as_dict()
            .ok_or_else(|| self.error("expected a mapping"))?;
        Ok(keys
            .iter()
            .map(|(key, value)| (key.as_str(), self.child(key, value)))
            .collect())
    }

    pub fn table(&self, known: &[&str]) -> Result<Table<'a>> {
        let Some(keys) = self.value.as_dict() else {
            let known = known.join(", ");
            return Err(self.error(format_args!("expected a mapping with keys of: {known}")));
        };
        for (key, value) in keys {
            if !known.contains(&key.as_str()) {
                let hint = unknown_key_hint(key, known);
                let problem = format!("unknown key{hint}; expected one of: {}", known.join(", "));
                return Err(self.child(key, value).error(problem));
            }
        }
        Ok(Table {
            node: self.clone(),
            keys,
        })
    }

    fn child(&self, key: &str, value: &'a Value) -> Self {
        // With the space after a colon left out, a value and perhaps a secret becomes part of the
        // key.
        let name = excerpt(key.split([':', '=', ' ']).next().unwrap_or(key));
        let key = if self.key.is_empty() {
            name
        } else {
            format!("{}.{name}", self.key)
        };
        Self {
            layers: self.layers,
            key,
            value,
        }
    }
}

fn unknown_key_hint(key: &str, known: &[&str]) -> String {
    let is_digits = key
        .bytes()
        .all(|byte| byte.is_ascii_digit() || byte == b'.');
    if key.contains('\u{a0}') {
        " (it holds a non-breaking space)".to_owned()
    } else if is_digits && key.len() >= 3 {
        " (between { and } a comma ends the value, so write 1500 and not 1,500)".to_owned()
    } else if let Some(meant) = nearest(key, known.iter().copied()) {
        format!(" (is it meant to be `{meant}`?)")
    } else {
        String::new()
    }
}

impl<'a> Table<'a> {
    /// A key without a value counts as absent.
    pub fn get(&self, key: &str) -> Option<Node<'a>> {
        self.keys
            .get(key)
            .filter(|value| !matches!(value, Value::Empty(..)))
            .map(|value| self.node.child(key, value))
    }

    pub fn require(&self, key: &str) -> Result<Node<'a>> {
        self.get(key)
            .ok_or_else(|| self.node.error(format_args!("`{key}` is missing")))
    }

    pub fn parse<T, E: Display>(
        &self,
        key: &str,
        parse: impl Fn(&str) -> std::result::Result<T, E>,
    ) -> Result<Option<T>> {
        self.get(key).map(|node| node.parse(parse)).transpose()
    }

    pub fn table(&self, key: &str, known: &[&str]) -> Result<Option<Self>> {
        self.get(key).map(|node| node.table(known)).transpose()
    }

    pub fn list(&self, key: &str) -> Vec<Node<'a>> {
        self.get(key).map(|node| node.list()).unwrap_or_default()
    }
}
