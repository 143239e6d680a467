//! What is wrong with a machine file and with the files that it names.

use crate::input::Source;
use crate::machine::stated::Placed;
use crate::yaml::syntax::{At, Key, Text};
use crate::yaml::{Kind, Problem, Span};
use crate::{Diagnostics, Severity};

pub(super) const REPEATED_ID: Kind = Kind::Error("repeated-id");
pub(super) const BAD_NAME: Kind = Kind::Error("bad-name");
pub(super) const UNREADABLE: Kind = Kind::Error("unreadable-file");
pub(super) const BIT_RATE: Kind = Kind::Error("unsupported-bit-rate");
pub(super) const RESERVED: Kind = Kind::Error("reserved-setting");
pub(super) const BAD_BACKUP: Kind = Kind::Error("unfit-backup");
pub(super) const DOUBTFUL: Kind = Kind::Warning("doubtful-setting");
pub(super) const GUESSED: Kind = Kind::Warning("guessed-setting");
pub(super) const ACTING: Kind = Kind::Warning("acting-setting");
pub(super) const NO_AXIS: Kind = Kind::Error("no-such-axis");
pub(super) const NO_SCALE: Kind = Kind::Error("no-scale");

/// The findings of one load.
#[derive(Default)]
pub struct Findings {
    /// Those in the machine file.
    pub problems: Vec<Problem>,
    /// Those in descriptions and backups.
    pub(super) elsewhere: Diagnostics,
}

impl Findings {
    pub(super) fn add(&mut self, problem: Problem) {
        self.problems.push(problem);
    }

    /// The value, or `None` once the problem is noted.
    pub(super) fn ok<T>(&mut self, result: Result<T, Problem>) -> Option<T> {
        result.map_err(|problem| self.add(problem)).ok()
    }

    /// What `read` makes of a text. The second line of its complaint is the help.
    pub(super) fn read<T>(
        &mut self,
        text: &At<Text>,
        read: impl FnOnce(&str) -> Result<T, String>,
    ) -> Option<Placed<T>> {
        let span = text.span;
        let value = self.ok(read(&text.0).map_err(|why| explained(Kind::Value, span, &why)))?;
        Some(Placed { value, span })
    }

    /// The same for a key that may be left out.
    pub(super) fn key<T>(
        &mut self,
        key: &Key<Text>,
        read: impl FnOnce(&str) -> Result<T, String>,
    ) -> Option<Placed<T>> {
        self.read(key.get()?, read)
    }

    /// The value of a key that the map at `span` must have, by itself or from a default.
    pub(super) fn needed<'a, T>(
        &mut self,
        key: &'a Key<T>,
        name: &str,
        span: Span,
    ) -> Option<&'a At<T>> {
        let missing = || Problem::new(Kind::MissingKey, span, format!("`{name}` is missing"));
        self.ok(key.get().ok_or_else(missing))
    }

    pub(super) fn has_errors(&self) -> bool {
        self.problems.iter().any(Problem::is_error) || self.elsewhere.has_errors()
    }

    /// Those of other files, and then the machine file's by their line.
    pub fn into_diagnostics(mut self, source: &Source) -> Diagnostics {
        // Warnings about other files would only bury the cause.
        if self.has_errors() {
            self.elsewhere
                .retain(|found| found.severity() == Severity::Error);
        }
        // What is wrong with a default is found once for each node that is like it.
        self.problems.sort_by(|a, b| (a.span, a).cmp(&(b.span, b)));
        self.problems.dedup();
        let own = self.problems.into_iter();
        self.elsewhere
            .extend(own.map(|problem| problem.into_diagnostic(source)));
        self.elsewhere
    }
}

/// A problem whose message is the first line of `text`, and whose help is the rest.
pub(super) fn explained(kind: Kind, span: Span, text: &str) -> Problem {
    let (message, help) = text.split_once('\n').unzip();
    let help = help.map(|help| help.replacen("\n  ", " ", 1).replace("\n  ", ", "));
    Problem::new(kind, span, message.unwrap_or(text)).maybe_help(help)
}

/// What `convert` makes of a key's value, with its place.
pub(super) fn placed<T, U>(key: &Key<T>, convert: impl FnOnce(&T) -> U) -> Option<Placed<U>> {
    key.get().map(|at| Placed {
        value: convert(at),
        span: at.span,
    })
}
