//! The services as futures that run on any executor, with or without `std`.
//!
//! This is the one implementation: the blocking types at the crate's root only wait on it. On
//! [`StdHost`](crate::host::StdHost) every handle is `Send` and `Sync`, and so is every future. A
//! future may be dropped at any point; an SDO transfer under way is then aborted.
//!
//! ```no_run
//! use canopen_runtime::{Error, asynch};
//!
//! # #[cfg(feature = "std")]
//! async fn device_type() -> Result<u32, Error> {
//!     let network = asynch::Network::open("can0")?;
//!     network.node(1)?.upload_as((0x1000, 0)).await
//! }
//! ```

mod connect;
mod emergency;
mod inbox;
#[cfg(feature = "std")]
mod join;
mod lss;
mod network;
mod nmt;
mod node;
mod pdo_handles;
mod pdo_setup;
mod sdo;
mod settings;
mod streams;
mod transfer;

#[cfg(feature = "std")]
pub use join::join_all;
pub use lss::Lss;
pub use network::Network;
pub use node::Node;
pub use pdo_handles::{Publisher, Subscription};
pub use streams::{Events, Tap};

pub use crate::motion::axis::Axis;
pub use crate::motion::group::{Group, GroupMove};
pub use crate::motion::handles::{Move, Stream};
