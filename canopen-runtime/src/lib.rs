//! A typed CANopen master: CiA 301 services and CiA 402 motion, blocking, async or `no_std`.
//!
//! `canopen-codegen` makes a module of typed entries from a device's description. A program opens
//! a bus, connects to a node and uses them:
//!
//! ```no_run
//! # mod pump {
//! #     use canopen_runtime::typed::{self, DeviceInfo, Entry, ReadWrite};
//! #     pub struct Device;
//! #     impl typed::Device for Device {
//! #         const INFO: &'static DeviceInfo = &DeviceInfo::new("Pump");
//! #     }
//! #     pub const SPEED: Entry<Device, u16, ReadWrite> = Entry::new(0x2000, 0, "Speed");
//! # }
//! # #[cfg(feature = "std")] {
//! let node = canopen_runtime::Network::open("can0")?.connect::<pump::Device>(1)?;
//! node.write(pump::SPEED, node.read(pump::SPEED)? / 2)?;
//! # }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Frames and the words of the standards need no bus:
//!
//! ```
//! use canopen_runtime::cia402::{State, Statusword};
//! use canopen_runtime::{Emergency, Frame};
//!
//! assert_eq!(Statusword::from_raw(0x0237).state(), State::OperationEnabled);
//!
//! let frame: Frame = "081#1032050000000000".parse()?;
//! assert_eq!(Emergency::from_bytes(frame.data()).map(|found| found.code), Some(0x3210));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | include a generated module | [`include_device!`], [`typed`] |
//! | read, write, command and watch nodes | `Network` and `Node`, which need the feature `std` |
//! | do the same from async code | [`asynch`] |
//! | exchange process data | [`Rpdo`](trait@Rpdo), [`Tpdo`](trait@Tpdo), [`Publisher`], [`standard`] |
//! | enable, home and move a drive | [`motion`], [`cia402`] |
//! | boot and run many nodes from one file | `machine`, which needs the feature of that name |
//! | reach another adapter | [`transport`] |
//! | run on a microcontroller, or in virtual time | [`host`] |
//! | build and take apart frames | [`protocol`] |

#![no_std]

#[cfg(any(feature = "std", test))]
extern crate std;

#[macro_use(setters)]
extern crate canopen_core;

#[macro_use]
mod logging;
pub mod typed;

#[cfg(feature = "std")]
#[macro_use]
mod blocking;

mod apart;
pub mod asynch;
pub mod cia402;
mod engine;
mod error;
mod event;
pub mod host;
mod identity;
mod linked;
#[cfg(feature = "std")]
mod lock;
#[cfg(feature = "machine")]
pub mod machine;
pub mod motion;
mod node_id;
mod outcome;
mod pdo_config;
pub mod protocol;
mod services;
mod time;
pub mod transport;

#[cfg(feature = "std")]
pub use blocking::{Events, Lss, Network, Node, Subscription, Tap};
pub use canopen_core::Address;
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
pub use services::Publisher;
pub use time::Instant;
pub use transport::BusError;
pub use typed::{Device, DeviceInfo, Entry, Preset, Rpdo, Tpdo, ValueError, standard};

#[cfg(feature = "derive")]
pub use canopen_derive::{Rpdo, Tpdo};
