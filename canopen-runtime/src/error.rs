//! Why a call on a network or a node failed.

use core::fmt;
use core::time::Duration;

use crate::protocol::sdo::SdoError;
use crate::typed::{BitRateCode, PackError, ShortFrame};
use crate::{
    AbortCode, Address, BusError, CanId, IdentityMismatch, InvalidNodeId, NmtState, NodeId, PdoId,
    ValueError,
};

/// Why a call failed. The message names the node and the object, and says what to try.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(
    missing_docs,
    reason = "the fields are plain from each variant's message"
)]
pub enum Error {
    /// The bus could not be opened.
    #[cfg(feature = "std")]
    #[error(transparent)]
    Open(#[from] crate::transport::OpenError),
    /// The bus or its adapter failed.
    #[error(transparent)]
    Bus(#[from] BusError),
    /// A number is not a node id.
    #[error(transparent)]
    NodeId(#[from] InvalidNodeId),
    /// The node is not the device that the bindings describe.
    #[error(transparent)]
    Identity(#[from] IdentityMismatch),
    /// Several of the descriptions offered fit the node equally well.
    #[error(
        "node {node} fits several of the descriptions equally well: give each a `revision`, or \
         connect with one of them"
    )]
    AmbiguousIdentity { node: NodeId },
    /// An SDO request got no reply. A write may or may not have taken effect, and is not repeated.
    #[error(
        "node {node} did not answer {access} within {timeout:?}: check its power and node id, the \
         bit rate and the termination"
    )]
    NoReply {
        node: NodeId,
        access: Access,
        timeout: Duration,
    },
    /// The node refused an SDO transfer, or broke its rules.
    #[error("node {node}: {access} failed: {cause}")]
    Sdo {
        node: NodeId,
        access: Access,
        cause: SdoError,
    },
    /// A value may not be sent, or the bytes received are not a value.
    #[error("node {node}: {access} failed: {cause}")]
    Value {
        node: NodeId,
        access: Access,
        cause: ValueError,
    },
    /// Other transfers held the node's SDO channel for the whole timeout. Nothing was sent.
    #[error("node {node} is busy with other transfers, so {access} was not sent: allow more time")]
    Busy { node: NodeId, access: Access },
    /// An urgent write, such as the quick stop of a dropped axis, took over the SDO channel.
    #[error("node {node}: {access} was cut short by an urgent write")]
    Preempted { node: NodeId, access: Access },
    /// The node restarted, and has forgotten whatever was not stored.
    #[error(
        "node {node} restarted: configure it again, and check its supply if this is unexpected"
    )]
    Rebooted { node: NodeId },
    /// The node's heartbeat, or its answers to node guarding, stopped.
    #[error("node {node} has fallen silent: check its power and the wiring")]
    Lost { node: NodeId },
    /// Something that was waited for did not come.
    #[error("node {node}: no {awaited} within {timeout:?}{}", awaited.advice())]
    Timeout {
        node: NodeId,
        awaited: Awaited,
        timeout: Duration,
    },
    /// No SYNC was sent or seen in time.
    #[error("no SYNC within {timeout:?}: start the producer with `start_sync`")]
    NoSync { timeout: Duration },
    /// A PDO cannot be set up as asked. Nothing on the node was changed.
    #[error("node {node}: {pdo} cannot be set up so: {cause}")]
    PdoRefused {
        node: NodeId,
        pdo: PdoId,
        cause: PdoRefusal,
    },
    /// A step of setting up a PDO failed. `cause` is `None` if the node did not answer.
    #[error("node {node}: setting up {pdo} failed at {step}: {}{}", Reply(cause), if *left_off { "; the PDO is left off" } else { "" })]
    PdoSetup {
        node: NodeId,
        pdo: PdoId,
        step: PdoStep,
        cause: Option<SdoError>,
        left_off: bool,
    },
    /// The PDO was remapped or switched off after this publisher or subscription was made.
    #[error("node {node}: {pdo} was remapped or switched off: set it up again")]
    PdoReplaced { node: NodeId, pdo: PdoId },
    /// A PDO came with fewer bytes than its layout has.
    #[error("node {node}, {pdo}: {cause}")]
    ShortPdo {
        node: NodeId,
        pdo: PdoId,
        cause: ShortFrame,
    },
    /// A PDO holds a value that may not be sent.
    #[error("node {node}: {cause}")]
    Pack { node: NodeId, cause: PackError },
    /// A layer setting service failed.
    #[error(transparent)]
    Lss(#[from] LssError),
    /// The description gives no way to do this.
    #[error("node {node}: {reason}")]
    Unsupported { node: NodeId, reason: &'static str },
    /// The device has no such bit rate.
    #[error(
        "node {node} has no bit rate of {bits_per_second} bit/s: it has {}",
        Rates(known)
    )]
    BitRate {
        node: NodeId,
        bits_per_second: u32,
        known: &'static [BitRateCode],
    },
    /// Another node already answers to the id that was to be given out.
    #[error("node id {0} is taken: choose another, or disconnect that node")]
    NodeIdTaken(NodeId),
    /// An argument is outside what the call takes.
    #[error("{0}")]
    InvalidArgument(&'static str),
    /// A network of fixed size has no room for another node, or another PDO or tap.
    #[error("the network has no room for more {0}: raise that capacity in its host's type")]
    Capacity(&'static str),
}

impl Error {
    /// The code with which the node refused a transfer, if it did.
    pub fn abort_code(&self) -> Option<AbortCode> {
        match *self {
            Self::Sdo {
                cause: SdoError::Aborted(code),
                ..
            }
            | Self::PdoSetup {
                cause: Some(SdoError::Aborted(code)),
                ..
            } => Some(code),
            _ => None,
        }
    }
}

/// A read or write of one entry, for messages.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Access {
    /// The entry.
    pub address: Address,
    /// Its name, if the access was typed.
    pub name: Option<&'static str>,
    /// Whether it was a write.
    pub write: bool,
}

impl Access {
    pub(crate) const fn read(address: Address) -> Self {
        Self {
            address,
            name: None,
            write: false,
        }
    }

    pub(crate) const fn write(address: Address) -> Self {
        Self {
            address,
            name: None,
            write: true,
        }
    }

    pub(crate) const fn named(self, name: &'static str) -> Self {
        Self {
            name: Some(name),
            ..self
        }
    }
}

impl fmt::Display for Access {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.write {
            "the write to "
        } else {
            "the read of "
        })?;
        match self.name {
            Some(name) => write!(f, "{name} ({})", self.address),
            None => self.address.fmt(f),
        }
    }
}

/// What a wait that timed out was for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Awaited {
    /// The boot-up message.
    BootUp,
    /// A heartbeat in this state.
    State(NmtState),
    /// The PDO with this identifier.
    Pdo(CanId),
    /// The value in this entry that confirms a store or restore.
    Confirmation(Address),
}

impl Awaited {
    const fn advice(self) -> &'static str {
        match self {
            Self::BootUp => ": check its node id and bit rate, which a reset may have changed",
            Self::State(_) => ": check that it produces heartbeats (1017h)",
            Self::Pdo(_) => {
                ": check that the node was started and, for a synchronous PDO, that SYNC is sent"
            }
            Self::Confirmation(_) => ": its memory may not have been written",
        }
    }
}

impl fmt::Display for Awaited {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::BootUp => f.write_str("boot-up message"),
            Self::State(state) => write!(f, "heartbeat that says {state}"),
            Self::Pdo(id) => write!(f, "PDO on {id:?}"),
            Self::Confirmation(address) => write!(f, "confirmation in {address}"),
        }
    }
}

/// Why a PDO's settings were refused before anything was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum PdoRefusal {
    /// The number is outside 1 to 512.
    #[error("PDOs are numbered from 1 to 512")]
    Number,
    /// The mapping has no bits or more than 64.
    #[error("the mapping has {0} bits, and a PDO holds 1 to 64")]
    Length(usize),
    /// The mapping has more entries than this, the most that the device takes.
    #[error("the device maps at most {0} entries in one PDO")]
    TooManyEntries(u8),
    /// The device's mappings cannot change, and this is not the one that it has.
    #[error("the device's mappings are fixed, and this one differs")]
    FixedMapping,
    /// The device changes mappings only while it is not operational.
    #[error(
        "the device changes mappings only in pre-operational: set it up before starting the node"
    )]
    Operational,
    /// The device does not have the transmission type.
    #[error("the device does not have the transmission type {0:?}")]
    Transmission(crate::Transmission),
    /// The inhibit time or the event timer does not fit in 16 bits.
    #[error("the inhibit time or event timer is too long for its 16 bits")]
    Time,
    /// The PDO has no identifier, and none was given.
    #[error("it has no CAN identifier yet: give one with `PdoSettings::with_can_id`")]
    NoId,
    /// CiA 301 keeps the identifier for other services.
    #[error("the identifier {0:?} is reserved for another service")]
    ReservedId(CanId),
    /// The transmission type needs remote frames, which the device forbids.
    #[error(
        "types 252 and 253 need remote frames, which the device forbids (bit 30 of the COB-ID)"
    )]
    NoRemoteFrames,
}

/// A step of setting up a PDO (CiA 301, 7.5.2.36).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PdoStep {
    /// Reading this entry of the present settings.
    Read(Address),
    /// Setting bit 31 of the COB-ID.
    Disable,
    /// Writing the transmission type.
    Transmission,
    /// Writing the inhibit time.
    InhibitTime,
    /// Writing the event timer.
    EventTimer,
    /// Writing 0 to the number of mapped entries.
    ClearMapping,
    /// Mapping this entry.
    Map(Address),
    /// Writing the number of mapped entries.
    CountMapping,
    /// Clearing bit 31 of the COB-ID.
    Enable,
}

impl fmt::Display for PdoStep {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Read(address) => write!(f, "reading {address}"),
            Self::Disable => f.write_str("switching it off"),
            Self::Transmission => f.write_str("writing the transmission type"),
            Self::InhibitTime => f.write_str("writing the inhibit time"),
            Self::EventTimer => f.write_str("writing the event timer"),
            Self::ClearMapping => f.write_str("clearing the mapping"),
            Self::Map(address) => write!(f, "mapping {address}"),
            Self::CountMapping => f.write_str("writing the number of mapped entries"),
            Self::Enable => f.write_str("switching it on"),
        }
    }
}

struct Rates(&'static [BitRateCode]);

impl fmt::Display for Rates {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, rate) in self.0.iter().enumerate() {
            write!(
                f,
                "{}{}",
                if index == 0 { "" } else { ", " },
                rate.kbit_per_second
            )?;
        }
        f.write_str(if self.0.is_empty() {
            "none on record"
        } else {
            " kbit/s"
        })
    }
}

struct Reply<'a>(&'a Option<SdoError>);

impl fmt::Display for Reply<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Some(cause) => cause.fmt(f),
            None => f.write_str("the node did not answer"),
        }
    }
}

/// Why a layer setting service failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum LssError {
    /// No node answered this service.
    #[error(
        "LSS: no node answered {0}: check the bit rate, that the device has LSS, and that it was \
         selected with the right vendor id, product code, revision and serial number"
    )]
    NoReply(&'static str),
    /// The node refused.
    #[error("LSS: the node refused {service} (error {code}, vendor's error {vendor_code})")]
    Refused {
        /// What was asked.
        service: &'static str,
        /// 1 if the value or service is not supported, 2 if storing failed, 255 for the vendor's own.
        code: u8,
        /// The vendor's error, where `code` is 255.
        vendor_code: u8,
    },
    /// The standard table has no such bit rate.
    #[error(
        "LSS has no bit rate of {0} bit/s: it has 10, 20, 50, 125, 250, 500, 800 and 1000 kbit/s"
    )]
    BitRate(u32),
    /// The node that a fastscan was narrowing in on stopped answering.
    #[error("LSS: the fastscan lost its node: try again with a longer timeout")]
    ScanLost,
    /// Another `Lss` handle of this network is alive.
    #[error("LSS is in use elsewhere in this program: drop that handle first")]
    InUse,
}
