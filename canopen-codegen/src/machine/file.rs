//! Loading a machine file, with options.

use std::path::{Path, PathBuf};

use super::Machine;
use super::packing;
use super::reader::{self, Bundled, Findings};
use crate::Error;
use crate::input::{Format, Source};
use crate::yaml::syntax::has_key;

/// A machine file with choices about it. Any path converts to one.
///
/// ```
/// use canopen_codegen::machine::MachineFile;
///
/// let text = "{version: 1, machine: cell, bus: {bit_rate: 500}, nodes: {x: {id: 128}}}";
/// let error = MachineFile::new("cell.yaml").load_text(text).unwrap_err();
/// assert!(error.to_string().contains("a node id is 1 to 127"));
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct MachineFile {
    path: PathBuf,
    bundled: Vec<Bundled>,
    strict: bool,
}

impl MachineFile {
    /// The file at `path`. In `build.rs` a relative path starts at the crate's root.
    pub fn new(path: impl AsRef<Path>) -> Self {
        Self {
            path: path.as_ref().to_owned(),
            bundled: Vec::new(),
            strict: false,
        }
    }

    /// Adds drives that the file may call by name: `.bundled(canopen_devices::DESCRIPTIONS)`.
    ///
    /// Each is a name, the name of its file, the text of that file, and the variant to pick.
    pub fn bundled<'a>(
        mut self,
        drives: impl IntoIterator<Item: Into<(&'a str, &'a str, &'a str, Option<&'a str>)>>,
    ) -> Self {
        for (name, file_name, text, variant) in drives.into_iter().map(Into::into) {
            self.bundled.push(Bundled {
                name: name.into(),
                file_name: file_name.into(),
                text: text.into(),
                variant: variant.map(Into::into),
            });
        }
        self
    }

    /// Whether warnings are errors, those about its descriptions too.
    pub fn strict(mut self, strict: bool) -> Self {
        self.strict = strict;
        self
    }

    /// Where the file is.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Whether the file is meant as a machine file and not as a description, however faulty it is.
    /// A pipe is not, since looking would empty it.
    #[doc(hidden)]
    pub fn is_machine(&self) -> bool {
        let may_be = Format::may_be_yaml(&self.path) && self.path.is_file();
        let source = may_be.then(|| Source::open(&self.path).ok());
        source.flatten().is_some_and(|source| {
            Format::of(&source) == Format::Yaml
                && ["machine", "nodes"]
                    .iter()
                    .any(|key| has_key(source.text(), key))
        })
    }

    /// Reads and checks the file and all that it names.
    pub fn load(&self) -> Result<Machine, Error> {
        self.read(&Source::open(&self.path)?, vec![self.path.clone()])
    }

    /// As [`load`](Self::load), with `text` in place of the file's content.
    pub fn load_text(&self, text: impl AsRef<[u8]>) -> Result<Machine, Error> {
        self.read(&Source::decode(&self.path, text.as_ref())?, Vec::new())
    }

    fn read(&self, source: &Source, files: Vec<PathBuf>) -> Result<Machine, Error> {
        let mut findings = Findings::default();
        let stated = reader::read(source, &self.bundled, files, &mut findings);
        let packed = (stated.as_ref()).map(|stated| packing::pack(stated, &mut findings.problems));
        let mut warnings = findings.into_diagnostics(source);
        if self.strict && !warnings.has_errors() {
            warnings.deny_warnings();
        }
        match stated.zip(packed) {
            Some((stated, packed)) if !warnings.has_errors() => Ok(Machine {
                stated,
                packed,
                warnings,
            }),
            _ => Err(warnings.into()),
        }
    }
}

impl<P: AsRef<Path>> From<P> for MachineFile {
    fn from(path: P) -> Self {
        Self::new(path)
    }
}

impl Machine {
    /// Loads a machine file that names no bundled drive. A [`MachineFile`] has options.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        MachineFile::new(path).load()
    }
}
