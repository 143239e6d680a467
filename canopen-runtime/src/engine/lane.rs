//! The kinds of frames that wait to be sent, and which go first.

use crate::Frame;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lane {
    /// SYNC, PDOs and foreign frames, whose rate is the program's choice.
    Cyclic,
    /// The same, far into a run of them that has had no pause.
    Burst,
    /// NMT, heartbeats, LSS and urgent writes.
    Urgent,
    /// SDO writes of a number.
    Command,
    Guarding,
    /// The frames that measure the speed of the bus.
    #[cfg_attr(not(feature = "std"), allow(dead_code))]
    Timing,
    /// The other SDO frames.
    Bulk,
}

impl Lane {
    /// The lane of a frame that is no part of a transfer.
    pub(super) fn of(frame: &Frame) -> Self {
        match frame.id().as_standard() {
            Some(0x701..=0x77F) if frame.is_remote() => Self::Guarding,
            Some(0x000 | 0x601..=0x67F | 0x701..) => Self::Urgent,
            _ => Self::Cyclic,
        }
    }

    /// The lowest rank goes first. A stop shares its rank with all that can command a drive: if it
    /// passed an older controlword, that could undo it.
    pub(super) const fn rank(self) -> u8 {
        match self {
            Self::Cyclic | Self::Burst | Self::Urgent | Self::Command => 0,
            Self::Guarding => 1,
            Self::Timing | Self::Bulk => 2,
        }
    }

    pub(super) const fn is_cyclic(self) -> bool {
        matches!(self, Self::Cyclic | Self::Burst)
    }
}

/// A frame on its way to the bus.
#[derive(Clone, Copy)]
pub struct Outgoing {
    pub(super) frame: Frame,
    pub(super) lane: Lane,
    /// The place of the node whose SDO channel it is on.
    pub(super) channel: Option<u8>,
}
