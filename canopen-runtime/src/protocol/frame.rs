//! Classic CAN frames.

use core::fmt;

/// A CAN identifier of 11 or 29 bits.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CanId(u32);

const EXTENDED: u32 = 1 << 29;

impl CanId {
    /// An 11-bit identifier, if `id` fits.
    pub const fn standard(id: u16) -> Option<Self> {
        if id <= 0x7FF {
            Some(Self(id as u32))
        } else {
            None
        }
    }

    /// A 29-bit identifier, if `id` fits.
    pub const fn extended(id: u32) -> Option<Self> {
        if id < EXTENDED {
            Some(Self(id | EXTENDED))
        } else {
            None
        }
    }

    /// The identifier that the predefined connection set gives `node` for the service at `base`,
    /// such as 580h for SDO replies. Only bits 7 to 10 of `base` count.
    pub const fn of_node(base: u16, node: crate::NodeId) -> Self {
        Self((base & 0x780) as u32 | node.get() as u32)
    }

    /// The low 11 bits of `id`, for the standard's own constants.
    pub(crate) const fn masked(id: u16) -> Self {
        Self((id & 0x7FF) as u32)
    }

    /// The identifier as a number.
    pub const fn raw(self) -> u32 {
        self.0 & !EXTENDED
    }

    /// Whether it has 29 bits. An extended identifier never equals a standard one.
    pub const fn is_extended(self) -> bool {
        self.0 & EXTENDED != 0
    }

    /// The identifier as a number, if it has 11 bits.
    pub const fn as_standard(self) -> Option<u16> {
        if self.is_extended() {
            None
        } else {
            Some(self.0 as u16)
        }
    }

    /// Reads three hex digits as a standard identifier and eight as an extended one.
    pub(crate) fn from_hex(digits: &[u8]) -> Option<Self> {
        match digits.len() {
            3 => Self::standard(super::hex::number(digits)? as u16),
            8 => Self::extended(super::hex::number(digits)?),
            _ => None,
        }
    }
}

/// Three hex digits, or eight if extended.
impl fmt::Display for CanId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let width = if self.is_extended() { 8 } else { 3 };
        write!(f, "{:0width$X}", self.raw())
    }
}

impl fmt::Debug for CanId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self}h")
    }
}

/// A data or remote frame. Prints and parses in the notation of `cansend`.
///
/// ```
/// use canopen_runtime::Frame;
///
/// let frame: Frame = "000#0105".parse()?;
/// assert_eq!(Some(frame), Frame::standard(0x000, &[0x01, 0x05]));
/// # Ok::<(), canopen_runtime::protocol::InvalidFrame>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Frame {
    id: CanId,
    remote: bool,
    len: u8,
    data: [u8; 8],
}

impl Frame {
    /// A data frame, if `data` has at most 8 bytes.
    pub fn new(id: CanId, data: &[u8]) -> Option<Self> {
        let mut bytes = [0; 8];
        bytes.get_mut(..data.len())?.copy_from_slice(data);
        Some(Self {
            id,
            remote: false,
            len: data.len() as u8,
            data: bytes,
        })
    }

    /// A data frame from an array, whose length is checked when compiling.
    pub fn from_array<const N: usize>(id: CanId, data: [u8; N]) -> Self {
        const { assert!(N <= 8, "a CAN frame holds at most 8 bytes") };
        let mut bytes = [0; 8];
        bytes[..N].copy_from_slice(&data);
        Self {
            id,
            remote: false,
            len: N as u8,
            data: bytes,
        }
    }

    /// A data frame with an 11-bit identifier, if `id` and `data` fit.
    pub fn standard(id: u16, data: &[u8]) -> Option<Self> {
        Self::new(CanId::standard(id)?, data)
    }

    /// A remote frame that asks for `dlc` bytes, if that is at most 8.
    pub const fn remote(id: CanId, dlc: u8) -> Option<Self> {
        if dlc <= 8 {
            Some(Self {
                id,
                remote: true,
                len: dlc,
                data: [0; 8],
            })
        } else {
            None
        }
    }

    /// The identifier.
    pub const fn id(&self) -> CanId {
        self.id
    }

    /// Whether this is a remote frame.
    pub const fn is_remote(&self) -> bool {
        self.remote
    }

    /// The length code: the bytes carried, or for a remote frame the bytes asked for.
    pub const fn dlc(&self) -> u8 {
        self.len
    }

    /// The bytes carried; none for a remote frame.
    #[inline]
    pub fn data(&self) -> &[u8] {
        if self.remote {
            &[]
        } else {
            &self.data[..usize::from(self.len)]
        }
    }
}

impl fmt::Display for Frame {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}#", self.id)?;
        match (self.remote, self.len) {
            (true, 0) => f.write_str("R"),
            (true, len) => write!(f, "R{len}"),
            _ => self
                .data()
                .iter()
                .try_for_each(|byte| write!(f, "{byte:02X}")),
        }
    }
}

impl fmt::Debug for Frame {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Why a text is not a frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum InvalidFrame {
    /// The text has no `#`.
    #[error("expected a frame written as ID#DATA, such as 601#4000100000000000")]
    Shape,
    /// The identifier is not hex, or out of range.
    #[error("the identifier must be 3 hex digits up to 7FF, or 8 up to 1FFFFFFF")]
    Id,
    /// The data is not hex, or has the wrong length.
    #[error(
        "the data must be at most 8 bytes of two hex digits each, as many as any stated length"
    )]
    Data,
    /// The frame is CAN FD or CAN XL.
    #[error("CAN FD and CAN XL frames are not supported")]
    NotClassic,
}

impl core::str::FromStr for Frame {
    type Err = InvalidFrame;

    fn from_str(text: &str) -> Result<Self, InvalidFrame> {
        let (id, data) = text.split_once('#').ok_or(InvalidFrame::Shape)?;
        if data.contains('#') {
            return Err(InvalidFrame::NotClassic);
        }
        let id = CanId::from_hex(id.as_bytes()).ok_or(InvalidFrame::Id)?;
        // can-utils appends a length code above 8 as `_9` to `_F`; the frame still has 8 bytes.
        let data = match data.as_bytes() {
            [data @ .., b'_', b'9' | b'A'..=b'F' | b'a'..=b'f'] => data,
            data => data,
        };
        match data {
            [b'R' | b'r'] => Self::remote(id, 0),
            [b'R' | b'r', dlc] => Self::remote(id, dlc.wrapping_sub(b'0')),
            _ => super::hex::bytes(
                data.split(|&byte| byte == b'.')
                    .flat_map(|run| run.chunks(2)),
            )
            .and_then(|bytes| Self::new(id, &bytes)),
        }
        .ok_or(InvalidFrame::Data)
    }
}
