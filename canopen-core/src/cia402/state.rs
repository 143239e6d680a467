//! The states of a drive's power stage.

use core::fmt;

const FAULT: u16 = 1 << 3;
const NO_QUICK_STOP: u16 = 1 << 5;

/// A state of the power state machine.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum State {
    /// The drive is starting up.
    NotReadyToSwitchOn,
    /// The power stage is off and locked.
    SwitchOnDisabled,
    /// The power stage is off.
    ReadyToSwitchOn,
    /// The power stage may be on, but the motor has no torque.
    SwitchedOn,
    /// The motor has torque and follows commands.
    OperationEnabled,
    /// The drive brakes after a quick stop, or holds the axis after one.
    QuickStopActive,
    /// The drive brakes after a fault.
    FaultReactionActive,
    /// The drive waits for a fault reset.
    Fault,
    /// The bits match no state of the standard.
    Undefined,
}

impl State {
    /// The state that a statusword shows.
    #[doc(hidden)]
    #[inline]
    pub const fn of_statusword(word: u16) -> Self {
        let quick_stop = word & NO_QUICK_STOP == 0;
        match (word & 0x4F, quick_stop) {
            (0x00, _) => Self::NotReadyToSwitchOn,
            (0x40, _) => Self::SwitchOnDisabled,
            (0x01, false) => Self::ReadyToSwitchOn,
            (0x03, false) => Self::SwitchedOn,
            (0x07, false) => Self::OperationEnabled,
            (0x07, true) => Self::QuickStopActive,
            (0x0F, _) => Self::FaultReactionActive,
            // Some drives leave other bits set beside the fault bit.
            _ if word & FAULT != 0 => Self::Fault,
            _ => Self::Undefined,
        }
    }

    /// Whether the drive is in a fault or reacts to one.
    pub const fn is_fault(self) -> bool {
        matches!(self, Self::Fault | Self::FaultReactionActive)
    }

    /// Whether the motor may have torque.
    pub const fn is_powered(self) -> bool {
        matches!(
            self,
            Self::OperationEnabled | Self::QuickStopActive | Self::FaultReactionActive
        )
    }
}

impl fmt::Display for State {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::NotReadyToSwitchOn => "Not Ready To Switch On",
            Self::SwitchOnDisabled => "Switch On Disabled",
            Self::ReadyToSwitchOn => "Ready To Switch On",
            Self::SwitchedOn => "Switched On",
            Self::OperationEnabled => "Operation Enabled",
            Self::QuickStopActive => "Quick Stop Active",
            Self::FaultReactionActive => "Fault Reaction Active",
            Self::Fault => "Fault",
            Self::Undefined => "an undefined state",
        })
    }
}
