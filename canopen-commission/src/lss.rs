//! Giving a node its id and bit rate by the layer setting services.

use std::time::Duration;

use canopen_runtime::{Error as NodeError, LssAddress, Network, NodeId};

use crate::{Error, nmt::BOOT_TIME, transfer::optional};

/// Which node is meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LssTarget {
    /// The node that has this id now.
    Node(NodeId),
    /// The node with this identity.
    Address(LssAddress),
    /// Of the nodes without an id, the one with the lowest identity. Each of the questions that
    /// find it is given this long for an answer.
    Unconfigured(Duration),
}

/// What to change on a node. The default changes nothing, and only finds the node.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct LssChange {
    /// The new node id.
    pub node_id: Option<NodeId>,
    /// The new bit rate, in bit/s.
    pub bit_rate: Option<u32>,
    /// Whether the node is to keep them over a power cycle.
    pub store: bool,
}

/// The node that [`configure_by_lss`] selected.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LssNode {
    /// Its identity.
    pub address: LssAddress,
    /// The id that it had before the change, if any.
    pub id: Option<NodeId>,
}

/// Selects one node and makes `change`.
///
/// A node that had no id starts with its new one at once, and this waits to hear from it. Any other
/// takes the id at its next reset, and the bit rate at its next power-on.
///
/// # Errors
/// If the node is not found or refuses, if another node answers to the new id, or if a node
/// that should start with it does not.
pub fn configure_by_lss(
    network: &Network,
    target: LssTarget,
    change: LssChange,
) -> Result<LssNode, Error> {
    let mut lss = network.lss()?;
    let address = match target {
        LssTarget::Address(address) => address,
        LssTarget::Node(node) => {
            let reason = "it does not report all four parts of 1018h, which LSS selects by";
            let address = LssAddress::of(&network.node(node)?.identity()?);
            address.ok_or(NodeError::Unsupported { node, reason })?
        }
        LssTarget::Unconfigured(patience) => {
            lss.fastscan(patience)?.ok_or(Error::NoUnconfiguredNode)?
        }
    };
    if !matches!(target, LssTarget::Unconfigured(_)) {
        lss.select(address)?;
    }
    let old_id = lss.node_id()?;
    if let Some(id) = change.node_id.filter(|&id| Some(id) != old_id) {
        match optional(network.node(id)?.upload((0x1000, 0))) {
            Err(NodeError::NoReply { .. }) => {}
            Err(error) => return Err(error.into()),
            Ok(_) => return Err(NodeError::NodeIdTaken(id).into()),
        }
    }
    // The bit rate is the likelier to be refused, and an id would take effect even so.
    change
        .bit_rate
        .map_or(Ok(()), |rate| lss.set_bit_rate(rate))?;
    change.node_id.map_or(Ok(()), |id| lss.set_node_id(id))?;
    if change.store {
        lss.store()?;
    }
    lss.release()?;
    if let Some(id) = change.node_id.filter(|_| old_id.is_none()) {
        await_start(network, id, change.store)?;
    }
    Ok(LssNode {
        address,
        id: old_id,
    })
}

/// Waits for a boot-up message or any answer from `id`.
fn await_start(network: &Network, id: NodeId, stored: bool) -> Result<(), Error> {
    let (node, deadline) = (network.node(id)?, network.now() + BOOT_TIME);
    while network.now() < deadline {
        match node.upload((0x1000, 0)) {
            Err(NodeError::NoReply { .. }) if node.state().is_none() => {}
            Err(error @ NodeError::Bus(_)) => return Err(error.into()),
            _ => return Ok(()),
        }
    }
    Err(Error::NotStarted { node: id, stored })
}
