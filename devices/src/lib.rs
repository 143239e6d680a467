//! Typed CANopen bindings for Zimmer ACS, Trinamic TMCM-1240, Leadshine iSV2-CAN and esitron esiMot.
//!
//! Each drive is a module behind the feature of the same name, with `_` for `-`. None is on by
//! default. The bindings come from the manuals and are not tested with real drives.
//!
//! ```
//! # #[cfg(feature = "tmcm-1240")] {
//! use canopen_devices::tmcm_1240;
//! use canopen_runtime::Device;
//!
//! assert_eq!(tmcm_1240::TARGET_POSITION.address().index, 0x607A);
//! assert_eq!(tmcm_1240::Device::INFO.pdo.max_entries, 3);
//! # }
//! ```
//!
//! | Drive | Feature |
//! |---|---|
//! | Zimmer ACS40, ACS60 | `zimmer-acs40`, `zimmer-acs60` |
//! | Trinamic TMCM-1240 | `tmcm-1240` |
//! | Leadshine iSV2-CAN | `isv2-can` |
//! | esitron esiMot | `esimot` |
//!
//! [`DESCRIPTIONS`] and [`description`] give the YAML of each, with no feature.

#![no_std]

mod descriptions;

pub use descriptions::{Bundled, DESCRIPTIONS, description};

#[cfg(feature = "zimmer-acs40")]
canopen_runtime::include_device! {
    /// Zimmer ACS40.
    zimmer_acs40
}

#[cfg(feature = "zimmer-acs60")]
canopen_runtime::include_device! {
    /// Zimmer ACS60.
    zimmer_acs60
}

#[cfg(feature = "tmcm-1240")]
canopen_runtime::include_device! {
    /// Trinamic TMCM-1240.
    tmcm_1240
}

#[cfg(feature = "isv2-can")]
canopen_runtime::include_device! {
    /// Leadshine iSV2-CAN.
    isv2_can
}

#[cfg(feature = "esimot")]
canopen_runtime::include_device! {
    /// esitron esiMot.
    esimot
}
