//! Commissioning of CANopen nodes from descriptions read at run time: scan, verify, backup, monitor.

mod device_info;

pub use device_info::device_info;
