//! Network management: commands to nodes, and the states they report.

use core::fmt;

use super::{CanId, Frame};
use crate::NodeId;

/// A command that changes a node's NMT state (CiA 301, 7.2.8.3.1).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum NmtCommand {
    /// Go to operational, where PDOs flow.
    Start = 0x01,
    /// Go to stopped, where only NMT and heartbeats work.
    Stop = 0x02,
    /// Go to pre-operational, where all but PDOs works.
    EnterPreOperational = 0x80,
    /// Restart the whole device.
    ResetNode = 0x81,
    /// Restart with the power-on values of 1000h to 1FFFh.
    ResetCommunication = 0x82,
}

impl NmtCommand {
    /// The command with this specifier.
    pub const fn from_raw(raw: u8) -> Option<Self> {
        match raw {
            0x01 => Some(Self::Start),
            0x02 => Some(Self::Stop),
            0x80 => Some(Self::EnterPreOperational),
            0x81 => Some(Self::ResetNode),
            0x82 => Some(Self::ResetCommunication),
            _ => None,
        }
    }

    /// The frame that gives this command to `node`, or to every node.
    pub fn frame(self, node: Option<NodeId>) -> Frame {
        Frame::from_array(CanId::masked(0), [self as u8, node.map_or(0, NodeId::get)])
    }
}

/// The state in a heartbeat or in an answer to node guarding (CiA 301, 7.2.8.3.2).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NmtState {
    /// The node has just started, and goes on to pre-operational.
    BootUp,
    /// Only NMT and heartbeats work.
    Stopped,
    /// Every service works.
    Operational,
    /// Every service but PDOs works.
    PreOperational,
    /// A value that the standard does not define.
    Unknown(u8),
}

impl NmtState {
    /// The state in `raw`. Bit 7, node guarding's toggle, is ignored.
    pub const fn from_raw(raw: u8) -> Self {
        match raw & 0x7F {
            0x00 => Self::BootUp,
            0x04 => Self::Stopped,
            0x05 => Self::Operational,
            0x7F => Self::PreOperational,
            other => Self::Unknown(other),
        }
    }

    /// The state as it is sent.
    pub const fn to_raw(self) -> u8 {
        match self {
            Self::BootUp => 0x00,
            Self::Stopped => 0x04,
            Self::Operational => 0x05,
            Self::PreOperational => 0x7F,
            Self::Unknown(byte) => byte,
        }
    }

    /// The heartbeat in which `node` reports this state.
    pub fn heartbeat(self, node: NodeId) -> Frame {
        Frame::from_array(CanId::of_node(0x700, node), [self.to_raw()])
    }
}

impl fmt::Display for NmtState {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::BootUp => f.pad("boot-up"),
            Self::Stopped => f.pad("stopped"),
            Self::Operational => f.pad("operational"),
            Self::PreOperational => f.pad("pre-operational"),
            Self::Unknown(byte) => write!(f, "unknown state {byte:02X}h"),
        }
    }
}
