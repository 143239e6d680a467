//! The words, modes and descriptions of the drive profile CiA 402.
//!
//! Nothing here does I/O. To move a drive, see the `motion` module.

mod state_machine;
mod support;

pub use canopen_core::cia402::{
    AxisEntry, AxisInfo, AxleRatio, Blocks, Direction, Flag, HomingTorque, Interlock, LimitEntries,
    Mode, Quirks, RampReference, Resolution, Units,
};
pub use state_machine::{Controlword, State, Statusword};
pub use support::{
    Drive, HasChangeImmediately, HasCyclicPosition, HasCyclicTorque, HasCyclicVelocity,
    HasElectronicAxle, HasHoming, HasInterpolatedPosition, HasProfilePosition, HasProfileTorque,
    HasProfileVelocity,
};

crate::impl_scalar_trait!(Mode: i8, 8);
crate::impl_scalar_trait!(Quirks: u32, 32);
