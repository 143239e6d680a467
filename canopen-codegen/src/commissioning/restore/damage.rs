//! Whether a file of settings can be trusted.

use std::path::Path;

use crate::{Diagnostic, Diagnostics, Loaded, model::Value};

/// The repairs after which a value may be missing, or not the one that was meant.
const DAMAGE: &[&str] = &[
    "bad-section",
    "empty-object",
    "missing-object",
    "repeated-key",
    "repeated-section",
    "stray-line",
];

/// The repairs that lost or guessed a value of the file at `path`, if it is damaged. One that is
/// cut short may have none.
pub fn damage(path: &Path, loaded: &Loaded) -> Option<Diagnostics> {
    let file = &loaded.description;
    // Of very many findings only the first are kept, and one of the others may spoil a value.
    let some_unknown = loaded.warnings.len() > loaded.warnings.iter().count();
    let has_foreign_text = file.entries().any(|entry| {
        entry.access.is_writable()
            && matches!(&entry.configured, Some(Value::Text(text)) if !text.is_ascii())
    });
    let spoils = |found: &&Diagnostic| {
        let entry = found.address().and_then(|address| file.entry(address));
        let matters = entry.is_none_or(|entry| entry.access.is_writable());
        some_unknown
            || DAMAGE.contains(&found.code())
            || has_foreign_text && found.code() == "odd-encoding"
            || found.code() == "unknown-access"
            || matters && found.code() == "unknown-type"
            || matters && found.message().contains("the configured value")
    };
    let cut_short = is_cut_short(path, &loaded.warnings);
    let mut damage = Diagnostics::default();
    damage.extend(loaded.warnings.iter().filter(spoils).cloned());
    (cut_short || !damage.is_empty()).then_some(damage)
}

/// A DCF has no end mark, but one of ours ends in a known way. A cut within its last value would
/// otherwise pass as a smaller number.
fn is_cut_short(path: &Path, warnings: &Diagnostics) -> bool {
    // The keys are ASCII, so this reads UTF-16 too.
    let mut bytes = std::fs::read(path).unwrap_or_default();
    bytes.retain(|&byte| byte != 0);
    let text = String::from_utf8_lossy(&bytes).to_ascii_lowercase();
    let last_section = text.rsplit("\n[").next().unwrap_or_default();
    let whole = text.contains("[manufacturerobjects]")
        && (last_section.contains("pdomapping") || last_section.contains("supportedobjects=0"))
        && warnings
            .iter()
            .all(|found| found.code() != "wrong-sub-number");
    text.contains("modifiedby=canopen-codegen") && !whole
}
