//! Applies the entry keys to one entry.

use std::ops::RangeInclusive;

use super::{Draft, ENTRY_COST, EntrySpans, literal};
use crate::{
    model::{self, Address, Entry, Mappable, Unit, Value},
    yaml::{
        problem::{Kind, Problem, Span, suggestion},
        standard,
        syntax::{Allowed, At, Form, Key, Literal, Note, Object, PerMember, Text},
    },
};

/// One member of a run.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Member {
    pub position: usize,
    pub count: usize,
}

impl Member {
    /// `None` where the run is a single number.
    pub fn of<T: Copy + Into<usize>>(run: &RangeInclusive<T>, number: T) -> Option<Self> {
        let (first, last) = ((*run.start()).into(), (*run.end()).into());
        (first < last).then(|| Self {
            position: number.into() - first,
            count: last - first + 1,
        })
    }
}

/// `text` with the counters of a run filled in.
pub(super) fn expand(text: &str, member: Option<Member>) -> String {
    match member.filter(|_| text.contains('{')) {
        None => text.into(),
        Some(Member { position, .. }) => text
            .replace("{n}", &(position + 1).to_string())
            .replace("{i}", &position.to_string()),
    }
}

pub(super) fn note(note: &Note, member: Option<Member>) -> Option<model::Note> {
    Some(model::Note {
        reason: expand(&note.reason.0, member),
        section: note.section.value().map(|text| expand(&text.0, member)),
    })
}

/// The keys of one map, as they hold for one entry.
#[derive(Clone, Copy)]
pub(super) struct Layer<'a> {
    pub keys: &'a Object,
    /// The index or sub-index that the keys stand under.
    pub span: Span,
    pub member: Option<Member>,
}

impl Layer<'_> {
    pub fn text(&self, key: impl Fn(&Object) -> &Key<Text>) -> Option<String> {
        key(self.keys)
            .value()
            .map(|text| expand(&text.0, self.member))
    }

    /// A list replaces that of the base, so that an alias can be given to another entry.
    pub fn assign_aliases(&self, aliases: &mut Vec<String>) {
        self.keys.aliases.assign(aliases, |list| {
            let expanded = list.0.iter().map(|alias| expand(&alias.0, self.member));
            expanded.collect()
        });
    }
}

/// All that is said about one entry: its own keys, over those of its group.
#[derive(Clone, Copy)]
pub(super) struct Statement<'a> {
    pub own: Option<Layer<'a>>,
    pub group: Option<Layer<'a>>,
    /// The index of the object.
    pub object: Span,
}

impl<'a> Statement<'a> {
    pub fn layers(&self) -> impl DoubleEndedIterator<Item = Layer<'a>> + use<'a> {
        self.own.into_iter().chain(self.group)
    }

    pub fn get<T>(&self, key: impl Fn(&'a Object) -> &'a Key<T>) -> Option<&'a At<T>> {
        self.layers().find_map(|layer| key(layer.keys).get())
    }

    pub fn span(&self) -> Span {
        self.layers().next().map_or(self.object, |layer| layer.span)
    }

    /// `{n}` counts in the entry's run where there is one, and else in the object's.
    pub fn member(&self) -> Option<Member> {
        self.layers().find_map(|layer| layer.member)
    }
}

impl<'a> Draft<'a> {
    /// A new entry with the three keys that it cannot do without.
    pub(super) fn new_entry(
        &mut self,
        address: Address,
        said: Statement<'a>,
        name: Option<String>,
        fallback: Option<&'a Object>,
    ) -> Option<Entry> {
        let name = said
            .own
            .and_then(|own| own.text(|keys| &keys.name))
            .or(name);
        let data_type = said
            .get(|keys| &keys.data_type)
            .or(fallback.and_then(|k| k.data_type.get()));
        let access = said
            .get(|keys| &keys.access)
            .or(fallback.and_then(|k| k.access.get()));
        let absent = [
            ("`name`", name.is_none()),
            ("`type`", data_type.is_none()),
            ("`access`", access.is_none()),
        ];
        let missing: Vec<_> = absent.iter().filter(|key| key.1).map(|key| key.0).collect();
        if !missing.is_empty() {
            let message = format!("{address} needs {}", missing.join(" and "));
            let help = (standard::find(self.profile, address.index).filter(|_| fallback.is_none()))
                .map(|_| "under `standard`, this index brings them with it".into());
            self.found
                .push(Problem::new(Kind::MissingKey, said.span(), message).maybe_help(help));
        }
        self.spans.remove(&address);
        Some(Entry::new(address, name?, data_type?.0, access?.0))
    }

    /// Changes `entry`, a member of the group called `group` if it is in one.
    pub(super) fn apply_entry(
        &mut self,
        entry: &mut Entry,
        said: Statement<'a>,
        group: Option<&str>,
    ) {
        let built_in = said.object.file == standard::FILE;
        let mut spans = self.spans_of(entry.address);
        let before = (entry.data_type, entry.access);
        apply_keywords(entry, said, &mut spans);
        if !built_in {
            follow_changes(entry, before, spans);
        }
        apply_texts(entry, said);
        self.apply_unit(entry, said);
        self.apply_meaning(entry, said, group, &mut spans);
        self.apply_values(entry, said, &mut spans);
        if built_in {
            spans = EntrySpans {
                standard: true,
                ..EntrySpans::default()
            };
        }
        self.spans.insert(entry.address, spans);
        self.found.charge(cost(entry), said.object);
    }

    fn apply_unit(&mut self, entry: &mut Entry, said: Statement<'a>) {
        let scale = said.get(|keys| &keys.scale);
        if let Some(unit) = said.get(|keys| &keys.unit) {
            entry.unit = (!unit.is_none()).then(|| Unit {
                symbol: expand(&unit.text, said.member()),
                scale: 1.0,
            });
            entry.denies_unit = unit.is_none();
        }
        // A group's scale goes with the group's unit, not with one that the entry states.
        let own = said.own.map(|own| own.keys);
        let own_unit =
            own.is_some_and(|keys| keys.unit.get().is_some() && keys.scale.get().is_none());
        let group_unit = said
            .group
            .is_some_and(|group| group.keys.unit.get().is_some());
        if let Some(scale) = scale.filter(|_| !(own_unit && group_unit)) {
            let symbol = entry
                .unit
                .take()
                .map(|unit| unit.symbol)
                .unwrap_or_default();
            entry.unit = Some(Unit {
                symbol,
                scale: scale.0,
            });
            entry.denies_unit = false;
        }
    }

    fn apply_values(&mut self, entry: &mut Entry, said: Statement<'a>, spans: &mut EntrySpans) {
        if let Some((value, span)) = self.member_value(entry, said, |keys| &keys.default) {
            (entry.default, spans.default) = (value, Some(span));
            if let Some(mapping) = self.mappings.get_mut(&entry.address.index) {
                mapping.restated.insert(entry.address.sub);
            }
        }
        if let Some((value, span)) = self.member_value(entry, said, |keys| &keys.configured) {
            (entry.configured, spans.configured) = (value, Some(span));
        }
        let (low, high) = (said.get(|keys| &keys.min), said.get(|keys| &keys.max));
        if let Some((value, span)) = self.limit(entry, low, said.get(|keys| &keys.advisory_min)) {
            entry.low_enforced = low.is_some() && value.is_some();
            (entry.low, spans.low) = (value, Some(span));
        }
        if let Some((value, span)) = self.limit(entry, high, said.get(|keys| &keys.advisory_max)) {
            entry.high_enforced = high.is_some() && value.is_some();
            (entry.high, spans.high) = (value, Some(span));
        }
        if let Some(allowed) = said.get(|keys| &keys.allowed) {
            let (word, runs) = match &allowed.value {
                Form::Short(word) => (Some(word.0), &[][..]),
                Form::Long(list) => (None, &list.0[..]),
            };
            if word.is_none() && runs.is_empty() {
                let message = "no value is allowed: state `access: ro`, or `allowed: any`";
                self.found.report(Kind::Value, allowed.span, message);
            }
            entry.allow(runs.iter().map(|run| run.0.clone()));
            self.found.charge(16 * runs.len(), allowed.span);
            (spans.allowed, spans.named_only) = (Some(allowed.span), word == Some(Allowed::Named));
        }
    }

    fn limit(
        &mut self,
        entry: &Entry,
        enforced: Option<&At<Literal>>,
        advisory: Option<&At<Literal>>,
    ) -> Option<(Option<Value>, Span)> {
        if let (Some(_), Some(advisory)) = (enforced, advisory) {
            self.found.report(
                Kind::Repeated,
                advisory.span,
                "a limit is enforced or advisory, not both",
            );
        }
        let limit = enforced.or(advisory)?;
        if limit.is_none() {
            return Some((None, limit.span));
        }
        if entry.data_type.bits().is_none() {
            let message = format!(
                "{} is of type {}, which has no limits",
                entry.address, entry.data_type
            );
            self.found.report(Kind::Value, limit.span, message);
            return None;
        }
        let read = self.optional_value(entry, limit, limit.span, None)?;
        if enforced.is_some() && matches!(read.0, Some(Value::Real(real)) if real.is_nan()) {
            self.found
                .report(Kind::Value, limit.span, "a limit must be a number");
        }
        Some(read)
    }

    fn member_value(
        &mut self,
        entry: &Entry,
        said: Statement<'a>,
        key: impl Fn(&'a Object) -> &'a Key<PerMember>,
    ) -> Option<(Option<Value>, Span)> {
        let given = said.get(&key)?;
        let list = match &given.value {
            Form::Short(one) => return self.optional_value(entry, one, given.span, said.member()),
            Form::Long(list) => &list.0,
        };
        let layer = said
            .layers()
            .find(|layer| key(layer.keys).get().is_some())?;
        let member = layer.member.or(said.member());
        let position = match member {
            // The standard fixes the first members of a run only.
            Some(member) if member.count == list.len() || given.span.file == standard::FILE => {
                member.position
            }
            Some(Member { count, .. }) => {
                let message = format!(
                    "the run has {count} members, but the list has {} values",
                    list.len()
                );
                self.found.report(Kind::Value, given.span, message);
                return None;
            }
            None => {
                self.found
                    .report(Kind::Value, given.span, "only a run takes a list of values");
                return None;
            }
        };
        let one = list.get(position)?;
        self.optional_value(entry, one, one.span, member)
    }

    fn optional_value(
        &mut self,
        entry: &Entry,
        literal: &Literal,
        span: Span,
        member: Option<Member>,
    ) -> Option<(Option<Value>, Span)> {
        if literal.is_none() && self.named_value(entry, &literal.text).is_none() {
            return Some((None, span));
        }
        let value = self.value_for(entry, &expand(&literal.text, member), span);
        Some((Some(self.found.ok(value)?), span))
    }

    /// What `text` means for `entry`: a value of its type, or a name from its enum.
    pub(super) fn value_for(
        &self,
        entry: &Entry,
        text: &str,
        span: Span,
    ) -> Result<Value, Problem> {
        // A word is a name first, or `each` would be EACh. A number is a number first.
        let named = self.named_value(entry, text);
        let read = literal::read(text, entry.data_type, span);
        match named {
            Some(value) if read.is_err() || text.starts_with(char::is_alphabetic) => Ok(value),
            _ => read.map_err(|problem| {
                let names = self
                    .enum_values(entry)
                    .iter()
                    .map(|value| value.name.as_str());
                match suggestion(text, names) {
                    Some(help) => problem.help(help),
                    None => problem,
                }
            }),
        }
    }

    fn named_value(&self, entry: &Entry, name: &str) -> Option<Value> {
        let named = self
            .enum_values(entry)
            .iter()
            .find(|own| own.name == name)?;
        Some(Value::Integer(named.value))
    }
}

fn apply_keywords(entry: &mut Entry, said: Statement<'_>, spans: &mut EntrySpans) {
    for Layer { keys, .. } in said.layers().rev() {
        keys.data_type.assign(&mut entry.data_type, |word| word.0);
        keys.access.assign(&mut entry.access, |word| word.0);
        keys.pdo.assign(&mut entry.mappable, |word| word.0);
        keys.writable.assign(&mut entry.writable, |word| word.0);
        keys.effect.assign(&mut entry.effect, |word| word.0);
        keys.role.assign(&mut entry.role, |word| Some(word.0));
        keys.refuse_download
            .assign(&mut entry.refuse_download, |&refuse| refuse);
        keys.refuse_scan
            .assign(&mut entry.refuse_scan, |&refuse| refuse);
        spans.data_type = keys.data_type.span().or(spans.data_type);
        spans.access = keys.access.span().or(spans.access);
        spans.pdo = keys.pdo.span().or(spans.pdo);
    }
}

fn apply_texts(entry: &mut Entry, said: Statement<'_>) {
    if let Some(own) = said.own {
        entry.name = own
            .text(|keys| &keys.name)
            .unwrap_or(std::mem::take(&mut entry.name));
        entry.rust_name = own.text(|keys| &keys.rust_name).or(entry.rust_name.take());
        entry.description = own
            .text(|keys| &keys.description)
            .or(entry.description.take());
        own.assign_aliases(&mut entry.aliases);
    }
    let member = said.member();
    for Layer { keys, .. } in said.layers().rev() {
        keys.section
            .assign(&mut entry.section, |text| Some(expand(&text.0, member)));
        keys.corrected
            .assign(&mut entry.corrected, |why| note(why, member));
        keys.unverified
            .assign(&mut entry.unverified, |why| note(why, member));
    }
}

/// Brings what an entry had before in line with a new type or access.
fn follow_changes(
    entry: &mut Entry,
    (data_type, access): (model::DataType, model::Access),
    spans: EntrySpans,
) {
    if entry.access != access && spans.pdo.is_none() && entry.mappable != Mappable::No {
        // An EDS has one flag for "mappable", and the access gives the direction.
        let possible = Mappable::from_access(entry.access);
        if !spans.standard || possible != Mappable::Both {
            entry.mappable = possible;
        }
    }
    if entry.data_type != data_type {
        let values = [
            &mut entry.default,
            &mut entry.configured,
            &mut entry.low,
            &mut entry.high,
        ];
        for value in values.into_iter().flatten() {
            match (&*value, entry.data_type.is_real()) {
                (&Value::Integer(number), true) => *value = Value::Real(number as f64),
                (&Value::Real(real), false) if real.fract() == 0.0 => {
                    *value = Value::Integer(real as i128)
                }
                _ => {}
            }
        }
    }
}

/// The memory that an entry takes, roughly.
fn cost(entry: &Entry) -> usize {
    let notes = [&entry.corrected, &entry.unverified].into_iter().flatten();
    let texts = [
        &entry.rust_name,
        &entry.description,
        &entry.section,
        &entry.meaning,
    ]
    .into_iter()
    .flatten()
    .chain(notes.flat_map(|note| note.section.iter().chain([&note.reason])))
    .chain(entry.unit.iter().map(|unit| &unit.symbol))
    .chain(&entry.aliases)
    .chain([&entry.name]);
    let values = [&entry.default, &entry.configured, &entry.low, &entry.high]
        .into_iter()
        .flatten();
    let values = values.map(|value| match value {
        Value::Text(text) => text.len(),
        Value::Bytes(bytes) => bytes.len(),
        _ => 0,
    });
    ENTRY_COST
        + texts
            .map(|text| size_of::<String>() + text.len())
            .chain(values)
            .sum::<usize>()
}
