//! Commissioning of CANopen nodes from descriptions read at run time: scan, verify, backup, monitor.

pub mod monitor;
pub mod motion;
pub mod trace;

mod backup;
mod device_info;
mod error;
mod lookup;
mod lss;
mod nmt;
mod recognise;
mod restore;
mod scan;
mod settings;
mod spelling;
mod standard;
mod transfer;
mod verify;
mod words;

pub use backup::{Backup, backup};
pub use device_info::device_info;
pub use error::Error;
pub use lookup::{LookupError, entry_name, find_entry, parse_address};
pub use lss::{LssChange, LssNode, LssTarget, configure_by_lss};
pub use nmt::{broadcast_nmt, command_nmt, reset_as};
pub use recognise::{Recognition, check_product, recognise};
pub use restore::{
    RestoreError, RestoreOptions, RestorePlan, RestoreReport, RestoreStep, SettingsError,
    load_settings,
};
pub use scan::{ScannedNode, scan};
pub use settings::Omission;
pub use standard::standard_description;
pub use transfer::{read_value, write_value};
pub use verify::{Departure, Verification, verify};
pub use words::{ParseError, Words};
