//! Turns a CANopen device description (EDS, DCF, XDD or YAML) into typed Rust.

pub mod diff;
pub mod model;
pub mod names;
pub mod rust;

mod builder;
mod diagnostic;
mod eds;
mod error;
mod load;
mod markdown;
#[cfg(feature = "xml")]
mod xdd;
#[cfg(feature = "yaml")]
pub mod yaml;

pub use builder::{Builder, DeviceFile};
pub use diagnostic::{Diagnostic, Diagnostics, Severity, printable};
pub use error::Error;
pub use load::{Loaded, Loader, MAX_ENTRIES, MAX_FILE_SIZE};
pub use model::Description;
