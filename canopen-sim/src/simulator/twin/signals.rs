//! The inputs and outputs of a twin, by their names in the machine file.

use std::ops::Range;

use canopen_core::machine::{NodePlan, Signal};
use canopen_runtime::Address;

use super::find;
use crate::Error;
use crate::simulator::{SimNode, Simulator};

/// A signal, as the node has it.
struct Terminal {
    node: SimNode,
    address: Address,
    /// Its bits within the entry, if it is only a part of that.
    part: Option<Range<u32>>,
}

impl Simulator {
    fn terminal<S: Iterator<Item = &'static Signal>>(
        &self,
        kind: &'static str,
        name: &str,
        signals: impl Fn(&'static NodePlan) -> S,
    ) -> Result<Terminal, Error> {
        let terminals = self.planned().flat_map(|(node, plan)| {
            signals(plan).map(move |signal| {
                let (node, address, part) =
                    (node.clone(), signal.address, plan.bits_in_entry(signal));
                (
                    format!("{}.{}", plan.name, signal.name),
                    Terminal {
                        node,
                        address,
                        part,
                    },
                )
            })
        });
        find(kind, name, terminals)
    }

    /// Puts a value on an input of the machine file, such as `io.door_closed`. The node's name
    /// may be left out if no other has such an input.
    ///
    /// On an I/O module this sets the pins, to which the module applies its polarity. On an
    /// encoder it turns the shaft. Any other entry is [set](SimNode::set).
    ///
    /// # Errors
    /// If there is no such input, or it cannot have the value.
    pub fn set_input(&self, name: &str, value: impl Into<i64>) -> Result<(), Error> {
        self.terminal("input", name, |plan| plan.inputs.iter())?
            .set(value.into())
    }

    /// What an output of the machine file does, such as `io.gripper`: on an I/O module its pins,
    /// and otherwise its entry. Without power it is 0.
    ///
    /// # Errors
    /// If there is no such output, or its value is not a whole number.
    pub fn output(&self, name: &str) -> Result<i64, Error> {
        let signals = |plan: &'static NodePlan| plan.outputs.iter().map(|output| &output.signal);
        self.terminal("output", name, signals)?.get()
    }
}

impl SimNode {
    /// Puts a value on an entry as [`Simulator::set_input`] does on a signal: it sets the pins
    /// behind a digital input, turns an encoder to a position, and [sets](Self::set) any other.
    ///
    /// # Errors
    /// If there is no such entry, or it cannot have the value.
    pub fn set_input(&self, address: impl Into<Address>, value: i64) -> Result<(), Error> {
        let terminal = Terminal {
            node: self.clone(),
            address: address.into(),
            part: None,
        };
        terminal.set(value)
    }
}

impl Terminal {
    /// Those of an entry's `pins` that are the signal's.
    fn own(&self, pins: Range<u32>) -> Range<u32> {
        let part = self.part.clone();
        part.map_or(pins.clone(), |part| {
            pins.start + part.start..pins.start + part.end
        })
    }

    fn misfit(&self, reason: String) -> Error {
        let (node, address) = (self.node.id(), self.address);
        Error::Value {
            node,
            address,
            reason,
        }
    }

    fn check_fits(&self, value: i64, bits: usize) -> Result<(), Error> {
        match value.unbounded_shr(bits as u32) {
            0 => Ok(()),
            _ => Err(self.misfit(format!("an input of {bits} bits cannot be {value}"))),
        }
    }

    fn set(&self, value: i64) -> Result<(), Error> {
        let Self {
            node,
            address,
            part,
        } = self;
        let pins = node.look(|node| node.io.as_ref()?.digital.input_pins(*address));
        let is_position = node.look(|node| {
            node.encoder
                .as_ref()
                .is_some_and(|it| it.is_position(*address))
        });
        match (pins.map(|pins| self.own(pins)), part) {
            (Some(pins), _) => {
                self.check_fits(value, pins.len())?;
                let levels = (0..).map(|bit| value >> bit & 1 != 0);
                node.io()?.set_inputs(pins.zip(levels))
            }
            (None, Some(part)) => {
                self.check_fits(value, part.len())?;
                let mut bytes = node.get_bytes(*address)?;
                for (bit, from) in part.clone().zip(0..) {
                    if let Some(byte) = bytes.get_mut(bit as usize / 8) {
                        *byte =
                            *byte & !(1 << (bit % 8)) | ((value >> from & 1) as u8) << (bit % 8);
                    }
                }
                node.set_bytes(*address, &bytes)
            }
            (None, None) if is_position && value >= 0 => {
                node.encoder()?.turn_to(value.unsigned_abs())
            }
            (None, None) => {
                let bytes = node.encode(*address, value)?;
                node.change(|node| node.sense(*address, bytes));
                Ok(())
            }
        }
    }

    fn get(&self) -> Result<i64, Error> {
        let Self {
            node,
            address,
            part,
        } = self;
        let pins = node.look(|node| node.io.as_ref()?.digital.output_pins(*address));
        if let Some(pins) = pins {
            let io = node.io()?;
            return (self.own(pins).rev())
                .try_fold(0, |all, pin| Ok(all << 1 | i64::from(io.output(pin)?)));
        }
        let is_analog = node.look(|node| {
            node.io
                .as_ref()
                .is_some_and(|io| io.analog.is_output(*address))
        });
        let whole = match is_analog {
            true => match node.io()?.analog_output(address.sub - 1)? {
                value if value.fract() == 0.0 => value as i64,
                value => return Err(self.misfit(format!("{value} is no i64; use `analog_output`"))),
            },
            false if node.look(|node| node.powered) => node.get(*address)?,
            false => 0,
        };
        let bits =
            |part: Range<u32>| whole >> part.start & !(-1_i64).unbounded_shl(part.len() as u32);
        Ok(part.clone().map_or(whole, bits))
    }
}
