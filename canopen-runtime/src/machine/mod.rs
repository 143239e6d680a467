//! A whole machine from one file: its boot, its recovery and its cycle.

#![expect(dead_code, reason = "the tasks are not there yet")]

mod axis;
mod configure;
mod error;
#[cfg(feature = "std")]
mod once;
mod pdo;
mod shared;

#[doc(hidden)]
pub use canopen_core::machine as plan;
pub use error::{BootReport, MachineError, NodeFault, NodeStatus, Stale, Stop};
#[cfg(feature = "std")]
pub use once::configure;
