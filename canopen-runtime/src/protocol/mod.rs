//! The frames of CiA 301 and CiA 305, and their text formats: no I/O, no clock, no allocation.

mod abort;
pub mod candump;
mod cob_id;
mod emergency;
mod frame;
mod hex;
pub mod lss;
mod nmt;
mod pdo;
pub(crate) mod sdo;
pub mod slcan;

pub use abort::AbortCode;
pub use cob_id::CobId;
pub use emergency::Emergency;
pub use frame::{CanId, Frame, InvalidFrame};
pub use nmt::{NmtCommand, NmtState};
pub(crate) use pdo::PdoRecords;
pub use pdo::{PdoId, Transmission};
