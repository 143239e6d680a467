//! What the readers share while one description loads.

use std::{
    collections::BTreeMap,
    ops::Range,
    path::{Path, PathBuf},
};

use super::{Format, Loader, Source, finish};
use crate::{
    Diagnostic, Diagnostics, Error,
    model::{Address, Description},
};

/// One load in progress. A reader pushes what it finds to `diagnostics`; the load fails if
/// that holds an error at the end, or at once if the reader returns one.
#[derive(Debug)]
pub(crate) struct Reading<'a> {
    #[cfg_attr(
        not(feature = "yaml"),
        expect(dead_code, reason = "only YAML has choices")
    )]
    pub options: &'a Loader,
    pub diagnostics: Diagnostics,
    pub files: Vec<PathBuf>,
    /// The variants on offer, for the YAML reader to fill.
    pub variants: Vec<String>,
    /// The revisions on offer, for the YAML reader to fill.
    pub revisions: Vec<String>,
    origins: BTreeMap<Address, (Source, Range<usize>)>,
}

impl<'a> Reading<'a> {
    pub fn new(options: &'a Loader) -> Self {
        Self {
            options,
            diagnostics: Diagnostics::default(),
            files: Vec::new(),
            variants: Vec::new(),
            revisions: Vec::new(),
            origins: BTreeMap::new(),
        }
    }

    /// Decodes a file and notes that the description depends on it.
    pub fn open(&mut self, path: &Path) -> Result<Source, Error> {
        if !self.files.iter().any(|file| file == path) {
            self.files.push(path.to_owned());
        }
        Source::open(path)
    }

    /// Reads `source` in whatever format it has. A vendor's file comes back with its profile
    /// and identity settled, ready to be corrected.
    pub fn read(&mut self, source: &Source) -> Result<Description, Error> {
        let mut description = match Format::of(source) {
            Format::Eds => crate::eds::read(source, self)?,
            #[cfg(feature = "xml")]
            Format::Xdd => crate::xdd::read(source, self)?,
            #[cfg(not(feature = "xml"))]
            Format::Xdd => return Err(feature_off(source, "XDD and XDC", "xml")),
            #[cfg(feature = "yaml")]
            Format::Yaml => return crate::yaml::read(source, self),
            #[cfg(not(feature = "yaml"))]
            Format::Yaml => return Err(feature_off(source, "YAML", "yaml")),
        };
        let stem = source.path().file_stem().unwrap_or_default();
        description.name = stem.to_string_lossy().into_owned();
        self.check_encoding(source);
        finish::check_device_type(&description, self);
        finish::check_disabled_pdos(&description, self);
        finish::settle_profile(&mut description);
        finish::settle_identity(&mut description, self);
        finish::settle_pdo_rules(&mut description);
        Ok(description)
    }

    /// Notes where an entry's value is stated, so that later checks can point there.
    pub fn locate(&mut self, address: Address, source: &Source, span: Range<usize>) {
        self.origins.insert(address, (source.clone(), span));
    }

    /// Reports a finding about an entry, at the place last given to [`Self::locate`].
    pub fn report(&mut self, address: Address, diagnostic: Diagnostic) {
        let diagnostic = diagnostic.about(address);
        self.diagnostics
            .push(match (self.origins.get(&address), self.files.first()) {
                (Some((source, span)), _) => source.place(span.clone(), diagnostic),
                (None, Some(file)) => diagnostic.in_file(file),
                (None, None) => diagnostic,
            });
    }
}

#[cfg(not(all(feature = "xml", feature = "yaml")))]
fn feature_off(source: &Source, format: &str, feature: &str) -> Error {
    Diagnostic::error(
        "feature-off",
        format!("this build cannot read {format} files"),
    )
    .with_help(format!(
        "turn on the feature `{feature}` of canopen-codegen"
    ))
    .in_file(source.path())
    .into()
}
