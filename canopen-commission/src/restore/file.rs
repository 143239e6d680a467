//! Reading a file of settings, more strictly than a description.

use std::path::{Path, PathBuf};

use canopen_codegen::commissioning::restore::damage;
use canopen_codegen::{Description, Diagnostics, Loader};

/// Why a file's settings cannot be trusted.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SettingsError {
    /// It is no description at all.
    #[error(transparent)]
    Unreadable(#[from] canopen_codegen::Error),
    /// It could be read only with repairs that lose or guess a value.
    #[error("{} is damaged or cut short, so its values cannot be trusted", .0.display())]
    Damaged(PathBuf, Diagnostics),
    /// It configures nothing.
    #[error(
        "{} holds no settings: a DCF has them as `ParameterValue`, and an EDS has none",
        .0.display()
    )]
    Empty(PathBuf),
}

/// Loads a DCF or XDC for a [`RestorePlan`](crate::RestorePlan).
///
/// # Errors
/// Where the loader of descriptions would only warn that a value is left out or guessed, and if
/// the file holds no settings.
pub fn load_settings(path: impl AsRef<Path>) -> Result<Description, SettingsError> {
    let path = path.as_ref();
    let loaded = Loader::new().load(path)?;
    if loaded
        .description
        .entries()
        .all(|entry| entry.configured.is_none())
    {
        return Err(SettingsError::Empty(path.into()));
    }
    match damage(path, &loaded) {
        Some(found) => Err(SettingsError::Damaged(path.into(), found)),
        None => Ok(loaded.description),
    }
}
