//! Physical quantities, and their conversion to and from the numbers that a drive counts in.

mod actual;
mod factor_group;
pub mod quantities;
mod scale;

pub use actual::{ActualPosition, ActualTorque, ActualVelocity};
pub(super) use factor_group::FactorGroup;
pub(super) use scale::{AccelerationUnit, nearest};
pub use scale::{Scale, UnitError};
