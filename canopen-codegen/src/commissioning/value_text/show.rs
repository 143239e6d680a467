//! From a value to words.

use crate::model::{BitField, DataType, EnumValue, StandardType, Value};
use crate::printable;
use canopen_core::cia402::State;

use super::vocabulary::{STATE_BITS, mask};
use super::{Vocabulary, Words, quantity};

impl Words<'_> {
    /// The value as it is on the wire, then what it means: `500 ms`, `250 (25 %)`, `6 (homing)` or
    /// `0x0011 (generic | communication)`. It holds no control character.
    pub fn show(&self, value: &Value) -> String {
        let bare = self.bare(value);
        match (self.meaning(value), &self.entry.unit) {
            (Some(meaning), Some(unit))
                if unit.scale == 1.0 && meaning.starts_with(&format!("{bare} ")) =>
            {
                meaning
            }
            (Some(meaning), _) => format!("{bare} ({meaning})"),
            (None, _) => bare,
        }
    }

    /// What the value means, if the description says: `25 %`, `homing`, `generic | communication`.
    pub fn meaning(&self, value: &Value) -> Option<String> {
        let named = match (value, &self.vocabulary) {
            (Value::Integer(number), Vocabulary::Enum(values)) => name_of(values, *number),
            (Value::Integer(number), Vocabulary::Bits(fields)) => self.flags(fields, *number),
            (Value::Integer(number), _) => self.coding.and_then(|c| c.meaning(*number as u32)),
            _ => None,
        };
        let meaning = named.or_else(|| {
            let unit = self.entry.unit.as_ref()?;
            let amount = match *value {
                Value::Integer(_) | Value::Real(_) if unit.scale == 1.0 => self.bare(value),
                Value::Integer(count) => quantity::scaled(count as f64, unit.scale),
                Value::Real(count) => quantity::rounded(count * unit.scale, 7),
                _ => return None,
            };
            let plain = unit.symbol.is_empty() && unit.scale == 1.0;
            (!plain).then(|| format!("{amount} {}", unit.symbol))
        })?;
        Some(printable(meaning.trim_end()).into_owned())
    }

    fn bare(&self, value: &Value) -> String {
        match value {
            Value::Integer(number) if self.is_pattern() => {
                let digits = 2 * self.entry.data_type.size().unwrap_or(1);
                format!("0x{:0digits$X}", self.pattern(*number))
            }
            Value::Real(real) if self.entry.data_type == DataType::F32 => {
                (*real as f32).to_string()
            }
            other => printable(&other.to_string()).into_owned(),
        }
    }

    /// Whether the digits of the value mean more in hex.
    fn is_pattern(&self) -> bool {
        let address = self.entry.address;
        let standard = match address.index {
            0x1000..=0x1002 | 0x1005 | 0x1012 | 0x1014 | 0x603F | 0x60FD | 0x6502 => true,
            0x1003 | 0x1010 | 0x1011 | 0x1016 | 0x1018 | 0x1028 | 0x60FE => address.sub > 0,
            0x1600..=0x17FF | 0x1A00..=0x1BFF => address.sub > 0,
            0x1200..=0x12FF => matches!(address.sub, 1 | 2),
            0x1400..=0x15FF | 0x1800..=0x19FF => address.sub == 1,
            _ => false,
        };
        let unsigned = !self.entry.data_type.is_signed() && self.entry.unit.is_none();
        (standard || self.coding.is_some()) && unsigned
            || matches!(self.vocabulary, Vocabulary::Bits(_))
    }

    /// The bits of `number` in the entry's width.
    fn pattern(&self, number: i128) -> u64 {
        let bits = self.entry.data_type.bits().unwrap_or(64);
        number as u64 & !u64::MAX.unbounded_shl(bits.into())
    }

    fn flags(&self, fields: &[BitField], number: i128) -> Option<String> {
        let word = self.pattern(number);
        let mut unnamed = word;
        let mut parts = Vec::new();
        if self.entry.standard_type == Some(StandardType::Statusword) {
            parts.push(State::of_statusword(word as u16).to_string());
            unnamed &= !STATE_BITS;
        }
        for field in fields {
            unnamed &= !mask(field);
            let held = (word & mask(field)).unbounded_shr(field.offset.into());
            match name_of(&field.values, held.into()) {
                Some(name) => parts.push(format!("{}={name}", field.name)),
                None if held == 0 => {}
                None if field.width == 1 => parts.push(field.name.clone()),
                None => parts.push(format!("{}={held}", field.name)),
            }
        }
        let set = (0..64).filter(|bit| unnamed >> bit & 1 == 1);
        parts.extend(set.map(|bit| format!("bit{bit}")));
        (!parts.is_empty()).then(|| parts.join(" | "))
    }
}

fn name_of(values: &[EnumValue], number: i128) -> Option<String> {
    let named = values.iter().find(|value| value.value == number)?;
    Some(named.name.clone())
}
