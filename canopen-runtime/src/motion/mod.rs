//! CiA 402 motion: one `Axis` that enables, homes and moves any drive.
//!
//! ```no_run
//! # #[cfg(feature = "std")]
//! # fn run<D>(node: canopen_runtime::Node<D>) -> Result<(), canopen_runtime::motion::MotionError>
//! # where D: canopen_runtime::cia402::HasProfilePosition + canopen_runtime::cia402::HasHoming {
//! use canopen_runtime::motion::{Homing, Profile, revolutions, rpm, rpm_per_s};
//!
//! let mut axis = node.axis()?;
//! axis.enable()?;
//! axis.home(Homing::here())?.wait()?;
//! let profile = Profile::new(rpm(300.0)).with_ramp(rpm_per_s(1000.0));
//! axis.move_to(revolutions(2.0), profile)?.wait()?;
//! axis.disable()
//! # }
//! ```
//!
//! The handles here block; their twins in [`asynch`](crate::asynch) do the work. Both keep six
//! rules, none of which is a safety function:
//!
//! 1. Nothing moves unless the caller asked.
//! 2. Done means that this command is done, not that a bit was still set from the last.
//! 3. Every wait has a deadline, and ends early on a fault, a restart or a lost node.
//! 4. A write is never repeated on its own.
//! 5. When the program dies, the drive stops: by a drop, or by an armed watchdog.
//! 6. A load that is held stays held: torque goes only at rest, and only when asked or when a
//!    stop fails.

// Each folder is built on those after it: `blocking`, `groups`, `sequencer`, `modes`, `power`,
// `drive` and `units`.
#[cfg(feature = "machine")]
pub(crate) mod attended;
mod awaited;
mod axis;
#[cfg(feature = "std")]
mod blocking;
mod drive;
mod endless;
mod error;
mod following;
mod groups;
mod handles;
mod modes;
mod needs;
#[cfg(feature = "path")]
pub mod path;
mod power;
mod probe;
mod sequencer;
mod settings;
mod signals;
mod units;

/// The handles that [`crate::asynch`] publishes.
pub(crate) mod asynch {
    pub use super::axis::Axis;
    pub use super::following::Geared;
    #[cfg(feature = "path")]
    pub use super::groups::PathMove;
    pub use super::groups::{Group, GroupMove};
    pub use super::handles::{Move, Stream};
}

#[cfg(feature = "std")]
pub use blocking::Geared;
#[cfg(feature = "std")]
pub use blocking::{Axis, Group, GroupMove, Move, Stream};
pub use endless::Way;
pub use error::{Cause, DriveFault, MotionError, PassedLimit};
pub use groups::Member;
pub use modes::gear::Gear;
pub use modes::{Feedback, Homing};
pub use probe::{ArmedProbe, Edge, Latch, Probe};
pub use sequencer::MoveState;
pub use settings::AxisSettings;
pub use units::quantities::*;
pub use units::{
    ActualPosition, ActualTorque, ActualVelocity, Contradiction, MissingScale, Scale, ScalePart,
    UnitError,
};
