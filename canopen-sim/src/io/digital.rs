//! Digital inputs and outputs.

use std::collections::BTreeMap;
use std::ops::Range;

use canopen_codegen::model::Address;

use super::views::{
    ANY_EDGE, ERROR_MODE, ERROR_VALUE, FALLING_EDGE, INPUT, INPUT_POLARITY, OUTPUT, OUTPUT_FILTER,
    OUTPUT_POLARITY, RISING_EDGE, Views, WRITTEN,
};
use crate::dictionary::Dictionary;

const EVENTS_ON: u16 = 0x6005;

pub(crate) struct Digital {
    views: Views,
    /// The levels that a test has put on the input pins.
    inputs: BTreeMap<u32, bool>,
    /// What each output is driven with, before its polarity.
    outputs: BTreeMap<u32, bool>,
}

impl Digital {
    pub(super) fn new(offset: u16, dictionary: &mut Dictionary) -> Self {
        let views = Views(offset);
        views.suggest_defaults(dictionary);
        dictionary.suggest(Address::new(EVENTS_ON + offset, 0), 1);
        Self {
            views,
            inputs: BTreeMap::new(),
            outputs: BTreeMap::new(),
        }
    }

    /// The input pins that the entry shows.
    pub fn input_pins(&self, address: Address) -> Option<Range<u32>> {
        self.views.lines(INPUT, address)
    }

    /// The output pins that the entry sets.
    pub fn output_pins(&self, address: Address) -> Option<Range<u32>> {
        self.views.lines(OUTPUT, address)
    }

    /// `None` if there is no such pin.
    pub fn set_input(&mut self, dictionary: &mut Dictionary, pin: u32, high: bool) -> Option<()> {
        self.views.stated(dictionary, INPUT, pin)?;
        self.inputs.insert(pin, high);
        dictionary.unpin(|at| self.input_pins(at).is_some_and(|pins| pins.contains(&pin)));
        Some(())
    }

    /// The level of an output pin, while the module has power.
    pub fn output(&self, dictionary: &Dictionary, pin: u32) -> Option<bool> {
        Some(self.outputs.get(&pin)? ^ self.views.bit(dictionary, OUTPUT_POLARITY, pin))
    }

    /// The value of a view of the inputs. A pin that no test has set is as the entry has it.
    pub fn read(&self, dictionary: &Dictionary, address: Address) -> Option<i128> {
        let pins = self.input_pins(address)?;
        let mut levels = dictionary.integer(address)?;
        for (pin, &high) in self.inputs.range(pins.clone()) {
            let bit = pin - pins.start;
            levels = levels & !(1 << bit) | i128::from(high) << bit;
        }
        Some(levels ^ i128::from(self.views.bits(dictionary, INPUT_POLARITY, &pins)))
    }

    pub(super) fn written(&mut self, dictionary: &mut Dictionary, address: Address) {
        let mut planes = WRITTEN.into_iter();
        if let Some(plane) = planes.find(|&plane| self.views.lines(plane, address).is_some()) {
            self.views.mirror(dictionary, plane, address);
        }
        if let Some(pins) = self.output_pins(address) {
            let values = self.views.bits(dictionary, OUTPUT, &pins);
            let following = self.views.bits(dictionary, OUTPUT_FILTER, &pins);
            for (pin, bit) in pins.zip(0..).filter(|(_, bit)| following >> bit & 1 != 0) {
                self.outputs.insert(pin, values >> bit & 1 != 0);
            }
        }
    }

    pub(super) fn restart(&mut self, dictionary: &Dictionary) {
        let pins = self.views.all_lines(dictionary, OUTPUT);
        let levels = pins.map(|pin| (pin, self.views.bit(dictionary, OUTPUT, pin)));
        self.outputs = levels.collect();
    }

    pub(super) fn take_error_values(&mut self, dictionary: &Dictionary) {
        for (&pin, driven) in &mut self.outputs {
            if self.views.bit(dictionary, ERROR_MODE, pin) {
                *driven = self.views.bit(dictionary, ERROR_VALUE, pin);
            }
        }
    }

    /// Whether the step of a view of the inputs from `old` to `new` is an event.
    pub(super) fn is_event(
        &self,
        dictionary: &Dictionary,
        address: Address,
        (old, new): (u64, u64),
    ) -> Option<bool> {
        let pins = self.input_pins(address)?;
        let mask = |plane| self.views.bits(dictionary, plane, &pins);
        let watched = mask(ANY_EDGE) | mask(RISING_EDGE) & new | mask(FALLING_EDGE) & old;
        let is_on = dictionary.unsigned32(EVENTS_ON + self.views.0, 0) != Some(0);
        Some(is_on && (old ^ new) & watched != 0)
    }
}
