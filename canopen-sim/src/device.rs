//! The ways to name the device that a node simulates.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use canopen_codegen::Description;

use crate::Error;

/// What a node is made from: a description, the path of one, or the name of a bundled drive.
///
/// Nodes share an `Arc<Description>`, and a bundled drive is parsed once, so many nodes or many
/// runs cost little. Bundled names need the `bundled` feature.
#[derive(Clone, Debug)]
pub struct DeviceSource(Source);

#[derive(Clone, Debug)]
enum Source {
    Loaded(Arc<Description>),
    Named(PathBuf),
}

impl DeviceSource {
    /// The description.
    ///
    /// # Errors
    /// If the name is unknown or the file cannot be loaded.
    pub fn load(self) -> Result<Arc<Description>, Error> {
        let path = match self.0 {
            Source::Loaded(description) => return Ok(description),
            Source::Named(path) => path,
        };
        // A bundled name is never taken for a file, so it means the same in every folder.
        #[cfg(feature = "bundled")]
        if let Some(drive) = path.to_str().and_then(canopen_devices::description) {
            return load_bundled(drive);
        }
        if path.extension().is_none() && path.components().count() <= 1 && !path.exists() {
            return Err(Error::UnknownDevice(path.display().to_string()));
        }
        Ok(Arc::new(Description::load(path)?))
    }
}

#[cfg(feature = "bundled")]
fn load_bundled(drive: &canopen_devices::Bundled) -> Result<Arc<Description>, Error> {
    use std::collections::BTreeMap;
    use std::sync::{Mutex, PoisonError};

    static PARSED: Mutex<BTreeMap<&str, Arc<Description>>> = Mutex::new(BTreeMap::new());

    let mut parsed = PARSED.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(description) = parsed.get(drive.name) {
        return Ok(description.clone());
    }
    let variant = drive.variant.into_iter();
    let loader = variant.fold(canopen_codegen::Loader::new(), |l, name| l.variant(name));
    let description = Arc::new(loader.load_text(drive.file_name, drive.yaml)?.description);
    parsed.insert(drive.name, description.clone());
    Ok(description)
}

macro_rules! sources {
    ($($value:ident: $from:ty => $source:expr,)*) => {$(
        impl From<$from> for DeviceSource {
            fn from($value: $from) -> Self {
                Self($source)
            }
        }
    )*};
}

sources! {
    description: Description => Source::Loaded(Arc::new(description)),
    description: &Description => Source::Loaded(Arc::new(description.clone())),
    description: Arc<Description> => Source::Loaded(description),
    description: &Arc<Description> => Source::Loaded(description.clone()),
    name: &str => Source::Named(name.into()),
    name: String => Source::Named(name.into()),
    name: &String => Source::Named(name.into()),
    path: &Path => Source::Named(path.into()),
    path: PathBuf => Source::Named(path),
    path: &PathBuf => Source::Named(path.into()),
}
