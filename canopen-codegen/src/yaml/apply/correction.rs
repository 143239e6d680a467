//! Corrections and removals, and whether the base still calls for them.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use super::{
    Draft, ENTRY_COST,
    entry::{Layer, Statement, expand},
    object::{no_entries, place},
    resolved_warnings::ResolvedWarnings,
};
use crate::{
    model::{Address, Entry, Object, ObjectKind, Value},
    yaml::{
        problem::{Kind, Problem, Span},
        standard,
        syntax::{At, Target, Vocabulary, Was},
    },
};

/// What the corrections have done so far.
#[derive(Default)]
pub(super) struct Ledger {
    /// The entries at which the vendor's file drew a warning. Restating a guess settles it.
    repaired: BTreeSet<Address>,
    pub resolved_warnings: ResolvedWarnings,
    /// The entries that the current file has added or changed.
    touched: HashSet<Address>,
    /// For each key of a correction, why it is needless; `None` once it has changed something.
    verdicts: BTreeMap<Span, Option<String>>,
}

impl Ledger {
    pub fn new(repaired: BTreeSet<Address>) -> Self {
        Self {
            repaired,
            ..Self::default()
        }
    }

    pub fn start_file(&mut self) {
        self.touched.clear();
    }

    pub fn add(&mut self, object: &Object) {
        object
            .entries
            .iter()
            .for_each(|entry| self.add_entry(entry.address));
    }

    /// Notes that the key at `span` changes the entry at `address`, or else `why_not`.
    fn judge(&mut self, address: Address, span: Span, why_not: Option<String>) {
        let is_the_bases = !self.touched.contains(&address) && !self.repaired.contains(&address);
        match why_not.filter(|_| is_the_bases) {
            Some(why) => drop(self.verdicts.entry(span).or_insert(Some(why))),
            None => drop(self.verdicts.insert(span, None)),
        }
    }

    pub fn add_entry(&mut self, address: Address) {
        self.touched.insert(address);
        self.resolved_warnings.replace(address);
    }
}

impl<'a> Draft<'a> {
    pub(super) fn correct_object(&mut self, index: u16, layer: Layer<'a>) -> Result<(), Problem> {
        let mut listed = self.listed(layer);
        let Some(object) = self.description.objects.get(&index) else {
            return match self.is_for_other_revision(layer.keys) {
                true => Ok(()),
                false => self.unmatched(index, None, layer),
            };
        };
        let is_variable = object.kind == ObjectKind::Variable;
        if let Some(span) = layer.keys.entries.span().filter(|_| is_variable) {
            return Err(no_entries(index, span));
        }
        let kind = layer.keys.kind.get();
        if let Some(kind) = kind.filter(|kind| (kind.0 == ObjectKind::Variable) != is_variable) {
            let message = format!(
                "a correction cannot make the {} {} a {}",
                object.kind.word(),
                place(index, None),
                kind.0.word()
            );
            return Err(Problem::new(Kind::MisplacedKey, kind.span, message)
                .help("`remove` it, and describe it under `objects`"));
        }
        let was = layer.keys.was.value().and_then(|was| was.name.get());
        if let Some(was) = was.filter(|was| expand(&was.0, layer.member) != object.name) {
            return Err(outdated(
                &place(index, None),
                "name",
                &object.name,
                was.span,
            ));
        }
        if let Some(span) = layer.keys.name.span().filter(|_| !is_variable) {
            let count = Address::new(index, 0);
            let same = layer.text(|keys| &keys.name).as_ref() == Some(&object.name);
            let why = || {
                format!(
                    "the base already has `name: {}` for {}",
                    object.name,
                    place(index, None)
                )
            };
            self.corrections.judge(count, span, same.then(why));
            self.corrections.resolved_warnings.restate(count, "name");
        }
        let absent: Vec<_> = listed
            .keys()
            .copied()
            .filter(|&sub| object.entry(sub).is_none())
            .collect();
        for sub in absent {
            if let Some(own) = listed
                .remove(&sub)
                .filter(|own| !self.is_for_other_revision(own.keys))
            {
                let result = self.unmatched(index, Some(sub), own);
                self.found.ok(result);
            }
        }
        self.with_object(index, |draft, object| {
            layer.keys.kind.assign(&mut object.kind, |kind| kind.0);
            draft.shape(object, layer, &listed, None);
        });
        self.note_presence(index, layer, &listed);
        self.note_mapping(index, layer)
    }

    pub(super) fn remove(&mut self, target: &At<Target>) {
        for index in target.indices.clone() {
            let subs = target.subs.clone().into_iter().flatten().map(Some);
            for sub in subs.chain(target.subs.is_none().then_some(None)) {
                let object = self.description.objects.get(&index);
                let gone: Option<Vec<_>> = match sub {
                    None => object
                        .map(|object| object.entries.iter().map(|entry| entry.address).collect()),
                    Some(sub) => object.and_then(|object| Some(vec![object.entry(sub)?.address])),
                };
                let Some(gone) = gone else {
                    if !self.revisions.lacks(index, sub) {
                        let problem = self.missing(index, sub, target.span);
                        return self.found.push(problem);
                    }
                    continue;
                };
                for address in gone {
                    self.removed.insert(address, target.span);
                    self.corrections.resolved_warnings.replace(address);
                }
                self.take_out(index, sub);
            }
            if !self.found.charge(ENTRY_COST / 8, target.span) {
                return;
            }
        }
    }

    /// Takes an object or one of its entries out of the description.
    pub(super) fn take_out(&mut self, index: u16, sub: Option<u8>) {
        match sub {
            Some(sub) => self.with_object(index, |_, object| {
                object.entries.retain(|entry| entry.address.sub != sub)
            }),
            None => {
                self.description.objects.remove(&index);
                self.mappings.remove(&index);
            }
        }
    }

    /// The error for a correction that matches nothing, unless a YAML base has its target in
    /// another revision.
    pub(super) fn unmatched(
        &self,
        index: u16,
        sub: Option<u8>,
        layer: Layer<'_>,
    ) -> Result<(), Problem> {
        if self.revisions.lacks(index, sub) {
            return Ok(());
        }
        let problem = self.missing(index, sub, layer.span);
        let was = layer.keys.was.value().and_then(|was| was.name.value());
        let name = was
            .or(layer.keys.name.value())
            .filter(|_| self.found.has_room());
        let moved = name.and_then(|name| {
            self.description
                .entries()
                .find(|entry| entry.name == name.0)
        });
        Err(match moved {
            Some(entry) => {
                problem.help(format!("did you mean {}, `{}`?", entry.address, entry.name))
            }
            None => problem,
        })
    }

    /// Holds one entry's correction against what the base said.
    pub(super) fn audit(&mut self, before: Option<&Entry>, after: &Entry, said: Statement<'a>) {
        let address = after.address;
        let Some(before) = before.filter(|_| said.object.file != standard::FILE) else {
            return self.corrections.add_entry(address);
        };
        if let Some(was) = said.get(|keys| &keys.was) {
            let result = self.check_was(before, was, said);
            self.found.ok(result);
        }
        let shown = |value: &Option<Value>| value.as_ref().map_or("none".into(), Value::to_string);
        let (low, high) = (said.get(|keys| &keys.min), said.get(|keys| &keys.max));
        let same_low = (&before.low, before.low_enforced) == (&after.low, after.low_enforced);
        let same_high = (&before.high, before.high_enforced) == (&after.high, after.high_enforced);
        let keys = [
            (
                "name",
                said.own.and_then(|own| own.keys.name.span()),
                before.name == after.name,
            ),
            (
                "type",
                said.get(|keys| &keys.data_type).map(|at| at.span),
                before.data_type == after.data_type,
            ),
            (
                "access",
                said.get(|keys| &keys.access).map(|at| at.span),
                before.access == after.access,
            ),
            // A new access changes the direction, unless `pdo` holds it.
            (
                "pdo",
                said.get(|keys| &keys.pdo).map(|at| at.span),
                (before.mappable, before.access) == (after.mappable, after.access),
            ),
            (
                "default",
                said.get(|keys| &keys.default).map(|at| at.span),
                before.default == after.default,
            ),
            ("min", low.map(|at| at.span), same_low),
            ("max", high.map(|at| at.span), same_high),
        ];
        let ledger = &mut self.corrections;
        for (key, is_given) in [
            ("default", said.get(|keys| &keys.configured).is_some()),
            ("min", said.get(|keys| &keys.advisory_min).is_some()),
            ("max", said.get(|keys| &keys.advisory_max).is_some()),
        ] {
            if is_given {
                ledger.resolved_warnings.restate(address, key);
            }
        }
        let is_restated = keys.iter().any(|(_, span, _)| span.is_some());
        for (key, span, same) in keys {
            let Some(span) = span else { continue };
            ledger.resolved_warnings.restate(address, key);
            let value = match key {
                "name" => after.name.clone(),
                "type" => after.data_type.word().into(),
                "access" => after.access.word().into(),
                "pdo" => after.mappable.word().into(),
                "default" => shown(&after.default),
                "min" => shown(&after.low),
                _ => shown(&after.high),
            };
            let why = format!("the base already has `{key}: {value}` for {address}");
            ledger.judge(address, span, same.then_some(why));
        }
        ledger.touched.extend(is_restated.then_some(address));
    }

    fn check_was(&self, base: &Entry, was: &Was, said: Statement<'a>) -> Result<(), Problem> {
        let differs =
            |key, now: &str, span| Err(outdated(&base.address.to_string(), key, now, span));
        let own = said.own.and_then(|own| own.keys.was.value()?.name.get());
        if let Some(name) = own.filter(|name| expand(&name.0, said.member()) != base.name) {
            return differs("name", &base.name, name.span);
        }
        if let Some(data_type) = was.data_type.get().filter(|was| was.0 != base.data_type) {
            return differs("type", base.data_type.word(), data_type.span);
        }
        if let Some(access) = was.access.get().filter(|was| was.0 != base.access) {
            return differs("access", base.access.word(), access.span);
        }
        let Some(default) = was.default.get() else {
            return Ok(());
        };
        let expected =
            (!default.is_none()).then(|| self.value_for(base, &default.text, default.span));
        if expected.transpose()? == base.default {
            return Ok(());
        }
        differs(
            "default",
            &base
                .default
                .as_ref()
                .map_or("none".into(), Value::to_string),
            default.span,
        )
    }

    pub(super) fn report_needless(&mut self) {
        for (span, why) in std::mem::take(&mut self.corrections.verdicts) {
            if let Some(why) = why {
                self.found
                    .push(Problem::new(Kind::Needless, span, why).help("delete this correction"));
            }
        }
    }
}

fn outdated(place: &str, key: &str, now: &str, span: Span) -> Problem {
    Problem::new(
        Kind::Outdated,
        span,
        format!("the base now has `{key}: {now}` for {place}"),
    )
    .help("check that the correction still holds, then bring `was` up to date")
}
