//! The warnings that the readers of vendors' files share.

use std::{fmt::Display, ops::Range};

use super::{Reading, Source};
use crate::{
    Diagnostic,
    model::{Address, Object},
};

/// Some bytes of a file.
type Place<'a> = (&'a Source, &'a Range<usize>);

impl Reading {
    pub fn warn(
        &mut self,
        code: &'static str,
        (source, span): Place<'_>,
        message: impl AsRef<str>,
    ) {
        let make = || source.place(span.clone(), Diagnostic::warning(code, message));
        self.diagnostics.push_with(code, make);
    }

    /// Warns of a repair to the entry at `address`.
    pub fn warn_about(
        &mut self,
        address: Address,
        code: &'static str,
        (source, span): Place<'_>,
        message: impl Display,
    ) {
        self.diagnostics.push_with(code, || {
            let found = Diagnostic::warning(code, format!("{address}: {message}"));
            source.place(span.clone(), found.about(address))
        });
    }

    /// Warns of a `fault` in the object at `index` as a whole.
    pub fn warn_of_object(
        &mut self,
        index: u16,
        code: &'static str,
        (source, span): Place<'_>,
        fault: &str,
    ) {
        self.diagnostics.push_with(code, || {
            let found = Diagnostic::warning(code, format!("{index:04X}h {fault}"));
            source.place(span.clone(), found.about(Address::new(index, 0)))
        });
    }

    /// Warns of text that seems to be in a code page which is not read.
    pub fn check_encoding(&mut self, source: &Source) {
        if let Some(span) = source.garbled() {
            let message = "this text is not UTF-8, and is garbled when read as Windows-1252";
            let found = Diagnostic::warning("odd-encoding", message)
                .with_help("convert the file to UTF-8 from its own code page, such as GBK");
            self.diagnostics.push(source.place(span, found));
        }
    }

    /// Warns of what is odd in an object's sub-indices, and tells whether it has any.
    pub fn check_group(&mut self, object: &Object, place: Place<'_>) -> bool {
        let index = object.index;
        if object.entries.is_empty() {
            self.warn_of_object(
                index,
                "empty-object",
                place,
                "has no entries; it is left out",
            );
            return false;
        }
        let has = |sub| object.entry(sub).is_some();
        if !has(0) {
            self.warn_of_object(index, "missing-sub-0", place, "has no sub-index 0");
        }
        if has(9) && has(0x10) && !(0xA..=0xF).any(has) {
            let fault = "goes from sub-index 9 to 10, which is hex and is read as 16";
            self.warn_of_object(index, "decimal-sub-index", place, fault);
        }
        true
    }
}
