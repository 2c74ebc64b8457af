//! Stacks the file, the environment and the flags, remembering where each value came from.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use figment::value::{Dict, Map, Value};
use figment::{Figment, Metadata, Profile, Provider, Source};

use super::error::{Error, Result};
use super::{document, values};
use crate::billing::AccountId;
use crate::text::excerpt;

const PREFIX: &str = "GBE_";
const FILE_VARIABLE: &str = "GBE_CONFIG";
const ACCOUNTS_VARIABLE: &str = "GBE_ACCOUNTS";
const TOKEN_VARIABLES: [&str; 2] = ["GITHUB_TOKEN", "GH_TOKEN"];
const ENVIRONMENT: &str = "environment";
const FLAGS: &str = "flags";

/// Everything that a configuration is made from. A reload reads the same sources again.
#[derive(Clone, Default)]
pub struct Sources {
    pub file: Option<PathBuf>,
    /// Each flag's name, the key that it sets, and its value.
    pub flags: Vec<(&'static str, &'static str, String)>,
    /// Named by flags. They replace the list of accounts, and keep the settings that it has for
    /// them.
    pub accounts: Vec<AccountId>,
    /// For a command that can tell the account by itself, if nothing else names one.
    pub default_account: Option<AccountId>,
    /// YAML that replaces every other source's `github` and `accounts`.
    pub demo: Option<String>,
    pub environment: BTreeMap<String, String>,
}

/// Where the accounts' settings come from, as far as another command needs that to have the same.
/// It holds no secret.
#[derive(Clone, Debug, Default)]
pub struct Origins {
    pub is_demo: bool,
    /// An absolute path.
    pub file: Option<PathBuf>,
    /// Whether `GBE_ACCOUNTS` is set.
    pub has_accounts_variable: bool,
}

/// The merged keys of all sources.
pub(super) struct Layers {
    figment: Figment,
    pub root: Value,
}

struct Layer {
    origin: Metadata,
    keys: Dict,
}

impl Provider for Layer {
    fn metadata(&self) -> Metadata {
        self.origin.clone()
    }

    fn data(&self) -> std::result::Result<Map<Profile, Dict>, figment::Error> {
        Ok(Profile::Default.collect(self.keys.clone()))
    }
}

impl Layer {
    fn file(path: &Path) -> Result<Self> {
        let path = &*values::path(path);
        Ok(Self {
            origin: Metadata::from(path.display().to_string(), path),
            keys: document::read(path)?,
        })
    }

    fn single(name: &str, source: &str, key: &str, value: Value) -> Self {
        Self {
            origin: Metadata::from(name.to_owned(), source),
            keys: figment::util::nest(key, value)
                .into_dict()
                .unwrap_or_default(),
        }
    }

    /// `None` for one that sets no key.
    fn variable(name: &str, text: &str) -> Result<Option<Self>> {
        let key = match name.strip_prefix(PREFIX) {
            Some(key) if name != FILE_VARIABLE => key,
            _ => return Ok(None),
        };
        // An IPv6 address starts like a list.
        let value = if text.starts_with(['[', '{']) && key != "LISTEN" {
            document::yaml(text).map_err(|problem| Error(format!("{name}: {problem}")))?
        } else {
            Some(text.into())
        };
        let key = key.to_lowercase().replace("__", ".");
        Ok(value.map(|value| Self::single(name, ENVIRONMENT, &key, value)))
    }

    fn demo(yaml: &str) -> Result<Self> {
        let tree = document::yaml(yaml).map_err(Error)?;
        Ok(Self {
            origin: Metadata::named("--demo"),
            keys: tree.and_then(Value::into_dict).unwrap_or_default(),
        })
    }
}

impl Sources {
    pub fn from_environment() -> Self {
        let mut sources = Self::default();
        for (name, value) in std::env::vars_os() {
            let name = name.to_string_lossy().into_owned();
            if name.starts_with(PREFIX) || TOKEN_VARIABLES.contains(&name.as_str()) {
                let value = value.to_string_lossy().into_owned();
                sources.environment.insert(name, value);
            }
        }
        sources
    }

    /// An empty variable counts as unset, as that is what templates make of a missing value.
    fn variables(&self) -> impl Iterator<Item = (&str, &str)> {
        self.environment
            .iter()
            .map(|(name, value)| (name.as_str(), value.trim()))
            .filter(|(_, value)| !value.is_empty())
    }

    /// The file that a flag or a variable names.
    fn file_in_use(&self) -> Option<PathBuf> {
        let named = self.variables().find(|(name, _)| *name == FILE_VARIABLE);
        self.file.clone().or(named.map(|(_, path)| path.into()))
    }

    pub fn origins(&self) -> Origins {
        let file = self.file_in_use().map(|path| values::path(&path));
        Origins {
            is_demo: self.demo.is_some(),
            file: file.map(|path| std::path::absolute(&path).unwrap_or(path)),
            has_accounts_variable: self.variables().any(|(name, _)| name == ACCOUNTS_VARIABLE),
        }
    }

    /// The variable that holds a token, and its value.
    pub(super) fn ambient_token(&self) -> Option<(&str, &str)> {
        TOKEN_VARIABLES
            .iter()
            .find_map(|wanted| self.variables().find(|(name, _)| name == wanted))
    }

    pub(super) fn layers(&self) -> Result<Layers> {
        let mut layers = Vec::new();
        if let Some(path) = self.file_in_use() {
            layers.push(Layer::file(&path)?);
        }
        for (name, text) in self.variables() {
            layers.extend(Layer::variable(name, text)?);
        }
        for (flag, key, value) in &self.flags {
            layers.push(Layer::single(flag, FLAGS, key, value.as_str().into()));
        }
        if let Some(demo) = &self.demo {
            for layer in &mut layers {
                layer.keys.remove("github");
                layer.keys.remove("accounts");
            }
            layers.insert(0, Layer::demo(demo)?);
        }
        Layers::merge(layers)
    }
}

impl Layers {
    pub fn of_file(path: &Path) -> Result<Self> {
        Self::merge(vec![Layer::file(path)?])
    }

    fn merge(layers: Vec<Layer>) -> Result<Self> {
        let figment = layers.into_iter().fold(Figment::new(), Figment::merge);
        let root = figment
            .find_value("")
            .map_err(|error| Error(excerpt(&error.to_string())))?;
        Ok(Self { figment, root })
    }

    /// The file, variable or flag that gave a value.
    pub fn origin(&self, value: &Value) -> &str {
        self.figment
            .get_metadata(value.tag())
            .map_or("the configuration", |metadata| &metadata.name)
    }

    /// The file that gave a value, if one did.
    pub fn file(&self, value: &Value) -> Option<&Path> {
        self.source(value)?.file_path()
    }

    /// Higher beats lower.
    pub fn rank(&self, value: &Value) -> u8 {
        match self.source(value).and_then(Source::custom) {
            Some(FLAGS) => 2,
            Some(ENVIRONMENT) => 1,
            _ => 0,
        }
    }

    fn source(&self, value: &Value) -> Option<&Source> {
        self.figment.get_metadata(value.tag())?.source.as_ref()
    }
}
