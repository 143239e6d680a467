//! What an import has to tell.

use std::collections::{BTreeMap, BTreeSet};

use canopen_codegen::yaml::ForeignYaml as Yaml;
use canopen_codegen::{Diagnostic, Error};

/// With more warnings than this, the file is hardly a bus.yml.
const MAX_WARNINGS: usize = 1000;

#[derive(Default)]
pub struct Findings {
    pub warnings: Vec<Diagnostic>,
    /// The keys that were left out, by the reason.
    left_out: BTreeMap<&'static str, BTreeSet<String>>,
}

impl Findings {
    fn warn(&mut self, code: &'static str, at: &Yaml, message: &str) {
        let warning = at.warning(code, message);
        if self.warnings.len() < MAX_WARNINGS && !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    /// Something that the original does, and the machine file does not.
    pub fn dropped(&mut self, at: &Yaml, message: impl AsRef<str>) {
        self.warn("left-out", at, message.as_ref());
    }

    /// Something that the machine file does in another way.
    pub fn changed(&mut self, at: &Yaml, message: impl AsRef<str>) {
        self.warn("changed", at, message.as_ref());
    }

    /// Something that is imported as it is, but was likely meant otherwise.
    pub fn doubtful(&mut self, at: &Yaml, message: impl AsRef<str>) {
        self.warn("doubtful", at, message.as_ref());
    }

    /// Notes a key whose loss changes nothing in any node.
    pub fn leave_out(&mut self, key: impl Into<String>, reason: &'static str) {
        self.left_out.entry(reason).or_default().insert(key.into());
    }

    pub fn left_out(&self) -> Vec<String> {
        let line = |(reason, keys): (&&str, &BTreeSet<String>)| {
            let keys: Vec<_> = keys.iter().map(String::as_str).collect();
            format!("{}: {reason}", keys.join(", "))
        };
        self.left_out.iter().map(line).collect()
    }
}

/// The error for a file that dcfgen would not take either.
pub fn refusal(at: &Yaml, message: impl AsRef<str>) -> Error {
    at.warning("invalid-bus-file", message.as_ref()).into()
}
