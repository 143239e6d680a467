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

#[cfg(feature = "path")]
pub use crate::motion::asynch::PathMove;
pub use crate::motion::asynch::{Axis, Geared, Group, GroupMove, Move, Stream};
#[cfg(feature = "std")]
pub use crate::services::join_all;
pub use crate::services::{Events, Lss, Network, Node, Publisher, Subscription, Tap};
