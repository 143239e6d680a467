//! Curated YAML: a description that stands alone or corrects a vendor's file.
//!
//! A [`Loader`](crate::Loader) reads it like any other format.
//!
//! ```
//! let yaml = "
//! version: 1
//! standard:
//!   0x6081: {unit: rpm, max: 3000}
//! objects:
//!   0x2010..0x2013: {name: 'Input {n} function', type: u8, access: rw}
//! ";
//! let loaded = canopen_codegen::Loader::new().load_text("pump.yaml", yaml)?;
//!
//! let names: Vec<_> = loaded.description.entries().map(|entry| &entry.name).collect();
//! assert_eq!(names[3..], ["Input 4 function", "Profile velocity"]);
//! # Ok::<(), canopen_codegen::Error>(())
//! ```

mod apply;
mod chain;
mod problem;
mod standard;
pub(crate) mod syntax;
mod write;

use crate::{Diagnostics, Error, input::Reading, model::Description};
use apply::Draft;
pub(crate) use chain::Chain;
#[cfg(feature = "machine")]
pub(crate) use problem::{Kind, Problem, Span, suggestion};
pub use standard::is_standard;
#[doc(hidden)]
pub use standard::is_standard_in;
#[cfg(feature = "machine")]
#[doc(hidden)]
pub use syntax::ForeignYaml;

/// The JSON Schema of the format, from which an editor offers keys and shows what they mean.
pub const SCHEMA: &str = include_str!("../../schema/device.schema.json");

/// Applies the files of `chain`, the farthest first, to what the vendor's file describes.
pub(crate) fn apply(
    chain: &Chain,
    vendor: Description,
    reading: &mut Reading,
) -> Result<Description, Error> {
    chain.check_choices()?;
    let mut draft = |vendor, profile| {
        let repaired = reading.diagnostics.iter();
        let repaired = repaired.filter_map(|found| found.address());
        let repaired = repaired.chain(reading.inferred.iter().copied()).collect();
        let mut draft = Draft::new(vendor, repaired, reading.from_modules.clone(), profile);
        for parsed in chain.files.iter().rev() {
            draft.apply_file(parsed);
        }
        reading.profile_stated = draft.states_profile();
        draft.finish()
    };
    // The profile decides what `standard` brings, and any file of the chain may change it. So it
    // is known only once they have all been applied.
    let mut outcome = draft(vendor.clone(), 402);
    if let (true, Some(profile @ (401 | 406))) = (outcome.uses_profile, outcome.description.profile)
    {
        outcome = draft(vendor, profile);
    }

    reading
        .diagnostics
        .retain(|found| !outcome.resolved_warnings.settles(found));
    for (address, span) in outcome.mappings {
        if let Some(source) = chain.source(span) {
            reading.locate(address, source, span.bytes());
        }
    }
    let mut found = Diagnostics::default();
    found.extend(outcome.problems.into_iter().map(|problem| {
        let source = chain.source(problem.span).unwrap_or(&chain.top);
        problem.into_diagnostic(source)
    }));
    if found.has_errors() {
        return Err(found.into());
    }
    reading.diagnostics.extend(found.iter().cloned());
    Ok(outcome.description)
}

/// Whether `found` is a warning about YAML that is valid as it stands.
pub(crate) fn is_doubt(found: &crate::Diagnostic) -> bool {
    matches!(found.code(), "unmarked-hex" | "doubtful-text")
}
