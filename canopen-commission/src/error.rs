//! Why a step of commissioning failed.

use canopen_codegen::model::{Address, DataType};
use canopen_runtime::cia402::State;
use canopen_runtime::{AbortCode, NmtState, NodeId};

/// Why a step of commissioning failed. Lines after the first give details.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(
    missing_docs,
    reason = "the fields are plain from each variant's message"
)]
pub enum Error {
    /// The bus or the node failed.
    #[error(transparent)]
    Runtime(#[from] canopen_runtime::Error),
    /// The node's value has another size than the entry's type.
    #[error(
        "node {node}: {address} has {size} bytes on the node, but {data_type} has {}",
        data_type.size().unwrap_or(0)
    )]
    #[non_exhaustive]
    Size {
        node: NodeId,
        address: Address,
        data_type: DataType,
        size: usize,
    },
    /// A value to be written is none of the entry's type.
    #[error("node {node}: the value for {address} does not fit {data_type}")]
    #[non_exhaustive]
    Type {
        node: NodeId,
        address: Address,
        data_type: DataType,
    },
    /// The node is in another NMT state than it was commanded to.
    #[error("node {node} is {found} after the command to become {wanted}")]
    #[non_exhaustive]
    NmtIgnored {
        node: NodeId,
        wanted: NmtState,
        found: NmtState,
    },
    /// The node is another kind of device than a description or a backup is for.
    #[error("node {node} is {found}, not {expected}")]
    #[non_exhaustive]
    OtherDevice {
        node: NodeId,
        expected: String,
        found: String,
    },
    /// Some settings cannot be given to this node.
    #[error("node {node} cannot take these settings:{}", listed(problems))]
    #[non_exhaustive]
    Unfit {
        node: NodeId,
        problems: Vec<(Address, String)>,
    },
    /// The drive must be disabled first.
    #[error("node {node} is in {state}, and must be in Switch On Disabled to take these settings")]
    #[non_exhaustive]
    NotDisabled { node: NodeId, state: State },
    /// The drive did not stay disabled.
    #[error("node {node} went to {state} during the restore")]
    #[non_exhaustive]
    Enabled { node: NodeId, state: State },
    /// Entries do not hold what was written to them.
    #[error("node {node} does not read back as it should:{}", listed(problems))]
    #[non_exhaustive]
    ReadBack {
        node: NodeId,
        problems: Vec<(Address, String)>,
    },
    /// No node answered the search for one without an id.
    #[error("no node without an id answered: one that has an id is found by a scan")]
    NoUnconfiguredNode,
    /// The caller asked to stop.
    #[error("interrupted")]
    Interrupted,
    /// A node accepted an id by LSS, and was not heard under it.
    #[error(
        "the node accepted the id {node}, but nothing was heard from node {node}\n{}",
        if *stored {
            "it is stored: some devices start with it only after a power cycle"
        } else {
            "some devices start with it only once it is stored and their power is cycled"
        }
    )]
    #[non_exhaustive]
    NotStarted { node: NodeId, stored: bool },
}

impl Error {
    /// The code with which the node refused a transfer, if it did.
    pub fn abort_code(&self) -> Option<AbortCode> {
        match self {
            Self::Runtime(error) => error.abort_code(),
            _ => None,
        }
    }

    /// Whether the node said that it has no such entry.
    pub(crate) fn is_absent(&self) -> bool {
        matches!(
            self.abort_code(),
            Some(AbortCode::NO_OBJECT | AbortCode::NO_SUB_INDEX)
        )
    }

    /// The cause in a few words, if it concerns one entry and the node goes on answering.
    pub(crate) fn about_entry(self) -> Result<String, Self> {
        match self {
            Self::Runtime(canopen_runtime::Error::Sdo { cause, .. }) => Ok(cause.to_string()),
            Self::Size {
                data_type, size, ..
            } => Ok(format!(
                "it has {size} bytes on the node, and so is no {data_type}"
            )),
            other => Err(other),
        }
    }
}

fn listed(problems: &[(Address, String)]) -> String {
    let lines = problems
        .iter()
        .map(|(address, why)| format!("\n  {address} {why}"));
    lines.collect()
}
