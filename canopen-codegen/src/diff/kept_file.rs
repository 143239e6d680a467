//! The YAML file that holds kept names.

use std::path::Path;

use super::KeptNames;
use super::keep::Edit;
use crate::{Diagnostic, Error, Loaded};

const HEADER: &str = "# Keeps the Rust names of earlier firmware as deprecated aliases.\n\
    # Written by `canopenctl diff --keep-names`.\n";

/// Every key that [`KeptNames::to_yaml`] writes, apart from indices and sub-indices.
const KEYS: &[&str] = &[
    "file",
    "variant",
    "revision",
    "version",
    "base",
    "correct",
    "entries",
    "rust_name",
    "aliases",
];

/// How a file of kept names refers to the new description.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BaseFile {
    path: String,
    variant: Option<String>,
    revision: Option<String>,
    encoding: Option<String>,
}

impl BaseFile {
    /// The file at `path`, relative to where the YAML will be saved.
    pub fn new(path: impl Into<String>) -> Self {
        Self {
            path: path.into(),
            variant: None,
            revision: None,
            encoding: None,
        }
    }

    /// What was `loaded` from `new`, with its variant and revision, for YAML that is saved as
    /// `file`. The path is relative, so that the two files can move together.
    pub fn seen_from(file: &Path, new: &Path, loaded: &Loaded) -> Result<Self, Error> {
        let folder = |path: &Path| {
            let parent = path
                .parent()
                .filter(|parent| !parent.as_os_str().is_empty());
            let parent = parent.unwrap_or(Path::new("."));
            let found = parent.canonicalize();
            found.map_err(|cause| Error::io("find the folder", parent, &cause))
        };
        let (from, to) = (
            folder(file)?,
            folder(new)?.join(new.file_name().unwrap_or_default()),
        );
        let shared = from.iter().zip(&to).take_while(|(a, b)| a == b).count();
        let up = from.iter().skip(shared).map(|_| Some(".."));
        let down = to.iter().skip(shared).map(|part| part.to_str());
        let path = match shared {
            // Two drives of a Windows machine have no folder in common.
            0 => to.to_str().map(str::to_owned),
            _ => up
                .chain(down)
                .collect::<Option<Vec<_>>>()
                .map(|parts| parts.join("/")),
        };
        let path = path.ok_or_else(|| {
            let found =
                Diagnostic::error("bad-path", "YAML cannot name a path that is not Unicode");
            Error::from(found.with_help("rename the file").in_file(new))
        })?;
        let device = &loaded.description.device;
        Ok(Self {
            path,
            variant: device
                .variant
                .clone()
                .filter(|_| !loaded.variants.is_empty()),
            revision: device
                .firmware
                .clone()
                .filter(|_| !loaded.revisions.is_empty()),
            encoding: None,
        })
    }

    /// The same, for a vendor's file that is read in `encoding`.
    #[must_use]
    pub fn with_encoding(mut self, encoding: impl Into<String>) -> Self {
        self.encoding = Some(encoding.into());
        self
    }

    /// The `base` key of a YAML file, without a line end.
    pub fn to_yaml(&self) -> String {
        let choices = [
            ("variant", &self.variant),
            ("revision", &self.revision),
            ("encoding", &self.encoding),
        ];
        let choices = choices
            .iter()
            .filter_map(|(key, name)| Some(format!("\n  {key}: {}", quoted(name.as_ref()?))));
        match choices.collect::<String>() {
            choices if choices.is_empty() => format!("base: {}", quoted(&self.path)),
            choices => format!("base:\n  file: {}{choices}", quoted(&self.path)),
        }
    }
}

impl KeptNames {
    /// YAML that adds the names to the new description, which it finds at `base`.
    pub fn to_yaml(&self, base: &BaseFile) -> String {
        let mut yaml = format!("{HEADER}version: 1\n{}\n", base.to_yaml());
        if !self.edits.is_empty() {
            yaml += "\ncorrect:\n";
        }
        let mut previous = None;
        for (item, edit) in &self.edits {
            let (same_object, in_entries) = match previous.replace(*item) {
                Some(last) if last.index == item.index => (true, last.sub.is_some()),
                _ => (false, false),
            };
            if !same_object {
                yaml += &format!("  {:#06X}:\n", item.index);
            }
            yaml += &match item.sub {
                None => keys(edit, "    "),
                Some(sub) => {
                    let entries = if in_entries { "" } else { "    entries:\n" };
                    format!("{entries}      {sub}:\n{}", keys(edit, "        "))
                }
            };
        }
        yaml
    }

    /// Whether `yaml` is what [`Self::to_yaml`] writes and states nothing but names, so that the
    /// next upgrade can replace it and lose nothing.
    pub fn holds_only_names(yaml: &str) -> bool {
        let is_known = |line: &str| {
            let (key, rest) = line.split_once(':').unwrap_or((line, ""));
            let is_number = key.starts_with(|c: char| c.is_ascii_digit());
            let is_plain = matches!(key, "base" | "file") || !rest.contains('{');
            key.is_empty()
                || key.starts_with('#')
                || (is_plain && (is_number || KEYS.contains(&key)))
        };
        yaml.lines().next() == HEADER.lines().next() && yaml.lines().map(str::trim).all(is_known)
    }
}

fn keys(edit: &Edit, indent: &str) -> String {
    let reason = edit.reason.iter().map(|reason| format!("# {reason}."));
    let rust_name = edit.rust_name.iter();
    let rust_name = rust_name.map(|name| format!("rust_name: {}", quoted(name)));
    let aliases = edit.aliases.iter().map(|aliases| {
        let aliases: Vec<_> = aliases.iter().map(|alias| quoted(alias)).collect();
        format!("aliases: [{}]", aliases.join(", "))
    });
    let lines = reason.chain(rust_name).chain(aliases);
    lines.map(|line| format!("{indent}{line}\n")).collect()
}

/// Without quotes YAML takes a name such as `NULL` for something else.
fn quoted(text: &str) -> String {
    let escaped = text.chars().map(|c| match c {
        '"' | '\\' => format!("\\{c}"),
        _ if c.is_control() => format!("\\u{:04X}", u32::from(c)),
        _ => c.to_string(),
    });
    format!("\"{}\"", escaped.collect::<String>())
}
