//! Where an entry lives in an object dictionary.

use core::fmt;

/// The index and sub-index of one entry. Prints as `6040h:00`, in hex. A sub-index that could be
/// taken for a decimal number is marked, as in `2000h:10h`.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Address {
    /// The object's index.
    pub index: u16,
    /// The sub-index; 0 for a plain variable.
    pub sub: u8,
}

impl Address {
    /// The address `index:sub`.
    pub const fn new(index: u16, sub: u8) -> Self {
        Self { index, sub }
    }
}

impl From<(u16, u8)> for Address {
    fn from((index, sub): (u16, u8)) -> Self {
        Self { index, sub }
    }
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:04X}h:{:02X}", self.index, self.sub)?;
        match (self.sub >> 4, self.sub & 0xF) {
            (1..=9, 0..=9) => f.write_str("h"),
            _ => Ok(()),
        }
    }
}

impl fmt::Debug for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
