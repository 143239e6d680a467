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
//! The handles here block; their twins in [`asynch`](crate::asynch) do the work. Both keep five
//! rules, none of which is a safety function:
//!
//! 1. Nothing moves unless the caller asked.
//! 2. Done means that this command is done, not that a bit was still set from the last.
//! 3. Every wait has a deadline, and ends early on a fault, a restart or a lost node.
//! 4. A write is never repeated on its own.
//! 5. When the program dies, the drive stops: by a drop, or by an armed watchdog.

pub(crate) mod axis;
mod cyclic;
mod error;
mod factor_group;
mod fault;
pub(crate) mod group;
pub(crate) mod handles;
mod homing;
mod job;
mod level;
mod line;
mod link;
mod modes;
mod pdo_setup;
mod pdos;
mod position;
mod power;
mod ramps;
mod scale;
mod sequencer;
mod settings;
mod setup;
mod slot;
mod trapezoid;
mod units;
mod watchdog;

#[cfg(feature = "std")]
pub use crate::blocking::{Axis, Group, GroupMove, Move, Stream};
pub use cyclic::Feedback;
pub use error::{Cause, DriveFault, MotionError};
pub use group::Member;
pub use homing::Homing;
pub use job::MoveState;
pub use scale::{ActualPosition, ActualTorque, ActualVelocity, Scale, UnitError};
pub use settings::AxisSettings;
pub use units::*;
