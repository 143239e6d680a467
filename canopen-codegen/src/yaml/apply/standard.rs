//! Objects that come from the built-in definitions.

use std::collections::BTreeSet;

use super::{
    Draft, EntrySpans,
    entry::{Layer, Member},
    object::{Listed, count_entry, no_entries, place},
};
use crate::{
    model::{Address, Entry, Object, ObjectKind},
    yaml::{
        problem::{Kind, Problem, Span},
        standard::{self, Definition},
        syntax,
    },
};

impl<'a> Draft<'a> {
    /// The standard's object with the entries that `layer` asks for, and the keys that give
    /// further entries a type and an access.
    pub(super) fn standard_object(
        &mut self,
        index: u16,
        layer: Layer<'a>,
        listed: &Listed<'a>,
    ) -> Result<(Object, Option<&'a syntax::Object>), Problem> {
        let definition = self.definition(index, layer.span)?;
        let keys = layer.keys;
        let own_kind = definition
            .keys
            .kind
            .value()
            .map_or(ObjectKind::Variable, |kind| kind.0);
        let kind = keys.kind.value().map_or(own_kind, |kind| kind.0);
        let subs = |keys: &syntax::Object| -> BTreeSet<u8> {
            keys.subs
                .items()
                .iter()
                .flat_map(|run| run.0.clone())
                .collect()
        };
        let object = if kind == ObjectKind::Variable {
            if let Some(span) = keys.entries.span().or(keys.subs.span()) {
                return Err(no_entries(index, span));
            }
            into_variable(self.instantiate(index, &definition, &BTreeSet::from([1])))
        } else if own_kind == ObjectKind::Variable {
            let message = format!("the standard has {} as a variable", place(index, None));
            let problem = Problem::new(
                Kind::NotStandard,
                keys.kind.span().unwrap_or(layer.span),
                message,
            );
            return Err(problem.help("describe the group under `objects`"));
        } else {
            let mut wanted = subs(keys);
            if keys.subs.get().is_none() {
                wanted.extend(subs(definition.keys).iter().chain(listed.keys()));
            }
            if let Some((sub, own)) = listed
                .iter()
                .find(|(sub, _)| **sub > 0 && !wanted.contains(sub))
            {
                return Err(Problem::new(
                    Kind::NoMatch,
                    own.span,
                    format!("sub-index {sub} is not among `subs`"),
                ));
            }
            let mut object = self.instantiate(index, &definition, &wanted);
            let is_unknown = |sub: &&u8| object.entry(**sub).is_none() && !listed.contains_key(sub);
            if let Some(sub) = wanted.iter().find(is_unknown) {
                let span = keys.subs.span().unwrap_or(layer.span);
                return Err(self
                    .undefined(&place(index, Some(*sub)), span)
                    .help("describe it under `entries`"));
            }
            object.kind = kind;
            object
        };
        Ok((object, Some(definition.keys)))
    }

    pub(super) fn standard_entry(
        &mut self,
        address: Address,
        span: Span,
    ) -> Result<Entry, Problem> {
        let definition = self.definition(address.index, span)?;
        // Building the object again must not change what is known about its sub-index 0.
        let count = Address::new(address.index, 0);
        let known = self.spans.get(&count).copied();
        let object = self.instantiate(address.index, &definition, &BTreeSet::from([address.sub]));
        if address != count {
            self.spans.insert(count, known.unwrap_or_default());
        }
        let entry = object.entry(address.sub).cloned();
        entry.ok_or_else(|| {
            self.undefined(&address.to_string(), span)
                .help("describe it under `objects`")
        })
    }

    fn definition(&mut self, index: u16, span: Span) -> Result<Definition, Problem> {
        if standard::PROFILE_AREA.contains(&index) {
            self.profile_use.get_or_insert(span);
        }
        standard::find(self.profile, index).ok_or_else(|| {
            self.undefined(&place(index, None), span)
                .help("describe it under `objects`")
        })
    }

    fn undefined(&self, place: &str, span: Span) -> Problem {
        let message = format!("neither CiA 301 nor CiA {} defines {place}", self.profile);
        Problem::new(Kind::NotStandard, span, message)
    }

    fn instantiate(&mut self, index: u16, definition: &Definition, subs: &BTreeSet<u8>) -> Object {
        let layer = Layer {
            keys: definition.keys,
            span: definition.target.span,
            member: Member::of(&definition.target.indices, definition.index),
        };
        let mut listed = self.listed(layer);
        listed.retain(|sub, _| *sub == 0 || subs.contains(sub));
        let kind = layer
            .keys
            .kind
            .value()
            .map_or(ObjectKind::Variable, |kind| kind.0);
        let mut object = Object::new(index, "", kind);
        if kind != ObjectKind::Variable && !listed.contains_key(&0) {
            object.insert(count_entry(index, Some(subs.last().copied().unwrap_or(0))));
            self.spans
                .insert(Address::new(index, 0), EntrySpans::default());
        }
        self.shape(&mut object, layer, &listed, None);
        if let Some(axis @ 1..) = definition.axis {
            let part = if self.profile == 402 {
                "Axis"
            } else {
                "Device"
            };
            object.name = format!("{part} {} {}", axis + 1, object.name);
            if let (ObjectKind::Variable, [only]) = (kind, object.entries.as_mut_slice()) {
                only.name.clone_from(&object.name);
            }
        }
        object
    }
}

/// A standard array as the single value that its first entry would be.
fn into_variable(mut object: Object) -> Object {
    let first = object
        .entries
        .pop()
        .filter(|entry| object.kind == ObjectKind::Variable || entry.address.sub == 1);
    object.kind = ObjectKind::Variable;
    object.entries.clear();
    let description = object.description.take();
    object.entries.extend(first.map(|mut entry| {
        entry.address.sub = 0;
        entry.name.clone_from(&object.name);
        entry.description = entry.description.or(description);
        entry
    }));
    object
}
