//! The number that tells one node from the others on a bus.

use core::fmt;

/// A node id, 1 to 127.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(u8);

/// A number that is not a node id.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0} is not a node id: use 1 to 127")]
pub struct InvalidNodeId(pub u8);

impl NodeId {
    #[cfg(feature = "machine")]
    pub(crate) const FIRST: Self = Self(1);

    /// The node id `id`, if it is within 1 to 127.
    pub const fn new(id: u8) -> Result<Self, InvalidNodeId> {
        match id {
            1..=127 => Ok(Self(id)),
            _ => Err(InvalidNodeId(id)),
        }
    }

    /// The id as a number.
    pub const fn get(self) -> u8 {
        self.0
    }

    /// Every node id, in rising order.
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        (1..=127).map(Self)
    }
}

impl TryFrom<u8> for NodeId {
    type Error = InvalidNodeId;

    fn try_from(id: u8) -> Result<Self, InvalidNodeId> {
        Self::new(id)
    }
}

impl From<NodeId> for u8 {
    fn from(id: NodeId) -> Self {
        id.0
    }
}

impl fmt::Display for NodeId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
