//! The findings of one load.

use std::{collections::BTreeMap, fmt};

use super::{Diagnostic, Severity};

/// How many findings with one code are kept. The rest are only counted, which bounds the
/// memory that a file of nothing but faults can take.
const KEPT: usize = 1000;

/// Findings in the order they were made. Prints as its [summary](Self::summary).
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Diagnostics {
    kept: Vec<Diagnostic>,
    counts: BTreeMap<&'static str, usize>,
    /// Set once warnings have become errors, which are then still summarised as warnings are.
    denied: bool,
}

impl Diagnostics {
    pub(crate) fn push(&mut self, diagnostic: Diagnostic) {
        let count = self.counts.entry(diagnostic.code).or_default();
        *count += 1;
        if *count <= KEPT || (diagnostic.severity == Severity::Error && !self.has_errors()) {
            self.kept.push(diagnostic);
        }
    }

    /// Counts a finding without making it, if enough with its code are kept already.
    pub(crate) fn push_with(&mut self, code: &'static str, make: impl FnOnce() -> Diagnostic) {
        match self.counts.get_mut(code) {
            Some(count) if *count >= KEPT => *count += 1,
            _ => self.push(make()),
        }
    }

    /// Drops the findings for which `keep` is false.
    pub(crate) fn retain(&mut self, mut keep: impl FnMut(&Diagnostic) -> bool) {
        self.kept.retain(|diagnostic| {
            let kept = keep(diagnostic);
            if let (false, Some(count)) = (kept, self.counts.get_mut(diagnostic.code)) {
                *count -= 1;
            }
            kept
        });
    }

    /// Turns every warning into an error.
    pub(crate) fn deny_warnings(&mut self) {
        self.denied = true;
        for diagnostic in &mut self.kept {
            diagnostic.severity = Severity::Error;
        }
    }

    pub(crate) fn has_errors(&self) -> bool {
        self.iter().any(|found| found.severity == Severity::Error)
    }

    /// The findings, up to a thousand with one code.
    pub fn iter(&self) -> std::slice::Iter<'_, Diagnostic> {
        self.kept.iter()
    }

    /// How many findings were made.
    pub fn len(&self) -> usize {
        self.counts.values().sum()
    }

    /// Whether nothing was found.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The first three warnings and the first twenty errors with each code, errors last. The
    /// last one shown of each code tells how many [more](Diagnostic::repeats) there are.
    pub fn summary(&self) -> Vec<Diagnostic> {
        let mut shown: Vec<Diagnostic> = Vec::new();
        for diagnostic in self {
            let room = match diagnostic.severity {
                Severity::Error if !self.denied => 20,
                _ => 3,
            };
            if shown.iter().filter(|s| s.code == diagnostic.code).count() < room {
                shown.push(diagnostic.clone());
            }
        }
        for (&code, &count) in &self.counts {
            let repeats = count - shown.iter().filter(|s| s.code == code).count();
            if let Some(last) = shown.iter_mut().rfind(|s| s.code == code) {
                last.repeats = repeats;
            }
        }
        shown.sort_by_key(|diagnostic| diagnostic.severity);
        shown
    }
}

impl<'a> IntoIterator for &'a Diagnostics {
    type Item = &'a Diagnostic;
    type IntoIter = std::slice::Iter<'a, Diagnostic>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl Extend<Diagnostic> for Diagnostics {
    fn extend<I: IntoIterator<Item = Diagnostic>>(&mut self, found: I) {
        found.into_iter().for_each(|found| self.push(found));
    }
}

impl fmt::Display for Diagnostics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let drawn: Vec<String> = self.summary().iter().map(ToString::to_string).collect();
        f.write_str(&drawn.join("\n\n"))
    }
}
