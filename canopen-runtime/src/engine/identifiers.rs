//! The identifiers of a node's SYNC, TIME, EMCY and SDO, where they are not the predefined ones.

use super::Engine;
use super::storage::Storage;
use crate::{Address, CanId, CobId, NodeId};

const STORE: u16 = 0x1010;

/// What an identifier is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    Sync,
    Time,
    Emergency,
    Request,
    Reply,
}

impl Purpose {
    const ALL: [Self; 5] = [
        Self::Sync,
        Self::Time,
        Self::Emergency,
        Self::Request,
        Self::Reply,
    ];

    /// The entry that holds it (CiA 301, 7.5.2).
    pub(crate) const fn entry(self) -> Address {
        match self {
            Self::Sync => Address::new(0x1005, 0),
            Self::Time => Address::new(0x1012, 0),
            Self::Emergency => Address::new(0x1014, 0),
            Self::Request => Address::new(0x1200, 1),
            Self::Reply => Address::new(0x1200, 2),
        }
    }

    const fn predefined(self, node: NodeId) -> CanId {
        match self {
            Self::Sync => CanId::masked(0x080),
            Self::Time => CanId::masked(0x100),
            Self::Emergency => CanId::of_node(0x080, node),
            Self::Request => CanId::of_node(0x600, node),
            Self::Reply => CanId::of_node(0x580, node),
        }
    }

    /// The identifier that the entry's value moves this to, if it does.
    fn moved_by(self, raw: u32, node: NodeId) -> Option<CanId> {
        let cob_id = CobId::from_raw(raw);
        let id = cob_id.can_id();
        let is_used = match self {
            Self::Sync => true,
            // Here bit 31 says that the node consumes the message.
            Self::Time => !cob_id.is_enabled(),
            _ => cob_id.is_enabled(),
        };
        // Devices often give 0, or the base without their node id, and mean the predefined one.
        let base = self.predefined(node).raw() & 0x780;
        let is_stated = id.raw() >= 0x80 && id.raw() != base;
        (is_used && is_stated && id != self.predefined(node)).then_some(id)
    }
}

/// For each purpose. NMT's identifier, to which nothing can be moved, stands for "not moved".
#[derive(Clone, Copy)]
pub(super) struct Identifiers {
    present: [CanId; 5],
    /// What a restart brings back.
    stored: [CanId; 5],
    written: [bool; 5],
}

const NOT_MOVED: CanId = CanId::masked(0);

impl Identifiers {
    pub(super) const PREDEFINED: Self = Self {
        present: [NOT_MOVED; 5],
        stored: [NOT_MOVED; 5],
        written: [false; 5],
    };

    fn moved(&self, purpose: Purpose) -> Option<CanId> {
        Some(self.present[purpose as usize]).filter(|&id| id != NOT_MOVED)
    }

    pub(super) fn restart(&mut self) {
        (self.present, self.written) = (self.stored, [false; 5]);
    }
}

impl<S: Storage> Engine<S> {
    fn identifier(&self, place: usize, purpose: Purpose) -> CanId {
        let node = &self.nodes[place];
        (node.identifiers.moved(purpose)).unwrap_or(purpose.predefined(node.id))
    }

    pub(crate) fn request_id(&self, place: usize) -> CanId {
        self.identifier(place, Purpose::Request)
    }

    /// Uses `id` from now on, and after a restart too if it `is_stored`.
    pub(crate) fn move_identifier(
        &mut self,
        place: usize,
        purpose: Purpose,
        id: Option<CanId>,
        is_stored: bool,
    ) {
        self.has_moved_identifiers |= id.is_some();
        let (ids, at) = (&mut self.nodes[place].identifiers, purpose as usize);
        ids.present[at] = id.unwrap_or(NOT_MOVED);
        ids.written[at] |= !is_stored;
        if !ids.written[at] {
            ids.stored[at] = ids.present[at];
        }
    }

    /// Learns from a transfer that has shown `address` to hold `data`.
    pub(crate) fn follow(&mut self, place: usize, address: Address, data: &[u8], written: bool) {
        let node = &mut self.nodes[place];
        let is_store = |write: &crate::typed::Setting| write.address == address;
        // Sub-indices 1 and 2 store all, and the communication parameters.
        if written && address.index == STORE && address.sub <= 2
            || written && node.info.store.writes.iter().any(is_store)
        {
            node.identifiers.stored = node.identifiers.present;
            #[cfg(feature = "machine")]
            {
                node.stores = node.stores.wrapping_add(1);
            }
        }
        let mut purposes = Purpose::ALL.into_iter();
        if let Some(purpose) = purposes.find(|purpose| purpose.entry() == address)
            && let Ok(raw) = data.try_into().map(u32::from_le_bytes)
            // A channel that has just answered is right, whatever its entries say.
            && (written || !matches!(purpose, Purpose::Request | Purpose::Reply))
        {
            let id = purpose.moved_by(raw, node.id);
            self.move_identifier(place, purpose, id, !written);
        }
    }

    /// The node whose emergency or SDO reply has this identifier.
    pub(super) fn sender(&mut self, id: CanId) -> Option<(usize, Purpose)> {
        if self.has_moved_identifiers {
            if self.is_broadcast(Purpose::Sync, id) || self.is_broadcast(Purpose::Time, id) {
                return None;
            }
            for (place, node) in self.nodes.iter().enumerate() {
                for purpose in [Purpose::Emergency, Purpose::Reply] {
                    if node.identifiers.moved(purpose) == Some(id) {
                        return Some((place, purpose));
                    }
                }
            }
        }
        let purpose = match id.as_standard()? & 0x780 {
            0x080 => Purpose::Emergency,
            0x580 => Purpose::Reply,
            _ => return None,
        };
        let place = self.heard(NodeId::new(id.raw() as u8 & 0x7F).ok()?)?;
        // A node may be back on its predefined identifier after a restart, and must then be heard.
        (purpose == Purpose::Emergency || self.identifier(place, purpose) == id)
            .then_some((place, purpose))
    }

    /// The identifier that the node in `place` expects SYNC or TIME on, if it is moved and no node
    /// before it has the same.
    fn further_broadcast(&self, place: usize, purpose: Purpose) -> Option<CanId> {
        let id = self.nodes[place].identifiers.moved(purpose)?;
        let mut before = self.nodes[..place].iter();
        (!before.any(|node| node.identifiers.moved(purpose) == Some(id))).then_some(id)
    }

    pub(super) fn is_broadcast(&self, purpose: Purpose, id: CanId) -> bool {
        self.has_moved_identifiers
            && (self.nodes.iter()).any(|node| node.identifiers.moved(purpose) == Some(id))
    }

    /// Queues SYNC or TIME on its predefined identifier, and on each that a node has instead.
    pub(crate) fn broadcast(
        &mut self,
        purpose: Purpose,
        frame: crate::Frame,
    ) -> Result<(), crate::BusError> {
        self.queue(frame)?;
        if !self.has_moved_identifiers {
            return Ok(());
        }
        for place in 0..self.nodes.len() {
            let id = self.further_broadcast(place, purpose);
            if let Some(copy) = id.and_then(|id| crate::Frame::new(id, frame.data())) {
                self.queue(copy)?;
            }
        }
        Ok(())
    }
}
