//! The ways in which real drives depart from the standards, as switches.

mod text;

use std::time::Duration;

use canopen_runtime::Address;

/// A bad habit of a real drive, for [`SimNode::add_habit`](crate::SimNode::add_habit) and
/// [`SimAxis::add_habit`](crate::SimAxis::add_habit).
///
/// A master cannot learn of a habit from the description. Habits add up, and of two times or
/// distances for the same habit the later holds.
///
/// ```
/// use canopen_runtime::cia402::State;
/// use canopen_sim::{Habit, Simulator};
///
/// let sim = Simulator::new();
/// let axis = sim.add("isv2-can", 16)?.axis(0)?;
/// axis.add_habit(Habit::AutoReady);
/// assert_eq!(axis.state(), State::ReadyToSwitchOn);
/// # Ok::<(), canopen_sim::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Habit {
    /// Goes from Switch On Disabled to Ready To Switch On by itself.
    AutoReady,
    /// Goes from Switched On to Operation Enabled by itself, and ignores "disable operation".
    AutoEnable,
    /// Does not enable while the mode is 0.
    NeedsMode,
    /// Looks at the controlword and the mode only in NMT Operational, and shows that in bit 9.
    NeedsOperational,
    /// Takes this long from the command to Operation Enabled.
    EnableTakes(Duration),
    /// Takes this long to reset a fault.
    ResetTakes(Duration),
    /// Keeps its fault until the error history 1003h has been cleared.
    ResetNeedsEmptyHistory,
    /// Ignores a start for this long after Operation Enabled, as while a brake opens.
    DeafAfterEnable(Duration),
    /// Takes a start in pp and hm, and for this long neither moves nor changes bit 10.
    LateStart(Duration),
    /// Always sets these bits of the statusword.
    StatusBitsOn(u16),
    /// Never sets these bits of the statusword.
    StatusBitsOff(u16),
    /// Without torque, the load slows by this many counts a second squared instead of at once.
    Coasts(u32),

    /// Takes no new mode while the halt bit is set.
    NoModeChangeInHalt,
    /// Takes no new mode in Operation Enabled.
    NoModeChangeWhileEnabled,
    /// Takes a new mode only in Operation Enabled.
    ModeChangeOnlyWhileEnabled,
    /// Takes this long to change its mode. Meanwhile it brakes, and 6061h shows -1.
    ModeChangeTakes(Duration),
    /// Does nothing on the halt bit.
    IgnoresHalt,
    /// Does not follow the targets of ip, csp, csv and cst, and says so in bit 12.
    IgnoresCyclicTargets,

    /// In pp, sets bit 12 from Operation Enabled until bit 4 first falls.
    AcknowledgesAtEnable,
    /// In pp, keeps bit 12 set until the move has ended or is halted.
    AcknowledgesUntilDone,
    /// In pp, takes set-points without ever setting bit 12.
    NeverAcknowledges,
    /// In pp, never sets bit 10.
    NeverReached,
    /// In pp, always sets bit 10.
    AlwaysReached,
    /// In pp, a start uses the former target until a new 607Ah is this old.
    TargetTakes(Duration),
    /// In pp, acknowledges and drops a set-point that would have to wait for a move.
    DropsQueuedSetPoints,
    /// Goes on pushing against an obstacle, and shows that in bit 13 without a fault.
    PushesWhenBlocked,
    /// With torque, reports a position that is off by up to this many counts, drawn from the
    /// simulator's seed. The load does not move.
    Jitter(u32),
    /// In pp, comes to rest this many counts beside the target.
    SettlesOff(i32),
    /// Counts its position modulo the range in 607Bh.
    Modulo,

    /// In hm, never sets bit 10.
    HomingNeverReached,
    /// Interrupts a homing after this long, without the error bit.
    HomingStopsAfter(Duration),

    /// Aborts every access to the object with this index, as if it did not exist.
    Lacks(u16),
    /// Does not answer an SDO for the object with this index.
    Mute(u16),
    /// Aborts a write to this entry, as if it were read-only.
    Locked(Address),
    /// Aborts a write of this value to this entry.
    RefusesValue(Address, i64),
    /// Aborts a write of more than this value to this entry.
    RefusesAbove(Address, i64),
    /// Confirms a write to this entry, and keeps the old value.
    IgnoresWrites(Address),
    /// Confirms a write of this value to this entry, and keeps the old value.
    IgnoresValue(Address, i64),
    /// In Operational, aborts an SDO write to an entry that a valid RPDO maps.
    RefusesMappedWrites,
    /// In Operational, confirms an SDO write to an entry that a valid RPDO maps, and keeps the
    /// old value.
    IgnoresMappedWrites,
    /// Says that every expedited SDO reply has four bytes.
    SdoClaimsFourBytes,
    /// Gives no size in an expedited SDO reply, and pads it with bytes of the reply before.
    SdoWithoutSize,

    /// In vl, runs at its target whatever bits 4 to 6 of the controlword are.
    IgnoresRampBits,
    /// In vl, turns slower than its demand by this many percent, as an induction motor does.
    Slips(u8),
}

/// The value that was last given with the habit `$variant`.
macro_rules! habit_value {
    ($habits:expr, $variant:ident) => {
        $habits.iter().rev().find_map(|habit| match *habit {
            $crate::habit::Habit::$variant(value) => Some(value),
            _ => None,
        })
    };
}

pub(crate) use habit_value;
