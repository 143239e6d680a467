//! Between physical units and the numbers that a drive counts in.

use super::error::{
    ACCELERATION_UNITS, COUNTS, Contradiction, MILLIMETRES, REVOLUTIONS, ScaleSource, UnitError,
    VELOCITY_UNITS,
};
use super::quantities::{Acceleration, Position, Torque, Velocity};
use crate::cia402::Units;

/// What a length is measured in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Basis {
    Counts,
    Mm,
    Revolutions,
}

impl Basis {
    /// The third, where one of the two is the counts.
    const fn other_than(a: Self, b: Self) -> Self {
        match (a, b) {
            (Self::Mm, _) | (_, Self::Mm) => Self::Revolutions,
            _ => Self::Mm,
        }
    }

    const fn name(self) -> &'static str {
        match self {
            Self::Counts => COUNTS,
            Self::Mm => MILLIMETRES,
            Self::Revolutions => REVOLUTIONS,
        }
    }
}

/// So much of a basis: as a length, in each second, or in each second squared.
pub(super) type Amount = (f64, Basis);

/// What a drive's ramps are given in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum AccelerationUnit {
    /// Most likely a rate, but neither the description nor the drive says so.
    #[default]
    Unsure,
    Rate,
    /// Milliseconds.
    Time,
}

/// The size of a drive's units, as far as its description and its settings tell.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Scale {
    pub(super) counts_per_mm: Option<f64>,
    pub(super) counts_per_revolution: Option<f64>,
    pub(super) mm_per_revolution: Option<f64>,
    /// Whether the counts in a revolution are unknown until the drive restarts.
    pub(super) awaits_restart: bool,
    /// One unit of the drive's velocity.
    pub(super) velocity: Option<Amount>,
    /// One unit of the drive's acceleration; where its ramps are times, that of a ramp of 1 ms.
    pub(super) acceleration: Option<Amount>,
    pub(super) acceleration_unit: AccelerationUnit,
    /// From where the units of position, velocity and acceleration are known.
    pub(super) sources: [ScaleSource; 3],
    /// While there is one, nothing is converted.
    pub(super) contradiction: Option<Contradiction>,
}

impl Scale {
    /// The scale that a description gives. Its velocity and acceleration count if `rates_hold`.
    pub(crate) fn described(
        units: Units,
        counts_per_revolution: Option<f64>,
        rates_hold: bool,
        awaits_restart: bool,
    ) -> Self {
        let rate = |in_counts: Option<f64>| match in_counts {
            Some(counts) => (counts, Basis::Counts),
            None => (1.0 / 60.0, Basis::Revolutions),
        };
        Self {
            awaits_restart,
            counts_per_mm: units.mm_per_count.map(f64::recip),
            counts_per_revolution: counts_per_revolution.filter(|_| !awaits_restart),
            mm_per_revolution: None,
            velocity: rates_hold.then(|| rate(units.velocity_in_counts)),
            acceleration: rates_hold.then(|| rate(units.acceleration_in_counts)),
            acceleration_unit: AccelerationUnit::Rate,
            ..Self::default()
        }
    }

    /// Makes it the scale of a drive whose ramps are the milliseconds between rest and `velocity`.
    pub(crate) fn set_ramps_as_times(&mut self, velocity: Option<i64>) {
        let unit = self.velocity.zip(velocity);
        self.acceleration =
            unit.map(|((size, basis), units)| (size * units as f64 * 1000.0, basis));
        self.acceleration_unit = AccelerationUnit::Time;
    }

    pub(crate) const fn acceleration_unit(&self) -> AccelerationUnit {
        self.acceleration_unit
    }

    pub(crate) const fn with_mm_per_revolution(self, mm_per_revolution: Option<f64>) -> Self {
        Self {
            mm_per_revolution,
            ..self
        }
    }

    /// The position counts in a millimetre.
    pub fn counts_per_mm(&self) -> Option<f64> {
        self.counts_per_mm
            .or_else(|| Some(self.counts_per_revolution? / self.mm_per_revolution?))
            .filter(|_| self.contradiction.is_none())
    }

    /// The position counts in a revolution.
    pub fn counts_per_revolution(&self) -> Option<f64> {
        self.counts_per_revolution
            .or_else(|| Some(self.counts_per_mm? * self.mm_per_revolution?))
            .filter(|_| self.contradiction.is_none())
    }

    /// `position` to the nearest count.
    pub fn position(&self, position: Position) -> Result<i64, UnitError> {
        match position {
            Position::Counts(counts) => Ok(counts),
            _ => nearest(self.exact_position(position)?),
        }
    }

    /// `position` in counts, not rounded.
    pub(crate) fn exact_position(&self, position: Position) -> Result<f64, UnitError> {
        let amount = match position {
            Position::Counts(counts) => return Ok(counts as f64),
            Position::Mm(mm) => (mm, Basis::Mm),
            Position::Revolutions(turns) => (turns, Basis::Revolutions),
            Position::Degrees(degrees) => (degrees / 360.0, Basis::Revolutions),
        };
        self.convert(amount, Basis::Counts)
    }

    /// `velocity` to the nearest of the drive's units.
    pub fn velocity(&self, velocity: Velocity) -> Result<i64, UnitError> {
        self.to_drive_units(velocity.into(), self.velocity, VELOCITY_UNITS)
    }

    /// `acceleration` to the nearest of the drive's units. Where its ramps are times, that is
    /// milliseconds, rounded toward the gentler side.
    pub fn acceleration(&self, acceleration: Acceleration) -> Result<i64, UnitError> {
        if let (AccelerationUnit::Time, Rate::Physical(amount), Some((size, basis))) = (
            self.acceleration_unit,
            acceleration.into(),
            self.acceleration,
        ) {
            return nearest(libm::ceil(size / self.convert(amount, basis)? - 1e-6));
        }
        self.to_drive_units(acceleration.into(), self.acceleration, self.ramp_units())
    }

    /// `torque` to the nearest thousandth of the rated torque.
    pub fn torque(&self, torque: Torque) -> Result<i64, UnitError> {
        match torque {
            Torque::PerMille(per_mille) => Ok(per_mille),
            Torque::Percent(percent) => nearest(finite(percent)? * 10.0),
        }
    }

    /// `velocity` in position counts a second.
    pub(crate) fn counts_per_s(&self, velocity: Velocity) -> Result<f64, UnitError> {
        self.per_second(velocity, Basis::Counts)
    }

    pub(super) fn per_second(&self, velocity: Velocity, basis: Basis) -> Result<f64, UnitError> {
        self.in_basis(velocity.into(), self.velocity, VELOCITY_UNITS, basis)
    }

    /// `acceleration` in position counts a second squared.
    pub(crate) fn counts_per_s2(&self, acceleration: Acceleration) -> Result<f64, UnitError> {
        self.per_second_squared(acceleration.into(), Basis::Counts)
    }

    pub(super) fn per_second_squared(&self, rate: Rate, basis: Basis) -> Result<f64, UnitError> {
        let in_basis = |rate| self.in_basis(rate, self.acceleration, self.ramp_units(), basis);
        match (self.acceleration_unit, rate) {
            (AccelerationUnit::Time, Rate::DriveUnits(ms)) => {
                Ok(in_basis(Rate::DriveUnits(1))? / ms as f64)
            }
            _ => in_basis(rate),
        }
    }

    /// The units on whose size that of a ramp depends.
    const fn ramp_units(&self) -> &'static str {
        match (self.acceleration_unit, self.velocity) {
            (AccelerationUnit::Time, None) => VELOCITY_UNITS,
            _ => ACCELERATION_UNITS,
        }
    }

    /// The seconds from rest to `velocity` at `acceleration`, both in drive units.
    pub(crate) fn ramp_seconds(&self, velocity: i64, acceleration: i64) -> Result<f64, UnitError> {
        let (size, basis) = self
            .velocity
            .ok_or(UnitError::NoScale(VELOCITY_UNITS, self.ramp_units()))?;
        let rate = self.per_second_squared(Rate::DriveUnits(acceleration), basis)?;
        Ok(velocity as f64 * size / rate)
    }

    fn to_drive_units(
        self,
        rate: Rate,
        unit: Option<Amount>,
        name: &'static str,
    ) -> Result<i64, UnitError> {
        match rate {
            Rate::DriveUnits(units) => Ok(units),
            Rate::Physical(amount) => {
                let (size, basis) = unit.ok_or(UnitError::NoScale(amount.1.name(), name))?;
                nearest(self.convert(amount, basis)? / size)
            }
        }
    }

    fn in_basis(
        &self,
        rate: Rate,
        unit: Option<Amount>,
        name: &'static str,
        to: Basis,
    ) -> Result<f64, UnitError> {
        let amount = match rate {
            Rate::Physical(amount) => amount,
            Rate::DriveUnits(units) => {
                let (size, basis) = unit.ok_or(UnitError::NoScale(name, to.name()))?;
                (units as f64 * size, basis)
            }
        };
        self.convert(amount, to)
    }

    pub(super) fn convert(&self, (value, from): Amount, to: Basis) -> Result<f64, UnitError> {
        let value = finite(value)?;
        if let Some(contradiction) = self.contradiction {
            return Err(UnitError::Contradicted(contradiction));
        }
        let counts_in = |basis| match basis {
            Basis::Counts => Some(1.0),
            Basis::Mm => self.counts_per_mm(),
            Basis::Revolutions => self.counts_per_revolution(),
        };
        match (from, to, self.mm_per_revolution) {
            _ if from == to => Ok(value),
            (Basis::Mm, Basis::Revolutions, Some(travel)) => Ok(value / travel),
            (Basis::Revolutions, Basis::Mm, Some(travel)) => Ok(value * travel),
            _ => match (counts_in(from), counts_in(to)) {
                (Some(from), Some(to)) => Ok(value * from / to),
                _ if self.awaits_restart => Err(UnitError::RestartNeeded),
                _ => Err(self.gap(from, to)),
            },
        }
    }

    /// The error for two bases that nothing relates. It names the link that is missing.
    fn gap(&self, from: Basis, to: Basis) -> UnitError {
        let has_counts = self.counts_per_revolution.is_some() || self.counts_per_mm.is_some();
        let name = |basis| match basis {
            Basis::Counts if has_counts => Basis::other_than(from, to).name(),
            Basis::Mm if self.mm_per_revolution.is_some() => REVOLUTIONS,
            _ => basis.name(),
        };
        UnitError::NoScale(name(from), name(to))
    }
}

/// A velocity or an acceleration.
#[derive(Clone, Copy)]
pub(super) enum Rate {
    DriveUnits(i64),
    Physical(Amount),
}

impl Rate {
    pub(super) const fn amount(self) -> Option<Amount> {
        match self {
            Self::DriveUnits(_) => None,
            Self::Physical(amount) => Some(amount),
        }
    }
}

impl From<Velocity> for Rate {
    fn from(velocity: Velocity) -> Self {
        Self::Physical(match velocity {
            Velocity::DriveUnits(units) => return Self::DriveUnits(units),
            Velocity::CountsPerS(counts) => (counts, Basis::Counts),
            Velocity::MmPerS(mm) => (mm, Basis::Mm),
            Velocity::Rpm(rpm) => (rpm / 60.0, Basis::Revolutions),
            Velocity::DegreesPerS(degrees) => (degrees / 360.0, Basis::Revolutions),
        })
    }
}

impl From<Acceleration> for Rate {
    fn from(acceleration: Acceleration) -> Self {
        Self::Physical(match acceleration {
            Acceleration::DriveUnits(units) => return Self::DriveUnits(units),
            Acceleration::CountsPerS2(counts) => (counts, Basis::Counts),
            Acceleration::MmPerS2(mm) => (mm, Basis::Mm),
            Acceleration::RpmPerS(rpm) => (rpm / 60.0, Basis::Revolutions),
            Acceleration::DegreesPerS2(degrees) => (degrees / 360.0, Basis::Revolutions),
        })
    }
}

fn finite(value: f64) -> Result<f64, UnitError> {
    if value.is_finite() {
        Ok(value)
    } else {
        Err(UnitError::NotFinite)
    }
}

/// `as` would saturate, and so hide an overflow.
pub(crate) fn nearest(value: f64) -> Result<i64, UnitError> {
    let rounded = libm::round(value);
    let fits = rounded >= i64::MIN as f64 && rounded < i64::MAX as f64;
    if fits {
        Ok(rounded as i64)
    } else {
        Err(UnitError::Overflow)
    }
}

#[cfg(test)]
mod tests {
    use super::super::ActualVelocity;
    use super::super::quantities::*;
    use super::*;

    const SERVO: Scale = Scale {
        counts_per_mm: None,
        counts_per_revolution: Some(10_000.0),
        mm_per_revolution: None,
        awaits_restart: false,
        velocity: Some((1.0, Basis::Counts)),
        acceleration: Some((1.0, Basis::Counts)),
        acceleration_unit: AccelerationUnit::Rate,
        sources: [ScaleSource::Description; 3],
        contradiction: None,
    };

    #[test]
    fn conversions_match_the_isv2_manual_section_4_1_4() {
        assert_eq!(SERVO.velocity(rpm(1500.0)), Ok(0x3D090));
        assert_eq!(SERVO.acceleration(rpm_per_s(1500.0)), Ok(0x3D090));
        assert_eq!(SERVO.position(revolutions(2.0)), Ok(0x4E20));
        assert_eq!(SERVO.position(degrees(-90.0)), Ok(-2500));
        assert_eq!(SERVO.torque(percent(10.0)), Ok(0x64));
    }

    #[test]
    fn millimetres_on_a_rotary_drive_need_the_travel_per_revolution() {
        assert!(matches!(
            SERVO.position(mm(1.0)),
            Err(UnitError::NoScale(..))
        ));
        let screw = Scale {
            mm_per_revolution: Some(5.0),
            ..SERVO
        };
        assert_eq!(screw.position(mm(1.0)), Ok(2000));
        assert_eq!(ActualVelocity::new(20_000, screw).mm_per_s(), Ok(10.0));
    }

    #[test]
    fn nothing_wraps_or_saturates() {
        assert_eq!(
            SERVO.position(revolutions(f64::NAN)),
            Err(UnitError::NotFinite)
        );
        assert_eq!(
            SERVO.velocity(rpm(f64::NEG_INFINITY)),
            Err(UnitError::NotFinite)
        );
        assert_eq!(SERVO.position(revolutions(1e15)), Err(UnitError::Overflow));
        assert_eq!(
            SERVO.position(revolutions(f64::MAX)),
            Err(UnitError::Overflow)
        );
    }
}
