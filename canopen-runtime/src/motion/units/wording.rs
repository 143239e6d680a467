//! The units in which a command was given, and amounts in them for messages.

use core::fmt;

use super::error::UnitError;
use super::quantities::{Acceleration, Position, Profile, Torque, Velocity};
use super::scale::{Basis, Scale, nearest};

/// What an amount measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Position,
    Velocity,
    Acceleration,
    Torque,
}

/// A unit, apart from its seconds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Unit {
    /// The drive's own.
    #[default]
    Own,
    Counts,
    Mm,
    Revolutions,
    Degrees,
    Percent,
}

impl Unit {
    pub(super) const fn of(basis: Basis) -> Self {
        match basis {
            Basis::Counts => Self::Counts,
            Basis::Mm => Self::Mm,
            Basis::Revolutions => Self::Revolutions,
        }
    }

    const fn symbol(self, kind: Kind) -> &'static str {
        let symbols = match self {
            Self::Own | Self::Percent => ["counts", "drive units", "drive units"],
            Self::Counts => ["counts", "counts/s", "counts/s2"],
            Self::Mm => ["mm", "mm/s", "mm/s2"],
            Self::Revolutions => ["rev", "rpm", "rpm/s"],
            Self::Degrees => ["deg", "deg/s", "deg/s2"],
        };
        match (kind, self) {
            (Kind::Position, _) => symbols[0],
            (Kind::Velocity, _) => symbols[1],
            (Kind::Acceleration, _) => symbols[2],
            (Kind::Torque, Self::Percent) => "%",
            (Kind::Torque, _) => "per mille",
        }
    }
}

/// The unit that a command has for each kind of amount.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Wording([Unit; 4]);

impl Wording {
    pub(crate) fn of_move(position: Position, profile: Profile) -> Self {
        Self::of_profile(profile).position(Some(position))
    }

    pub(crate) fn of_profile(profile: Profile) -> Self {
        Self::default()
            .velocity(Some(profile.velocity))
            .acceleration(profile.acceleration.or(profile.deceleration))
    }

    pub(crate) const fn unit(self, kind: Kind) -> Unit {
        self.0[kind as usize]
    }

    pub(crate) const fn position(mut self, position: Option<Position>) -> Self {
        self.0[Kind::Position as usize] = match position {
            None | Some(Position::Counts(_)) => Unit::Own,
            Some(Position::Mm(_)) => Unit::Mm,
            Some(Position::Revolutions(_)) => Unit::Revolutions,
            Some(Position::Degrees(_)) => Unit::Degrees,
        };
        self
    }

    pub(crate) const fn velocity(mut self, velocity: Option<Velocity>) -> Self {
        self.0[Kind::Velocity as usize] = match velocity {
            None | Some(Velocity::DriveUnits(_)) => Unit::Own,
            Some(Velocity::CountsPerS(_)) => Unit::Counts,
            Some(Velocity::MmPerS(_)) => Unit::Mm,
            Some(Velocity::Rpm(_)) => Unit::Revolutions,
            Some(Velocity::DegreesPerS(_)) => Unit::Degrees,
        };
        self
    }

    pub(crate) const fn acceleration(mut self, acceleration: Option<Acceleration>) -> Self {
        self.0[Kind::Acceleration as usize] = match acceleration {
            None | Some(Acceleration::DriveUnits(_)) => Unit::Own,
            Some(Acceleration::CountsPerS2(_)) => Unit::Counts,
            Some(Acceleration::MmPerS2(_)) => Unit::Mm,
            Some(Acceleration::RpmPerS(_)) => Unit::Revolutions,
            Some(Acceleration::DegreesPerS2(_)) => Unit::Degrees,
        };
        self
    }

    pub(crate) const fn torque(mut self, torque: Torque) -> Self {
        self.0[Kind::Torque as usize] = match torque {
            Torque::PerMille(_) => Unit::Own,
            Torque::Percent(_) => Unit::Percent,
        };
        self
    }
}

/// An amount for a message. It is a whole number, since printing a float takes much flash.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Figure {
    pub(super) digits: i64,
    pub(super) decimals: u8,
    pub(super) kind: Kind,
    pub(super) unit: Unit,
}

impl fmt::Display for Figure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let one = 10_u64.pow(self.decimals.into());
        let (size, sign) = (self.digits.unsigned_abs(), self.digits < 0);
        write!(f, "{}{}", if sign { "-" } else { "" }, size / one)?;
        let (mut fraction, mut width) = (size % one, usize::from(self.decimals));
        if fraction != 0 {
            while fraction % 10 == 0 {
                (fraction, width) = (fraction / 10, width - 1);
            }
            write!(f, ".{fraction:0width$}")?;
        }
        write!(f, " {}", self.unit.symbol(self.kind))
    }
}

/// The unit of a stream's target, and the target in the drive's units.
pub(crate) type Worded = (Wording, Result<i64, UnitError>);

impl Scale {
    pub(crate) fn worded_position(&self, target: Position) -> Worded {
        (
            Wording::default().position(Some(target)),
            self.position(target),
        )
    }

    pub(crate) fn worded_velocity(&self, target: Velocity) -> Worded {
        (
            Wording::default().velocity(Some(target)),
            self.velocity(target),
        )
    }

    pub(crate) fn worded_torque(&self, target: Torque) -> Worded {
        (Wording::default().torque(target), self.torque(target))
    }

    /// A number of the drive's in `unit`, to a thousandth. A `lean` of 0.5 rounds up, and one of
    /// -0.5 down.
    pub(crate) fn figure(
        &self,
        number: i64,
        kind: Kind,
        unit: Unit,
        lean: f64,
    ) -> Result<Figure, UnitError> {
        let (basis, factor) = match (unit, kind) {
            (Unit::Mm, _) => (Basis::Mm, 1e3),
            (Unit::Degrees, _) => (Basis::Revolutions, 360e3),
            (Unit::Revolutions, Kind::Position) => (Basis::Revolutions, 1e3),
            (Unit::Revolutions, _) => (Basis::Revolutions, 60e3),
            _ => (Basis::Counts, 1e3),
        };
        let (digits, decimals) = match unit {
            Unit::Own => (number, 0),
            Unit::Percent => (number, 1),
            _ => {
                let amount = match kind {
                    Kind::Velocity => self.per_second(Velocity::DriveUnits(number), basis),
                    Kind::Acceleration => {
                        self.per_second_squared(Acceleration::DriveUnits(number).into(), basis)
                    }
                    _ => self.convert((number as f64, Basis::Counts), basis),
                };
                // Not quite a half, so that a round amount stays as it is.
                (nearest(amount? * factor + lean * 0.999)?, 3)
            }
        };
        Ok(Figure {
            digits,
            decimals,
            kind,
            unit,
        })
    }
}
