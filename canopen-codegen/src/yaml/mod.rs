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
mod syntax;
mod write;

use crate::{Diagnostics, Error, input::Reading, model::Description};
use apply::Draft;
pub(crate) use chain::Chain;
pub use standard::is_standard;

/// The JSON Schema of the format, from which an editor offers keys and shows what they mean.
pub const SCHEMA: &str = include_str!("../../schema/device.schema.json");

/// Applies the files of `chain`, the farthest first, to what the vendor's file describes.
pub(crate) fn apply(
    chain: &Chain,
    vendor: Description,
    reading: &mut Reading,
) -> Result<Description, Error> {
    chain.check_choices()?;
    let repaired = reading
        .diagnostics
        .iter()
        .filter_map(|found| found.address());
    let repaired = repaired.chain(reading.inferred.iter().copied());
    let mut draft = Draft::new(vendor, repaired.collect(), reading.from_modules.clone());
    for parsed in chain.files.iter().rev() {
        draft.apply_file(parsed);
    }
    reading.profile_stated = draft.states_profile();
    let outcome = draft.finish();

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
