//! The controlword, the statusword, and the states that the statusword shows.

pub use canopen_core::cia402::State;

/// The controlword, 6040h. Bits 4 to 6 have a name for each mode that uses them.
///
/// ```
/// use canopen_runtime::cia402::Controlword;
///
/// let start = Controlword::COMMAND_ENABLE | Controlword::NEW_SET_POINT;
/// assert_eq!(start.to_raw(), 0x1F);
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Controlword(u16);

impl Controlword {
    /// Bit 0.
    pub const SWITCH_ON: Self = Self(1);
    /// Bit 1.
    pub const ENABLE_VOLTAGE: Self = Self(1 << 1);
    /// Bit 2, which commands a quick stop when it is clear.
    pub const NO_QUICK_STOP: Self = Self(1 << 2);
    /// Bit 3.
    pub const ENABLE_OPERATION: Self = Self(1 << 3);
    /// Bit 4 in profile position: a rising edge starts a move.
    pub const NEW_SET_POINT: Self = Self(1 << 4);
    /// Bit 4 in homing: a rising edge starts the homing, and a falling one stops it.
    pub const START_HOMING: Self = Self(1 << 4);
    /// Bit 4 in interpolated position.
    pub const ENABLE_INTERPOLATION: Self = Self(1 << 4);
    /// Bit 5 in profile position: the set-point replaces the move under way.
    pub const CHANGE_IMMEDIATELY: Self = Self(1 << 5);
    /// Bit 6 in profile position: the target is a distance.
    pub const RELATIVE: Self = Self(1 << 6);
    /// Bit 7: a rising edge resets a fault.
    pub const FAULT_RESET: Self = Self(1 << 7);
    /// Bit 8.
    pub const HALT: Self = Self(1 << 8);
    /// Bit 9 in profile position: pass through the present target without stopping.
    pub const CHANGE_ON_SET_POINT: Self = Self(1 << 9);

    /// The command "disable voltage", 0000h.
    pub const COMMAND_DISABLE_VOLTAGE: Self = Self(0);
    /// The command "quick stop", 0002h.
    pub const COMMAND_QUICK_STOP: Self = Self(2);
    /// The command "shutdown", 0006h.
    pub const COMMAND_SHUTDOWN: Self = Self(6);
    /// The commands "switch on" and "disable operation", 0007h.
    pub const COMMAND_SWITCH_ON: Self = Self(7);
    /// The command "enable operation", 000Fh.
    pub const COMMAND_ENABLE: Self = Self(0xF);
}

crate::impl_flags!(Controlword: u16, [
    SWITCH_ON, ENABLE_VOLTAGE, NO_QUICK_STOP, ENABLE_OPERATION, NEW_SET_POINT,
    CHANGE_IMMEDIATELY, RELATIVE, FAULT_RESET, HALT, CHANGE_ON_SET_POINT
], []);

/// The statusword, 6041h. Bits 12 and 13 have a name for each mode that uses them.
///
/// ```
/// use canopen_runtime::cia402::{State, Statusword};
///
/// let status = Statusword::from_raw(0x0637);
/// assert_eq!(status.state(), State::OperationEnabled);
/// assert!(status.contains(Statusword::TARGET_REACHED));
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Statusword(u16);

impl Statusword {
    /// Bit 0.
    pub const READY_TO_SWITCH_ON: Self = Self(1);
    /// Bit 1.
    pub const SWITCHED_ON: Self = Self(1 << 1);
    /// Bit 2.
    pub const OPERATION_ENABLED: Self = Self(1 << 2);
    /// Bit 3.
    pub const FAULT: Self = Self(1 << 3);
    /// Bit 4.
    pub const VOLTAGE_ENABLED: Self = Self(1 << 4);
    /// Bit 5, which is clear during a quick stop.
    pub const NO_QUICK_STOP: Self = Self(1 << 5);
    /// Bit 6.
    pub const SWITCH_ON_DISABLED: Self = Self(1 << 6);
    /// Bit 7.
    pub const WARNING: Self = Self(1 << 7);
    /// Bit 9: the drive obeys the controlword.
    pub const REMOTE: Self = Self(1 << 9);
    /// Bit 10. While halted, it means that the axis stands still.
    pub const TARGET_REACHED: Self = Self(1 << 10);
    /// Bit 11.
    pub const INTERNAL_LIMIT: Self = Self(1 << 11);
    /// Bit 12 in profile position.
    pub const SET_POINT_ACKNOWLEDGE: Self = Self(1 << 12);
    /// Bit 12 in profile velocity.
    pub const SPEED_ZERO: Self = Self(1 << 12);
    /// Bit 12 in homing.
    pub const HOMING_ATTAINED: Self = Self(1 << 12);
    /// Bit 12 in the cyclic modes and interpolated position: the drive follows the targets.
    pub const FOLLOWS_TARGET: Self = Self(1 << 12);
    /// Bit 13 in profile position and cyclic position.
    pub const FOLLOWING_ERROR: Self = Self(1 << 13);
    /// Bit 13 in homing.
    pub const HOMING_ERROR: Self = Self(1 << 13);

    // `Debug` does not know the mode, so it shows these two by number.
    const BIT_12: Self = Self(1 << 12);
    const BIT_13: Self = Self(1 << 13);

    /// The state of the power stage.
    pub const fn state(self) -> State {
        State::of_statusword(self.0)
    }
}

crate::impl_flags!(Statusword: u16, [
    READY_TO_SWITCH_ON, SWITCHED_ON, OPERATION_ENABLED, FAULT, VOLTAGE_ENABLED, NO_QUICK_STOP,
    SWITCH_ON_DISABLED, WARNING, REMOTE, TARGET_REACHED, INTERNAL_LIMIT, BIT_12, BIT_13
], []);

#[cfg(test)]
mod tests {
    use super::*;

    /// The table in the ACS operating instructions, 15.1.2; the other three manuals agree.
    const PATTERNS: [(&str, State); 8] = [
        ("x0xx0000", State::NotReadyToSwitchOn),
        ("x1xx0000", State::SwitchOnDisabled),
        ("x01x0001", State::ReadyToSwitchOn),
        ("x01x0011", State::SwitchedOn),
        ("x01x0111", State::OperationEnabled),
        ("x00x0111", State::QuickStopActive),
        ("x0xx1111", State::FaultReactionActive),
        ("x0xx1000", State::Fault),
    ];

    #[test]
    fn every_statusword_decodes_as_the_manuals_print() {
        for raw in 0..=u16::MAX {
            let fits = |pattern: &str| {
                let mut bits = pattern.bytes().rev().enumerate();
                bits.all(|(bit, want)| want == b'x' || (raw >> bit & 1 == 1) == (want == b'1'))
            };
            let otherwise = if raw & 8 == 0 {
                State::Undefined
            } else {
                State::Fault
            };
            let printed = PATTERNS.iter().find(|(pattern, _)| fits(pattern));
            let expected = printed.map_or(otherwise, |&(_, state)| state);
            assert_eq!(Statusword::from_raw(raw).state(), expected, "{raw:#06X}");
        }
    }
}
