//! Which of a vendor's entries looks like the node id or the bit rate. The result is only shown.

use std::cmp::Reverse;

use canopen_codegen::commissioning::settings::{Guess, Roles};
use canopen_codegen::model::{Description, Entry, ObjectKind, Role, Value};

use crate::arguments::fold;

/// Parts of names that belong to another interface, to another node, or to something about the
/// setting other than its value.
const FOREIGN: &str = "modbus rs232 rs422 rs485 uart serial ethernet ethercat profibus j1939 \
                       remote master memory highest offset mapping parity byhw \
                       minvalue maxvalue defaultvalue attribute";

/// An object with this many is a list of other nodes.
const LIST: usize = 3;

/// The index at which early versions of CiA 301 have the node id.
const OLD_NODE_ID: u16 = 0x100B;

/// The bit rates of CiA 305's table in kbit/s, each at its index. Index 5 is reserved.
const CIA_305: [u32; 9] = [1000, 800, 500, 250, 125, 0, 50, 20, 10];

#[derive(Clone, Copy, PartialEq)]
pub enum Setting {
    NodeId,
    /// With the wanted rate in bit/s.
    BitRate(u32),
}

/// The entries that may hold `setting`, the likeliest first.
pub fn candidates(description: &Description, setting: Setting) -> Vec<&Entry> {
    let (role, guess, other) = match setting {
        Setting::NodeId => (Role::NodeId, Guess::NodeId, ["baud", "rate"].as_slice()),
        Setting::BitRate(_) => (Role::BitRate, Guess::BitRate, ["node"].as_slice()),
    };
    let roles = Roles::of(description);
    let mut found = Vec::new();
    for object in description.objects.values() {
        let is_group = object.kind != ObjectKind::Variable;
        let group = fold(if is_group { &object.name } else { "" });
        let rank = |entry: &Entry| {
            let own = fold(&entry.name);
            let says = |part: &str| own.contains(part) || group.contains(part);
            let is_named = match roles.guess(entry.address) {
                Some(guessed) if guessed == guess => true,
                // A group may hold both, and then gives all its entries one guess.
                Some(Guess::NodeId) => setting != Setting::NodeId && own.contains("baud"),
                _ => {
                    setting == Setting::NodeId && object.index == OLD_NODE_ID && own.ends_with("id")
                }
            };
            let is_foreign =
                FOREIGN.split(' ').any(says) || other.iter().any(|part| own.contains(part));
            let can_hold = entry.access.is_writable()
                && entry.data_type.is_integer()
                && !(is_group && entry.address.sub == 0);
            let is_stated = entry.role == Some(role);
            (can_hold && (is_stated || is_named && !is_foreign)).then(|| {
                let ends_at_127 = entry.high == Some(Value::Integer(127));
                Reverse((is_stated, says("can"), ends_at_127))
            })
        };
        let ranked = object.entries.iter();
        let ranked: Vec<_> = ranked.filter_map(|it| Some((rank(it)?, it))).collect();
        if ranked.len() < LIST {
            found.extend(ranked);
        }
    }
    found.sort_by_key(|(rank, _)| *rank);
    found.into_iter().map(|(_, entry)| entry).collect()
}

/// The likely code of `kbit` in an entry that `held` a code, and what the guess rests on.
pub fn code(entry: &Entry, held: Option<i128>, kbit: u32) -> Option<(u32, &'static str)> {
    let number = |value: &Option<Value>| value.as_ref()?.as_integer();
    let sample = held.filter(|&held| held != 0).or(number(&entry.default));
    let sample = u32::try_from(sample.unwrap_or(0)).ok()?;
    let is_rate = |kbit| kbit != 0 && CIA_305.contains(&kbit);
    let (code, basis) = if is_rate(sample) && entry.data_type.size() > Some(1) {
        (kbit, "it seems to count in kbit/s")
    } else if sample.is_multiple_of(1000) && is_rate(sample / 1000) {
        (kbit * 1000, "it seems to count in bit/s")
    } else if (sample as usize) <= CIA_305.len() {
        let index = CIA_305.iter().position(|&rate| rate == kbit)?;
        (index as u32, "this is CiA 305's, and many devices differ")
    } else {
        return None;
    };
    let limits = number(&entry.low).unwrap_or(0)..=number(&entry.high).unwrap_or(i128::MAX);
    limits.contains(&code.into()).then_some((code, basis))
}
