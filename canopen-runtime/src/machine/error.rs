//! Why a node is out of service, why a machine is stopped, and why a call on it failed.

use core::fmt;
use core::time::Duration;

use crate::motion::{Cause, MotionError};
use crate::{Address, Error, Identity, NmtState, NodeId, PdoId, ValueError};

/// Why a call on a machine failed.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(
    missing_docs,
    reason = "the fields are plain from each variant's message"
)]
pub enum MachineError {
    /// The bus failed, or could not be opened.
    #[error(transparent)]
    Network(#[from] Error),
    /// A needed node could not be booted.
    #[error(transparent)]
    Boot(BootReport),
    /// The machine has stopped its axes and put its outputs in their safe state.
    #[error("the machine has stopped: {0}")]
    Stopped(Stop),
    /// The machine cannot resume, since this needed node is not in service.
    #[error("the machine cannot resume: {0}")]
    NotReady(NodeStatus),
    /// An input was read that is not of this cycle.
    #[error(transparent)]
    Stale(#[from] Stale),
    /// An output was changed while it could not be sent.
    #[error("{node}.{output} was not written: {}", if *stopped {
        "it keeps its safe state until the machine resumes"
    } else {
        "its node is not in service"
    })]
    #[non_exhaustive]
    NotWritten {
        node: &'static str,
        output: &'static str,
        stopped: bool,
    },
    /// An output was given a value that it may not have, and keeps the one before.
    #[error("{node}.{output} was not written: {cause}")]
    #[non_exhaustive]
    Value {
        node: &'static str,
        output: &'static str,
        cause: ValueError,
    },
    /// A command on an axis failed.
    #[error(transparent)]
    Motion(#[from] MotionError),
}

/// Why a machine is stopped.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Stop {
    /// A needed node went out of service.
    #[error("{0}")]
    Node(NodeStatus),
    /// The program stayed away from its cycle for this long.
    #[error(
        "the program did not come back to its cycle within {0:?}: raise `hang_timeout`, or call \
         `leave_cycle` before a pause"
    )]
    Hung(Duration),
    /// The program asked for it.
    #[error("the program stopped it")]
    Asked,
}

/// Whether a node is in service: configured, Operational and heard from.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct NodeStatus {
    /// Its name in the machine file.
    pub name: &'static str,
    /// Its node id.
    pub id: NodeId,
    /// Whether the machine runs without it.
    pub optional: bool,
    /// Why it is not in service; `None` if it is.
    pub fault: Option<NodeFault>,
}

impl NodeStatus {
    /// Whether it keeps the machine from running.
    pub const fn blocks_machine(&self) -> bool {
        !self.optional && self.fault.is_some()
    }
}

impl fmt::Display for NodeStatus {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let optional = if self.optional { ", optional" } else { "" };
        write!(f, "{} (node {}{optional}): ", self.name, self.id)?;
        match &self.fault {
            Some(fault) => fault.fmt(f),
            None => f.write_str("in service"),
        }
    }
}

/// Why a node is not in service.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum NodeFault {
    /// Its boot has not ended yet.
    #[error("it is still being configured")]
    Booting,
    /// It does not answer.
    #[error("it does not answer: check its power and node id, the bit rate and the termination")]
    Absent,
    /// It is another device than the file expects. Nothing was written to it.
    #[error(
        "it reports {found}, which is not what the file expects: check its node id, or change `identity`"
    )]
    #[non_exhaustive]
    Identity {
        /// What it has in 1018h.
        found: Identity,
    },
    /// It is a drive that still has torque, and the setting of this entry would move it.
    #[error(
        "it has torque, and the setting of {0} would move it: disable it, or give it `reset: node`"
    )]
    HasTorque(Address),
    /// It has restarted.
    #[error("it has restarted")]
    Restarted,
    /// Its heartbeat, or its answers, stopped.
    #[error("it has fallen silent: check its power and the wiring")]
    Lost,
    /// It answers by SDO, but has sent no heartbeat or answer to guarding since its start.
    #[error("it answers, but sends no heartbeat: give it `heartbeat: none` or `guarding`")]
    NoHeartbeat,
    /// It reports this state, though it was started.
    #[error("it is {0}, though it was started: it may have missed the host's heartbeat")]
    NotOperational(NmtState),
    /// It is there, but this PDO with inputs is not.
    #[error("its {0} does not come, or is too short")]
    NoPdo(PdoId),
    /// It refused a step of its configuration, or the bus failed.
    #[error(transparent)]
    Network(Error),
    /// One of its axes could not be set up.
    #[error("its axis cannot be set up: {0}")]
    Axis(Cause),
}

impl From<Error> for NodeFault {
    fn from(error: Error) -> Self {
        match error {
            Error::Rebooted { .. } => Self::Restarted,
            Error::Lost { .. } => Self::Lost,
            error => Self::Network(error),
        }
    }
}

/// What a boot made of each node.
#[derive(Clone, Debug, PartialEq)]
pub struct BootReport {
    #[cfg(feature = "std")]
    nodes: std::vec::Vec<NodeStatus>,
    #[cfg(not(feature = "std"))]
    nodes: Option<NodeStatus>,
}

impl BootReport {
    pub(super) fn new(#[allow(unused_mut)] mut nodes: impl Iterator<Item = NodeStatus>) -> Self {
        #[cfg(feature = "std")]
        let nodes = nodes.collect();
        #[cfg(not(feature = "std"))]
        let nodes = nodes.find(NodeStatus::blocks_machine);
        Self { nodes }
    }

    /// Every node, in the order of the file. Without `std` it is only the first needed node that
    /// failed, and the machine's `status` has the rest.
    pub fn nodes(&self) -> &[NodeStatus] {
        self.nodes.as_slice()
    }

    /// Whether every needed node is in service.
    pub fn is_ready(&self) -> bool {
        !self.nodes().iter().any(NodeStatus::blocks_machine)
    }
}

impl fmt::Display for BootReport {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let not = if self.is_ready() { "" } else { "not " };
        write!(f, "the machine has {not}booted:")?;
        (self.nodes().iter()).try_for_each(|node| write!(f, "\n  {node}"))
    }
}

impl core::error::Error for BootReport {}

/// What stands in place of an input that is not of this cycle.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{node}.{input} is stale: {}", if *in_service {
    "its PDO did not come in time"
} else {
    "its node is not in service"
})]
#[non_exhaustive]
pub struct Stale {
    /// The node's name.
    pub node: &'static str,
    /// The input's name.
    pub input: &'static str,
    /// Whether the node is in service, so that only a frame is late or lost.
    pub in_service: bool,
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_function_that_returns_the_error_passes_clippy() {
        assert!(size_of::<super::MachineError>() < 128);
    }
}
