//! What the services return, where a plain value would not say enough.

use core::fmt;

use crate::typed::{Activation, Diagnosis, ErrorHistory, Fault};
use crate::{DeviceInfo, Identity, NodeId};

/// The bytes of an untyped read.
#[cfg(feature = "std")]
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Uploaded {
    /// The bytes.
    pub data: std::vec::Vec<u8>,
    /// False if the node sent up to four bytes without saying how many of them are the value.
    pub exact: bool,
}

/// A node that answered a scan.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Discovered {
    /// Its id.
    pub id: NodeId,
    /// 1000h, whose lower 16 bits are the device profile.
    pub device_type: Option<u32>,
    /// 1018h.
    pub identity: Identity,
}

/// A node id or bit rate that is stored, and not active yet. Prints what to do next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PendingChange {
    /// What makes it active.
    pub activation: Activation,
    /// What else the description says, such as a switch that overrides it.
    pub note: Option<&'static str>,
}

impl fmt::Display for PendingChange {
    #[deny(clippy::wildcard_enum_match_arm)]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self.activation {
            Activation::ResetNode => "Reset the node to make it active.",
            Activation::PowerCycle => "Switch the node off and on to make it active.",
            _ => "Restart the node to make it active.",
        })?;
        self.note.map_or(Ok(()), |note| write!(f, " {note}"))
    }
}

/// One entry of a node's error history. Prints its meaning.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ErrorRecord {
    raw: u32,
    meaning: Meaning,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Meaning {
    Code(Diagnosis),
    Number(Option<&'static Fault>),
}

impl ErrorRecord {
    #[deny(clippy::wildcard_enum_match_arm)]
    pub(crate) fn new(raw: u32, info: &DeviceInfo) -> Self {
        let meaning = match info.error_history {
            ErrorHistory::EmergencyCodes => Meaning::Code(info.diagnose(raw as u16, None)),
            ErrorHistory::VendorNumbers => Meaning::Number(info.fault_by_number(raw & 0xFFFF)),
            _ => Meaning::Number(None),
        };
        Self { raw, meaning }
    }

    /// All 32 bits. The upper 16 are the vendor's.
    pub const fn raw(&self) -> u32 {
        self.raw
    }

    /// The emergency code, unless the device records a number of its own that has none.
    pub fn code(&self) -> Option<u16> {
        match self.meaning {
            Meaning::Code(diagnosis) => Some(diagnosis.code()),
            Meaning::Number(fault) => fault?.code,
        }
    }

    /// The row of the device's fault table, if exactly one fits.
    pub fn fault(&self) -> Option<&'static Fault> {
        match self.meaning {
            Meaning::Code(diagnosis) => diagnosis.fault(),
            Meaning::Number(fault) => fault,
        }
    }
}

impl fmt::Display for ErrorRecord {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.meaning {
            Meaning::Code(diagnosis) => diagnosis.fmt(f),
            Meaning::Number(Some(fault)) => write!(f, "error {}: {fault}", self.raw as u16),
            Meaning::Number(None) => write!(f, "error {}", self.raw as u16),
        }
    }
}
