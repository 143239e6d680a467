//! A typed CANopen master: CiA 301 services and CiA 402 motion, blocking, async or `no_std`.

#![no_std]

#[cfg(any(feature = "std", test))]
extern crate std;

#[macro_use]
pub mod typed;

mod address;
pub mod cia402;
#[cfg(feature = "std")]
mod lock;
mod node_id;
pub mod protocol;
mod time;
pub mod transport;

pub use address::Address;
pub use node_id::{InvalidNodeId, NodeId};
pub use protocol::{AbortCode, CanId, CobId, Emergency, Frame, NmtCommand, NmtState};
pub use time::Instant;
pub use transport::BusError;
pub use typed::{Device, DeviceInfo, Entry, Preset, Rpdo, Tpdo, ValueError};

#[cfg(feature = "derive")]
pub use canopen_derive::{Rpdo, Tpdo};
