//! What a program can ask of an axis.

use crate::motion::attended::{Fed, Goal};
use crate::motion::{Homing, Probe, Profile};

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
    /// As an electronic axle, at the drive's ratio unless one is given.
    Pulses(Option<f64>),
    /// With `None`, the armed one is switched off.
    Probe(Option<Probe>),
    /// The bits, and their levels.
    Outputs(u32, u32),
    OpenBrake,
    CloseBrake,
    Jog,
    Stream(Fed),
}

impl Command {
    /// Whether the drive goes on with it once it is done.
    pub(super) const fn goes_on(&self) -> bool {
        matches!(self, Self::Run(_) | Self::Pulses(_))
    }

    /// Whether it may give torque or move something.
    pub(super) const fn needs_release(&self) -> bool {
        !matches!(
            self,
            Self::ResetFault | Self::AssumeHomed | Self::Probe(_) | Self::CloseBrake
        )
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
