//! What an axis waits for, and the setting that limits each wait.

use core::time::Duration;

use super::settings::AxisSettings;

/// The setting that limits a wait.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    Reaction,
    Transition,
    Motion,
}

impl Limit {
    pub const fn of(self, settings: &AxisSettings) -> Duration {
        match self {
            Self::Reaction => settings.reaction_timeout,
            Self::Transition => settings.transition_timeout,
            Self::Motion => settings.motion_timeout,
        }
    }

    /// Its key under `drive` in a YAML description.
    pub const fn key(self) -> &'static str {
        match self {
            Self::Reaction => "reaction_timeout_ms",
            Self::Transition => "transition_timeout_ms",
            Self::Motion => "motion_timeout_ms",
        }
    }
}

/// The text of a [`Cause::Timeout`](super::Cause::Timeout), and its limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Awaited(pub &'static str, pub Limit);

macro_rules! awaited {
    ($($limit:ident { $($name:ident $text:literal,)* })*) => {
        $($(pub const $name: Awaited = Awaited($text, Limit::$limit);)*)*

        const ALL: &[Awaited] = &[$($($name,)*)*];
    };
}

awaited! {
    Reaction {
        REACTION "reaction",
        QUICK_STOP "reaction to the quick stop",
        ROOM "room for a set-point",
        ACKNOWLEDGE "set-point acknowledge",
        NEW_SET_POINT "change of the set-point",
        READ_BACK "new value",
        PROBE_OFF "end of the old latch in 60B9h",
        PROBE_ON "armed probe in 60B9h",
    }
    Transition {
        START_UP "end of the drive's start-up",
        SWITCH_ON_DISABLED "change to Switch On Disabled",
        READY_TO_SWITCH_ON "change to Ready To Switch On",
        SWITCHED_ON "change to Switched On",
        OPERATION_ENABLED "change to Operation Enabled",
        NO_TORQUE "end of the motor's torque",
        MODE "change of mode in 6061h",
        LAST_POSITION "arrival at the last position",
    }
    Motion {
        STANDSTILL "standstill",
        QUICK_STOP_STANDSTILL "standstill after the quick stop",
        ARRIVAL "arrival at the target",
        VELOCITY "end of the velocity ramp",
        TORQUE "end of the torque ramp",
        HOME "end of the homing",
        AXLE "electronic axle",
    }
}

impl Awaited {
    pub fn named(text: &str) -> Option<Self> {
        ALL.iter().copied().find(|awaited| awaited.0 == text)
    }
}
