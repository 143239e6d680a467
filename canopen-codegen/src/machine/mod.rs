//! A whole machine from one file.
//!
//! ```text
//! machine file --> descriptions --> packing --> checks --> plan
//! ```

mod file;
mod loaded;
mod packing;
mod reader;
mod stated;

pub use file::MachineFile;
pub use loaded::{Machine, MachineNode};
pub use packing::{BusLoad, MachinePdo};

/// The JSON Schema of a machine file, from which an editor offers keys and shows what they mean.
pub const SCHEMA: &str = include_str!("../../schema/machine.schema.json");
