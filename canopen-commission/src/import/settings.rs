//! The `settings` and the supervision that leave a node as dcfgen would.

use std::collections::BTreeSet;

use canopen_codegen::model::{self, Address};

use super::held::Held;
use super::keys::{self, Key, Value};
use super::section::Given;
use super::writes::{CONSUMERS, GUARD_TIME, INVALID, LIFE_TIME_FACTOR, PRODUCER};
use crate::Words;

const EMERGENCY_ID: Address = Address::new(0x1014, 0);
const ERROR_BEHAVIOUR: Address = Address::new(0x1029, 1);
const ABORT_CONNECTION: Address = Address::new(0x6007, 0);

/// Whether `value` in the entry makes the node watch the heartbeat of `host`.
fn watches(address: Address, value: i128, host: i128) -> bool {
    address.index == CONSUMERS && value >> 16 & 0xFF == host && value & 0xFFFF != 0
}

/// `heartbeat`, `guarding` and `watchdog`.
pub fn supervision(held: &mut Held, host: i128) -> Vec<Key> {
    let millis = |given: &Given<i128>| keys::time((given.value & 0xFFFF) * 1000);
    let or_none = |name, given: Option<Given<i128>>| match given {
        Some(given) => Key::new(name, millis(&given), &given.at),
        None => Key::new(name, "none", held.at),
    };
    let mut keys = vec![or_none(
        "heartbeat",
        held.value(PRODUCER).filter(|it| it.value != 0),
    )];
    let guarding = [GUARD_TIME, LIFE_TIME_FACTOR].map(|address| held.value(address));
    let [time, factor] = guarding
        .each_ref()
        .map(|it| it.as_ref().map_or(0, |it| it.value));
    let is_changed = held.is_changed(GUARD_TIME) || held.is_changed(LIFE_TIME_FACTOR);
    if is_changed || time * factor != 0 && held.value(PRODUCER).is_none_or(|it| it.value == 0) {
        let origin = held.written(GUARD_TIME).or(held.written(LIFE_TIME_FACTOR));
        let text = format!("{{time: {}, factor: {factor}}}", keys::time(time * 1000));
        keys.push(Key::new(
            "guarding",
            text,
            origin.map_or(held.at, |it| &it.at),
        ));
    }
    let mut consumers = (0..=127).filter_map(|sub| {
        let address = Address::new(CONSUMERS, sub);
        let given = held
            .value(address)
            .filter(|it| watches(address, it.value, host));
        given.map(|given| (address, given))
    });
    let (consumer, watchdog) = consumers.next().unzip();
    keys.push(or_none("watchdog", watchdog));
    for address in [PRODUCER, GUARD_TIME, LIFE_TIME_FACTOR]
        .into_iter()
        .chain(consumer)
    {
        held.allow_change(address);
    }
    keys
}

/// Why a write is left out with a warning.
fn objection(held: &Held, address: Address, value: i128) -> Option<&'static str> {
    let is_drive = !matches!(held.device.description().profile, Some(401 | 406));
    match address.index {
        index @ 0x6000..0xA000 if is_drive && index % 0x800 == 0x40 => Some(match value & 0x8F {
            0x07 | 0x0F => {
                "this write to the controlword would enable the drive, and a boot never does"
            }
            _ => "a boot writes no controlword",
        }),
        0x1010 if value != 0x6576_6173 => Some("1010h takes only the signature `save`"),
        0x1011 if value != 0x6461_6F6C => Some("1011h takes only the signature `load`"),
        _ => None,
    }
}

/// With `has_axis`, a boot would set the reaction to a lost host unless the file states it.
pub fn settings(held: &mut Held, host: i128, has_axis: bool) -> Option<Key> {
    let mut writes = held.writes.all.clone();
    if has_axis {
        let has_option = held.device.entry(ABORT_CONNECTION).is_some();
        let (address, ignoring) = if has_option {
            (ABORT_CONNECTION, 0)
        } else {
            (ERROR_BEHAVIOUR, 1)
        };
        let is_writable = held
            .device
            .entry(address)
            .is_some_and(|it| it.access.is_writable());
        let default = held
            .value(address)
            .filter(|_| is_writable && held.written(address).is_none());
        writes.extend(
            default
                .filter(|it| it.value == ignoring)
                .map(|it| (address, it)),
        );
    }
    writes.dedup_by(|(a, new), (b, old)| (a, new.value) == (b, old.value));

    let mut steps = Vec::new();
    let mut emergency_id = held
        .device
        .initial(EMERGENCY_ID, held.id)
        .unwrap_or(INVALID);
    for (address, mut given) in writes {
        // The watchdog takes the first free consumer, unless another has the host's id already.
        let is_free = |sub| {
            held.value((CONSUMERS, sub))
                .is_none_or(|it| it.value & 0xFFFF == 0)
        };
        let has_id = || {
            held.device
                .initial(address, held.id)
                .is_some_and(|it| it >> 16 == host)
        };
        if watches(address, given.value, host) && (1..address.sub).any(is_free) && !has_id() {
            given.value &= !0xFFFF;
        }
        let has_own_key = matches!(address, PRODUCER | GUARD_TIME | LIFE_TIME_FACTOR)
            || (0x1400..0x1C00).contains(&address.index)
            || watches(address, given.value, host);
        if has_own_key {
            continue;
        }
        let is_read_only = held
            .device
            .entry(address)
            .is_some_and(|it| !it.access.is_writable());
        let is_needless =
            is_read_only && held.device.initial(address, held.id) == Some(given.value);
        let needless = is_needless.then_some("the entry is read-only, and has that value");
        if let Some(cause) = objection(held, address, given.value).or(needless) {
            held.findings.dropped(
                &given.at,
                format!("the write to {address} is left out: {cause}"),
            );
            continue;
        }
        held.allow(address, &given);
        if address == EMERGENCY_ID {
            // CiA 301 lets the identifier change only while the emergency is off.
            let old = std::mem::replace(&mut emergency_id, given.value);
            if (old | given.value) & INVALID == 0 && old != given.value {
                let off = Given {
                    value: old | INVALID,
                    at: given.at.clone(),
                };
                steps.push(setting(held, address, &off));
            }
        }
        steps.push(setting(held, address, &given));
    }
    let names: BTreeSet<_> = steps.iter().map(|step| &step.name).collect();
    let value = match names.len() {
        0 => return None,
        count if count == steps.len() => Value::Map(steps),
        _ => Value::Steps(steps),
    };
    Some(Key::with("settings", value, held.at))
}

/// The value is in hex if the bus.yml has it so, if it has fields, or if only that gives the same bytes.
fn setting(held: &mut Held, address: Address, given: &Given<i128>) -> Key {
    let Given { value, at } = given;
    let is_hex = address.index == CONSUMERS
        || *value > 9
            && at
                .scalar()
                .is_none_or(|(text, _)| text.contains(['x', 'X']));
    let mut texts = vec![value.to_string()];
    if *value >= 0 {
        texts.insert(usize::from(!is_hex), format!("{value:#X}"));
    }
    if let Some(entry) = held.device.entry(address) {
        let encode = |value: model::Value| value.encode(entry.data_type);
        let bytes = encode(model::Value::Integer(*value));
        let words = Words::with_standard(held.device.description(), entry);
        texts.sort_by_key(|text| words.parse(text).ok().and_then(encode) != bytes);
    }
    Key::new(held.device.name(address), texts.swap_remove(0), at)
}
