//! Turns a CANopen device description (EDS, DCF, XDD or YAML) into typed Rust.

pub mod model;

mod diagnostic;
mod eds;
mod error;
mod load;

pub use diagnostic::{Diagnostic, Diagnostics, Severity, printable};
pub use error::Error;
pub use load::{Loaded, Loader, MAX_ENTRIES, MAX_FILE_SIZE};
pub use model::Description;
