//! The warnings that the readers of vendors' files share.

use std::{fmt::Display, ops::Range};

use encoding_rs::Encoding;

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

    /// A vendor's file in the code page that is `stated`, or else in the one that it seems to be
    /// in. Warns of a guess, and of text that does not fit.
    pub fn recode(&mut self, source: &Source, stated: Option<&'static Encoding>) -> Source {
        let code_page = stated.or_else(|| source.likely_code_page());
        let Some(code_page) = code_page.filter(|_| !self.plain) else {
            let message = "this text is not UTF-8, and is garbled when read as Windows-1252";
            self.warn_of_encoding(source, source.garbled(), message);
            return source.clone();
        };
        let (recoded, name) = (source.in_code_page(code_page), code_page.name());
        self.recoded = recoded.text() != source.text();
        if stated.is_none() {
            self.encoding_guess = Some(code_page);
            let message = format!("the file is not Unicode; it seems to be {name}, and is read so");
            self.warn_of_encoding(&recoded, recoded.find(|c| !c.is_ascii()), &message);
        } else if self.recoded {
            let unread = recoded.find(|c| c == char::REPLACEMENT_CHARACTER);
            self.warn_of_encoding(&recoded, unread, &format!("this text is not {name}"));
        }
        recoded
    }

    fn warn_of_encoding(&mut self, source: &Source, span: Option<Range<usize>>, message: &str) {
        let found = Diagnostic::warning("odd-encoding", message).with_help(
            "state the file's encoding: with `--encoding`, with `DeviceFile::encoding` in build.rs, \
             or in `base: {file, encoding}`",
        );
        self.diagnostics
            .extend(span.map(|span| source.place(span, found)));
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
        if has(9) && has(0x10) && !is_surely_hex(object) {
            let fault = "goes from sub-index 9 to 10, which is hex and is read as 16";
            self.warn_of_object(index, "decimal-sub-index", place, fault);
        }
        true
    }
}

/// Whether a sub-index has a letter, or sub-index 0 tells the highest one as it is read.
fn is_surely_hex(object: &Object) -> bool {
    let mut subs = object.entries.iter().map(|entry| entry.address.sub);
    let count = object
        .entry(0)
        .and_then(|count| count.initial()?.as_integer());
    count == subs.clone().next_back().map(i128::from) || subs.any(|sub| sub & 0xF > 9 || sub > 0x9F)
}
