//! The frames of the layer setting services (CiA 305), which [`Lss`](crate::asynch::Lss) sends.

use super::{CanId, Frame};
use crate::NodeId;

/// The identifier of the master's requests.
pub const REQUEST_ID: CanId = CanId::masked(0x7E5);
/// The identifier of the nodes' replies.
pub const REPLY_ID: CanId = CanId::masked(0x7E4);

/// The index of `bits_per_second` in the standard bit timing table.
pub const fn bit_timing_index(bits_per_second: u32) -> Option<u8> {
    Some(match bits_per_second {
        1_000_000 => 0,
        800_000 => 1,
        500_000 => 2,
        250_000 => 3,
        125_000 => 4,
        50_000 => 6,
        20_000 => 7,
        10_000 => 8,
        _ => return None,
    })
}

/// One of the four numbers of an LSS address, which are 1018h:01 to 1018h:04.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Part {
    /// The vendor id.
    Vendor,
    /// The product code.
    Product,
    /// The revision number.
    Revision,
    /// The serial number.
    Serial,
}

impl Part {
    /// The parts in the order in which they are sent.
    pub const ALL: [Self; 4] = [Self::Vendor, Self::Product, Self::Revision, Self::Serial];
}

/// A request from the master.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Request {
    /// Puts every node into the configuration state (`true`) or the waiting state.
    SwitchGlobal(bool),
    /// One of the four frames that put the node with this address into the configuration state.
    SwitchSelective(Part, u32),
    /// Sets the node id, or takes it away.
    ConfigureNodeId(Option<NodeId>),
    /// Sets the bit rate by its [`bit_timing_index`].
    ConfigureBitTiming(u8),
    /// Switches to the new bit rate, with this many milliseconds of silence before and after.
    ActivateBitTiming(u16),
    /// Stores node id and bit rate.
    Store,
    /// Asks for a part of the address.
    Inquire(Part),
    /// Asks for the node id.
    InquireNodeId,
    /// The first of the six frames that ask whether a node is there. Alone it does nothing. Its
    /// vendor id needs no stuff bits, like most data.
    #[cfg(feature = "std")]
    IdentifyVendor,
    /// Starts a fastscan. Every node without an id answers.
    FastscanReset,
    /// One question of a fastscan.
    Fastscan {
        /// The guess.
        value: u32,
        /// The lowest bit of the guess that must match.
        bit: u8,
        /// The part that is guessed.
        part: Part,
        /// The part that nodes which match expect next.
        next: Part,
    },
}

impl Request {
    /// The frame to send.
    pub fn frame(self) -> Frame {
        let (command, word, tail) = match self {
            Self::SwitchGlobal(configure) => (0x04, configure.into(), [0; 3]),
            Self::SwitchSelective(part, value) => (0x40 + part as u8, value, [0; 3]),
            Self::ConfigureNodeId(id) => (0x11, id.map_or(0xFF, NodeId::get).into(), [0; 3]),
            Self::ConfigureBitTiming(index) => (0x13, u32::from(index) << 8, [0; 3]),
            Self::ActivateBitTiming(delay) => (0x15, delay.into(), [0; 3]),
            Self::Store => (0x17, 0, [0; 3]),
            Self::Inquire(part) => (0x5A + part as u8, 0, [0; 3]),
            Self::InquireNodeId => (0x5E, 0, [0; 3]),
            #[cfg(feature = "std")]
            Self::IdentifyVendor => (0x46, 0x5555_5555, [0; 3]),
            Self::FastscanReset => (0x51, 0, [0x80, 0, 0]),
            Self::Fastscan {
                value,
                bit,
                part,
                next,
            } => (0x51, value, [bit, part as u8, next as u8]),
        };
        let ([a, b, c, d], [e, f, g]) = (word.to_le_bytes(), tail);
        Frame::from_array(REQUEST_ID, [command, a, b, c, d, e, f, g])
    }

    /// Bytes 1 to 4 of `reply` as a number, if it answers this request.
    pub fn answer(self, reply: &[u8]) -> Option<u32> {
        let command = match self {
            Self::SwitchSelective(Part::Serial, _) => 0x44,
            Self::FastscanReset | Self::Fastscan { .. } => 0x4F,
            Self::SwitchGlobal(_) | Self::SwitchSelective(..) | Self::ActivateBitTiming(_) => {
                return None;
            }
            _ => *self.frame().data().first()?,
        };
        match *reply {
            [first, a, b, c, d, ..] if first == command => Some(u32::from_le_bytes([a, b, c, d])),
            _ => None,
        }
    }
}
