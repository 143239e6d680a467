//! Pieces of the YAML that corrects a description.

use canopen_codegen::model::{Address, Description};
use canopen_codegen::printable;

/// The key of the entry at `at` under `correct` or `remove`.
pub(crate) fn key(description: &Description, at: Address) -> String {
    match description.objects.get(&at.index) {
        Some(object) if object.entries.len() == 1 && at.sub == 0 => format!("{:#06X}", at.index),
        _ => format!("{:#06X}:{}", at.index, at.sub),
    }
}

/// Text that cannot end its line, and that every YAML reader takes.
pub(crate) fn plain(text: &str) -> String {
    printable(text).replace(['\u{FEFF}', '\u{FFFE}', '\u{FFFF}'], "")
}
