//! The role of an entry of which nothing is stated.
//!
//! A false alarm costs the user a look at the entry; a miss may move a machine. So an entry is a
//! setting only where something speaks for that, and nothing against it.

use std::collections::{BTreeMap, BTreeSet};

use crate::model::{
    Access, Address, DataType, Description, Effect, Entry, Object, ObjectKind, Value, Writable,
};

use super::names::{Cue, cue};
use super::profile::axis_offsets;

/// What an entry is taken for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "named as the roles are")]
pub enum Guess {
    Setting,
    Command,
    SetPoint,
    NodeId,
    BitRate,
    Calibration,
    /// Its name has a word of an action or a live value, among others.
    Active,
    /// Its `ObjFlags` keep tools off it.
    Refused,
    Unknown,
}

/// What the description as a whole says of its entries.
pub(super) struct Evidence {
    /// What its RPDOs carry.
    received: BTreeSet<Address>,
    /// Whether few enough of the vendor's entries fit an RPDO for that to mark process data. Many
    /// drives let a PDO carry anything.
    maps_few: bool,
    /// Whether it gives nearly all its parameters a default, so that an entry without one is data.
    has_defaults: bool,
    is_drive: bool,
}

/// What the names in one object say.
pub(super) struct Names {
    /// The name of an array or a record.
    group: Option<Cue>,
    entries: BTreeMap<u8, Cue>,
    /// Whether most of its entries are named as parameters.
    of_parameters: bool,
    /// Whether its entries differ only in their number, as `Encoder 1` and `Encoder 2` do.
    are_numbered: bool,
}

impl Evidence {
    pub(super) fn of(description: &Description) -> Self {
        let mappings = description.objects.range(0x1600..0x1800);
        let received = (mappings.flat_map(|(_, mapping)| &mapping.entries))
            .flat_map(|field| [&field.default, &field.configured])
            .filter_map(|value| u32::try_from(value.as_ref()?.as_integer()?).ok())
            .map(|field| description.communication.pdo.field(field).address);
        let own = description.objects.range(0x2000..0x6000);
        let own = own.flat_map(|(_, object)| &object.entries);
        let own = own.filter(|entry| entry.access.is_writable());
        let (with_default, without): (Vec<_>, Vec<_>) = (own.clone())
            .filter(|entry| cue(&entry.name) == Cue::Parameter)
            .partition(|entry| entry.default.is_some());
        let (mappable, others): (Vec<_>, Vec<_>) = own.partition(|entry| entry.mappable.in_rpdo());
        Self {
            received: received.collect(),
            has_defaults: with_default.len() >= 20.max(3 * without.len()),
            is_drive: description.profile == Some(402)
                || axis_offsets(description).next().is_some(),
            maps_few: mappable.len() <= others.len() || mappable.len() < 20,
        }
    }

    pub(super) fn names(object: &Object) -> Names {
        let writable = object.entries.iter().filter(|e| e.access.is_writable());
        let letters = |entry: &Entry| entry.name.replace(|c: char| !c.is_alphabetic(), "");
        let names: BTreeSet<_> = writable.clone().map(letters).collect();
        let entries: BTreeMap<_, _> = writable.map(|e| (e.address.sub, cue(&e.name))).collect();
        let is_group = object.kind != ObjectKind::Variable && !entries.is_empty();
        let parameters = entries
            .values()
            .filter(|cue| matches!(cue, Cue::Parameter | Cue::Fed));
        Names {
            group: is_group.then(|| cue(&object.name)),
            of_parameters: 2 * parameters.count() > entries.len(),
            are_numbered: entries.len() > 1 && names.len() == 1,
            entries,
        }
    }

    /// `expected` says that a standard keeps the index for settings.
    pub(super) fn weigh(&self, entry: &Entry, names: &Names, expected: bool) -> Guess {
        let own = names.entries.get(&entry.address.sub).copied();
        // An entry that has only a number goes by its group's name.
        let (own, group) = match (own.unwrap_or(Cue::Blank), names.group) {
            (Cue::Blank, Some(group)) => (group, None),
            both => both,
        };
        match [Some(own), group]
            .into_iter()
            .flatten()
            .find(|cue| cue.bars())
        {
            Some(Cue::NodeId) => return Guess::NodeId,
            Some(Cue::BitRate) => return Guess::BitRate,
            Some(Cue::Unit) => return Guess::Calibration,
            Some(Cue::Command) => return Guess::Command,
            Some(_) => return Guess::SetPoint,
            None => {}
        }
        let is_process_data = entry.mappable.in_rpdo() && self.maps_few;
        match (own, group) {
            _ if self.received.contains(&entry.address) => Guess::SetPoint,
            // A drive's tuning is often `rww`; any other device says so of what it is to put out.
            _ if entry.access == Access::Rww && is_process_data && !self.is_drive => Guess::Unknown,
            _ if self.has_defaults && entry.default.is_none() && !expected => Guess::Unknown,
            (Cue::Fed, _) if entry.mappable.in_rpdo() && !has_factory_value(entry) => Guess::Active,
            (Cue::Parameter | Cue::Fed, _) => Guess::Setting,
            (Cue::Mixed, _) if is_process_data => Guess::Active,
            (Cue::Mixed, _) => Guess::Setting,
            (_, Some(Cue::Parameter)) if names.are_numbered && !entry.mappable.in_rpdo() => {
                Guess::Setting
            }
            (Cue::Active, _) | (_, Some(Cue::Active)) => Guess::Active,
            _ if entry.access == Access::Rwr => Guess::Unknown,
            (Cue::Blank, _) if !expected => Guess::Unknown,
            _ => {
                let signs = [
                    expected,
                    matches!(own, Cue::Hint | Cue::Collection),
                    matches!(group, Some(Cue::Parameter | Cue::Mixed | Cue::Collection)),
                    names.of_parameters,
                    has_factory_value(entry),
                    is_described_as_setting(entry),
                ];
                let needed = 1 + usize::from(is_process_data) + usize::from(own == Cue::Bare);
                match signs.into_iter().filter(|&sign| sign).count() {
                    found if found >= needed => Guess::Setting,
                    _ => Guess::Unknown,
                }
            }
        }
    }
}

/// A device starts with its commands and targets at 0, so that nothing moves. But it may start
/// with an output switched on, so a 1 says nothing.
fn has_factory_value(entry: &Entry) -> bool {
    match &entry.default {
        Some(Value::Integer(number)) => !matches!(number, 0 | 1),
        Some(Value::Real(real)) => *real != 0.0,
        Some(Value::Text(text)) => entry.data_type == DataType::String && !text.is_empty(),
        _ => false,
    }
}

/// A command or a target that had to wait for a restart or a standstill would be of no use.
fn is_described_as_setting(entry: &Entry) -> bool {
    entry.effect != Effect::Immediately || entry.writable != Writable::Always
}
