//! Changes to an entry's Rust type, its enum values and its bits.

use std::collections::BTreeMap;

use super::{Bindings, Change, ChangeKind, listed, paired};
use crate::model::Entry;
use crate::names::Shape;

/// The name of the type that a program reads from and writes to `entry`.
pub(super) fn rust_type(side: &Bindings<'_>, entry: &Entry) -> String {
    match (entry.standard_type, side.names.types.of(entry.address)) {
        (Some(standard), _) => format!("{standard:?}"),
        (None, Some(named)) => named.name.clone(),
        (None, None) => entry.data_type.name().into(),
    }
}

pub(super) fn compare(
    old: &Bindings<'_>,
    new: &Bindings<'_>,
    was: &Entry,
    now: &Entry,
) -> Vec<Change> {
    let address = was.address;
    let (old_type, new_type) = (old.names.types.of(address), new.names.types.of(address));
    let mut changes = Vec::new();

    let mut types = (rust_type(old, was), rust_type(new, now));
    // Beside a standard type stands the vendor's own, which a program names too.
    if types.0 == types.1
        && let Some(named) = old_type
    {
        types = (named.name.clone(), listed(new_type.map(|t| &t.name)));
    }
    if was.data_type == now.data_type && types.0 != types.1 {
        let change = old.change(ChangeKind::RustType, address).breaking_if(true);
        changes.push(change.was(types.0).now(types.1));
    }

    let shapes = [old_type, new_type].map(|named| named.map(|named| &named.shape));
    for (kind, members) in [
        (ChangeKind::EnumValues, variants as fn(&Shape) -> Members),
        (ChangeKind::Bits, bits),
    ] {
        let [before, after] = shapes.map(|shape| shape.map(members).unwrap_or_default());
        changes.extend(compare_members(before, after, || old.change(kind, address)));
    }
    changes
}

/// What each name within a type stands for.
type Members = BTreeMap<String, String>;

fn variants(shape: &Shape) -> Members {
    let Shape::Enum(variants) = shape else {
        return Members::new();
    };
    let variants = variants.iter();
    variants
        .map(|(name, named)| (name.clone(), named.value.to_string()))
        .collect()
}

fn bits(shape: &Shape) -> Members {
    let mut members = Members::new();
    let Shape::Bits { flags, fields } = shape else {
        return members;
    };
    for (name, flag) in flags {
        members.insert(name.clone(), format!("bit {}", flag.offset));
    }
    for names in fields {
        let first = names.field.offset;
        let last = first.saturating_add(names.field.width).saturating_sub(1);
        let returned = names.values.as_ref().map_or("integer", |(name, _)| name);
        let getter = format!("{}() as {returned}", names.getter);
        members.insert(getter, format!("bits {first}..{last}"));
        for (name, named) in names.values.iter().flat_map(|(_, variants)| variants) {
            members.insert(format!("{returned}::{name}"), named.value.to_string());
        }
    }
    members
}

/// A name that is gone stops a program from compiling; one that stands for something else
/// does not.
fn compare_members(old: Members, new: Members, change: impl Fn() -> Change) -> Option<Change> {
    let (mut before, mut after) = (Vec::new(), Vec::new());
    let (mut gone, mut shifted) = (false, false);
    for (name, (was, now)) in paired(old, new) {
        if was == now {
            continue;
        }
        gone |= now.is_none();
        shifted |= was.is_some() && now.is_some();
        before.extend(was.map(|was| format!("{name} = {was}")));
        after.extend(now.map(|now| format!("{name} = {now}")));
    }
    let changed = !before.is_empty() || !after.is_empty();
    changed.then(|| {
        let change = change().was(listed(before)).now(listed(after));
        change.breaking_if(gone).silent_if(shifted)
    })
}
