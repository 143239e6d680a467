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
//! | make a machine file of a bus.yml | [`Import`] |
//! | manage the network | [`command_nmt`], [`configure_by_lss`] |
//! | store, or change id and bit rate, in a drive's own way | [`device_info()`] with [`Node::with_info`](canopen_runtime::Node::with_info) |
//! | decode traffic, move an axis, record the move | [`monitor`], [`motion`], [`trace`] |

pub mod monitor;
pub mod motion;
pub mod trace;

mod backup;
mod device_info;
mod error;
mod guessed_roles;
mod import;
mod lss;
mod nmt;
mod overlay_text;
mod recognise;
mod restore;
mod scan;
mod standard;
mod transfer;
mod verify;

pub use backup::{Backup, backup};
pub use device_info::device_info;
pub use error::Error;
pub use guessed_roles::guessed_roles;
pub use import::Import;
pub use lss::{LssChange, LssNode, LssTarget, configure_by_lss};
#[doc(hidden)]
pub use nmt::presence;
pub use nmt::{broadcast_nmt, command_nmt, reset_as};
pub use recognise::{Recognition, check_product, recognise};
pub use restore::{
    RestoreError, RestoreOptions, RestorePlan, RestoreReport, RestoreStep, SettingsError,
    load_settings,
};
#[doc(hidden)]
pub use restore::{ensure_disabled, must_disable};
pub use scan::{ScannedNode, scan};
#[doc(hidden)]
pub use standard::profile_description;
pub use standard::standard_description;
pub use transfer::{read_value, write_value};
pub use verify::{Departure, Verification, verify};

#[doc(inline)]
pub use canopen_codegen::commissioning::{
    lookup::{LookupError, entry_name, find_entry},
    settings::Omission,
    value_text::ParseError,
};

/// ```
/// use canopen_codegen::model::Address;
/// use canopen_commission::parse_address;
///
/// assert_eq!(parse_address("0x6410:12"), Some(Address::new(0x6410, 12)));
/// assert_eq!(parse_address("6410h:0C"), Some(Address::new(0x6410, 12)));
/// assert_eq!(parse_address("statusword"), None);
/// ```
#[doc(inline)]
pub use canopen_codegen::commissioning::lookup::parse_address;

/// ```
/// use canopen_codegen::{Loader, model::Value};
/// use canopen_commission::{Words, find_entry};
///
/// let yaml = "{version: 1, objects: {
///     0x2000: {name: Delay, type: u16, access: rw, unit: ms, scale: 0.1, max: 5000}}}";
/// let pump = Loader::new().load_text("pump.yaml", yaml)?.description;
/// let delay = Words::new(&pump, find_entry(&pump, "delay")?);
///
/// assert_eq!(delay.parse("0.25 s")?, Value::Integer(2500));
/// assert_eq!(delay.show(&Value::Integer(2500)), "2500 (250 ms)");
/// assert!(delay.parse("1 s").is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(inline)]
pub use canopen_codegen::commissioning::value_text::Words;
