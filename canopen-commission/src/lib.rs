//! Commissioning of CANopen nodes from descriptions read at run time. This is the logic of
//! `canopenctl`, for programs with a front end of their own.
//!
//! ```
//! use std::ops::ControlFlow;
//!
//! use canopen_commission::{RestoreOptions, RestorePlan, Words, backup, find_entry, write_value};
//!
//! let sim: canopen_sim::Simulator = "tmcm-1240@1".parse()?;
//! let (node, description) = (sim.network().node(1)?, sim.node(1)?.description());
//! let saved = backup(&node, &description, |_, _| {})?.file;
//!
//! let heartbeat = find_entry(&description, "producer heartbeat time")?;
//! write_value(&node, heartbeat, &Words::new(&description, heartbeat).parse("0.5 s")?)?;
//!
//! let plan = RestorePlan::new(&node, &description, &saved, &RestoreOptions::default(), |_, _| {})?;
//! let report = plan.apply(|_, _| ControlFlow::Continue(()))?;
//! assert_eq!(report.written.len(), 1);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | find nodes and their descriptions | [`scan()`], [`recognise()`], [`standard_description`], [`profile_description`] |
//! | read and write in words | [`find_entry`], [`read_value`], [`write_value`], [`Words`] |
//! | hold a node against its description | [`verify()`] |
//! | save and restore settings | [`backup()`], [`load_settings`], [`RestorePlan`], [`guessed_roles`] |
//! | manage the network | [`command_nmt`], [`configure_by_lss`] |
//! | store, or change id and bit rate, in a drive's own way | [`device_info()`] with [`Node::with_info`](canopen_runtime::Node::with_info) |
//! | decode traffic, move an axis, record the move | [`monitor`], [`motion`], [`trace`] |

pub mod monitor;
pub mod motion;
pub mod trace;

mod backup;
mod device_info;
mod error;
mod lookup;
mod lss;
mod nmt;
mod overlay_text;
mod recognise;
mod restore;
mod scan;
mod settings;
mod spelling;
mod standard;
mod transfer;
mod value_text;
mod verify;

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
pub use settings::{Omission, guessed_roles};
pub use standard::{profile_description, standard_description};
pub use transfer::{read_value, write_value};
pub use value_text::{ParseError, Words};
pub use verify::{Departure, Verification, verify};
