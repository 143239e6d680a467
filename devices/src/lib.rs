//! Typed CANopen bindings for Zimmer ACS, Trinamic TMCM-1240, Leadshine iSV2-CAN and esitron esiMot.

#![no_std]

mod descriptions;

pub use descriptions::{Bundled, DESCRIPTIONS, description};
