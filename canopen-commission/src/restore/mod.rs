//! Giving a node the settings of a DCF.

mod apply;
mod file;
mod identity;
mod pdo_check;
mod plan;
mod power;

pub use apply::{RestoreError, RestoreReport};
#[doc(inline)]
pub use canopen_codegen::commissioning::restore::order::RestoreStep;
pub use file::{SettingsError, load_settings};
pub use plan::{RestoreOptions, RestorePlan};
pub use power::{ensure_disabled, must_disable};
