//! Commissioning of CANopen nodes from descriptions read at run time: scan, verify, backup, monitor.

mod device_info;
mod lookup;
mod spelling;
mod words;

pub use device_info::device_info;
pub use lookup::{LookupError, entry_name, find_entry, parse_address};
pub use words::{ParseError, Words};
