//! Why an entry is not restored.

use std::fmt;

/// Why a restore leaves an entry alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Omission {
    /// It cannot be written, or holds bulk data or bookkeeping.
    NoSetting,
    /// Writing it makes the device do something.
    Command,
    /// It is a target or an output.
    SetPoint,
    /// It is the node id.
    NodeId,
    /// It is the bit rate.
    BitRate,
    /// It belongs to one unit, and may not suit another.
    Calibration,
    /// Nothing says what it is, and too little suggests that it is a setting.
    Doubtful,
    /// The caller asked for it to be skipped.
    Skipped,
}

impl Omission {
    /// Whether the entry is written all the same when it is asked for by name.
    pub const fn can_be_included(self) -> bool {
        matches!(self, Self::Calibration | Self::Doubtful)
    }

    /// Whether a backup records the value, if only for reference.
    #[doc(hidden)]
    pub const fn is_recorded(self) -> bool {
        self.can_be_included() || matches!(self, Self::NodeId | Self::BitRate)
    }
}

impl fmt::Display for Omission {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::NoSetting => "not a setting",
            Self::Command => "a command",
            Self::SetPoint => "a set-point",
            Self::NodeId => "the node id",
            Self::BitRate => "the bit rate",
            Self::Calibration => "the calibration of one unit",
            Self::Doubtful => "possibly a command, a set-point or a bus setting",
            Self::Skipped => "skipped as asked",
        })
    }
}
