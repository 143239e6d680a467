//! Positions, velocities, accelerations and torques, each with its unit.

use core::fmt;

/// A position or a distance.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Position {
    /// In the drive's own position unit.
    Counts(i64),
    /// In millimetres.
    Mm(f64),
    /// In revolutions.
    Revolutions(f64),
    /// In degrees.
    Degrees(f64),
}

/// A velocity.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Velocity {
    /// In the drive's own velocity unit, whatever that is.
    DriveUnits(i64),
    /// In position counts a second.
    CountsPerS(f64),
    /// In millimetres a second.
    MmPerS(f64),
    /// In revolutions a minute.
    Rpm(f64),
    /// In degrees a second.
    DegreesPerS(f64),
}

/// An acceleration or a deceleration. Always above 0.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Acceleration {
    /// In the drive's own acceleration unit, whatever that is.
    DriveUnits(i64),
    /// In position counts a second squared.
    CountsPerS2(f64),
    /// In millimetres a second squared.
    MmPerS2(f64),
    /// In rpm a second.
    RpmPerS(f64),
    /// In degrees a second squared.
    DegreesPerS2(f64),
}

/// A torque, as a share of the motor's rated torque.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Torque {
    /// In thousandths, the drive's own unit.
    PerMille(i64),
    /// In percent.
    Percent(f64),
}

macro_rules! units {
    ($($quantity:ident { $($variant:ident($type:ty) $function:ident $symbol:literal,)* })*) => {$(
        $(
            #[doc = concat!("Short for [`", stringify!($quantity), "::", stringify!($variant), "`].")]
            pub const fn $function(value: $type) -> $quantity {
                $quantity::$variant(value)
            }
        )*

        impl fmt::Display for $quantity {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                match self {
                    $(Self::$variant(value) => {
                        fmt::Display::fmt(value, f)?;
                        f.write_str(concat!(" ", $symbol))
                    })*
                }
            }
        }
    )*};
}

units! {
    Position {
        Counts(i64) counts "counts",
        Mm(f64) mm "mm",
        Revolutions(f64) revolutions "rev",
        Degrees(f64) degrees "deg",
    }
    Velocity {
        DriveUnits(i64) drive_velocity "drive units",
        CountsPerS(f64) counts_per_s "counts/s",
        MmPerS(f64) mm_per_s "mm/s",
        Rpm(f64) rpm "rpm",
        DegreesPerS(f64) degrees_per_s "deg/s",
    }
    Acceleration {
        DriveUnits(i64) drive_acceleration "drive units",
        CountsPerS2(f64) counts_per_s2 "counts/s2",
        MmPerS2(f64) mm_per_s2 "mm/s2",
        RpmPerS(f64) rpm_per_s "rpm/s",
        DegreesPerS2(f64) degrees_per_s2 "deg/s2",
    }
    Torque {
        PerMille(i64) per_mille "per mille",
        Percent(f64) percent "%",
    }
}

/// How fast a move may go and how hard it speeds up and brakes.
///
/// ```
/// use canopen_runtime::motion::{Profile, rpm, rpm_per_s};
///
/// let gentle = Profile::new(rpm(300.0)).with_ramp(rpm_per_s(600.0));
/// assert_eq!(gentle.deceleration, Some(rpm_per_s(600.0)));
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Profile {
    /// The top speed of a move, or the signed velocity of a run.
    pub velocity: Velocity,
    /// `None` leaves the drive's setting as it is.
    pub acceleration: Option<Acceleration>,
    /// `None` leaves the drive's setting as it is.
    pub deceleration: Option<Acceleration>,
}

impl Profile {
    /// This velocity, with the ramps that are set in the drive.
    pub const fn new(velocity: Velocity) -> Self {
        Self {
            velocity,
            acceleration: None,
            deceleration: None,
        }
    }

    /// Sets the acceleration and the deceleration alike.
    #[must_use]
    pub const fn with_ramp(self, ramp: Acceleration) -> Self {
        self.with_acceleration(ramp).with_deceleration(ramp)
    }

    setters! {
        with_acceleration: acceleration = Some(Acceleration);
        with_deceleration: deceleration = Some(Acceleration);
    }
}

impl From<Velocity> for Profile {
    fn from(velocity: Velocity) -> Self {
        Self::new(velocity)
    }
}
