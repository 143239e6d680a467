//! A typed CANopen master: CiA 301 services and CiA 402 motion, blocking, async or `no_std`.

#![no_std]

#[cfg(any(feature = "std", test))]
extern crate std;

#[macro_use]
pub mod typed;

#[cfg(feature = "std")]
#[macro_use]
mod blocking;

mod address;
pub mod asynch;
pub mod cia402;
mod engine;
mod error;
mod event;
pub mod host;
mod identity;
#[cfg(feature = "std")]
mod lock;
pub mod motion;
mod node_id;
mod outcome;
mod pdo_config;
pub mod protocol;
mod time;
pub mod transport;

pub use address::Address;
pub use asynch::Publisher;
#[cfg(feature = "std")]
pub use blocking::{Events, Lss, Network, Node, Subscription, Tap};
pub use error::{Access, Awaited, Error, LssError, PdoRefusal, PdoStep};
pub use event::{Checkpoint, EmergencyReport, Event, Sample, Statistics, Traffic};
pub use identity::{Identity, IdentityMismatch, IdentityPolicy, LssAddress, Untyped};
pub use node_id::{InvalidNodeId, NodeId};
#[cfg(feature = "std")]
pub use outcome::Uploaded;
pub use outcome::{Discovered, ErrorRecord, PendingChange};
pub use pdo_config::{PdoConfig, PdoSettings};
pub use protocol::sdo::{Progress, SdoError};
pub use protocol::{
    AbortCode, CanId, CobId, Emergency, Frame, NmtCommand, NmtState, PdoId, Transmission,
};
pub use time::Instant;
pub use transport::BusError;
pub use typed::{Device, DeviceInfo, Entry, Preset, Rpdo, Tpdo, ValueError};

#[cfg(feature = "derive")]
pub use canopen_derive::{Rpdo, Tpdo};
