//! Analogue inputs and outputs.

use std::collections::BTreeMap;

use canopen_codegen::model::{Address, Value};

use crate::dictionary::Dictionary;

/// The views of a channel, the most usual first: 16, 32 and 8 bits, and a real.
const INPUTS: [u16; 4] = [0x6401, 0x6402, 0x6400, 0x6403];
const OUTPUTS: [u16; 4] = [0x6411, 0x6412, 0x6410, 0x6413];

const TRIGGERS: u16 = 0x6421;
const EVENTS_ON: u16 = 0x6423;
/// The upper limit, the lower limit, and the least change, fall and rise, in the order of the
/// triggers' bits. The same follow as reals.
const THRESHOLDS: u16 = 0x6424;
const ERROR_MODE: u16 = 0x6443;
const ERROR_VALUES: [u16; 2] = [0x6444, 0x6445];

/// Either limit, and any change.
const DEFAULT_TRIGGERS: u32 = 7;

pub(crate) struct Analog {
    offset: u16,
    /// What each output is driven with, by sub-index.
    outputs: BTreeMap<u8, f64>,
}

impl Analog {
    pub(super) fn new(offset: u16, dictionary: &mut Dictionary) -> Self {
        for (index, default) in [(TRIGGERS, DEFAULT_TRIGGERS), (ERROR_MODE, 1)] {
            for sub in subs(dictionary, index + offset) {
                dictionary.suggest(Address::new(index + offset, sub), default.into());
            }
        }
        let outputs = BTreeMap::new();
        Self { offset, outputs }
    }

    fn is_one_of(&self, views: [u16; 4], address: Address) -> bool {
        address.sub != 0 && views.contains(&address.index.wrapping_sub(self.offset))
    }

    pub fn is_input(&self, address: Address) -> bool {
        self.is_one_of(INPUTS, address)
    }

    pub fn is_output(&self, address: Address) -> bool {
        self.is_one_of(OUTPUTS, address)
    }

    fn value(&self, dictionary: &Dictionary, index: u16, sub: u8) -> Option<f64> {
        let address = Address::new(index + self.offset, sub);
        number(dictionary, address, &dictionary.bytes(address)?)
    }

    /// Sets an input in the counts of its most usual view. `None` if there is no such input.
    pub fn set_input(&self, dictionary: &mut Dictionary, sub: u8, value: f64) -> Option<()> {
        let views = INPUTS.map(|index| Address::new(index + self.offset, sub));
        let views = views.map(|at| Some((at, dictionary.entry(at)?.data_type)));
        let (_, usual) = views.into_iter().flatten().next()?;
        for (address, data_type) in views.into_iter().flatten() {
            let value = match (data_type.range(), data_type.bits().zip(usual.bits())) {
                // The converter's bits are at the high end, and it saturates.
                (Some(range), Some((own, given))) => {
                    let shifted = value * (f64::from(own) - f64::from(given)).exp2();
                    Value::Integer((shifted.floor() as i128).clamp(*range.start(), *range.end()))
                }
                _ => Value::Real(value),
            };
            if let Some(bytes) = value.encode(data_type) {
                dictionary.measure(address, bytes);
            }
        }
        Some(())
    }

    /// What an output is driven with, while the module has power.
    pub fn output(&self, sub: u8) -> Option<f64> {
        self.outputs.get(&sub).copied()
    }

    pub(super) fn written(&mut self, dictionary: &Dictionary, address: Address) {
        if self.is_output(address)
            && let Some(value) = self.value(dictionary, address.index - self.offset, address.sub)
        {
            self.outputs.insert(address.sub, value);
        }
    }

    pub(super) fn restart(&mut self, dictionary: &Dictionary) {
        for index in OUTPUTS.map(|index| index + self.offset).into_iter().rev() {
            for sub in subs(dictionary, index) {
                self.written(dictionary, Address::new(index, sub));
            }
        }
    }

    pub(super) fn take_error_values(&mut self, dictionary: &Dictionary) {
        for sub in self.outputs.keys().copied().collect::<Vec<_>>() {
            if dictionary.unsigned32(ERROR_MODE + self.offset, sub) != Some(0) {
                let mut values = ERROR_VALUES.into_iter();
                let value = values.find_map(|index| self.value(dictionary, index, sub));
                self.outputs.insert(sub, value.unwrap_or(0.0));
            }
        }
    }

    /// Whether an input's step from what was last `sent` to `new` is an event.
    pub(super) fn is_event(
        &self,
        dictionary: &Dictionary,
        address: Address,
        (sent, new): (u64, u64),
    ) -> Option<bool> {
        if !self.is_input(address) {
            return None;
        }
        let data_type = dictionary.entry(address)?.data_type;
        let size = data_type.size()?;
        let decode = |bits: u64| number(dictionary, address, bits.to_le_bytes().get(..size)?);
        let (sent, new) = (decode(sent)?, decode(new)?);
        let first = THRESHOLDS + if data_type.is_real() { 5 } else { 0 };
        let threshold = |bit| (self.value(dictionary, first + bit, address.sub)).unwrap_or(0.0);
        let met = [
            new >= threshold(0),
            new < threshold(1),
            (new - sent).abs() > threshold(2),
            sent - new > threshold(3),
            new - sent > threshold(4),
        ];
        let met = met
            .into_iter()
            .rev()
            .fold(0, |all, one| all << 1 | u32::from(one));
        let triggers = dictionary.unsigned32(TRIGGERS + self.offset, address.sub);
        let triggers = triggers.unwrap_or(DEFAULT_TRIGGERS);
        // Where both a limit and a change are chosen, one of each must be met.
        let holds = |kind: u32| triggers & kind == 0 || triggers & kind & met != 0;
        let is_on = dictionary.unsigned32(EVENTS_ON + self.offset, 0) != Some(0);
        Some(is_on && triggers != 0 && holds(0b00011) && holds(0b11100))
    }
}

fn number(dictionary: &Dictionary, address: Address, bytes: &[u8]) -> Option<f64> {
    match Value::decode(bytes, dictionary.entry(address)?.data_type)? {
        Value::Integer(number) => Some(number as f64),
        Value::Real(real) => Some(real),
        _ => None,
    }
}

/// The sub-indices of an array's values.
fn subs(dictionary: &Dictionary, index: u16) -> Vec<u8> {
    let object = dictionary.description.objects.get(&index);
    let entries = object.iter().flat_map(|object| &object.entries);
    let subs = entries.map(|entry| entry.address.sub);
    subs.filter(|&sub| sub != 0).collect()
}
