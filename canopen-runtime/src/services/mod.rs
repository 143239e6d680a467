//! The services of CiA 301, each written once as an `async fn` that waits on the engine.
//!
//! [`asynch`](crate::asynch) publishes them, together with the motion that is built on them.

mod connect;
mod emergency;
mod identifiers;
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
mod sdo_data;
mod settings;
mod streams;
#[cfg(feature = "std")]
mod timing;
mod transfer;

#[cfg(feature = "std")]
pub use join::join_all;
pub use lss::Lss;
pub use network::Network;
pub use node::Node;
pub use pdo_handles::{Publisher, Subscription};
#[cfg(feature = "machine")]
pub(crate) use sdo::optional;
pub(crate) use sdo_data::Width;
pub use streams::{Events, Tap};
