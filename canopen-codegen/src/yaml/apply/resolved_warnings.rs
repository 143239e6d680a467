//! Which warnings about a vendor's file the corrections have answered.

use std::collections::{BTreeMap, BTreeSet};

use crate::{Diagnostic, Severity, model::Address};

/// What YAML has said again about the entries of a vendor's file.
#[derive(Default)]
pub(in crate::yaml) struct ResolvedWarnings {
    replaced: BTreeSet<Address>,
    restated: BTreeMap<Address, BTreeSet<&'static str>>,
}

impl ResolvedWarnings {
    /// Notes that nothing is left of the vendor's entry.
    pub fn replace(&mut self, address: Address) {
        self.replaced.insert(address);
    }

    pub fn restate(&mut self, address: Address, key: &'static str) {
        self.restated.entry(address).or_default().insert(key);
    }

    /// Whether `found` is a warning that no longer matters. It takes a key that bears on the
    /// warning: a new name does not make a guessed type right.
    pub fn settles(&self, found: &Diagnostic) -> bool {
        let Some(address) = found
            .address()
            .filter(|_| found.severity() != Severity::Error)
        else {
            return false;
        };
        let answers = |key: &&str| match found.code() {
            "missing-name" => *key == "name",
            "unknown-type" | "missing-parameter" => *key == "type",
            "unknown-access" => *key == "access",
            "bad-value" => matches!(*key, "default" | "min" | "max" | "pdo"),
            "odd-number" | "value-out-of-type" | "default-out-of-limits" => {
                matches!(*key, "default" | "min" | "max")
            }
            "inverted-limits" => matches!(*key, "min" | "max"),
            "identity-mismatch" => *key == "identity",
            _ => true,
        };
        let keys = self.restated.get(&address);
        self.replaced.contains(&address) || keys.is_some_and(|keys| keys.iter().any(answers))
    }
}
