//! Values as people read and type them: enums, flags and units.

mod coding;
mod parse;
pub mod quantity;
mod show;
mod vocabulary;

use std::borrow::Cow;

use crate::model::{Description, Entry};
use crate::names::StandardNames;

use coding::Coding;
pub use parse::ParseError;
use vocabulary::Vocabulary;

/// Shows and parses the values of one entry.
///
/// A bare number is always the count on the wire; one with a unit is converted.
#[derive(Clone, Debug)]
pub struct Words<'a> {
    entry: Cow<'a, Entry>,
    vocabulary: Vocabulary,
    coding: Option<Coding<'a>>,
}

impl<'a> Words<'a> {
    /// The words for `entry`, whose enum or bits `description` holds.
    pub fn new(description: &Description, entry: &'a Entry) -> Self {
        Self {
            entry: Cow::Borrowed(entry),
            vocabulary: Vocabulary::of(description, entry, None),
            coding: None,
        }
    }

    /// The same, and what the standards say where the description is silent: their enums, flags
    /// and units, and what a COB-ID, a PDO mapping or an SI unit holds.
    pub fn with_standard(description: &'a Description, entry: &'a Entry) -> Self {
        let mut words = Self::new(description, entry);
        if let Some(name) = StandardNames::new(description).entry(entry.address) {
            let own = words.entry.to_mut();
            own.unit = own.unit.take().or(name.unit());
            own.standard_type = own.standard_type.or(name.standard_type());
            words.vocabulary = Vocabulary::of(description, own, Some(name));
            let is_word = entry.data_type.is_integer() && entry.data_type.bits() == Some(32);
            let coding = Coding::of(description, entry.address.index, &name.path());
            words.coding = coding.filter(|_| is_word);
        }
        words
    }
}
