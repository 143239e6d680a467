//! What the outputs of a CiA 401 module do when it loses its host.

use std::collections::BTreeMap;

use canopen_core::sdo_value::extend;

use super::held::{Held, Write, description};
use super::signals::part;
use crate::machine::stated::Node;
use crate::model::{Address, DataType};

/// For an object of outputs: that of its error modes, that of its error values, and whether each
/// bit has a mode of its own.
fn error_objects(outputs: u16) -> Option<(u16, u16, bool)> {
    Some(match outputs {
        0x6200 | 0x6300 | 0x6320 => (outputs + 6, outputs + 7, true),
        0x6220..=0x6227 => (outputs + 0x30, outputs + 0x40, true),
        0x6410..=0x6412 => (0x6443, 0x6444, false),
        0x6413 => (0x6443, 0x6445, false),
        _ => return None,
    })
}

/// The error modes and error values that match each `on_loss`. Other bits keep their defaults.
pub fn writes(node: &Node) -> Vec<Write> {
    if description(node).profile != Some(401) {
        return Vec::new();
    }
    let mut words = BTreeMap::new();
    for output in &node.outputs {
        let Address { index, sub } = output.entry.value;
        let Some((modes, values, is_digital)) = error_objects(index) else {
            continue;
        };
        let (low, length) = part(node, output);
        let mask = u64::MAX
            .unbounded_shr(64_u32.saturating_sub(length.into()))
            .unbounded_shl(low.into());
        let mut set = |index, default: u64, mask: u64, bits: u64| {
            let address = Address::new(index, sub);
            let held = || {
                Held::at(node, address)
                    .value
                    .map_or(default, |value| value as u64)
            };
            let word = words.entry(address).or_insert_with(held);
            *word = *word & !mask | bits & mask;
        };
        let is_set = output.on_loss.is_some();
        match is_digital {
            true => set(modes, u64::MAX, mask, if is_set { mask } else { 0 }),
            false => set(modes, 1, u64::MAX, is_set.into()),
        }
        match output.on_loss {
            Some(bits) if is_digital || output.part.is_some() => {
                set(values, 0, mask, bits.unbounded_shl(low.into()));
            }
            Some(bits) => {
                let entry = description(node).entry(output.entry.value);
                let is_signed = entry.is_some_and(|entry| entry.data_type.is_signed());
                set(values, 0, u64::MAX, extend(bits, length, is_signed));
            }
            None => {}
        }
    }
    let writes = words.into_iter().filter_map(|(address, word)| {
        let held = Held::at(node, address);
        let data_type = held
            .entry
            .filter(|_| held.is_writable() && !held.is_stated)?
            .data_type;
        let word = if data_type == DataType::Bool {
            word & 1
        } else {
            word
        };
        Some((
            address,
            word.to_le_bytes().get(..data_type.size()?)?.to_vec(),
        ))
    });
    writes.collect()
}
