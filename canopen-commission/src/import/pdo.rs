//! The `rpdos` and `tpdos` that leave a node's PDOs as dcfgen would.

use canopen_codegen::model::{Address, DataType, LayoutField};

use super::held::Held;
use super::keys::{self, Key, Value};
use super::listeners::LISTENS;
use super::section::Given;
use super::writes::{INVALID, predefined_id};

const NO_RTR: i128 = 1 << 30;
const CAN_ID: i128 = 0x7FF;
/// The bits of a COB-ID that only a 29-bit identifier has.
const EXTENDED: i128 = 0x3FFF_F800;

pub const KINDS: [(&str, u16); 2] = [("rpdos", 0x1400), ("tpdos", 0x1800)];

/// With `states_all`, also those that an axis would take up, so that they stay as they are.
pub fn keys(held: &mut Held, states_all: bool) -> Vec<Key> {
    let mut keys = Vec::new();
    for (name, first) in KINDS {
        let records = held
            .device
            .description()
            .objects
            .range(first..first + 0x200);
        let is_stated = |&index: &u16| {
            let writes = |index| Address::new(index, 0)..=Address::new(index, u8::MAX);
            let mut indices = [index, index + 0x200].into_iter();
            states_all && (index - first) % 64 < 4
                || indices.any(|index| held.writes.last.range(writes(index)).next().is_some())
        };
        let records = records.filter(|(_, record)| record.entry(1).is_some());
        let indices: Vec<_> = records.map(|(&index, _)| index).filter(is_stated).collect();
        let pdos: Vec<_> = indices.into_iter().map(|index| pdo(held, index)).collect();
        keys.extend((!pdos.is_empty()).then(|| Key::with(name, Value::Map(pdos), held.at)));
    }
    keys
}

fn pdo(held: &mut Held, index: u16) -> Key {
    let at = |sub| Address::new(index, sub);
    let initial = held
        .device
        .initial(at(1), held.id)
        .or(predefined_id(index, held.id));
    let initial = initial.unwrap_or(INVALID);
    let cob_id = held.value(at(1)).unwrap_or(Given {
        value: initial,
        at: held.at.clone(),
    });
    let (raw, origin) = (cob_id.value, &cob_id.at);
    let is_written = held.written(at(1)).is_some();
    let is_enabled = raw & INVALID == 0 && raw & EXTENDED == 0 && (is_written || raw & CAN_ID != 0);

    let mut keys = Vec::new();
    let is_empty = [0, 1].into_iter().any(|sub| {
        held.value((index + 0x200, sub))
            .is_none_or(|it| it.value == 0)
    });
    if !is_enabled || is_empty {
        keys.push(Key::new("enabled", is_enabled, origin));
    }
    if raw & EXTENDED != 0 && (raw & INVALID == 0 || raw != initial) {
        held.findings.changed(
            origin,
            "this PDO is switched off: a machine has 11-bit identifiers only",
        );
    } else if is_enabled || (raw ^ initial) & CAN_ID != 0 {
        keys.push(Key::new("cob_id", format!("{:#05X}", raw & CAN_ID), origin));
    }
    if (raw | initial) & NO_RTR != 0 {
        keys.push(Key::new("no_rtr", raw & NO_RTR != 0, origin));
    }
    for (sub, name, micros) in [
        (2, "transmission", None),
        (3, "inhibit_time", Some(100)),
        (5, "event_timer", Some(1000)),
        (6, "sync_start", None),
    ] {
        if let Some(Given { value, at }) = held.written(at(sub)) {
            let text = micros.map_or(value.to_string(), |micros| keys::time(value * micros));
            keys.push(Key::new(name, text, at));
        }
    }
    if is_enabled && held.value(at(2)).is_none() {
        held.findings.changed(
            origin,
            "this PDO gets the transmission type 255, since nothing gives it one",
        );
        keys.push(Key::new("transmission", 255, origin));
    }
    let is_remapped = (0..=64).any(|sub| held.is_changed((index + 0x200, sub)));
    keys.extend(mapping(held, index + 0x200, is_remapped));
    for sub in [2, 3, 5, 6] {
        held.allow_change(at(sub));
    }
    if held.is_changed(at(1)) || is_remapped && is_written {
        held.allow(at(1), &cob_id);
    }
    let value = match keys.len() {
        1 if !is_enabled => Value::Text("off".to_owned()),
        _ => Value::Map(keys),
    };
    Key::with((index & 0x1FF) + 1, value, origin)
}

fn mapping(held: &mut Held, index: u16, is_changed: bool) -> Option<Key> {
    let written = (0..=64).find_map(|sub| held.written((index, sub)))?;
    let count = held
        .value((index, 0))
        .map_or(0, |count| count.value.clamp(0, 64) as u8);
    let (mut fields, mut total) = (Vec::new(), 0);
    for sub in 1..=count {
        let Some(word) = held.value((index, sub)).filter(|word| word.value != 0) else {
            continue;
        };
        let field = LayoutField::from_mapping(word.value as u32);
        let LayoutField { address, bits } = field;
        total += u32::from(bits);
        if total > 64 {
            held.findings.dropped(
                &word.at,
                "the mapping ends before this: a frame holds 64 bits",
            );
            break;
        }
        let flaw = held.device.allow_field(address, bits, index >= 0x1A00);
        held.correct(&word.at, flaw);
        let data_type = held.device.entry(address).map(|entry| entry.data_type);
        let is_whole = data_type.is_some_and(|it| it != DataType::Bool && it.bits() == Some(bits));
        fields.push(match field.is_padding() {
            true => format!("{{padding: {bits}}}"),
            false if is_whole => held.device.name(address),
            false => format!("{{entry: {}, bits: {bits}}}", held.device.name(address)),
        });
        if is_changed {
            held.allow(Address::new(index, sub), &word);
        }
    }
    if is_changed {
        let flaw = held.device.allow_remapping();
        held.correct(&written.at, flaw);
        let count = Given {
            value: fields.len() as i128,
            at: written.at.clone(),
        };
        held.allow(Address::new(index, 0), &count);
    }
    Some(Key::new(
        "mapping",
        format!("[{}]", fields.join(", ")),
        &written.at,
    ))
}

/// Takes out each `cob_id` that the PDO gets anyway, so that like nodes can share their layouts.
pub fn drop_usual_ids(node: &mut [Key], id: u8, initial: impl Fn(Address) -> Option<i128>) {
    for (name, first) in KINDS {
        let pdos = node
            .iter_mut()
            .find(|key| key.name == name)
            .and_then(Key::members_mut);
        for pdo in pdos.into_iter().flatten() {
            let index = first + pdo.name.parse::<u16>().unwrap_or(1) - 1;
            let is_default = |&can_id: &i128| {
                initial(Address::new(index, 1))
                    .is_none_or(|raw| raw & (EXTENDED | CAN_ID) == can_id)
            };
            let usual = predefined_id(index, id).filter(is_default);
            let usual = usual.map(|can_id| format!("cob_id: {can_id:#05X}"));
            let enabled = Key::new("enabled", true, &pdo.origin);
            let listens = pdo.members().iter().any(|key| key.name == LISTENS);
            if let Some(keys) = pdo.members_mut().filter(|_| !listens) {
                keys.retain(|key| Some(key.flow()) != usual);
                keys.extend(keys.is_empty().then_some(enabled));
            }
        }
    }
}
