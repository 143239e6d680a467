//! What an axis measures, in any unit that its scale reaches.

use core::fmt;

use super::error::UnitError;
use super::quantities::{Position, Torque, Velocity};
use super::scale::{Basis, Scale};

/// Where an axis is, in any unit that its scale reaches.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ActualPosition {
    counts: i64,
    scale: Scale,
}

impl ActualPosition {
    pub(crate) const fn new(counts: i64, scale: Scale) -> Self {
        Self { counts, scale }
    }

    /// In the drive's own position unit.
    pub const fn counts(&self) -> i64 {
        self.counts
    }

    /// In millimetres.
    pub fn mm(&self) -> Result<f64, UnitError> {
        self.scale
            .convert((self.counts as f64, Basis::Counts), Basis::Mm)
    }

    /// In revolutions.
    pub fn revolutions(&self) -> Result<f64, UnitError> {
        self.scale
            .convert((self.counts as f64, Basis::Counts), Basis::Revolutions)
    }

    /// In degrees.
    pub fn degrees(&self) -> Result<f64, UnitError> {
        Ok(self.revolutions()? * 360.0)
    }
}

impl From<ActualPosition> for Position {
    fn from(actual: ActualPosition) -> Self {
        Self::Counts(actual.counts)
    }
}

impl fmt::Display for ActualPosition {
    /// In millimetres, or else in revolutions, or else in counts.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.mm(), self.revolutions()) {
            (Ok(mm), _) => write!(f, "{:.3}", Position::Mm(mm)),
            (_, Ok(turns)) => write!(f, "{:.3}", Position::Revolutions(turns)),
            _ => write!(f, "{}", Position::Counts(self.counts)),
        }
    }
}

/// How fast an axis moves, in any unit that its scale reaches.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ActualVelocity {
    units: i64,
    scale: Scale,
}

impl ActualVelocity {
    pub(crate) const fn new(units: i64, scale: Scale) -> Self {
        Self { units, scale }
    }

    /// In the drive's own velocity unit.
    pub const fn drive_units(&self) -> i64 {
        self.units
    }

    /// In position counts a second.
    pub fn counts_per_s(&self) -> Result<f64, UnitError> {
        self.per_second(Basis::Counts)
    }

    /// In millimetres a second.
    pub fn mm_per_s(&self) -> Result<f64, UnitError> {
        self.per_second(Basis::Mm)
    }

    /// In revolutions a minute.
    pub fn rpm(&self) -> Result<f64, UnitError> {
        Ok(self.per_second(Basis::Revolutions)? * 60.0)
    }

    /// In degrees a second.
    pub fn degrees_per_s(&self) -> Result<f64, UnitError> {
        Ok(self.per_second(Basis::Revolutions)? * 360.0)
    }

    fn per_second(&self, basis: Basis) -> Result<f64, UnitError> {
        self.scale
            .per_second(Velocity::DriveUnits(self.units), basis)
    }
}

impl fmt::Display for ActualVelocity {
    /// In millimetres a second, or else in rpm, or else in drive units.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.mm_per_s(), self.rpm()) {
            (Ok(mm), _) => write!(f, "{:.1}", Velocity::MmPerS(mm)),
            (_, Ok(rpm)) => write!(f, "{:.1}", Velocity::Rpm(rpm)),
            _ => write!(f, "{}", Velocity::DriveUnits(self.units)),
        }
    }
}

/// The torque that a motor gives, as a share of its rated torque.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ActualTorque(i64);

impl ActualTorque {
    pub(crate) const fn new(per_mille: i64) -> Self {
        Self(per_mille)
    }

    /// In thousandths, the drive's own unit.
    pub const fn per_mille(&self) -> i64 {
        self.0
    }

    /// In percent.
    pub fn percent(&self) -> f64 {
        self.0 as f64 / 10.0
    }
}

impl fmt::Display for ActualTorque {
    /// In percent.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:.1}", Torque::Percent(self.percent()))
    }
}
