//! Every service, frame by frame, against peers that share no code with the runtime.

#![cfg(feature = "std")]
#![allow(missing_docs, clippy::unwrap_used, clippy::panic)]

mod bus_faults;
mod concurrency;
mod connect;
mod drive;
mod emergency;
mod identifiers;
mod lss;
mod nmt;
mod pdo;
mod peer;
#[cfg(feature = "embedded-can")]
mod polled;
mod sdo;
mod sdo_block;
mod sdo_faults;
mod server;
mod settings;
