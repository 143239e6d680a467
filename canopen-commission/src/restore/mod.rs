//! Giving a node the settings of a DCF.

mod apply;
mod file;
mod identity;
mod order;
mod plan;
mod power;

pub use apply::{RestoreReport, Unfinished};
pub use file::{SettingsError, load_settings};
pub use order::Step;
pub use plan::{RestoreOptions, RestorePlan};
