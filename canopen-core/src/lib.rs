//! The vocabulary that `canopen-codegen` and `canopen-runtime` share. Both re-export it, so a
//! program does not depend on this crate itself.
//!
//! ```
//! use canopen_core::Address;
//! use canopen_core::cia402::{Quirk, Quirks};
//!
//! assert_eq!(Address::new(0x6040, 0).to_string(), "6040h:00");
//! assert_eq!(Quirk::NmtStopFaults.flag(), Quirks::NMT_STOP_FAULTS);
//! ```
//!
//! Hidden items serve the crates of this project and may change in any release.

#![no_std]

#[macro_use]
mod keyword;
#[macro_use]
mod setters;

mod address;
pub mod cia402;
mod communication;
mod device_info;
mod fault;
mod flags;
#[doc(hidden)]
pub mod machine;
#[doc(hidden)]
pub mod parse;
#[doc(hidden)]
pub mod sdo_value;
mod standard;
#[doc(hidden)]
pub mod wire;

pub use address::Address;
pub use communication::{
    Activation, BitRateCode, BusSetting, ErrorHistory, PdoRules, Procedure, Remapping, Setting,
};
pub use device_info::{DeviceInfo, ExpectedIdentity};
pub use fault::{Diagnosis, Fault, error_class};
#[doc(hidden)]
pub use flags::write_flags;
#[doc(hidden)]
pub use keyword::Keyword;
