//! One axis of a drive as its objects show it: reading and writing them, its limits and its rest.
//!
//! Nothing here knows of power states or commands.

mod access;
mod deadline;
mod detail;
mod interlocks;
mod limits;
mod motors;
pub mod objects;
mod outputs;
mod parameters;
mod pdo_setup;
mod pdos;
mod probe;
mod read_back;
mod standstill;
mod travel;
mod watchdog;

pub use access::{Aim, Drive, Pace};
pub use deadline::{DWELL, Deadline};
pub use limits::JITTER;
pub use objects::Object;
pub use pdos::Template;
pub use standstill::{Braking, Standstill};
