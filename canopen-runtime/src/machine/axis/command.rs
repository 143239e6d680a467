//! What a program can ask of an axis.

use crate::motion::attended::Fed;
use crate::motion::{Homing, Position, Profile};

/// A command that waits for its turn.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Command {
    Enable,
    ResetFault,
    AssumeHomed,
    /// With the file's homing, unless one is given.
    Home(Option<Homing>),
    /// With the file's velocity and ramp, unless a profile is given.
    Move(Goal, Option<Profile>),
    Run(Profile),
    Jog,
    Stream(Fed),
}

/// Where a move goes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Goal {
    To(Position),
    By(Position),
    /// Where a distance has led, so that a move that is started again goes no further.
    Placed(Position),
}

impl Command {
    /// Whether it gives torque or moves the axis.
    pub(super) const fn needs_release(&self) -> bool {
        !matches!(self, Self::ResetFault | Self::AssumeHomed)
    }
}

/// A command that goes ahead of all others. A later one does all that an earlier one does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Stop {
    Halt,
    Cancel,
    Disable,
}

/// The stops that are asked for, and not done yet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Stops {
    pub(super) quick: bool,
    /// Carried out after the quick stop.
    pub(super) gentle: Option<Stop>,
}

impl Stops {
    pub(super) const NONE: Self = Self {
        quick: false,
        gentle: None,
    };
    pub(super) const QUICK: Self = Self {
        quick: true,
        gentle: None,
    };

    pub(super) fn and(self, other: Self) -> Self {
        Self {
            quick: self.quick || other.quick,
            gentle: self.gentle.max(other.gentle),
        }
    }

    /// Whether the commands under way and queued are over.
    pub(super) fn ends_commands(self) -> bool {
        self.quick || self.gentle > Some(Stop::Halt)
    }
}

impl From<Stop> for Stops {
    fn from(stop: Stop) -> Self {
        Self {
            quick: false,
            gentle: Some(stop),
        }
    }
}
