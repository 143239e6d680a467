//! What a machine file and `canopen-commission` both do with a description: find entries by name,
//! read values in words, and tell settings from commands.
//!
//! It serves the crates of this project. `canopen-commission` publishes the parts that are kept.

pub mod amounts;
pub mod lookup;
pub mod restore;
pub mod settings;
mod spelling;
pub mod value_text;
