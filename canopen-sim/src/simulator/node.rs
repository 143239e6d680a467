//! A test's view into one simulated node.

use std::fmt;
use std::sync::Arc;

use canopen_codegen::model::{self, DataType, Description, Value};
use canopen_runtime::{Address, NmtState};

use super::{SimAxis, SimEncoder, SimIo, Simulator};
use crate::alarm::Alarm;
use crate::node::{Node, Origin, Restart};
use crate::{Error, Habit};

/// A handle to one simulated node. It stays with the device when the node id changes.
#[derive(Clone)]
pub struct SimNode {
    sim: Simulator,
    place: usize,
}

impl SimNode {
    pub(crate) fn new(sim: Simulator, place: usize) -> Self {
        Self { sim, place }
    }

    pub(crate) fn look<R>(&self, look: impl FnOnce(&Node) -> R) -> R {
        let mut bus = self.sim.bus();
        let now = bus.now;
        let node = &mut bus.stations[self.place].node;
        node.now = now;
        look(node)
    }

    pub(crate) fn change<R>(&self, change: impl FnOnce(&mut Node) -> R) -> R {
        self.sim.bus().change(self.place, change)
    }

    /// The active node id; 255 while it has none.
    pub fn id(&self) -> u8 {
        self.look(Node::id)
    }

    /// The active bit rate in bit/s, if the description or a master has given one.
    pub fn bit_rate(&self) -> Option<u32> {
        self.look(|node| node.bits_per_second())
    }

    /// The NMT state; boot-up while it has no power or no node id.
    pub fn nmt_state(&self) -> NmtState {
        self.look(|node| node.nmt)
    }

    /// What it was made from.
    pub fn description(&self) -> Arc<Description> {
        self.look(|node| node.dictionary.description.clone())
    }

    /// The CiA 402 axis with this number, counted from 0.
    ///
    /// # Errors
    /// If there is none.
    pub fn axis(&self, axis: usize) -> Result<SimAxis, Error> {
        let node = self.id();
        let found = self.axes().into_iter().nth(axis);
        found.ok_or(Error::NoAxis { node, axis })
    }

    /// Every CiA 402 axis.
    pub fn axes(&self) -> Vec<SimAxis> {
        let numbers = 0..self.look(|node| node.drives.len());
        numbers.map(|at| SimAxis::new(self.clone(), at)).collect()
    }

    /// The pins of a CiA 401 module.
    ///
    /// # Errors
    /// If the device does not have that profile.
    pub fn io(&self) -> Result<SimIo, Error> {
        match self.look(|node| node.io.is_some()) {
            true => Ok(SimIo::new(self.clone())),
            false => Err(self.lacks("pins: they need profile 401".to_owned())),
        }
    }

    /// The shaft of a CiA 406 encoder.
    ///
    /// # Errors
    /// If the device does not have that profile.
    pub fn encoder(&self) -> Result<SimEncoder, Error> {
        match self.look(|node| node.encoder.is_some()) {
            true => Ok(SimEncoder::new(self.clone())),
            false => Err(self.lacks("encoder shaft: that needs profile 406".to_owned())),
        }
    }

    /// The value of an integer or boolean entry, whatever its access.
    ///
    /// # Errors
    /// If there is no such entry, or its value is not an `i64`.
    pub fn get(&self, address: impl Into<Address>) -> Result<i64, Error> {
        let address = address.into();
        let data_type = self.data_type(address)?;
        let value = Value::decode(&self.get_bytes(address)?, data_type);
        let number = value.and_then(|value| i64::try_from(value.as_integer()?).ok());
        number.ok_or_else(|| self.misfit(address, data_type, "is no i64; use `get_bytes`"))
    }

    /// The bytes of any entry as an SDO would carry them, whatever its access.
    ///
    /// # Errors
    /// If there is no such entry.
    pub fn get_bytes(&self, address: impl Into<Address>) -> Result<Vec<u8>, Error> {
        let address = address.into();
        let bytes = self.look(|node| node.peek(in_model(address)));
        bytes.ok_or_else(|| self.missing(address))
    }

    /// Sets a numeric entry. See [`set_bytes`](Self::set_bytes).
    ///
    /// # Errors
    /// If there is no such entry, or its type cannot hold `value`.
    pub fn set(&self, address: impl Into<Address>, value: i64) -> Result<(), Error> {
        let address = address.into();
        self.set_bytes(address, &self.encode(address, value)?)
    }

    pub(crate) fn encode(&self, address: Address, value: i64) -> Result<Vec<u8>, Error> {
        let data_type = self.data_type(address)?;
        let bytes = Value::Integer(value.into()).encode(data_type);
        bytes.ok_or_else(|| self.misfit(address, data_type, &format!("cannot be {value}")))
    }

    /// Sets any entry as the device itself would: access, limits and state do not count, and
    /// TPDOs that map it are sent.
    ///
    /// A read-only entry keeps the value over resets, and over what the node would compute for
    /// it, such as a statusword.
    ///
    /// # Errors
    /// If there is no such entry, or its type has another size.
    pub fn set_bytes(&self, address: impl Into<Address>, bytes: &[u8]) -> Result<(), Error> {
        let address = address.into();
        let data_type = self.data_type(address)?;
        if data_type.size().is_some_and(|size| size != bytes.len()) {
            let reason = format!("cannot have {} bytes", bytes.len());
            return Err(self.misfit(address, data_type, &reason));
        }
        self.change(|node| node.poke(in_model(address), bytes.to_vec()));
        Ok(())
    }

    /// Switches the power off and on: what was not stored is lost, and a boot-up is sent.
    pub fn reboot(&self) {
        self.change(|node| node.restart(Restart::PowerCycle));
    }

    /// Switches the power off, until [`reboot`](Self::reboot).
    pub fn power_off(&self) {
        self.change(Node::power_off);
    }

    /// Pulls the node's bus cable, or plugs it in again. The node goes on running meanwhile.
    pub fn set_silent(&self, silent: bool) {
        self.sim.bus().stations[self.place].silent = silent;
    }

    /// Sends an emergency, and enters it in the error register and the history. No axis reacts;
    /// for that see [`SimAxis::raise_fault`].
    pub fn raise_emergency(&self, code: u16, vendor: [u8; 5]) {
        self.change(|node| {
            let known = Alarm::with_code(&node.dictionary.description, code, Some(vendor[0]));
            node.raise(Origin::Injected, Alarm { vendor, ..known });
        });
    }

    /// Ends the raised emergencies, with one that says "error reset".
    pub fn clear_emergency(&self) {
        self.change(|node| node.resolve(Origin::Injected));
    }

    /// Gives the node and each of its axes a bad habit. It lasts over restarts.
    pub fn add_habit(&self, habit: Habit) {
        self.change(|node| node.add_habit(habit, None));
    }

    /// Takes every habit from the node and its axes.
    pub fn clear_habits(&self) {
        self.change(Node::clear_habits);
    }

    fn data_type(&self, address: Address) -> Result<DataType, Error> {
        let found = self.look(|node| Some(node.dictionary.entry(in_model(address))?.data_type));
        found.ok_or_else(|| self.missing(address))
    }

    pub(crate) fn lacks(&self, what: String) -> Error {
        let node = self.id();
        Error::Lacks { node, what }
    }

    fn missing(&self, address: Address) -> Error {
        let node = self.id();
        Error::NoEntry { node, address }
    }

    fn misfit(&self, address: Address, data_type: DataType, problem: &str) -> Error {
        Error::Value {
            node: self.id(),
            address,
            reason: format!("a value of type {data_type} {problem}"),
        }
    }
}

fn in_model(address: Address) -> model::Address {
    model::Address::new(address.index, address.sub)
}

impl fmt::Debug for SimNode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}@{}", self.description().name, self.id())
    }
}
