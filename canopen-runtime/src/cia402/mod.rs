//! The words, modes and descriptions of the drive profile CiA 402.
//!
//! Nothing here does I/O. To move a drive, see the `motion` module.

mod axis_info;
mod mode;
mod support;
mod words;

pub use axis_info::{AxisEntry, AxisInfo, Direction, Quirks, Resolution, Units};
pub use mode::Mode;
pub use support::{
    Drive, HasChangeImmediately, HasCyclicPosition, HasCyclicTorque, HasCyclicVelocity,
    HasElectronicAxle, HasHoming, HasInterpolatedPosition, HasProfilePosition, HasProfileTorque,
    HasProfileVelocity,
};
pub use words::{Controlword, State, Statusword};
