//! CiA 301 and CiA 305 as plain data and state machines: no I/O, no clock, no allocation.

mod abort;
pub mod candump;
mod cob_id;
mod emergency;
mod frame;
mod hex;
pub mod lss;
mod nmt;
mod pdo;
pub mod sdo;
pub mod slcan;

pub use abort::AbortCode;
pub use cob_id::CobId;
pub use emergency::Emergency;
pub use frame::{CanId, Frame, InvalidFrame};
pub use nmt::{NmtCommand, NmtState};
pub(crate) use pdo::PdoRecords;
pub use pdo::{PdoId, Transmission};
