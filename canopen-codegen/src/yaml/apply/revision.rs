//! Entries that exist since or until a firmware revision.

use std::collections::{BTreeSet, HashMap};

use super::{
    Draft,
    entry::Layer,
    object::{Listed, repeated},
};
use crate::{
    model::Address,
    yaml::{
        chain::ParsedFile,
        problem::{Kind, Problem, suggestion},
        syntax::{Key, Object, Text},
    },
};

/// The revisions of the file that is being applied.
#[derive(Default)]
pub(super) struct Revisions<'a> {
    positions: HashMap<&'a str, usize>,
    picked: usize,
    /// What goes once the file is applied: an object, or one of its entries.
    leaving: BTreeSet<(u16, Option<u8>)>,
    /// What only other revisions have.
    absent: BTreeSet<(u16, Option<u8>)>,
}

impl Revisions<'_> {
    /// Whether this object or entry belongs to other revisions than the picked one.
    pub fn lacks(&self, index: u16, sub: Option<u8>) -> bool {
        self.absent.contains(&(index, None)) || self.absent.contains(&(index, sub))
    }
}

impl<'a> Draft<'a> {
    pub(super) fn start_revisions(&mut self, parsed: &'a ParsedFile) {
        let all = parsed.file.revisions.items();
        self.revisions.picked = parsed.revision.unwrap_or(0);
        self.revisions.positions.clear();
        for (position, revision) in all.iter().enumerate() {
            let name = &revision.name;
            let first = self.revisions.positions.insert(&name.0, position);
            if let Some(first) = first.and_then(|first| all.get(first)) {
                self.found.push(repeated(
                    &format!("revision `{}`", name.0),
                    name.span,
                    first.name.span,
                ));
            }
        }
        let numbered = all
            .iter()
            .filter_map(|r| Some((&r.name.0, r.revision.get()?)));
        for ((before, high), (name, low)) in numbered.clone().zip(numbered.skip(1)) {
            if low.0 < high.0 {
                let message = format!("revision `{name}` has a lower number than `{before}`");
                let problem = Problem::new(Kind::RevisionOrder, low.span, message);
                self.found
                    .push(problem.help("list the oldest first: the last is the default"));
            }
        }
    }

    pub(super) fn end_revisions(&mut self, parsed: &ParsedFile) {
        if let Some(picked) = parsed.revisions().last() {
            self.description.device.firmware = picked.name.some();
            if let Some(number) = picked.revision.value() {
                self.set_identity(3, Some(number.0));
            }
        }
        for (index, sub) in std::mem::take(&mut self.revisions.leaving) {
            self.take_out(index, sub);
            self.revisions.absent.insert((index, sub));
        }
    }

    pub(super) fn note_presence(&mut self, index: u16, object: Layer<'a>, listed: &Listed<'a>) {
        if self.is_for_other_revision(object.keys) {
            self.revisions.leaving.insert((index, None));
        }
        for (&sub, own) in listed {
            self.note_entry_presence(Address::new(index, sub), own.keys);
        }
    }

    pub(super) fn note_entry_presence(&mut self, address: Address, keys: &Object) {
        if self.is_for_other_revision(keys) {
            self.revisions
                .leaving
                .insert((address.index, Some(address.sub)));
        }
    }

    /// Whether `since` and `until` leave the picked revision out.
    pub(super) fn is_for_other_revision(&mut self, keys: &Object) -> bool {
        let first = self.revision_position(&keys.since).unwrap_or(0);
        let last = self.revision_position(&keys.until).unwrap_or(usize::MAX);
        if let Some(until) = keys.until.span().filter(|_| last < first) {
            self.found.report(
                Kind::Value,
                until,
                "`until` names an older revision than `since`",
            );
        }
        !(first..=last).contains(&self.revisions.picked)
    }

    fn revision_position(&mut self, key: &Key<Text>) -> Option<usize> {
        let name = key.get()?;
        let position = self.revisions.positions.get(name.0.as_str()).copied();
        if position.is_none() && self.found.is_new(Kind::Choice, name.span) {
            let mut names: Vec<_> = self.revisions.positions.keys().copied().collect();
            names.sort_unstable();
            let help = suggestion(&name.0, names.into_iter())
                .unwrap_or("list it under `revisions`".into());
            let message = format!("there is no revision `{}`", name.0);
            self.found
                .push(Problem::new(Kind::Choice, name.span, message).help(help));
        }
        position
    }
}
