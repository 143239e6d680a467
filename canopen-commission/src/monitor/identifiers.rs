//! Which service an identifier belongs to, where a node has it configured.

use std::collections::HashMap;

use canopen_codegen::model::Address;
use canopen_runtime::{CanId, CobId, NodeId};

use super::transfer::Side;

/// The services other than PDOs whose identifiers can be moved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Route {
    Sync,
    Time,
    Emergency(NodeId),
    Sdo(Channel, Side),
}

/// One SDO server of a node, by the index of its record.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Channel {
    pub node: NodeId,
    record: u16,
}

const FIRST_SERVER: u16 = 0x1200;

/// Every node has these in effect, whether or not it lists them (CiA 301, 7.3.3).
pub(super) const ENTRIES: [Address; 5] = [
    Address::new(0x1005, 0),
    Address::new(0x1012, 0),
    Address::new(0x1014, 0),
    Address::new(FIRST_SERVER, 1),
    Address::new(FIRST_SERVER, 2),
];

impl Route {
    /// What the entry at `address` holds the identifier of, and the base of the predefined one.
    pub fn held_in(node: NodeId, address: Address) -> Option<(Self, u16)> {
        let record = address.index;
        let sdo = |side| Self::Sdo(Channel { node, record }, side);
        Some(match (record, address.sub) {
            (0x1005, 0) => (Self::Sync, 0x080),
            (0x1012, 0) => (Self::Time, 0x100),
            (0x1014, 0) => (Self::Emergency(node), 0x080),
            (FIRST_SERVER..=0x127F, 1) => (sdo(Side::Client), 0x600),
            (FIRST_SERVER..=0x127F, 2) => (sdo(Side::Server), 0x580),
            _ => return None,
        })
    }

    fn predefined(id: CanId) -> Option<Self> {
        let id = id.as_standard()?;
        let record = FIRST_SERVER;
        Some(match (id & 0x780, NodeId::new(id as u8 & 0x7F).ok()) {
            (0x080, None) => Self::Sync,
            (0x100, None) => Self::Time,
            (0x080, Some(node)) => Self::Emergency(node),
            (0x580, Some(node)) => Self::Sdo(Channel { node, record }, Side::Server),
            (0x600, Some(node)) => Self::Sdo(Channel { node, record }, Side::Client),
            _ => return None,
        })
    }
}

/// The identifiers that are known not to have their predefined use.
#[derive(Clone, Debug, Default)]
pub(super) struct Moved(HashMap<CanId, Route>);

impl Moved {
    /// Notes that `node` has `raw` at `address`. Only a value that `is_sure` can take another
    /// node's predefined identifier: many files have the defaults of one node id written out.
    pub fn add(&mut self, node: NodeId, address: Address, raw: u32, is_sure: bool) {
        let Some((route, base)) = Route::held_in(node, address) else {
            return;
        };
        let cob_id = CobId::from_raw(raw);
        let (id, usual) = (cob_id.can_id(), Route::predefined(cob_id.can_id()));
        let is_used = match route {
            Route::Sync => true,
            Route::Time => raw >> 30 != 0,
            _ => cob_id.is_enabled(),
        };
        // Files and devices often give 0 or the base, and mean the predefined identifier.
        let is_stated = id.raw() >= 0x80 && id.raw() != u32::from(base);
        if is_used && is_stated && usual != Some(route) && (is_sure || usual.is_none()) {
            self.0.insert(id, route);
        }
    }

    pub fn route(&self, id: CanId) -> Option<Route> {
        self.0.get(&id).copied().or_else(|| Route::predefined(id))
    }
}
