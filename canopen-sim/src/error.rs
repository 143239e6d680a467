//! The crate's one error type.

use std::{fmt, io};

use canopen_runtime::Address;
use canopen_runtime::transport::OpenError;

/// Why a simulation could not be set up, looked into or served.
///
/// `Debug` prints the same words as `Display`, so the error can be returned from `main`.
#[derive(thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A description could not be loaded.
    #[error(transparent)]
    Description(#[from] canopen_codegen::Error),
    /// A name is neither a file nor a bundled drive.
    #[error("{0:?} is neither a file nor a bundled name; {names}", names = known_names())]
    UnknownDevice(String),
    /// A part of a list of nodes does not have the form `DEVICE@NODE`.
    #[error(
        "{0:?} is not a simulated node: write DEVICE@NODE with a node id from 1 to 127, \
         such as drive.eds@1"
    )]
    InvalidNode(String),
    /// A number is not a node id.
    #[error("{0} is not a node id: use 1 to 127, or 255 for a node that waits for LSS")]
    InvalidNodeId(u8),
    /// Two nodes were given one id.
    #[error("node {0} is on the simulated bus already: give each node its own id")]
    NodeIdTaken(u8),
    /// No simulated node has this id.
    #[error("the simulated bus has no node {0}")]
    NoNode(u8),
    /// The node has no such CiA 402 axis.
    #[error(
        "simulated node {node} has no axis {axis}: an axis needs profile 402, a controlword and \
         a statusword, and axes count from 0"
    )]
    #[non_exhaustive]
    NoAxis {
        /// The node's id.
        node: u8,
        /// The axis that was asked for.
        axis: usize,
    },
    /// The machine file has no node, axis or signal of this name, or several.
    #[error("the simulated machine has no single {kind} {name:?}; {}", choices(.candidates))]
    #[non_exhaustive]
    UnknownName {
        /// What was asked for, such as `axis`.
        kind: &'static str,
        /// The name as it was given.
        name: String,
        /// The names that would do.
        candidates: Vec<String>,
    },
    /// The node has no such profile, pin or channel.
    #[error("simulated node {node} has no {what}")]
    #[non_exhaustive]
    Lacks {
        /// The node's id.
        node: u8,
        /// What was asked for.
        what: String,
    },
    /// The node's description has no such entry.
    #[error("simulated node {node} has no entry {address}")]
    #[non_exhaustive]
    NoEntry {
        /// The node's id.
        node: u8,
        /// The entry that was asked for.
        address: Address,
    },
    /// A value and an entry's type do not go together.
    #[error("simulated node {node}, entry {address}: {reason}")]
    #[non_exhaustive]
    Value {
        /// The node's id.
        node: u8,
        /// The entry.
        address: Address,
        /// What does not fit.
        reason: String,
    },
    /// A real bus could not be opened.
    #[error(transparent)]
    Open(#[from] OpenError),
    /// A network could not be started.
    #[error(transparent)]
    Network(#[from] canopen_runtime::Error),
    /// The address could not be listened on.
    #[error("cannot listen on {address:?}: {cause}; give a free HOST:PORT, such as 127.0.0.1:0")]
    #[non_exhaustive]
    Listen {
        /// The address as it was given.
        address: String,
        /// What the system said.
        cause: io::Error,
    },
    /// The system refused a thread.
    #[error("cannot start the simulator's threads: {0}")]
    Thread(io::Error),
    /// A text is not a [`Habit`](crate::Habit).
    #[error(
        "{0:?} is not a habit: write its name and `=` before each value, such as auto_ready, \
         enable_takes=300ms or refuses_value=0x6098=35"
    )]
    InvalidHabit(String),
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

fn choices(names: &[String]) -> String {
    match names {
        [] => "it has none, or was not made from a machine file".to_owned(),
        _ => format!("use one of {}", names.join(", ")),
    }
}

#[cfg(feature = "bundled")]
fn known_names() -> String {
    let drives = canopen_devices::DESCRIPTIONS.iter();
    let names: Vec<_> = drives.map(|drive| drive.name).collect();
    format!("the bundled names are {}", names.join(", "))
}

#[cfg(not(feature = "bundled"))]
fn known_names() -> String {
    "bundled names need the `bundled` feature of canopen-sim".to_owned()
}
