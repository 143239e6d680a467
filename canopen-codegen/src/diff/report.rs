//! A diff as text for people.

use std::collections::BTreeMap;
use std::fmt;

use super::{Change, ChangeKind, Diff, listed};
use crate::printable;

impl fmt::Display for Change {
    /// One line: address, kind, subject, what it was and is, and the note.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let address = self.address.map(|a| a.to_string()).unwrap_or_default();
        write!(f, "{address:8}  {:13}  {}", self.kind, self.subject)?;
        let is_name = matches!(self.kind, ChangeKind::Renamed | ChangeKind::GroupRenamed);
        let quote = if is_name { "\"" } else { "" };
        for (position, text) in self.old.iter().chain(&self.new).enumerate() {
            let lead = if position == 0 { ":" } else { " ->" };
            write!(f, "{lead} {quote}{}{quote}", printable(text))?;
        }
        match &self.note {
            Some(note) => write!(f, " ({})", printable(note)),
            None => Ok(()),
        }
    }
}

impl fmt::Display for Diff {
    /// Changes that the compiler cannot show come last, where a terminal leaves them in view.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.changes.is_empty() {
            return writeln!(f, "No changes.");
        }
        for (title, breaking, silent) in [
            ("Compatible", false, false),
            ("Breaking", true, false),
            ("Breaking, and may still compile", true, true),
            ("Still compiles, but behaves differently", false, true),
        ] {
            let changes = self.changes.iter();
            let section = changes.filter(|c| (c.breaking, c.silent) == (breaking, silent));
            let section: Vec<_> = section.collect();
            if section.is_empty() {
                continue;
            }
            writeln!(f, "{title} ({}):", section.len())?;
            let mark = if silent { '!' } else { ' ' };
            for change in section {
                writeln!(f, "{mark} {change}")?;
            }
            writeln!(f)?;
        }

        let mut counts: BTreeMap<_, usize> = BTreeMap::new();
        for change in &self.changes {
            *counts.entry(change.kind).or_default() += 1;
        }
        let counts = counts.iter().map(|(kind, count)| format!("{count} {kind}"));
        let breaking = self.changes.iter().filter(|c| c.breaking).count();
        writeln!(f, "{}; {breaking} breaking", listed(counts))
    }
}
