//! Which PDO is meant, and when it is sent.

use core::fmt;

use super::CanId;
use crate::{Address, NodeId};

/// One of a node's PDOs, numbered from 1 to 512 and named from the node's side.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum PdoId {
    /// An RPDO, which the node receives.
    Receive(u16),
    /// A TPDO, which the node transmits.
    Transmit(u16),
}

impl PdoId {
    /// The index of its communication record, if the number is within 1 to 512.
    pub const fn communication_index(self) -> Option<u16> {
        match self {
            Self::Receive(number @ 1..=512) => Some(0x13FF + number),
            Self::Transmit(number @ 1..=512) => Some(0x17FF + number),
            _ => None,
        }
    }

    /// The PDO whose identifier or mapping the entry at `address` holds.
    pub(crate) const fn laid_out_by(address: Address) -> Option<Self> {
        let number = (address.index & 0x1FF) + 1;
        match (address.index, address.sub) {
            (0x1400..=0x15FF, 1) | (0x1600..=0x17FF, _) => Some(Self::Receive(number)),
            (0x1800..=0x19FF, 1) | (0x1A00..=0x1BFF, _) => Some(Self::Transmit(number)),
            _ => None,
        }
    }

    /// Its identifier in the predefined connection set, which covers the first four.
    pub const fn predefined_id(self, node: NodeId) -> Option<CanId> {
        match self {
            Self::Receive(number @ 1..=4) => Some(CanId::of_node(0x100 + number * 0x100, node)),
            Self::Transmit(number @ 1..=4) => Some(CanId::of_node(0x080 + number * 0x100, node)),
            _ => None,
        }
    }
}

impl fmt::Display for PdoId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Receive(number) => write!(f, "RPDO {number}"),
            Self::Transmit(number) => write!(f, "TPDO {number}"),
        }
    }
}

/// A PDO's transmission type (CiA 301, 7.5.2.35 and 7.5.2.37).
///
/// An RPDO of a synchronous type takes effect at the next SYNC, and one of an event type at once.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Transmission {
    /// Type 0: on a SYNC, if the data has changed.
    SyncOnChange,
    /// Type 1: on every SYNC.
    EverySync,
    /// Types 2 to 240: on every so many SYNCs.
    EveryNthSync(u8),
    /// Type 252: sampled on a SYNC, and sent when a remote frame asks.
    SyncOnRequest,
    /// Type 253: when a remote frame asks.
    OnRequest,
    /// Type 254: on an event that the vendor defines, or when the event timer runs out.
    OnVendorEvent,
    /// Type 255: on an event that the profile defines, or when the event timer runs out.
    OnEvent,
    /// Types 241 to 251, which the standard reserves.
    Reserved(u8),
}

impl Transmission {
    /// The type with this number.
    pub const fn from_raw(raw: u8) -> Self {
        match raw {
            0 => Self::SyncOnChange,
            1 => Self::EverySync,
            2..=240 => Self::EveryNthSync(raw),
            241..=251 => Self::Reserved(raw),
            252 => Self::SyncOnRequest,
            253 => Self::OnRequest,
            254 => Self::OnVendorEvent,
            255 => Self::OnEvent,
        }
    }

    /// The type's number, unless the variant holds one outside its range.
    pub const fn to_raw(self) -> Option<u8> {
        Some(match self {
            Self::SyncOnChange => 0,
            Self::EverySync => 1,
            Self::EveryNthSync(raw @ 1..=240) | Self::Reserved(raw @ 241..=251) => raw,
            Self::EveryNthSync(_) | Self::Reserved(_) => return None,
            Self::SyncOnRequest => 252,
            Self::OnRequest => 253,
            Self::OnVendorEvent => 254,
            Self::OnEvent => 255,
        })
    }

    /// Whether SYNC drives the PDO: types 0 to 240.
    pub const fn is_synchronous(self) -> bool {
        matches!(
            self,
            Self::SyncOnChange | Self::EverySync | Self::EveryNthSync(_)
        )
    }
}

/// The entries that hold one PDO's parameters.
#[derive(Clone, Copy)]
pub(crate) struct PdoRecords(u16);

impl PdoRecords {
    pub(crate) fn of(pdo: PdoId) -> Option<Self> {
        pdo.communication_index().map(Self)
    }

    pub(crate) const fn cob_id(self) -> Address {
        Address::new(self.0, 1)
    }

    pub(crate) const fn transmission(self) -> Address {
        Address::new(self.0, 2)
    }

    pub(crate) const fn inhibit_time(self) -> Address {
        Address::new(self.0, 3)
    }

    pub(crate) const fn event_timer(self) -> Address {
        Address::new(self.0, 5)
    }

    /// Sub-index 0 is the number of entries.
    pub(crate) const fn mapping(self, sub: u8) -> Address {
        Address::new(self.0 + 0x200, sub)
    }
}
