//! Commissioning of CANopen nodes from descriptions read at run time: scan, verify, backup, monitor.
