//! The modes of operation: selecting one, and the commands of each.
//!
//! A command is planned without a write, then started, and then watched until it is done.

mod arrival;
mod controller;
pub mod cyclic;
mod following;
pub mod gear;
mod handshake;
pub mod homing;
mod homing_job;
pub mod position;
pub mod ramps;
mod selection;
mod start;
pub mod tracker;
pub mod velocity_torque;
pub mod vl;

pub use arrival::PositionJob;
pub use controller::Controller;
pub use cyclic::Feedback;
pub use homing::Homing;
pub use homing_job::HomingJob;
