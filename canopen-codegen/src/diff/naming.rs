//! Changes to names: in the source, in Rust, and in which entry a name reaches.

use std::collections::BTreeMap;

use super::{Bindings, Change, ChangeKind};
use crate::model::{Address, DataType, Entry, Object};

pub(super) fn compare(old: &Bindings<'_>, new: &Bindings<'_>) -> Vec<Change> {
    let moves = moves(old, new);
    let mut changes = Vec::new();
    for was in old.description.entries() {
        let address = was.address;
        let paths: Vec<_> = old.names.paths(address).collect();
        let target = |path: &String| new.targets.get(path).copied();
        let lost = paths.iter().find(|path| target(path) != Some(address));
        if let Some(now) = new.description.entry(address) {
            changes.extend(rename(old, new, was, now, lost));
        }

        let moved_to = moves.get(&address).copied();
        if let Some(to) = moved_to {
            let reached = paths.iter().find_map(target);
            let note = reached.map(|at| format!("the name reaches {at}"));
            let moved = old.change(ChangeKind::Moved, address).was(address).now(to);
            let moved = moved.breaking_if(lost.is_some()).noting(note);
            changes.push(moved.silent_if(reached.is_some()));
        }
        let reused = paths.iter().find_map(|path| {
            let other = target(path).filter(|&at| at != address && Some(at) != moved_to)?;
            Some(Change::new(ChangeKind::NameReused, Some(address), path).now(other))
        });
        changes.extend(reused.map(|c| c.was(address).breaking_if(true).silent_if(true)));
    }
    for (index, was) in &old.description.objects {
        let now = new.description.objects.get(index);
        changes.extend(now.and_then(|now| group_rename(old, new, was, now)));
    }
    changes
}

/// `lost` is a path of the old bindings that no longer reaches the entry.
fn rename(
    old: &Bindings<'_>,
    new: &Bindings<'_>,
    was: &Entry,
    now: &Entry,
    lost: Option<&String>,
) -> Option<Change> {
    let address = was.address;
    let (before, after) = (old.names.entry(address)?, new.names.entry(address)?);
    let note = rust_note(&before.path(), &after.path(), lost);
    if was.name != now.name {
        let renamed = old.change(ChangeKind::Renamed, address).noting(note);
        let renamed = renamed.was(&was.name).now(&now.name);
        return Some(renamed.breaking_if(lost.is_some()));
    }
    // What follows from the group's name is reported once, for the group.
    let kept = |name: &String| *name == after.constant || after.aliases.contains(name);
    let dropped = !kept(&before.constant) || !before.aliases.iter().all(kept);
    (dropped || before.constant != after.constant).then(|| {
        let change = old.change(ChangeKind::RustName, address).noting(note);
        change.breaking_if(lost.is_some())
    })
}

fn group_rename(
    old: &Bindings<'_>,
    new: &Bindings<'_>,
    was: &Object,
    now: &Object,
) -> Option<Change> {
    let (before, after) = (old.names.group(was.index)?, new.names.group(was.index)?);
    let kept = |module: &&String| {
        **module == after.module || after.aliases.iter().any(|alias| alias.module == **module)
    };
    let modules = std::iter::once(before).chain(&before.aliases);
    let lost = modules.map(|group| &group.module).find(|m| !kept(m));
    let note = rust_note(&before.module, &after.module, lost);
    let address = Some(Address::new(was.index, 0));
    let change = Change::new(ChangeKind::GroupRenamed, address, &before.module);
    let change = change.breaking_if(lost.is_some()).noting(note);
    match was.name == now.name {
        true => change.note.is_some().then_some(change),
        false => Some(change.was(&was.name).now(&now.name)),
    }
}

fn rust_note(before: &str, after: &str, lost: Option<&String>) -> Option<String> {
    match lost {
        Some(lost) if lost == before => Some(format!("now {after}")),
        Some(alias) => Some(format!("now {after}; the alias {alias} is gone")),
        None if before != after => Some(format!("now {after}; the old name is kept")),
        None => None,
    }
}

/// What an entry is recognised by at another address: its group, its name and its type.
type Mark = (String, String, DataType);

/// The old and new address of each entry whose mark left exactly one address and came to
/// exactly one. A group is first known by its name, then by its index.
fn moves(old: &Bindings<'_>, new: &Bindings<'_>) -> BTreeMap<Address, Address> {
    let by_name: fn(&Object) -> String = |group| letters(&group.name);
    let by_index: fn(&Object) -> String = |group| group.index.to_string();
    let mut moves = BTreeMap::new();
    for group_mark in [by_name, by_index] {
        let (before, after) = (marks(old, group_mark), marks(new, group_mark));
        let arrivals = only_in(&after, &before);
        for (mark, departures) in only_in(&before, &after) {
            let arrivals = arrivals.get(mark).map(Vec::as_slice);
            if let (&[from], Some(&[to])) = (departures.as_slice(), arrivals) {
                moves.entry(from).or_insert(to);
            }
        }
    }
    moves
}

fn marks(side: &Bindings<'_>, group_mark: fn(&Object) -> String) -> BTreeMap<Address, Mark> {
    let mut marks = BTreeMap::new();
    for object in side.description.objects.values() {
        let group = side.names.group(object.index).map(|_| group_mark(object));
        for entry in &object.entries {
            let name = letters(&entry.name);
            if !name.is_empty() {
                let group = group.clone().unwrap_or_default();
                marks.insert(entry.address, (group, name, entry.data_type));
            }
        }
    }
    marks
}

/// For each mark, the addresses that have it in `these` and not in `those`.
fn only_in<'a>(
    these: &'a BTreeMap<Address, Mark>,
    those: &BTreeMap<Address, Mark>,
) -> BTreeMap<&'a Mark, Vec<Address>> {
    let mut places: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for (address, mark) in these {
        if those.get(address) != Some(mark) {
            places.entry(mark).or_default().push(*address);
        }
    }
    places
}

fn letters(name: &str) -> String {
    let letters = name.chars().filter(|c| c.is_alphanumeric());
    letters.flat_map(char::to_lowercase).collect()
}
