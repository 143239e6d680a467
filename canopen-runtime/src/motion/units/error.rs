//! Why a quantity cannot be converted, and which part of the scale would mend that.

use core::fmt;

use super::scale::{Amount, Basis};
use super::wording::{Figure, Kind, Unit};

pub(super) const COUNTS: &str = "position counts";
pub(super) const MILLIMETRES: &str = "millimetres";
pub(super) const REVOLUTIONS: &str = "revolutions";
pub(super) const VELOCITY_UNITS: &str = "the drive's velocity units";
pub(super) const ACCELERATION_UNITS: &str = "the drive's acceleration units";

/// Why a quantity has no value in the drive's units.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum UnitError {
    /// The value is NaN or infinite.
    #[error("the value is not a finite number")]
    NotFinite,
    /// The value is beyond 64 bits in the drive's units.
    #[error("the value overflows in the drive's units")]
    Overflow,
    /// Nothing relates the two units.
    #[error("{:#}", MissingScale::between(.0, .1))]
    NoScale(&'static str, &'static str),
    /// The resolution that the drive shows may not be the one that it uses.
    #[error(
        "the drive's resolution was written, and acts only after a restart: store it and restart \
         the drive, or write it only when it differs"
    )]
    RestartNeeded,
    /// The settings state another scale than the description or the drive.
    #[error("{0}: {advice}", advice = .0.advice())]
    Contradicted(Contradiction),
}

/// A part of the scale that [`AxisSettings`](crate::motion::AxisSettings) can state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ScalePart {
    /// The position counts in a revolution.
    CountsPerRevolution,
    /// The travel in a revolution.
    MmPerRevolution,
    /// One unit of the drive's velocity.
    VelocityUnit,
    /// One unit of the drive's acceleration.
    AccelerationUnit,
}

impl ScalePart {
    const ALL: [Self; 4] = [
        Self::CountsPerRevolution,
        Self::MmPerRevolution,
        Self::VelocityUnit,
        Self::AccelerationUnit,
    ];

    const fn bit(self) -> u8 {
        1 << self as u8
    }

    /// Its setter, with a value as an example.
    const fn call(self) -> &'static str {
        match self {
            Self::CountsPerRevolution => ".with_counts_per_revolution(4096.0)",
            Self::MmPerRevolution => ".with_mm_per_revolution(5.0)",
            Self::VelocityUnit => ".with_velocity_unit(rpm(1.0))",
            Self::AccelerationUnit => ".with_acceleration_unit(rpm_per_s(1.0))",
        }
    }
}

impl fmt::Display for ScalePart {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::CountsPerRevolution => "the counts per revolution",
            Self::MmPerRevolution => "the travel per revolution",
            Self::VelocityUnit => "the drive's velocity unit",
            Self::AccelerationUnit => "the drive's acceleration unit",
        })
    }
}

/// The parts of the scale that a command lacks. `{:#}` adds the line that states them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MissingScale(u8);

impl MissingScale {
    pub(crate) fn between(from: &str, to: &str) -> Self {
        let has = |unit| from == unit || to == unit;
        let part = |part: ScalePart, unit| u8::from(has(unit)) * part.bit();
        let rates = part(ScalePart::VelocityUnit, VELOCITY_UNITS)
            | part(ScalePart::AccelerationUnit, ACCELERATION_UNITS);
        Self(match rates {
            0 => {
                part(ScalePart::CountsPerRevolution, COUNTS)
                    | part(ScalePart::MmPerRevolution, MILLIMETRES)
            }
            _ => rates,
        })
    }

    pub(crate) const fn and(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    /// Each of them.
    pub fn parts(self) -> impl Iterator<Item = ScalePart> {
        (ScalePart::ALL.into_iter()).filter(move |part| self.0 & part.bit() != 0)
    }
}

impl fmt::Display for MissingScale {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("nothing gives")?;
        for (number, part) in (1..).zip(self.parts()) {
            let joint = match number {
                1 => "",
                last if last == self.0.count_ones() => " or",
                _ => ",",
            };
            write!(f, "{joint} {part}")?;
        }
        if f.alternate() {
            f.write_str(": add `axis.set_settings(axis.settings()")?;
            self.parts().try_for_each(|part| f.write_str(part.call()))?;
            f.write_str(")?` with the values of your drive and machine, or use drive units")?;
        }
        Ok(())
    }
}

/// From where a part of the scale is known.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum ScaleSource {
    #[default]
    Description,
    SiUnits,
    FactorObjects,
}

/// A part of the scale that the settings state otherwise than the description or the drive.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Contradiction {
    part: ScalePart,
    source: ScaleSource,
    /// The bits of an `f32`, which keep every error small and `Eq`. `None` for ramps that are times.
    known: Option<(u32, Basis)>,
}

impl Contradiction {
    pub(super) fn new(part: ScalePart, source: ScaleSource, known: Option<Amount>) -> Self {
        Self {
            part,
            source,
            known: known.map(|(size, basis)| ((size as f32).to_bits(), basis)),
        }
    }

    fn figure(&self) -> Option<Figure> {
        let (bits, basis) = self.known?;
        let kind = match self.part {
            ScalePart::VelocityUnit => Kind::Velocity,
            ScalePart::AccelerationUnit => Kind::Acceleration,
            _ => Kind::Position,
        };
        let seconds = if basis == Basis::Revolutions {
            60.0
        } else {
            1.0
        };
        let size = f64::from(f32::from_bits(bits)) * seconds;
        let (decimals, one) = if size < 10.0 { (5, 1e5) } else { (2, 1e2) };
        Some(Figure {
            digits: libm::round(size * one) as i64,
            decimals,
            kind,
            unit: Unit::of(basis),
        })
    }

    /// The part.
    pub const fn part(&self) -> ScalePart {
        self.part
    }

    /// Whether only the factor objects speak against it, which drives use in different ways.
    pub const fn is_guess(&self) -> bool {
        matches!(self.source, ScaleSource::FactorObjects)
    }

    const fn advice(&self) -> &'static str {
        match self.is_guess() {
            true => {
                "leave it out of the settings, or add `.with_scale_override(true)` if it is right"
            }
            false => "leave it out of the settings, or correct `drive.units` in a YAML description",
        }
    }
}

impl fmt::Display for Contradiction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let source = match self.source {
            ScaleSource::Description => "the description gives",
            ScaleSource::SiUnits => "the drive's unit objects (60A8h to 60AAh) give",
            ScaleSource::FactorObjects => "the drive's factor objects (608Fh to 6093h) suggest",
        };
        let figure = self.figure();
        let known: &dyn fmt::Display = match &figure {
            Some(figure) => figure,
            None => &"a time",
        };
        write!(f, "{source} {known} for {}, not what is stated", self.part)
    }
}
