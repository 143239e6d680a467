//! Turns a CANopen device description (EDS, DCF, XDD or YAML) into typed Rust.

pub mod model;
