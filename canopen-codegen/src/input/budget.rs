//! A bound on what a small file can expand to.

use crate::{
    Diagnostic,
    model::{Entry, Value},
};

/// The most entries that a vendor's file may hold, once its compact forms are expanded.
pub const MAX_ENTRIES: usize = 100_000;

/// Counts the entries of one file, and the text that they hold.
#[derive(Debug, Default)]
pub(crate) struct Budget {
    entries: usize,
    bytes: usize,
}

impl Budget {
    pub fn spend(&mut self, entry: &Entry) -> Result<(), Diagnostic> {
        let size = |value: &Option<Value>| match value {
            Some(Value::Text(text)) => text.len(),
            Some(Value::Bytes(bytes)) => bytes.len(),
            _ => 0,
        };
        self.entries += 1;
        let description = entry.description.as_ref().map_or(0, String::len);
        let unit = entry.unit.as_ref().map_or(0, |unit| unit.symbol.len());
        self.spend_text(
            entry.name.len() + description + unit + size(&entry.default) + size(&entry.configured),
        )
    }

    pub fn spend_text(&mut self, bytes: usize) -> Result<(), Diagnostic> {
        self.bytes += bytes;
        let limit = if self.entries > MAX_ENTRIES {
            format!("{MAX_ENTRIES} entries")
        } else if self.bytes > super::MAX_FILE_SIZE {
            format!("{} MiB of names and values", super::MAX_FILE_SIZE >> 20)
        } else {
            return Ok(());
        };
        let message = format!("the objects expand past the limit of {limit}");
        Err(Diagnostic::error("too-many-entries", message)
            .with_help("real devices have a few thousand entries; check the compact objects"))
    }
}
