//! What an axis cannot learn from its drive.

use core::time::Duration;

use super::error::{Cause, Outcome};

/// The deadlines and tolerances of an axis, and what the machine adds to the drive's scale.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct AxisSettings {
    /// How long the drive may take to show that it has seen a command. 500 ms by default.
    pub reaction_timeout: Duration,
    /// How long a change of power state or the settling after a stream may take. 5 s by default.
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
}

impl AxisSettings {
    /// The defaults.
    pub const DEFAULT: Self = Self {
        reaction_timeout: Duration::from_millis(500),
        transition_timeout: Duration::from_secs(5),
        motion_timeout: Duration::from_secs(60),
        poll_interval: Duration::from_millis(5),
        position_tolerance: None,
        mm_per_revolution: None,
    };

    setters! {
        with_reaction_timeout: reaction_timeout = (Duration);
        with_transition_timeout: transition_timeout = (Duration);
        with_motion_timeout: motion_timeout = (Duration);
        with_poll_interval: poll_interval = (Duration);
        with_position_tolerance: position_tolerance = Some(u32);
        with_mm_per_revolution: mm_per_revolution = Some(f64);
    }

    pub(super) fn checked(self) -> Outcome<Self> {
        if (self.mm_per_revolution).is_some_and(|mm| !(mm.is_normal() && mm > 0.0)) {
            return Err(Cause::Unsupported(
                "the travel per revolution must be above 0",
            ));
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
