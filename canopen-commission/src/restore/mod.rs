//! Giving a node the settings of a DCF.

mod apply;
mod cob_id;
mod file;
mod identity;
mod order;
mod pdo_check;
mod plan;
mod power;

pub use apply::{RestoreError, RestoreReport};
pub use file::{SettingsError, load_settings};
pub use order::RestoreStep;
pub use plan::{RestoreOptions, RestorePlan};
