//! The modes of operation: selecting one, and the commands of each.
//!
//! A command is planned without a write, then started, and then watched until it is done.

mod controller;
pub mod cyclic;
pub mod homing;
pub mod position;
pub mod ramps;
pub mod velocity_torque;

pub use controller::Controller;
pub use cyclic::Feedback;
pub use homing::Homing;
