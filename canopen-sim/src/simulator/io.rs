//! A test's hands on the terminals of a simulated I/O module.

use super::SimNode;
use crate::Error;
use crate::dictionary::Dictionary;
use crate::io::Io;

/// A handle to the pins of one simulated CiA 401 module.
///
/// Pins and channels count from 0: pin 0 is bit 0 of 6000h:01 or 6200h:01, and channel 0 is
/// sub-index 1. What is put on an input stays there over restarts.
#[derive(Clone, Debug)]
pub struct SimIo {
    node: SimNode,
}

impl SimIo {
    pub(crate) fn new(node: SimNode) -> Self {
        Self { node }
    }

    fn set(&self, set: impl FnOnce(&mut Io, &mut Dictionary) -> Option<()>) -> Option<()> {
        (self.node).change(|node| set(node.io.as_mut()?, &mut node.dictionary))
    }

    /// An output, which is off without power.
    fn get<T: Default>(&self, get: impl FnOnce(&Io, &Dictionary) -> Option<T>) -> Option<T> {
        self.node.look(|node| {
            let driven = get(node.io.as_ref()?, &node.dictionary)?;
            Some(if node.powered { driven } else { T::default() })
        })
    }

    /// Puts a level on a digital input. The module applies its polarity to that.
    ///
    /// # Errors
    /// If there is no such pin.
    pub fn set_input(&self, pin: u32, high: bool) -> Result<(), Error> {
        self.set_inputs([(pin, high)])
    }

    /// Sets several pins at one moment.
    pub(crate) fn set_inputs(
        &self,
        levels: impl IntoIterator<Item = (u32, bool)>,
    ) -> Result<(), Error> {
        let mut last = 0;
        let set = self.set(|io, dictionary| {
            levels.into_iter().try_for_each(|(pin, high)| {
                last = pin;
                io.digital.set_input(dictionary, pin, high)
            })
        });
        set.ok_or_else(|| self.node.lacks(format!("digital input {last}")))
    }

    /// The level of a digital output, after its filter, error value and polarity.
    ///
    /// # Errors
    /// If there is no such pin.
    pub fn output(&self, pin: u32) -> Result<bool, Error> {
        self.get(|io, dictionary| io.digital.output(dictionary, pin))
            .ok_or_else(|| self.node.lacks(format!("digital output {pin}")))
    }

    /// Puts a value on an analogue input, in the counts of the first that the module has of
    /// 6401h, 6402h, 6400h and 6403h. A value beyond the range reads as its end.
    ///
    /// # Errors
    /// If there is no such channel.
    pub fn set_analog_input(&self, channel: u8, value: impl Into<f64>) -> Result<(), Error> {
        let (sub, value) = (channel.checked_add(1), value.into());
        self.set(|io, dictionary| io.analog.set_input(dictionary, sub?, value))
            .ok_or_else(|| self.node.lacks(format!("analogue input {channel}")))
    }

    /// The value of an analogue output: what was last written, or its error value.
    ///
    /// # Errors
    /// If there is no such channel.
    pub fn analog_output(&self, channel: u8) -> Result<f64, Error> {
        self.get(|io, _| io.analog.output(channel.checked_add(1)?))
            .ok_or_else(|| self.node.lacks(format!("analogue output {channel}")))
    }
}
