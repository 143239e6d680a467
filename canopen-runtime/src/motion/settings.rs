//! What an axis cannot learn from its drive.

use core::time::Duration;

use super::endless::{Endless, Turn};
use super::error::{Cause, Outcome};
use super::units::quantities::{Acceleration, Position, Velocity};
use super::units::{StatedLimits, StatedScale};
use crate::cia402::AxisInfo;

/// The deadlines and tolerances of an axis, and what the machine adds to the drive's scale.
///
/// What the program leaves at its default comes from the drive's description, if that has it.
///
/// ```
/// use canopen_runtime::motion::{AxisSettings, rpm, rpm_per_s};
///
/// // A drive that is known from a plain EDS, on a screw with a lead of 5 mm.
/// let screw = AxisSettings::DEFAULT
///     .with_counts_per_revolution(4096.0)
///     .with_velocity_unit(rpm(1.0))
///     .with_acceleration_unit(rpm_per_s(1.0))
///     .with_mm_per_revolution(5.0);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct AxisSettings {
    /// How long the drive may take to show that it has seen a command. 500 ms by default. A drive
    /// that stands still is given eight times as long to start.
    pub reaction_timeout: Duration,
    /// How long a change of power state or of mode, a fault reset or the settling after a stream
    /// may take. 10 s by default.
    pub transition_timeout: Duration,
    /// How long a homing, a ramp or a move may take. A move gets twice its time at full
    /// velocity on top, where the scale tells. 60 s by default.
    pub motion_timeout: Duration,
    /// The pause between two looks at the drive during a wait. 5 ms by default.
    pub poll_interval: Duration,
    /// How many counts from its target a finished move may be. By default the drive's position
    /// window, or without one 20 counts or a thousandth of the move, whichever is more.
    pub position_tolerance: Option<u32>,
    /// The travel in one revolution, which gives a rotary drive millimetres.
    pub mm_per_revolution: Option<f64>,
    /// How long after enabling the drive takes no start, as while its brake opens. None by default.
    pub start_delay: Duration,
    /// For how long a call of `jog` keeps the axis going, before its braking. 250 ms by default.
    pub jog_timeout: Duration,
    /// Which of the four times a setter was given its default for.
    kept_defaults: [bool; 4],
    pub(super) stated: StatedScale,
    pub(super) limits: StatedLimits,
    pub(super) endless: Option<Endless>,
}

/// Declares the setters of the times that a description may have too, and their merging.
macro_rules! described_times {
    ($($place:literal $setter:ident $field:ident;)*) => {
        $(
            #[doc = concat!("Sets [`", stringify!($field), "`](Self::", stringify!($field), ").")]
            #[must_use]
            pub const fn $setter(mut self, $field: Duration) -> Self {
                self.$field = $field;
                self.kept_defaults[$place] = $field.as_nanos() == Self::DEFAULT.$field.as_nanos();
                self
            }
        )*

        /// These settings, with those of `axis` where they are not set.
        pub(super) fn or_described(mut self, axis: &AxisInfo) -> Self {
            $(if self.$field == Self::DEFAULT.$field && !self.kept_defaults[$place] {
                self.$field = axis.$field.unwrap_or(self.$field);
            })*
            self.position_tolerance = self.position_tolerance.or(axis.position_tolerance);
            self
        }
    };
}

impl AxisSettings {
    /// The defaults.
    pub const DEFAULT: Self = Self {
        reaction_timeout: Duration::from_millis(500),
        transition_timeout: Duration::from_secs(10),
        motion_timeout: Duration::from_secs(60),
        poll_interval: Duration::from_millis(5),
        position_tolerance: None,
        mm_per_revolution: None,
        start_delay: Duration::ZERO,
        jog_timeout: Duration::from_millis(250),
        kept_defaults: [false; 4],
        stated: StatedScale::NONE,
        limits: StatedLimits::NONE,
        endless: None,
    };

    described_times! {
        0 with_reaction_timeout reaction_timeout;
        1 with_transition_timeout transition_timeout;
        2 with_motion_timeout motion_timeout;
        3 with_start_delay start_delay;
    }

    setters! {
        with_poll_interval: poll_interval = (Duration);
        with_jog_timeout: jog_timeout = (Duration);
        with_position_tolerance: position_tolerance = Some(u32);
        with_mm_per_revolution: mm_per_revolution = Some(f64);
    }

    /// States the position counts in a revolution.
    ///
    /// Where the description or the drive gives another number, physical units are refused. The
    /// same holds for the two units below.
    #[must_use]
    pub const fn with_counts_per_revolution(mut self, counts: f64) -> Self {
        self.stated.in_use().counts_per_revolution = Some(counts);
        self
    }

    /// States what a 1 in the drive's velocity entries means, such as `rpm(0.1)` or
    /// `counts_per_s(1.0)`.
    #[must_use]
    pub const fn with_velocity_unit(mut self, unit: Velocity) -> Self {
        self.stated.in_use().velocity = Some(unit);
        self
    }

    /// States what a 1 in the drive's acceleration entries means, such as `rpm_per_s(1.0)`.
    #[must_use]
    pub const fn with_acceleration_unit(mut self, unit: Acceleration) -> Self {
        self.stated.in_use().acceleration = Some(unit);
        self
    }

    /// Lets the stated scale hold where only the drive's factor objects suggest another. It never
    /// holds against the description or the drive's SI unit objects.
    #[must_use]
    pub const fn with_scale_override(mut self, overrides: bool) -> Self {
        self.stated.overrides = overrides;
        self
    }

    /// States the least and the most position. A target outside them is refused, and a run or a
    /// jog brakes before them. A homing is not bound by them.
    #[must_use]
    pub const fn with_travel(mut self, min: Position, max: Position) -> Self {
        self.limits.in_use().travel = Some((min, max));
        self
    }

    /// States the highest velocity of any command.
    #[must_use]
    pub const fn with_max_velocity(mut self, velocity: Velocity) -> Self {
        self.limits.in_use().velocity = Some(velocity);
        self
    }

    /// States the steepest ramp of any command, and the ramp of one that gives none.
    #[must_use]
    pub const fn with_max_acceleration(mut self, ramp: Acceleration) -> Self {
        self.limits.in_use().acceleration = Some(ramp);
        self
    }

    /// Makes it an endless axis that is at the same place again after `modulo`, as a rotary table
    /// is after `degrees(360.0)`. That need not be a whole number of counts, and the drive need
    /// not know of it. Positions then go from 0 to below `modulo`.
    #[must_use]
    pub const fn with_modulo(mut self, modulo: Position) -> Self {
        self.endless = Some(Endless::new(Turn::Stated(modulo)));
        self
    }

    /// Makes it an endless axis with no modulo, such as a conveyor. Its position goes on in 64
    /// bits where the drive's counter wraps.
    #[must_use]
    pub const fn with_endless(mut self) -> Self {
        self.endless = Some(Endless::new(Turn::Never));
        self
    }

    /// Whether the axis is endless, with or without a modulo.
    pub(super) const fn is_endless(&self) -> bool {
        self.endless.is_some()
    }

    /// How long a drive that stands still is waited for. That does no harm, so it is generous.
    pub(super) const fn patience(&self) -> Duration {
        self.reaction_timeout.saturating_mul(8)
    }

    pub(super) fn checked(self) -> Outcome<Self> {
        if (self.mm_per_revolution).is_some_and(|mm| !(mm.is_normal() && mm > 0.0)) {
            return Err(Cause::Unsupported(
                "the travel per revolution must be above 0",
            ));
        }
        if !self.stated.is_valid() {
            return Err(Cause::Unsupported(
                "a stated scale must be above 0, and not in drive units",
            ));
        }
        if !self.limits.are_valid() {
            return Err(Cause::Unsupported(
                "a stated limit must be above 0, and a travel run upward",
            ));
        }
        if self.endless.is_some_and(|endless| !endless.is_valid()) {
            return Err(Cause::Unsupported("the modulo must be above 0"));
        }
        if self.endless.is_some() && self.limits.travel.is_some() {
            return Err(Cause::Unsupported("an endless axis has no ends of travel"));
        }
        if self.poll_interval.is_zero() {
            return Err(Cause::Unsupported("the poll interval must be above 0"));
        }
        Ok(self)
    }
}

impl Default for AxisSettings {
    fn default() -> Self {
        Self::DEFAULT
    }
}
