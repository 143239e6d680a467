//! Physical quantities, and their conversion to and from the numbers that a drive counts in.

mod actual;
mod amounts;
mod error;
mod factor_group;
pub mod quantities;
mod scale;
mod stated;
mod stated_limits;
mod vl;
mod wording;

pub use actual::{ActualPosition, ActualTorque, ActualVelocity};
pub use error::{Contradiction, MissingScale, ScalePart, UnitError};
pub(super) use factor_group::FactorGroup;
pub use scale::Scale;
pub(super) use scale::{AccelerationUnit, nearest};
pub(super) use stated::StatedScale;
pub(super) use stated_limits::{Run, StatedLimits};
pub(super) use vl::VlFactors;
pub(super) use wording::{Figure, Kind, Unit, Worded, Wording};
