//! What every reader builds on: a file's text and format, vendors' literals, the bound on
//! expansion, and the place where findings go. Nothing here knows of a reader.

mod budget;
mod choices;
pub(crate) mod encoding;
mod format;
pub(crate) mod literal;
mod reading;
mod source;
mod value_texts;
mod warnings;

pub(crate) use budget::Budget;
pub use budget::MAX_ENTRIES;
pub(crate) use choices::{FileChoices, ModuleList};
pub(crate) use format::Format;
pub(crate) use reading::Reading;
pub use source::MAX_FILE_SIZE;
pub(crate) use source::Source;
pub(crate) use value_texts::{Placed, ValueTexts};

/// Lower indices define data types, and are no entries of the device.
pub(crate) const FIRST_OBJECT: u16 = 0x1000;
