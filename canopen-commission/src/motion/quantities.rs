//! Positions, velocities and accelerations as people type them.

use canopen_codegen::commissioning::amounts::{self, Dimension};
use canopen_core::machine::Amount;
use canopen_runtime::motion::{Acceleration, Position, Velocity};

/// Why a text is not a quantity. The message lists the units.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct QuantityError(String);

/// Reads a position or a distance in `mm`, `um`, `rev`, `deg` or `counts`.
///
/// # Errors
/// If it has no unit, or another.
pub fn parse_position(text: &str) -> Result<Position, QuantityError> {
    convert(amounts::parse(text, Dimension::Position, true))
}

/// Reads a speed in `rpm`, `mm/s`, `m/s`, `rev/s`, `deg/s`, `counts/s`, or the drive's own `raw`.
///
/// # Errors
/// If it has no unit or another, or is not above 0.
pub fn parse_velocity(text: &str) -> Result<Velocity, QuantityError> {
    convert(amounts::parse(text, Dimension::Velocity, false))
}

/// Reads a velocity in the units of [`parse_velocity`], which is negative for the other direction.
///
/// # Errors
/// If it has no unit or another, or is 0.
pub fn parse_signed_velocity(text: &str) -> Result<Velocity, QuantityError> {
    let velocity = convert(amounts::parse(text, Dimension::Velocity, true))?;
    match reversed(velocity) == velocity {
        true => Err(QuantityError("give a velocity other than 0".into())),
        false => Ok(velocity),
    }
}

/// The same speed the other way.
pub(super) fn reversed(velocity: Velocity) -> Velocity {
    match velocity {
        Velocity::DriveUnits(units) => Velocity::DriveUnits(units.saturating_neg()),
        Velocity::CountsPerS(speed) => Velocity::CountsPerS(-speed),
        Velocity::MmPerS(speed) => Velocity::MmPerS(-speed),
        Velocity::Rpm(speed) => Velocity::Rpm(-speed),
        Velocity::DegreesPerS(speed) => Velocity::DegreesPerS(-speed),
        // A unit that is not known here moves nothing.
        _ => Velocity::DriveUnits(0),
    }
}

/// Reads an acceleration in `rpm/s`, `mm/s2`, `m/s2`, `rev/s2`, `deg/s2`, `counts/s2`, or the
/// drive's own `raw`.
///
/// # Errors
/// If it has no unit or another, or is not above 0.
pub fn parse_acceleration(text: &str) -> Result<Acceleration, QuantityError> {
    convert(amounts::parse(text, Dimension::Acceleration, false))
}

/// Reads what a 1 in a drive's velocity entries means: a unit of [`parse_velocity`] other than
/// `raw`, alone or after a number, as in `rpm` and `0.1counts/s`.
///
/// # Errors
/// If it has another unit, or is not above 0.
pub fn parse_velocity_unit(text: &str) -> Result<Velocity, QuantityError> {
    convert(amounts::parse_unit(text, Dimension::Velocity))
}

/// The same for a drive's acceleration entries, as in `rpm/s` and `10counts/s2`.
///
/// # Errors
/// If it has another unit, or is not above 0.
pub fn parse_acceleration_unit(text: &str) -> Result<Acceleration, QuantityError> {
    convert(amounts::parse_unit(text, Dimension::Acceleration))
}

/// Reads the position counts in a revolution.
///
/// # Errors
/// If it is no number above 0, or one such as `10.000` that has two readings.
pub fn parse_counts_per_revolution(text: &str) -> Result<f64, QuantityError> {
    amounts::counts_per_revolution(text).map_err(QuantityError)
}

fn convert<Q: From<Amount>>(read: Result<Amount, String>) -> Result<Q, QuantityError> {
    read.map(Q::from).map_err(QuantityError)
}
