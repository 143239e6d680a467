//! Changes to what exists at each address, and to each entry's type, access and values.

use std::cmp::Ordering;

use super::{Bindings, Change, ChangeKind, listed, meanings, paired};
use crate::model::{Address, DataType, Entry, Mappable, Object, ObjectKind, Value};

pub(super) fn compare(old: &Bindings<'_>, new: &Bindings<'_>) -> Vec<Change> {
    let [before, after] = [old, new].map(|side| side.description.entries().map(|e| (e.address, e)));
    let summary = |entry: &Entry| format!("{} {}", entry.data_type, entry.access);
    let mut changes = Vec::new();
    for (address, pair) in paired(before, after) {
        match pair {
            (Some(was), Some(now)) => {
                let change = |kind| old.change(kind, address);
                changes.extend(type_and_access(was, now, change));
                changes.extend(values(was, now, change));
                changes.extend(meanings::compare(old, new, was, now));
            }
            (Some(was), None) => {
                let removed = old.change(ChangeKind::Removed, address);
                changes.push(removed.was(summary(was)).breaking_if(true));
            }
            (None, Some(now)) => {
                changes.push(new.change(ChangeKind::Added, address).now(summary(now)));
            }
            (None, None) => {}
        }
    }
    for (index, was) in &old.description.objects {
        let now = new.description.objects.get(index);
        changes.extend(now.and_then(|now| object_kind(old, new, was, now)));
    }
    changes
}

fn object_kind(
    old: &Bindings<'_>,
    new: &Bindings<'_>,
    was: &Object,
    now: &Object,
) -> Option<Change> {
    const VARIABLE: &str = "variable";
    const ARRAY: &str = "array";
    let shape = |side: &Bindings<'_>, object: &Object| {
        let elements = object.entries.iter().filter(|entry| entry.address.sub > 0);
        let mut types = elements.clone().map(|e| meanings::rust_type(side, e));
        let first = types.next();
        let indexable = types.all(|other| Some(other) == first)
            && (elements.clone().all(|entry| entry.access.is_readable())
                || elements.clone().all(|entry| entry.access.is_writable()));
        match object.kind {
            _ if side.names.group(object.index).is_none() => VARIABLE,
            ObjectKind::Array if first.is_none() => "empty array",
            ObjectKind::Array if indexable => ARRAY,
            ObjectKind::Array => "mixed array",
            ObjectKind::Record | ObjectKind::Variable => "record",
        }
    };
    let (before, after) = (shape(old, was), shape(new, now));
    let address = Address::new(was.index, 0);
    let subject = match old.names.group(was.index) {
        Some(group) => group.module.clone(),
        None => old.path(address),
    };
    let change = Change::new(ChangeKind::ObjectKind, Some(address), subject);
    let breaking = before == ARRAY || before == VARIABLE || after == VARIABLE;
    (before != after).then(|| change.was(before).now(after).breaking_if(breaking))
}

fn type_and_access(was: &Entry, now: &Entry, change: impl Fn(ChangeKind) -> Change) -> Vec<Change> {
    let mut changes = Vec::new();
    if was.data_type != now.data_type {
        let retyped = change(ChangeKind::Retyped).breaking_if(true);
        changes.push(retyped.was(was.data_type).now(now.data_type));
    }
    if was.access != now.access {
        let lost = (was.access.is_readable() && !now.access.is_readable())
            || (was.access.is_writable() && !now.access.is_writable());
        let access = change(ChangeKind::Access).breaking_if(lost);
        changes.push(access.was(was.access).now(now.access));
    }
    if was.mappable != now.mappable {
        let lost = (was.mappable.in_rpdo() && !now.mappable.in_rpdo())
            || (was.mappable.in_tpdo() && !now.mappable.in_tpdo());
        let name = |mappable| match mappable {
            Mappable::No => "no PDO",
            Mappable::Rpdo => "RPDO",
            Mappable::Tpdo => "TPDO",
            Mappable::Both => "RPDO and TPDO",
        };
        let mappability = change(ChangeKind::Mappability).breaking_if(lost);
        changes.push(mappability.was(name(was.mappable)).now(name(now.mappable)));
    }
    let rules = |entry: &Entry| {
        let role = entry.role.map_or("none".into(), |role| format!("{role:?}"));
        [
            format!("writable {:?}", entry.writable),
            format!("effect {:?}", entry.effect),
            format!("role {role}"),
        ]
    };
    if (was.writable, was.effect, was.role) != (now.writable, now.effect, now.role) {
        let pairs = rules(was).into_iter().zip(rules(now));
        let (before, after): (Vec<_>, Vec<_>) = pairs.filter(|(a, b)| a != b).unzip();
        let timing = (was.writable, was.effect) != (now.writable, now.effect);
        let rules = change(ChangeKind::WriteRules).silent_if(timing);
        changes.push(rules.was(listed(before)).now(listed(after)));
    }
    changes
}

fn values(was: &Entry, now: &Entry, change: impl Fn(ChangeKind) -> Change) -> Vec<Change> {
    let mut changes = Vec::new();
    for (kind, before, after) in [
        (ChangeKind::Default, &was.default, &now.default),
        (ChangeKind::Configured, &was.configured, &now.configured),
    ] {
        let (before, after) = (value_text(was, before), value_text(now, after));
        if before != after {
            let [before, after] = [before, after].map(listed);
            changes.push(change(kind).was(before).now(after).silent_if(true));
        }
    }
    changes.extend(limits(was, now, || change(ChangeKind::Limits)));
    changes.extend(allowed(was, now, || change(ChangeKind::Limits)));
    if was.unit != now.unit {
        let unit = |entry: &Entry| {
            let unit = entry.unit.as_ref();
            listed(unit.map(|unit| format!("{} {}", unit.scale, unit.symbol).trim().to_owned()))
        };
        let scale = change(ChangeKind::Scale).silent_if(was.unit.is_some());
        changes.push(scale.was(unit(was)).now(unit(now)));
    }
    changes
}

/// A value as text that is the same exactly when the value on the wire is.
fn value_text(entry: &Entry, value: &Option<Value>) -> Option<String> {
    // Device type, identity, COB-IDs and mappings are made of bytes.
    let index = entry.address.index;
    let in_hex = |number: i128| match index {
        0x1000 | 0x1005 | 0x1012 | 0x1014 | 0x1018 | 0x67FF => number >= 10,
        // Counts and transmission types stand among these.
        0x1200..=0x1BFF => number >= 0x100,
        _ => false,
    };
    Some(match (value.as_ref()?, entry.data_type) {
        (Value::Text(text), _) if text.is_empty() => return None,
        (Value::Bytes(bytes), _) if bytes.is_empty() => return None,
        (Value::Text(text), _) => format!("{text:?}"),
        (Value::Real(real), DataType::F32) => (*real as f32).to_string(),
        (Value::Integer(number), DataType::F32) => (*number as f32).to_string(),
        (Value::Integer(number), _) if in_hex(*number) => format!("{number:#010X}"),
        (value, _) => value.to_string(),
    })
}

/// One end of an entry's range.
#[derive(PartialEq)]
struct Bound {
    text: Option<String>,
    enforced: bool,
}

impl Bound {
    fn new(entry: &Entry, limit: &Option<Value>, enforced: bool) -> Self {
        let text = value_text(entry, limit);
        let enforced = enforced && text.is_some();
        Self { text, enforced }
    }
}

fn limits(was: &Entry, now: &Entry, change: impl Fn() -> Change) -> Option<Change> {
    let (mut changed, mut narrowed) = (false, false);
    for inward in [Ordering::Greater, Ordering::Less] {
        // A limit at the end of the type's own range says the same as none.
        let end = |entry: &Entry| {
            let range = entry.data_type.range();
            let (limit, enforced, widest) = match inward {
                Ordering::Greater => (&entry.low, entry.low_enforced, range.map(|r| *r.start())),
                _ => (&entry.high, entry.high_enforced, range.map(|r| *r.end())),
            };
            let binding = limit
                .clone()
                .filter(|l| Some(l) != widest.map(Value::Integer).as_ref());
            (Bound::new(entry, limit, enforced), binding)
        };
        let ((before, was_binding), (after, now_binding)) = (end(was), end(now));
        if before == after || (was_binding.is_none() && now_binding.is_none()) {
            continue;
        }
        changed = true;
        narrowed |= match (was_binding, now_binding) {
            (_, None) => false,
            (None, Some(_)) => true,
            (Some(old), Some(new)) => {
                (after.enforced && !before.enforced)
                    || order(&new, &old).is_none_or(|o| o == inward)
            }
        };
    }
    changed.then(|| change().was(range(was)).now(range(now)).silent_if(narrowed))
}

fn allowed(was: &Entry, now: &Entry, change: impl Fn() -> Change) -> Option<Change> {
    let text = |entry: &Entry| match entry.allowed.is_empty() {
        true => "any value".to_owned(),
        false => format!("only {}", entry.allowed_text()),
    };
    let all_kept = was.allowed.iter().all(|old| {
        let mut runs = now.allowed.iter();
        runs.any(|new| new.contains(old.start()) && new.contains(old.end()))
    });
    let narrowed = !now.allowed.is_empty() && (was.allowed.is_empty() || !all_kept);
    (was.allowed != now.allowed).then(|| change().was(text(was)).now(text(now)).silent_if(narrowed))
}

fn order(left: &Value, right: &Value) -> Option<Ordering> {
    match (left, right) {
        (Value::Integer(left), Value::Integer(right))
        | (Value::NodeRelative(left), Value::NodeRelative(right)) => Some(left.cmp(right)),
        (Value::Real(left), Value::Real(right)) => left.partial_cmp(right),
        _ => None,
    }
}

fn range(entry: &Entry) -> String {
    let low = Bound::new(entry, &entry.low, entry.low_enforced);
    let high = Bound::new(entry, &entry.high, entry.high_enforced);
    let enforced = match (low.enforced, high.enforced) {
        (true, true) => " enforced",
        (true, false) => " with the minimum enforced",
        (false, true) => " with the maximum enforced",
        (false, false) => "",
    };
    match (low.text, high.text) {
        (None, None) => "none".into(),
        (low, high) => {
            let [low, high] = [low, high].map(Option::unwrap_or_default);
            format!("{low}..{high}{enforced}")
        }
    }
}
