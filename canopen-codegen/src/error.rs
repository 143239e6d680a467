//! The crate's one error type.

use std::{fmt, io, path::Path};

use crate::{Diagnostic, Diagnostics, Severity};

/// Why a description could not be loaded or its code not be generated.
///
/// `Debug` prints the same drawn messages as `Display`, so the error can be returned from the
/// `main` of a build script.
#[derive(Clone, PartialEq, Eq)]
pub struct Error(Box<Diagnostics>);

impl Error {
    /// A failure to `action` ("read", "write") the file at `path`.
    pub(crate) fn io(action: &str, path: &Path, cause: &io::Error) -> Self {
        let message = format!("cannot {action} {}: {cause}", path.display());
        Diagnostic::error("io", message).in_file(path).into()
    }

    /// The errors, and the warnings that were found on the way.
    pub fn diagnostics(&self) -> &Diagnostics {
        &self.0
    }

    /// The [code](Diagnostic::code) of the first error.
    pub fn code(&self) -> &'static str {
        let first = self.0.iter().find(|d| d.severity() == Severity::Error);
        first.map_or("error", Diagnostic::code)
    }
}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Self {
        let mut diagnostics = Diagnostics::default();
        diagnostics.push(diagnostic.into_error());
        diagnostics.into()
    }
}

impl From<Diagnostics> for Error {
    fn from(diagnostics: Diagnostics) -> Self {
        Self(Box::new(diagnostics))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Rust prints "Error: " first; a fresh line keeps the drawing aligned.
        write!(f, "\n{self}")
    }
}

impl std::error::Error for Error {}
