//! Turns what the files state into a [`Description`].
//!
//! Objects change as each file is applied. Whatever names an entry (a mapping, a preset, a
//! procedure) waits until the end, and so meets the entry with all its corrections.

mod check;
mod communication;
mod correction;
mod device;
mod drive;
mod entry;
mod literal;
mod meaning;
mod object;
mod pdo;
mod reference;
mod resolved_warnings;
mod revision;
mod simulation;
mod standard;
mod table;

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::{
    chain::ParsedFile,
    problem::{Kind, MAX_PROBLEMS, Problem, Span},
    syntax::{Changes, Text},
};
use crate::model::{Address, Description};

/// The memory that runs may expand to, in bytes.
const MAX_EXPANSION: usize = 96 << 20;
/// What one entry counts toward that beside its texts.
const ENTRY_COST: usize = 512;

/// Where YAML stated the parts of an entry. The rest is the vendor's or the standard's.
#[derive(Clone, Copy, Default)]
struct EntrySpans {
    /// Whether the built-in definitions brought the entry.
    standard: bool,
    data_type: Option<Span>,
    access: Option<Span>,
    pdo: Option<Span>,
    default: Option<Span>,
    configured: Option<Span>,
    low: Option<Span>,
    high: Option<Span>,
    meaning: Option<Span>,
    allowed: Option<Span>,
    /// Whether only the values of its enum are allowed, whichever those come to be.
    named_only: bool,
}

/// The findings so far, one of a kind for each place: a faulty run is reported once.
#[derive(Default)]
struct Findings {
    problems: BTreeMap<(Span, Kind), Problem>,
    expansion: usize,
}

impl Findings {
    fn push(&mut self, problem: Problem) {
        if self.has_room() || problem.is_error() && !self.failed() {
            self.problems
                .entry((problem.span, problem.kind))
                .or_insert(problem);
        }
    }

    fn report(&mut self, kind: Kind, span: Span, message: impl Into<String>) {
        self.push(Problem::new(kind, span, message));
    }

    fn ok<T>(&mut self, result: Result<T, Problem>) -> Option<T> {
        result.map_err(|problem| self.push(problem)).ok()
    }

    fn has_room(&self) -> bool {
        self.problems.len() < MAX_PROBLEMS
    }

    /// Whether this finding would add anything, and so is worth a search for a suggestion.
    fn is_new(&self, kind: Kind, span: Span) -> bool {
        !self.problems.contains_key(&(span, kind)) && (self.has_room() || !self.failed())
    }

    fn failed(&self) -> bool {
        self.problems.values().any(Problem::is_error)
    }

    /// Counts `bytes` of expansion, and tells whether the work may go on.
    fn charge(&mut self, bytes: usize, span: Span) -> bool {
        let before = self.expansion;
        self.expansion = before.saturating_add(bytes);
        if before <= MAX_EXPANSION && self.exhausted() {
            let message = format!("runs expand to more than {} MiB", MAX_EXPANSION >> 20);
            self.report(Kind::Limit, span, message);
        }
        !self.exhausted()
    }

    fn exhausted(&self) -> bool {
        self.expansion > MAX_EXPANSION
    }
}

/// A description in the making.
#[derive(Default)]
pub(super) struct Draft<'a> {
    description: Description,
    found: Findings,
    spans: HashMap<Address, EntrySpans>,
    corrections: correction::Ledger,
    revisions: revision::Revisions<'a>,
    types: meaning::Types,
    mappings: BTreeMap<u16, pdo::Mapping<'a>>,
    /// The entries that only the base's modules bring. YAML may describe them anew.
    from_modules: BTreeSet<Address>,
    /// Where each removed entry was removed.
    removed: HashMap<Address, Span>,
    /// The parts of the identity that YAML stated.
    identified: BTreeMap<Address, Option<u32>>,
    /// The profile whose definitions `standard` brings from 6000h up.
    profile: u16,
    /// The first use of one of those.
    profile_use: Option<Span>,
    /// All that was applied, in order.
    changes: Vec<Changes<'a>>,
}

/// A finished draft.
pub(super) struct Outcome {
    pub description: Description,
    pub problems: Vec<Problem>,
    /// Whether `standard` named an object of the device's profile.
    pub uses_profile: bool,
    /// Which of the warnings about the vendor's file no longer matter.
    pub resolved_warnings: resolved_warnings::ResolvedWarnings,
    /// Where YAML stated the entries of PDO mappings.
    pub mappings: Vec<(Address, Span)>,
}

impl<'a> Draft<'a> {
    /// Starts from a vendor's description, of which the reader had to guess at `repaired`.
    pub fn new(
        vendor: Description,
        repaired: BTreeSet<Address>,
        from_modules: BTreeSet<Address>,
        profile: u16,
    ) -> Self {
        Self {
            from_modules,
            description: vendor,
            profile,
            corrections: correction::Ledger::new(repaired),
            ..Self::default()
        }
    }

    /// Applies a file: its top, its revisions up to the picked one, and its variant.
    pub fn apply_file(&mut self, parsed: &'a ParsedFile) {
        let file = &parsed.file;
        let stem = parsed.source.path().file_stem().unwrap_or_default();
        self.description.name = stem.to_string_lossy().into_owned();
        file.name.assign(&mut self.description.name, Text::owned);
        self.corrections.start_file();
        self.start_revisions(parsed);
        self.declare_types(&file.types);

        self.apply(file.changes());
        for revision in parsed.revisions() {
            self.apply(revision.changes());
        }
        if let Some((name, variant)) = parsed.variant() {
            self.description.device.variant = name.some();
            variant.name.assign(&mut self.description.name, Text::owned);
            self.apply(variant.changes());
        }
        self.end_revisions(parsed);
    }

    fn apply(&mut self, changes: Changes<'a>) {
        if let Some(device) = changes.device {
            self.apply_device(device);
        }
        self.apply_objects(changes);
        self.changes.push(changes);
    }

    pub fn finish(mut self) -> Outcome {
        let mut mappings = Vec::new();
        if !self.found.exhausted() {
            self.finish_device();
            self.check_entries();
            self.name_types();
            let all = std::mem::take(&mut self.changes);
            self.apply_communication(&all);
            self.apply_drive(&all);
            self.apply_simulation(&all);
            self.apply_faults(&all);
            self.apply_presets(&all);
            self.apply_layouts(&all);
            mappings = self.apply_mappings();
            self.report_needless();
        }
        Outcome {
            description: self.description,
            uses_profile: self.profile_use.is_some(),
            problems: self.found.problems.into_values().collect(),
            resolved_warnings: self.corrections.resolved_warnings,
            mappings,
        }
    }

    fn spans_of(&self, address: Address) -> EntrySpans {
        self.spans.get(&address).copied().unwrap_or_default()
    }
}

/// The last statement of a key: a variant's holds over its file's, and that over its base's.
fn latest<'a, S, T>(
    sections: &[&'a S],
    key: impl Fn(&'a S) -> &'a super::syntax::Key<T>,
) -> Option<&'a super::syntax::At<T>> {
    sections.iter().rev().find_map(|section| key(section).get())
}
