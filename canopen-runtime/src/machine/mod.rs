//! A whole machine from one file: its boot, its recovery and its cycle.
//!
//! `canopen_codegen::Builder::machine` makes a module of the file, and
//! [`include_machine!`](crate::include_machine) declares it. That module has the machine's own
//! names for [`Machine`] and [`Cycle`], and the structs of its inputs, outputs and axes.
//!
//! Each node has a task that configures it, watches it and brings it back, and each axis has one
//! that carries out its commands. With `std` they run in the background. None of this is a safety
//! function.

// Without a host nothing can start the tasks.
#![cfg_attr(not(any(feature = "std", feature = "embedded-can")), allow(dead_code))]

mod acting;
mod axis;
mod clock;
mod configure;
mod control;
mod cycle;
mod error;
mod handle;
mod image;
mod layout;
mod memory;
#[cfg(feature = "std")]
mod once;
mod pdo;
mod shared;
mod state;
mod supervisor;
mod tasks;
#[cfg(feature = "std")]
mod unnamed;

/// The axis whose waits are futures.
pub mod asynch {
    pub use super::axis::asynch::{Axis, Ticket};
}

#[cfg(feature = "std")]
pub use axis::{Axis, Ticket};
#[cfg(feature = "path")]
pub use axis::{Member, Path};
pub use cycle::Cycle;
pub use error::{BootReport, MachineError, NodeFault, NodeStatus, Stale, Stop};
pub use handle::Machine;
pub use layout::{Async, Blocking, Handles, Layout};
pub use memory::Memory;
pub use state::CycleCounts;
// For generated code and the command line.
#[cfg(feature = "std")]
#[doc(hidden)]
pub use {
    axis::{stated_homing, stated_settings},
    once::configure,
    unnamed::{Unnamed, boot},
};
#[doc(hidden)]
pub use {
    canopen_core::machine as plan,
    image::{Reader, Writer},
    tasks::{Tasks, beside},
};
