//! Turns a CANopen device description (EDS, DCF, XDD or YAML) into typed Rust.
//!
//! In `build.rs`, a [`Builder`] is all that is needed. Its steps can also be taken one by one:
//!
//! ```
//! use canopen_codegen::{Loader, rust};
//!
//! let eds = "[2000]\nParameterName=Motor speed\nDataType=0x0006\nAccessType=rw\n";
//! let loaded = Loader::new().load_text("pump.eds", eds)?;
//! assert!(loaded.warnings.is_empty());
//! assert!(rust::generate(&loaded.description).contains("pub const MOTOR_SPEED"));
//! # Ok::<(), canopen_codegen::Error>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | generate modules in `build.rs` | [`Builder`], [`DeviceFile`] |
//! | read a description, and see what was repaired | [`Description::load`], [`Loader`], [`Diagnostic`] |
//! | look into a description | [`model`] |
//! | get Rust source, or the Rust name of an entry | [`rust`], [`names`] |
//! | write another format | [`Description::to_eds`], [`Description::to_markdown`], `Description::to_yaml` |
//! | compare two firmware revisions, and keep the old names | [`diff`] |
//!
//! The features `xml` (XDD and XDC) and `yaml` are on by default. EDS and DCF need neither.
//! The feature `machine` adds machine files, and `Builder::machine`.

#[cfg(feature = "machine")]
#[doc(hidden)]
pub mod commissioning;
pub mod diff;
#[cfg(feature = "machine")]
pub mod machine;
pub mod model;
pub mod names;
pub mod rust;

mod builder;
mod diagnostic;
mod eds;
mod error;
mod finish;
mod input;
mod load;
mod markdown;
#[cfg(feature = "xml")]
mod xdd;
#[cfg(feature = "yaml")]
pub mod yaml;

pub use builder::{Builder, DeviceFile};
pub use diagnostic::{Diagnostic, Diagnostics, Severity, printable};
pub use error::Error;
pub use input::{MAX_ENTRIES, MAX_FILE_SIZE};
pub use load::{Loaded, Loader};
pub use model::Description;
