//! CiA 301 and CiA 305 as plain data and state machines: no I/O, no clock, no allocation.

mod abort;
mod cob_id;
mod frame;
mod hex;
mod nmt;
pub mod slcan;

pub use abort::AbortCode;
pub use cob_id::CobId;
pub use frame::{CanId, Frame, InvalidFrame};
pub use nmt::{NmtCommand, NmtState};
