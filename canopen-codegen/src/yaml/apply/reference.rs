//! Looks up the entries that other sections name.

use std::collections::HashMap;

use super::{
    Draft, literal,
    object::{place, repeated},
};
use crate::{
    model::{Address, Entry, EntryValue},
    yaml::{
        problem::{Kind, Problem, Span},
        syntax::{At, EntryAddress, EntryValues, Literal},
    },
};

/// What a statement does with the entry that it names.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Use {
    Read,
    Write,
    /// Neither, as in what a simulated device does itself.
    Any,
}

impl Draft<'_> {
    /// The error for an object or entry that does not exist, with the nearest that does.
    pub(super) fn missing(&self, index: u16, sub: Option<u8>, span: Span) -> Problem {
        let objects = &self.description.objects;
        let removed = self.removed.get(&Address::new(index, sub.unwrap_or(0)));
        let help = if self.revisions.lacks(index, sub) {
            Some("only other revisions have it; state this under those".into())
        } else if removed.is_some() {
            Some("it is under `remove`".into())
        } else if let Some(object) = objects.get(&index) {
            let subs: Vec<_> = object
                .entries
                .iter()
                .map(|entry| entry.address.sub.to_string())
                .collect();
            Some(format!(
                "the sub-indices of `{}` are {}",
                object.name,
                subs.join(", ")
            ))
        } else {
            let near = slips(index).filter_map(|other| objects.get(&other));
            let nearest = near.min_by_key(|object| object.index.abs_diff(index));
            nearest.map(|object| format!("did you mean {:04X}h, `{}`?", object.index, object.name))
        };
        Problem::new(
            Kind::NoMatch,
            span,
            format!("there is no {}", place(index, sub)),
        )
        .maybe_help(help)
    }

    pub(super) fn entry(&self, address: Address, span: Span) -> Result<&Entry, Problem> {
        let entry = self.description.entry(address);
        entry.ok_or_else(|| self.missing(address.index, Some(address.sub), span))
    }

    fn usable(&self, named: &At<EntryAddress>, usage: Use) -> Result<&Entry, Problem> {
        let entry = self.entry(named.0, named.span)?;
        let verb = match usage {
            Use::Read if !entry.access.is_readable() => "read",
            Use::Write if !entry.access.is_writable() => "written",
            _ => return Ok(entry),
        };
        let message = format!("{} is {} and cannot be {verb}", entry.address, entry.access);
        Err(Problem::new(Kind::Access, named.span, message))
    }

    /// The address of an entry that holds a whole number.
    pub(super) fn integer_entry(
        &mut self,
        named: &At<EntryAddress>,
        usage: Use,
    ) -> Option<Address> {
        let found = self
            .usable(named, usage)
            .and_then(|entry| match entry.data_type.range() {
                Some(_) => Ok(entry.address),
                None => {
                    let message = format!(
                        "{} is of type {}, but an integer is needed",
                        entry.address, entry.data_type
                    );
                    Err(Problem::new(Kind::Value, named.span, message))
                }
            });
        self.found.ok(found)
    }

    /// Whether a preset, layout or mapping goes without this entry for good reason: it belongs
    /// to other revisions, or a file built on the one that names it has removed it.
    pub(super) fn is_left_out(&mut self, address: Address, span: Span, whole: &str) -> bool {
        if self.description.entry(address).is_some() {
            return false;
        }
        let removal = self
            .removed
            .get(&address)
            .filter(|removal| removal.file < span.file);
        if let Some(&removal) = removal {
            self.found.report(
                Kind::LeftOut,
                removal,
                format!("{whole} of the base needs {address}"),
            );
            return true;
        }
        self.revisions.lacks(address.index, Some(address.sub))
    }

    pub(super) fn entry_value(
        &mut self,
        (named, given): &(At<EntryAddress>, At<Literal>),
        usage: Use,
    ) -> Option<EntryValue> {
        let found = self.usable(named, usage).and_then(|entry| {
            let value = self.value_for(entry, &given.text, given.span)?;
            literal::check("the value", &value, entry, given.span)?;
            if usage == Use::Write && !entry.allows(&value) {
                let (address, allowed) = (entry.address, entry.allowed_text());
                let message =
                    format!("the value {value} is not allowed: {address} takes {allowed}");
                return Err(Problem::new(Kind::OutOfLimits, given.span, message));
            }
            Ok(EntryValue {
                address: entry.address,
                value,
            })
        });
        self.found.ok(found)
    }

    /// Reports an address that is there twice, in two spellings.
    pub(super) fn check_distinct(&mut self, values: &EntryValues) {
        let mut seen = HashMap::new();
        for (named, _) in &values.0 {
            if let Some(first) = seen.insert(named.0, named.span) {
                self.found
                    .push(repeated(&named.0.to_string(), named.span, first));
            }
        }
    }

    /// A map that names one entry.
    pub(super) fn single_value(
        &mut self,
        values: &At<EntryValues>,
        usage: Use,
    ) -> Option<EntryValue> {
        let [only] = values.0.as_slice() else {
            self.found.report(
                Kind::Value,
                values.span,
                "expected one entry and its value, such as `{0x2000: 1}`",
            );
            return None;
        };
        self.entry_value(only, usage)
    }
}

/// The indices that differ from `index` by one hex digit, or by two that changed places.
fn slips(index: u16) -> impl Iterator<Item = u16> {
    let changed = (0..4).flat_map(move |at| (1..16).map(move |flip| index ^ flip << (4 * at)));
    let swapped = (0..3).map(move |at| {
        let flip = (index >> (4 * at) ^ index >> (4 * at + 4)) & 0xF;
        index ^ (flip * 0x11) << (4 * at)
    });
    changed.chain(swapped)
}
