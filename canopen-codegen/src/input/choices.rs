//! What the user states about a vendor's file.

use std::ops::Range;

use encoding_rs::Encoding;

use super::Source;
use crate::Diagnostic;

/// How to read a vendor's file, where the user says.
#[derive(Clone, Default)]
pub(crate) struct FileChoices {
    pub encoding: Option<&'static Encoding>,
    /// The modules that are plugged in, in place of those that the file lists.
    pub modules: Option<ModuleList>,
}

/// A list of modules in a YAML file.
#[derive(Clone)]
#[cfg_attr(not(feature = "yaml"), allow(dead_code))]
pub(crate) struct ModuleList {
    pub source: Source,
    pub span: Range<usize>,
    /// What each is called, and where.
    pub names: Vec<(String, Range<usize>)>,
}

impl ModuleList {
    /// The error for a list that is stated for a file without modules.
    pub fn unmet(&self) -> Diagnostic {
        let found = Diagnostic::error("no-such-choice", "the base describes no modules")
            .with_help("`modules` needs an EDS or DCF with sections such as [M1ModuleInfo]");
        self.source.place(self.span.clone(), found)
    }
}
