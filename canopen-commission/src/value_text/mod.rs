//! Values as people read and type them: enums, flags and units.

mod parse;
pub(crate) mod quantity;
mod show;
mod vocabulary;

use canopen_codegen::model::{Description, Entry};

pub use parse::ParseError;
use vocabulary::Vocabulary;

/// Shows and parses the values of one entry.
///
/// A bare number is always the count on the wire; one with a unit is converted.
///
/// ```
/// use canopen_codegen::{Loader, model::Value};
/// use canopen_commission::{Words, find_entry};
///
/// let yaml = "{version: 1, objects: {
///     0x2000: {name: Delay, type: u16, access: rw, unit: ms, scale: 0.1, max: 5000}}}";
/// let pump = Loader::new().load_text("pump.yaml", yaml)?.description;
/// let delay = Words::new(&pump, find_entry(&pump, "delay")?);
///
/// assert_eq!(delay.parse("0.25 s")?, Value::Integer(2500));
/// assert_eq!(delay.show(&Value::Integer(2500)), "2500 (250 ms)");
/// assert!(delay.parse("1 s").is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Words<'a> {
    entry: &'a Entry,
    vocabulary: Vocabulary,
}

impl<'a> Words<'a> {
    /// The words for `entry`, whose enum or bits `description` holds.
    pub fn new(description: &Description, entry: &'a Entry) -> Self {
        Self {
            entry,
            vocabulary: Vocabulary::of(description, entry),
        }
    }
}
