//! The sections `standard`, `objects`, `correct` and `remove`.

use std::collections::{BTreeMap, HashMap};

use super::{
    Draft, ENTRY_COST,
    entry::{Layer, Member, Statement},
};
use crate::{
    input::FIRST_OBJECT,
    model::{Access, Address, DataType, Entry, Object, ObjectKind, Value},
    yaml::{
        problem::{Kind, Problem, Span},
        syntax::{self, At, Changes, Target},
    },
};

/// The three sections that take objects.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Section {
    Standard,
    Objects,
    Correct,
}

/// The keys under each sub-index of a group.
pub(super) type Listed<'a> = BTreeMap<u8, Layer<'a>>;

impl<'a> Draft<'a> {
    pub(super) fn apply_objects(&mut self, changes: Changes<'a>) {
        // What the base has goes first, which frees its index; an entry that this very map
        // brings, such as an automatic sub-index 0, goes last.
        let is_new = |target: &&At<Target>| {
            let index = target.indices.start();
            target.subs.is_some() && !self.description.objects.contains_key(index)
        };
        let (late, early): (Vec<_>, Vec<_>) = changes.remove.items().iter().partition(is_new);
        early.into_iter().for_each(|target| self.remove(target));
        for (section, objects) in [
            (Section::Standard, changes.standard),
            (Section::Objects, changes.objects),
            (Section::Correct, changes.correct),
        ] {
            let mut seen = HashMap::new();
            let (whole, parts): (Vec<_>, Vec<_>) = objects
                .pairs()
                .iter()
                .partition(|(key, _)| key.subs.is_none());
            for (target, keys) in whole.into_iter().chain(parts) {
                self.check_placement(section, target, keys);
                self.apply_target(section, target, keys, &mut seen);
            }
        }
        late.into_iter().for_each(|target| self.remove(target));
    }

    fn apply_target(
        &mut self,
        section: Section,
        target: &At<Target>,
        keys: &'a syntax::Object,
        seen: &mut HashMap<(u16, Option<u8>), Span>,
    ) -> Option<()> {
        let span = target.span;
        for index in target.indices.clone() {
            let member = Member::of(&target.indices, index);
            let subs = target.subs.clone().into_iter().flatten().map(Some);
            for sub in subs.chain(target.subs.is_none().then_some(None)) {
                self.found.charge(ENTRY_COST / 8, span).then_some(())?;
                if let Some(first) = seen.insert((index, sub), span) {
                    self.found.push(repeated(&place(index, sub), span, first));
                    return None;
                }
                let own = target
                    .subs
                    .as_ref()
                    .zip(sub)
                    .and_then(|(run, sub)| Member::of(run, sub));
                let layer = Layer {
                    keys,
                    span,
                    member: own.or(member),
                };
                if section != Section::Correct {
                    self.take_from_modules(index, sub);
                }
                let done = match (sub, section) {
                    (Some(sub), _) => self.apply_single(section, Address::new(index, sub), layer),
                    (None, Section::Correct) => self.correct_object(index, layer),
                    (None, _) => self.add_object(section, index, layer),
                };
                self.found.ok(done)?;
            }
        }
        Some(())
    }

    /// Frees the place of an object or an entry, if only modules have filled it.
    fn take_from_modules(&mut self, index: u16, sub: Option<u8>) {
        let object = self.description.objects.get(&index);
        let addresses = object
            .iter()
            .flat_map(|it| &it.entries)
            .map(|it| it.address);
        let there: Vec<_> = addresses
            .filter(|at| sub.is_none_or(|sub| sub == at.sub))
            .collect();
        if !there.is_empty() && there.iter().all(|at| self.from_modules.contains(at)) {
            for address in &there {
                self.from_modules.remove(address);
            }
            self.take_out(index, sub);
        }
    }

    fn add_object(
        &mut self,
        section: Section,
        index: u16,
        layer: Layer<'a>,
    ) -> Result<(), Problem> {
        if let Some(object) = self.description.objects.get(&index) {
            return Err(exists(&place(index, None), &object.name, layer.span));
        }
        if index < FIRST_OBJECT {
            let message = format!(
                "{} is not an object: they start at 1000h",
                place(index, None)
            );
            return Err(Problem::new(Kind::Value, layer.span, message));
        }
        let listed = self.listed(layer);
        let (mut object, fallback) = match section {
            Section::Standard => self.standard_object(index, layer, &listed)?,
            _ => (blank_object(index, layer)?, None),
        };
        // Sub-index 0 with a type of its own is the file's to describe in full.
        let given = listed
            .get(&0)
            .is_some_and(|own| own.keys.data_type.get().is_some());
        if section == Section::Objects && object.kind != ObjectKind::Variable {
            let highest = listed.keys().next_back().filter(|_| !given);
            object.insert(count_entry(index, highest.copied()));
            self.spans.remove(&Address::new(index, 0));
        }
        self.corrections.add(&object);
        self.shape(&mut object, layer, &listed, fallback);
        self.description.objects.insert(index, object);
        self.note_presence(index, layer, &listed);
        self.note_mapping(index, layer)
    }

    /// Applies an object's keys to it and to each of its entries, adding those that are new.
    pub(super) fn shape(
        &mut self,
        object: &mut Object,
        layer: Layer<'a>,
        listed: &Listed<'a>,
        fallback: Option<&'a syntax::Object>,
    ) {
        object.name = layer
            .text(|keys| &keys.name)
            .unwrap_or(std::mem::take(&mut object.name));
        if object.kind == ObjectKind::Variable {
            let said = Statement {
                own: Some(layer),
                group: None,
                object: layer.span,
            };
            return self.put_entry(object, 0, said, fallback);
        }
        object.rust_name = layer
            .text(|keys| &keys.rust_name)
            .or(object.rust_name.take());
        object.description = layer
            .text(|keys| &keys.description)
            .or(object.description.take());
        layer.assign_aliases(&mut object.aliases);
        let texts = object
            .aliases
            .iter()
            .chain(&object.rust_name)
            .chain(&object.description);
        let bytes = texts
            .chain([&object.name])
            .map(|text| size_of::<String>() + text.len())
            .sum();
        self.found.charge(bytes, layer.span);

        let mut subs: Vec<u8> = object
            .entries
            .iter()
            .map(|entry| entry.address.sub)
            .collect();
        subs.extend(listed.keys());
        subs.sort_unstable();
        subs.dedup();
        for sub in subs {
            let group = (sub > 0).then_some(layer);
            let said = Statement {
                own: listed.get(&sub).copied(),
                group,
                object: layer.span,
            };
            self.put_entry(object, sub, said, fallback);
        }
    }

    pub(super) fn put_entry(
        &mut self,
        object: &mut Object,
        sub: u8,
        said: Statement<'a>,
        fallback: Option<&'a syntax::Object>,
    ) {
        if self.found.exhausted() {
            return;
        }
        let before = object.entry(sub).cloned();
        let address = Address::new(object.index, sub);
        let numbered = (object.kind == ObjectKind::Array).then(|| format!("{} {sub}", object.name));
        let entry = before
            .clone()
            .or_else(|| self.new_entry(address, said, numbered, fallback));
        let Some(mut entry) = entry else { return };
        let group = object.rust_name.as_ref().unwrap_or(&object.name);
        let group = (object.kind != ObjectKind::Variable).then_some(group.as_str());
        self.apply_entry(&mut entry, said, group);
        self.audit(before.as_ref(), &entry, said);
        if object.kind == ObjectKind::Variable {
            object.name.clone_from(&entry.name);
        }
        object.insert(entry);
    }

    /// A key such as `0x2003:4`: one entry of an object that exists.
    fn apply_single(
        &mut self,
        section: Section,
        address: Address,
        layer: Layer<'a>,
    ) -> Result<(), Problem> {
        let Address { index, sub } = address;
        let is_elsewhere = self.is_for_other_revision(layer.keys);
        match (self.description.entry(address), section) {
            (None, Section::Correct) if is_elsewhere => return Ok(()),
            (None, Section::Correct) => return self.unmatched(index, Some(sub), layer),
            (Some(entry), Section::Standard | Section::Objects) => {
                return Err(exists(&address.to_string(), &entry.name, layer.span));
            }
            _ => {}
        }
        let standard = match section {
            Section::Standard => Some(self.standard_entry(address, layer.span)?),
            _ => None,
        };
        let Some(object) = self.description.objects.get(&index) else {
            return self.unmatched(index, None, layer);
        };
        if object.kind == ObjectKind::Variable && sub != 0 {
            let message = format!(
                "{} is a variable, so it takes no further entry",
                place(index, None)
            );
            let help = "`remove` it, and describe the whole group under `objects`";
            return Err(Problem::new(Kind::MisplacedKey, layer.span, message).help(help));
        }
        self.with_object(index, |draft, object| {
            if let Some(entry) = standard {
                object.insert(entry);
                draft.corrections.add_entry(address);
            }
            let said = Statement {
                own: Some(layer),
                group: None,
                object: layer.span,
            };
            draft.put_entry(object, sub, said, None);
        });
        self.note_entry_presence(address, layer.keys);
        Ok(())
    }

    /// Changes an object. A sub-index 0 that told the highest sub-index goes on telling it.
    pub(super) fn with_object(&mut self, index: u16, change: impl FnOnce(&mut Self, &mut Object)) {
        let Some(mut object) = self.description.objects.remove(&index) else {
            return;
        };
        let highest = |object: &Object| {
            object
                .entries
                .last()
                .map(|last| Value::Integer(last.address.sub.into()))
        };
        let before = highest(&object);
        change(self, &mut object);
        let after = highest(&object);
        if object.kind != ObjectKind::Variable
            && let Some(count) = object.entry_mut(0)
            && count.default == before
            && !count.access.is_writable()
        {
            count.default = after;
        }
        if object.kind != ObjectKind::Variable || !object.entries.is_empty() {
            self.description.objects.insert(index, object);
        }
    }

    /// The keys under `entries`, one for each sub-index.
    pub(super) fn listed(&mut self, object: Layer<'a>) -> Listed<'a> {
        let mut listed = Listed::new();
        for (run, keys) in object.keys.entries.pairs() {
            for sub in run.0.clone() {
                let member = Member::of(&run.0, sub).or(object.member);
                if let Some(first) = listed.insert(
                    sub,
                    Layer {
                        keys,
                        span: run.span,
                        member,
                    },
                ) {
                    self.found
                        .push(repeated(&format!("sub-index {sub}"), run.span, first.span));
                    return listed;
                }
            }
        }
        listed
    }

    /// Reports the keys that mean nothing where they stand.
    fn check_placement(&mut self, section: Section, target: &Target, object: &syntax::Object) {
        let entries = object.entries.pairs().iter().map(|(_, keys)| (keys, true));
        for (keys, is_entry) in entries.chain([(object, target.subs.is_some())]) {
            let mut refuse = |span: Option<Span>, message: String| {
                span.into_iter()
                    .for_each(|span| self.found.report(Kind::MisplacedKey, span, &message));
            };
            if is_entry {
                for (key, span) in [
                    ("kind", keys.kind.span()),
                    ("entries", keys.entries.span()),
                    ("subs", keys.subs.span()),
                    ("maps", keys.maps.span()),
                    ("usable", keys.usable.span()),
                ] {
                    refuse(
                        span,
                        format!("`{key}` belongs to an object, not to one of its entries"),
                    );
                }
            }
            if section != Section::Standard {
                refuse(
                    keys.subs.span(),
                    "`subs` belongs under `standard`; list `entries` here, or `remove` some".into(),
                );
            }
            if section != Section::Correct {
                refuse(keys.was.span(), "`was` belongs under `correct`".into());
            }
        }
    }
}

fn blank_object(index: u16, layer: Layer<'_>) -> Result<Object, Problem> {
    let keys = layer.keys;
    let missing = |what: &str| {
        Problem::new(
            Kind::MissingKey,
            layer.span,
            format!("{} needs {what}", place(index, None)),
        )
    };
    let kind = match (keys.kind.value().map(|kind| kind.0), keys.entries.span()) {
        (None, Some(_)) => return Err(missing("`kind: array` or `kind: record` for its entries")),
        (Some(ObjectKind::Variable), Some(span)) => return Err(no_entries(index, span)),
        (None | Some(ObjectKind::Variable), None) => ObjectKind::Variable,
        (Some(_), None) => return Err(missing("`entries`")),
        (Some(_), _) if keys.name.get().is_none() => return Err(missing("`name`")),
        (Some(kind), _) => kind,
    };
    Ok(Object::new(index, "", kind))
}

/// Sub-index 0 of a group.
pub(super) fn count_entry(index: u16, highest: Option<u8>) -> Entry {
    let name = "Highest sub-index supported";
    let mut entry = Entry::new(Address::new(index, 0), name, DataType::U8, Access::Ro);
    entry.default = highest.map(|sub| Value::Integer(sub.into()));
    entry
}

/// An object or an entry, for a message.
pub(super) fn place(index: u16, sub: Option<u8>) -> String {
    sub.map_or_else(
        || format!("{index:04X}h"),
        |sub| Address::new(index, sub).to_string(),
    )
}

pub(super) fn no_entries(index: u16, span: Span) -> Problem {
    let message = format!("{} is a variable, so it has no entries", place(index, None));
    Problem::new(Kind::MisplacedKey, span, message).help("put the keys directly under its index")
}

pub(super) fn repeated(what: &str, span: Span, first: Span) -> Problem {
    Problem::new(Kind::Repeated, span, format!("{what} is repeated"))
        .help(format!("it is also on line {}", first.line))
}

fn exists(place: &str, name: &str, span: Span) -> Problem {
    Problem::new(
        Kind::Exists,
        span,
        format!("{place} exists already, as `{name}`"),
    )
    .help("change it under `correct`, or `remove` it to describe it anew")
}
