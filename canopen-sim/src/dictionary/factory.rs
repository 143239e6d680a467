//! The values that a device leaves the factory with, also where its description states none.

use canopen_codegen::model::{Description, Entry, ObjectKind, Value};

use super::encode;

const NOT_VALID: u32 = 1 << 31;
const NO_RTR: u32 = 1 << 30;

pub(super) fn value(description: &Description, entry: &Entry, node_id: u8) -> Vec<u8> {
    if let Some(number) = identity(description, entry) {
        return encode(number.into(), entry.data_type);
    }
    let default = entry.initial().map(|value| value.resolve(node_id));
    if let Some(bytes) = default.as_ref().and_then(|v| v.encode(entry.data_type)) {
        return bytes;
    }
    match (default, entry.data_type.size()) {
        (Some(Value::Text(text)), None) => text.into_bytes(),
        (Some(Value::Integer(number)), _) => encode(number, entry.data_type),
        (_, None) if entry.address.index == 0x1008 => {
            let name = description.device.product.as_ref();
            let name = Value::Text(name.unwrap_or(&description.name).clone());
            name.encode(entry.data_type).unwrap_or_default()
        }
        (_, None) => Vec::new(),
        (_, Some(_)) => {
            let number = match customary(description, entry, node_id.into()) {
                Some(number) => number.into(),
                None => nearest_allowed(entry, 0),
            };
            encode(number, entry.data_type)
        }
    }
}

/// What a master checks when it connects. It wins over a default that disagrees.
fn identity(description: &Description, entry: &Entry) -> Option<u32> {
    match (entry.address.index, entry.address.sub) {
        (0x1018, 1) => description.identity.vendor_id,
        (0x1018, 2) => description.identity.product_code,
        (0x1018, 3) => description.identity.revision,
        (0x1018, 4) => description.commissioning.serial_number,
        _ => None,
    }
}

/// The defaults of CiA 301, with its predefined connection set (7.3.3).
fn customary(description: &Description, entry: &Entry, node_id: u32) -> Option<u32> {
    let rules = &description.communication.pdo;
    let index = entry.address.index;
    let pdo_cob_id = |first: u32| {
        let flags = if rules.no_rtr_bit_required { NO_RTR } else { 0 };
        match u32::from(index & 0x1FF) {
            number @ 0..4 => flags | (first + number * 0x100 + node_id),
            _ => flags | NOT_VALID,
        }
    };
    Some(match (index, entry.address.sub) {
        (0x1000, 0) => description.profile?.into(),
        (0x1003 | 0x1600..=0x17FF | 0x1A00..=0x1BFF, _) => 0,
        (0x1005, 0) => 0x80,
        (0x1010 | 0x1011, 1..) => 1,
        (0x1012, 0) => 0x100,
        (0x1014, 0) => 0x80 + node_id,
        (0x1200, 1) => 0x600 + node_id,
        (0x1200, 2) => 0x580 + node_id,
        (0x1201..=0x12FF, 1 | 2) => NOT_VALID,
        (0x1400..=0x15FF, 1) => pdo_cob_id(0x200),
        (0x1800..=0x19FF, 1) => pdo_cob_id(0x180),
        (0x1400..=0x15FF | 0x1800..=0x19FF, 2) => match &rules.transmission_types {
            Some(types) => (*types.last()?).into(),
            None => 255,
        },
        (_, 0) => {
            let object = description.objects.get(&index)?;
            let last = object.entries.last();
            last.filter(|_| object.kind != ObjectKind::Variable)?
                .address
                .sub
                .into()
        }
        _ => return None,
    })
}

/// The number nearest to `number` that the entry's type, enforced limits and allowed values permit.
pub(super) fn nearest_allowed(entry: &Entry, mut number: i128) -> i128 {
    let limit = |limit: &Option<Value>| match limit {
        Some(Value::Integer(number)) => Some(*number),
        Some(Value::Real(real)) => Some(*real as i128),
        _ => None,
    };
    if let Some(low) = limit(&entry.low).filter(|_| entry.low_enforced) {
        number = number.max(low);
    }
    if let Some(high) = limit(&entry.high).filter(|_| entry.high_enforced) {
        number = number.min(high);
    }
    let runs = entry.allowed.iter();
    let nearest = runs.map(|run| number.max((*run.start()).into()).min((*run.end()).into()));
    let number = nearest
        .min_by_key(|near| near.abs_diff(number))
        .unwrap_or(number);
    match entry.data_type.range() {
        Some(range) => number.clamp(*range.start(), *range.end()),
        None => number,
    }
}
