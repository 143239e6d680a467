//! The value of a COB-ID entry: an identifier and its flags.

use core::fmt;

use super::CanId;

const INVALID: u32 = 1 << 31;
const NO_RTR: u32 = 1 << 30;
const EXTENDED: u32 = 1 << 29;

/// A COB-ID as a PDO's communication record holds it (CiA 301, 7.5.2.35).
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct CobId(u32);

impl CobId {
    /// The COB-ID with these 32 bits.
    pub const fn from_raw(raw: u32) -> Self {
        Self(raw)
    }

    /// All 32 bits.
    pub const fn to_raw(self) -> u32 {
        self.0
    }

    /// The identifier, without the flags.
    pub const fn can_id(self) -> CanId {
        match CanId::extended(self.0 & (EXTENDED - 1)) {
            Some(id) if self.0 & EXTENDED != 0 => id,
            _ => CanId::masked(self.0 as u16),
        }
    }

    /// Whether the PDO is on: bit 31 is clear.
    pub const fn is_enabled(self) -> bool {
        self.0 & INVALID == 0
    }

    /// Whether the PDO answers remote frames: bit 30 is clear.
    pub const fn allows_remote(self) -> bool {
        self.0 & NO_RTR == 0
    }

    /// The same COB-ID, switched on or off.
    #[must_use]
    pub const fn with_enabled(self, enabled: bool) -> Self {
        Self(if enabled {
            self.0 & !INVALID
        } else {
            self.0 | INVALID
        })
    }

    /// The same COB-ID with bit 30 set, so that remote frames are not answered.
    #[must_use]
    pub const fn without_remote(self) -> Self {
        Self(self.0 | NO_RTR)
    }

    /// The same COB-ID with bit 30 clear, so that remote frames are answered.
    #[must_use]
    pub const fn with_remote(self) -> Self {
        Self(self.0 & !NO_RTR)
    }

    /// The same flags with another identifier.
    #[must_use]
    pub const fn with_can_id(self, id: CanId) -> Self {
        let extended = if id.is_extended() { EXTENDED } else { 0 };
        Self(self.0 & (INVALID | NO_RTR) | extended | id.raw())
    }
}

impl fmt::Debug for CobId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:08X}h", self.0)
    }
}
