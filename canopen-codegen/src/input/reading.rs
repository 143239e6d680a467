//! What the readers share while one description loads.

use std::{
    collections::{BTreeMap, BTreeSet},
    ops::Range,
    path::{Path, PathBuf},
};

use encoding_rs::Encoding;

use super::Source;
use crate::{Diagnostic, Diagnostics, Error, model::Address};

/// One load in progress. A reader pushes what it finds to `diagnostics`; the load fails if
/// that holds an error at the end, or at once if the reader returns one.
#[derive(Debug, Default)]
pub(crate) struct Reading {
    pub diagnostics: Diagnostics,
    pub files: Vec<PathBuf>,
    /// The variants on offer, for the YAML reader to fill.
    pub variants: Vec<String>,
    /// The revisions on offer, for the YAML reader to fill.
    pub revisions: Vec<String>,
    /// Whether to guess no code page and expand no module, as release 0.1.0 did.
    pub plain: bool,
    /// Whether the vendor's file was read in another code page than a plain reading takes.
    pub recoded: bool,
    /// That code page, if it is a guess.
    pub encoding_guess: Option<&'static Encoding>,
    /// The entries that only the modules of a modular device bring.
    pub from_modules: BTreeSet<Address>,
    /// The entries of which the vendor's file does not say whether a PDO can carry them.
    pub mapping_unstated: Vec<Address>,
    /// The entries of which something was concluded that the file does not say. YAML may say it.
    pub inferred: BTreeSet<Address>,
    /// Whether YAML states the profile, if only as `none`.
    pub profile_stated: bool,
    origins: BTreeMap<Address, (Source, Range<usize>)>,
}

impl Reading {
    /// A start for another reading of the same files.
    pub fn afresh(&self, plain: bool) -> Self {
        Self {
            files: self.files.clone(),
            plain,
            ..Self::default()
        }
    }

    /// Decodes a file and notes that the description depends on it.
    pub fn open(&mut self, path: &Path) -> Result<Source, Error> {
        if !self.files.iter().any(|file| file == path) {
            self.files.push(path.to_owned());
        }
        Source::open(path)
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
