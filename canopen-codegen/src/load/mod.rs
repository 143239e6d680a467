//! From a file of any format to a checked [`Description`].

mod former_names;
mod pipeline;

use std::path::{Path, PathBuf};

use crate::input::{Reading, Source};
use crate::{Diagnostic, Diagnostics, Error, model::Description};

impl Description {
    /// Loads an EDS, DCF, XDD, XDC or YAML file. A [`Loader`] also gives the warnings, and has
    /// options.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        Ok(Loader::new().load(path)?.description)
    }
}

/// Loads descriptions, with options.
///
/// ```
/// let eds = "[2000]\nParameterName=Speed\nDataType=0x0006\nAccessType=rw\nDefaultValue=4x0\n";
/// let loaded = canopen_codegen::Loader::new().load_text("pump.eds", eds)?;
///
/// assert_eq!(loaded.description.entries().count(), 1);
/// assert!(loaded.warnings.iter().any(|warning| warning.code() == "bad-value"));
/// # Ok::<(), canopen_codegen::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Loader {
    pub(crate) variant: Option<String>,
    pub(crate) revision: Option<String>,
    pub(crate) encoding: Option<String>,
    pub(crate) strict: bool,
}

/// A description, and what was learnt while loading it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Loaded {
    /// The device.
    pub description: Description,
    /// Everything that was repaired or left out.
    pub warnings: Diagnostics,
    /// Every file that was read from disk.
    pub files: Vec<PathBuf>,
    /// The variants that the file offers.
    pub variants: Vec<String>,
    /// The firmware revisions that the file offers.
    pub revisions: Vec<String>,
}

impl Loader {
    /// A loader that repairs what it can.
    pub fn new() -> Self {
        Self::default()
    }

    /// Picks a variant of a YAML file that has several.
    #[must_use]
    pub fn variant(mut self, name: impl Into<String>) -> Self {
        self.variant = Some(name.into());
        self
    }

    /// Picks a firmware revision of a YAML file that has several.
    #[must_use]
    pub fn revision(mut self, name: impl Into<String>) -> Self {
        self.revision = Some(name.into());
        self
    }

    /// States the encoding of a vendor's file that is not Unicode, such as `GBK`, `Big5`,
    /// `Shift_JIS` or `Windows-1251`. Without it, the encoding is guessed. It holds for the
    /// vendor's file under a YAML file too, but not for the YAML.
    #[must_use]
    pub fn encoding(mut self, name: impl Into<String>) -> Self {
        self.encoding = Some(name.into());
        self
    }

    /// Whether warnings are errors.
    #[must_use]
    pub fn strict(mut self, strict: bool) -> Self {
        self.strict = strict;
        self
    }

    /// Loads the file at `path`.
    pub fn load(&self, path: impl AsRef<Path>) -> Result<Loaded, Error> {
        let mut reading = Reading::default();
        let source = reading.open(path.as_ref())?;
        self.run(&source, reading)
    }

    /// Loads text from memory, in any encoding that a file may have. `file_name` gives the
    /// format, the name in messages and the folder in which a YAML's `base` is sought.
    pub fn load_text(
        &self,
        file_name: impl AsRef<Path>,
        text: impl AsRef<[u8]>,
    ) -> Result<Loaded, Error> {
        let source = Source::decode(file_name.as_ref(), text.as_ref())?;
        self.run(&source, Reading::default())
    }

    /// The variants that the file at `path` offers, without picking one.
    pub fn variants(&self, path: impl AsRef<Path>) -> Result<Vec<String>, Error> {
        let mut reading = Reading::default();
        let source = reading.open(path.as_ref())?;
        match self.read(&source, &mut reading) {
            Err(error) if reading.variants.is_empty() => Err(error),
            _ => Ok(reading.variants),
        }
    }

    fn run(&self, source: &Source, mut reading: Reading) -> Result<Loaded, Error> {
        let description = match self.read(source, &mut reading) {
            Ok(description) => description,
            Err(error) => {
                // Warnings about a file that cannot be read would only bury the cause.
                let is_error = |found: &Diagnostic| found.severity() == crate::Severity::Error;
                reading.diagnostics.retain(is_error);
                reading
                    .diagnostics
                    .extend(error.diagnostics().iter().cloned());
                return Err(reading.diagnostics.into());
            }
        };
        if reading.diagnostics.has_errors() {
            return Err(reading.diagnostics.into());
        }
        // A stored YAML file that is valid must keep loading, even strictly.
        #[cfg(feature = "yaml")]
        let counts = |found: &Diagnostic| !crate::yaml::is_doubt(found);
        #[cfg(not(feature = "yaml"))]
        let counts = |_: &Diagnostic| true;
        if self.strict && reading.diagnostics.iter().any(counts) {
            reading.diagnostics.deny_warnings();
            return Err(reading.diagnostics.into());
        }
        Ok(Loaded {
            description,
            warnings: reading.diagnostics,
            files: reading.files,
            variants: reading.variants,
            revisions: reading.revisions,
        })
    }
}
