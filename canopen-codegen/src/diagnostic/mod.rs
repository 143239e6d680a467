//! Warnings and errors, each with a stable code and a place in a file.

mod list;
mod render;

use std::{
    ops::Range,
    path::{Path, PathBuf},
};

pub use list::Diagnostics;
pub use render::printable;

use crate::model::Address;

/// Whether a [`Diagnostic`] stops a description from loading.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// Something was repaired or left out.
    Warning,
    /// The description cannot be used.
    Error,
}

/// One finding about a file. It prints with the source line at fault, and never prints a
/// control character from the file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    severity: Severity,
    code: &'static str,
    message: String,
    help: Option<String>,
    file: Option<PathBuf>,
    excerpt: Option<Box<Excerpt>>,
    address: Option<Address>,
    repeats: usize,
}

/// The part of one source line that a diagnostic shows.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Excerpt {
    /// Counted from 1.
    pub line: usize,
    /// Free of control characters.
    pub text: String,
    /// The bytes of `text` to underline.
    pub marked: Range<usize>,
}

impl Diagnostic {
    /// A warning that has no place yet.
    pub(crate) fn warning(code: &'static str, message: impl AsRef<str>) -> Self {
        Self {
            severity: Severity::Warning,
            code,
            message: render::bounded(message.as_ref()),
            help: None,
            file: None,
            excerpt: None,
            address: None,
            repeats: 0,
        }
    }

    /// An error that has no place yet.
    pub(crate) fn error(code: &'static str, message: impl AsRef<str>) -> Self {
        Self::warning(code, message).into_error()
    }

    pub(crate) fn into_error(mut self) -> Self {
        self.severity = Severity::Error;
        self
    }

    /// Adds what to do about it.
    pub(crate) fn with_help(mut self, help: impl AsRef<str>) -> Self {
        self.help = Some(render::bounded(help.as_ref()));
        self
    }

    /// Names the file, for a finding about the whole of it.
    pub(crate) fn in_file(mut self, file: impl Into<PathBuf>) -> Self {
        self.file = Some(file.into());
        self
    }

    pub(crate) fn with_excerpt(mut self, excerpt: Excerpt) -> Self {
        self.excerpt = Some(Box::new(excerpt));
        self
    }

    /// Names the entry that it concerns.
    pub(crate) fn about(mut self, address: Address) -> Self {
        self.address = Some(address);
        self
    }

    /// Whether it is a warning or an error.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// The kind of finding, such as `bad-value`. Codes do not change between releases.
    pub fn code(&self) -> &'static str {
        self.code
    }

    /// What is wrong, in one line.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// What to do about it.
    pub fn help(&self) -> Option<&str> {
        self.help.as_deref()
    }

    /// The file at fault.
    pub fn file(&self) -> Option<&Path> {
        self.file.as_deref()
    }

    /// The line at fault, counted from 1.
    pub fn line(&self) -> Option<usize> {
        self.excerpt.as_ref().map(|excerpt| excerpt.line)
    }

    /// The entry that it concerns.
    pub fn address(&self) -> Option<Address> {
        self.address
    }

    /// In a [summary](Diagnostics::summary), how many more of its kind were left out.
    pub fn repeats(&self) -> usize {
        self.repeats
    }
}
