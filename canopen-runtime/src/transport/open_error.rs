//! Why a bus could not be opened.

use std::borrow::ToOwned;
use std::io;
use std::string::{String, ToString};

/// Why a bus could not be opened, and what to try.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("cannot open {bus:?}: {reason}")]
pub struct OpenError {
    bus: String,
    reason: String,
    kind: io::ErrorKind,
}

impl OpenError {
    pub(crate) fn new(bus: &str, kind: io::ErrorKind, reason: impl ToString) -> Self {
        Self {
            bus: bus.to_owned(),
            reason: reason.to_string(),
            kind,
        }
    }

    /// The kind of failure; [`io::ErrorKind::InvalidInput`] if the name itself is wrong.
    pub fn kind(&self) -> io::ErrorKind {
        self.kind
    }
}
