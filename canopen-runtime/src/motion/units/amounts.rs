//! The quantities for what a machine file or a command line states.

use canopen_core::machine::Amount;

use super::quantities::{Acceleration, Position, Velocity};

#[doc(hidden)]
impl From<Amount> for Position {
    fn from(amount: Amount) -> Self {
        match amount {
            Amount::DriveUnits(counts) => Self::Counts(counts),
            Amount::Counts(counts) => Self::Counts(libm::round(counts) as i64),
            Amount::Mm(mm) => Self::Mm(mm),
            Amount::Revolutions(turns) => Self::Revolutions(turns),
            Amount::Degrees(degrees) => Self::Degrees(degrees),
        }
    }
}

#[doc(hidden)]
impl From<Amount> for Velocity {
    fn from(amount: Amount) -> Self {
        match amount {
            Amount::DriveUnits(units) => Self::DriveUnits(units),
            Amount::Counts(counts) => Self::CountsPerS(counts),
            Amount::Mm(mm) => Self::MmPerS(mm),
            Amount::Revolutions(rpm) => Self::Rpm(rpm),
            Amount::Degrees(degrees) => Self::DegreesPerS(degrees),
        }
    }
}

#[doc(hidden)]
impl From<Amount> for Acceleration {
    fn from(amount: Amount) -> Self {
        match amount {
            Amount::DriveUnits(units) => Self::DriveUnits(units),
            Amount::Counts(counts) => Self::CountsPerS2(counts),
            Amount::Mm(mm) => Self::MmPerS2(mm),
            Amount::Revolutions(rpm) => Self::RpmPerS(rpm),
            Amount::Degrees(degrees) => Self::DegreesPerS2(degrees),
        }
    }
}
