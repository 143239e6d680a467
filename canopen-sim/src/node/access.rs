//! Reading and writing entries: what is refused, and what a write sets off.

use std::cmp::Ordering;

use canopen_codegen::model::{Address, DataType, Effect, Entry, EntryFunction, Value, Writable};
use canopen_runtime::cia402::State;
use canopen_runtime::{AbortCode, NmtState};

use super::Node;
use crate::dictionary::{decode, decode_signed, encode};
use crate::drive::{Drive, Via};
use crate::encoder::FIRST_EVENT_TIMER;
use crate::habit::Habit;

impl Node {
    pub(super) fn find(&self, address: Address) -> Result<&Entry, AbortCode> {
        let object = self.dictionary.description.objects.get(&address.index);
        let object = object.filter(|_| !self.habits.contains(&Habit::Lacks(address.index)));
        let object = object.ok_or(AbortCode::NO_OBJECT)?;
        object.entry(address.sub).ok_or(AbortCode::NO_SUB_INDEX)
    }

    /// The present value, whatever the entry's access.
    pub fn peek(&self, address: Address) -> Option<Vec<u8>> {
        match self.computed(address) {
            Some(number) => Some(encode(number, self.dictionary.entry(address)?.data_type)),
            None => Some(self.dictionary.bytes(address)?.into_owned()),
        }
    }

    /// The value of an entry that shows the node's or a drive's state.
    pub(super) fn computed(&self, address: Address) -> Option<i128> {
        let number = match address.index {
            0x1001 => self.errors.register().into(),
            0x1003 => self.error_history(address.sub)?.into(),
            _ => match self.dictionary.function_of(address) {
                Some(EntryFunction::NodeId) => self.id().into(),
                Some(EntryFunction::BitRate) => self.bit_rate?.into(),
                _ => (Drive::output_of(&self.drives, address).map(i128::from))
                    .or_else(|| self.io.as_ref()?.digital.read(&self.dictionary, address))
                    .or_else(|| {
                        (self.encoder.as_ref()?).read(&self.dictionary, address, self.now)
                    })?,
            },
        };
        let number = self.dictionary.reading(address).unwrap_or(number);
        (!self.dictionary.is_pinned(address)).then_some(number)
    }

    /// Reads as a client does.
    pub(super) fn read(&self, address: Address) -> Result<Vec<u8>, AbortCode> {
        if !self.find(address)?.access.is_readable() {
            return Err(AbortCode::WRITE_ONLY);
        }
        // CiA 301, 7.5.2.4: the history has no data beyond its count.
        if address.index == 0x1003
            && self.error_history(address.sub).is_none()
            && !self.dictionary.is_pinned(address)
        {
            return Err(AbortCode::NO_DATA);
        }
        self.peek(address).ok_or(AbortCode::NO_OBJECT)
    }

    /// The entry, if it could take `size` bytes.
    pub(super) fn find_writable(
        &self,
        address: Address,
        size: Option<usize>,
    ) -> Result<&Entry, AbortCode> {
        let entry = self.find(address)?;
        if !entry.access.is_writable() {
            return Err(AbortCode::READ_ONLY);
        }
        match size.zip(entry.data_type.size()) {
            Some((given, needed)) if given > needed => Err(AbortCode::TOO_LONG),
            Some((given, needed)) if given < needed => Err(AbortCode::TOO_SHORT),
            _ => Ok(entry),
        }
    }

    /// Writes as a client or an RPDO does.
    pub(super) fn write(
        &mut self,
        address: Address,
        bytes: Vec<u8>,
        via: Via,
    ) -> Result<(), AbortCode> {
        let entry = self.find_writable(address, Some(bytes.len()))?;
        let number = decode(&bytes, entry.data_type);
        if self.ignores_write(address, number, via)? {
            return Ok(());
        }
        self.check_state(entry)?;
        check_limits(entry, &bytes, self.id())?;
        if let Some(number) = number {
            self.check_communication(address, number as u32)?;
            self.check_addressing(address, number)?;
        }
        let is_accepted = (self.accepted.iter()).any(|(at, own)| (*at, own) == (address, &bytes));
        if let Some(number) = decode_signed(&bytes, entry.data_type).filter(|_| !is_accepted) {
            for drive in &self.drives {
                drive.check(address, number)?;
            }
        }
        if !self.run_procedures(address, &bytes)? {
            if self.must_wait(address) {
                self.dictionary.hold(address);
            }
            self.dictionary.put(address, bytes);
            self.written(address, via);
        }
        self.run_rules(address, number);
        Ok(())
    }

    /// Whether a new value of the entry would not act yet.
    fn must_wait(&self, address: Address) -> bool {
        let mut drives = self.drives_of(address.index);
        match self.dictionary.entry(address).map(|entry| entry.effect) {
            Some(Effect::AfterDisable) => drives.any(|drive| drive.state.is_powered()),
            Some(Effect::AtStandstill) => drives.any(|drive| drive.mechanics.velocity != 0.0),
            _ => false,
        }
    }

    /// Lets the values act that waited for a standstill or a disable. Tells whether any did.
    pub(super) fn release_held_values(&mut self) -> bool {
        let mut released = false;
        for address in self.dictionary.held() {
            if !self.must_wait(address) {
                self.dictionary.release(address);
                self.written(address, Via::Device);
                released = true;
            }
        }
        released
    }

    /// A profile object answers to its own axis, any other to all of them.
    fn drives_of(&self, index: u16) -> impl Iterator<Item = &Drive> {
        let shared = !self.drives.iter().any(|drive| drive.owns(index));
        self.drives.iter().filter(move |d| shared || d.owns(index))
    }

    /// Writes as the device itself would, with nothing refused.
    pub fn poke(&mut self, address: Address, bytes: Vec<u8>) {
        match self.dictionary.entry(address) {
            Some(entry) if entry.access.is_writable() => self.dictionary.put(address, bytes),
            _ => self.dictionary.pin(address, bytes),
        }
        self.written(address, Via::Device);
    }

    /// As [`poke`](Self::poke), but an analogue input sends only the events that it is set to.
    #[cfg(feature = "machine")]
    pub fn sense(&mut self, address: Address, bytes: Vec<u8>) {
        match self
            .io
            .as_ref()
            .is_some_and(|io| io.analog.is_input(address))
        {
            true => self.dictionary.measure(address, bytes),
            false => self.poke(address, bytes),
        }
    }

    fn written(&mut self, address: Address, via: Via) {
        if let Some(io) = &mut self.io {
            io.written(&mut self.dictionary, address);
        }
        if let Some(encoder) = &mut self.encoder {
            encoder.written(&mut self.dictionary, address, self.now);
            if address == encoder.cyclic_timer() {
                self.load_pdo(FIRST_EVENT_TIMER.index);
            }
        }
        match address.index {
            0x1003 if address.sub == 0 => self.errors.clear_history(),
            0x1005 | 0x1006 | 0x1019 => self.load_sync(),
            0x100C | 0x100D => self.error_control.stop_life_guarding(),
            0x1016 => self.load_heartbeat_consumers(),
            0x1017 => self.load_heartbeat_producer(),
            0x1400..=0x1BFF => self.load_pdo(address.index),
            _ => {}
        }
        for drive in &mut self.drives {
            drive.written(&self.dictionary, address, via);
        }
    }

    fn check_state(&self, entry: &Entry) -> Result<(), AbortCode> {
        let mut states = self.drives_of(entry.address.index).map(|d| d.state);
        let allowed = match entry.writable {
            Writable::WhileDisabled => !states.any(State::is_powered),
            Writable::SwitchOnDisabled => states.all(|s| s == State::SwitchOnDisabled),
            Writable::PreOperational => self.nmt == NmtState::PreOperational,
            _ => true,
        };
        require(allowed, AbortCode::WRONG_STATE)
    }

    fn check_communication(&self, address: Address, value: u32) -> Result<(), AbortCode> {
        match (address.index, address.sub) {
            (0x1003, 0) => require(value == 0, AbortCode::INVALID_VALUE),
            // CiA 301, 7.5.2.15: the identifier is fixed while TIME is produced or consumed.
            (0x1012, 0) => {
                let old = self.dictionary.unsigned32(0x1012, 0).unwrap_or(0);
                let moved = (old ^ value) & 0x3FFF_FFFF != 0;
                let in_use = old >> 30 != 0 && value >> 30 != 0;
                require(!(moved && in_use), AbortCode::INVALID_VALUE)
            }
            (0x1014, 0) => self.check_cob_id(address, value),
            (0x1016, 1..) => self.check_heartbeat_consumer(address.sub, value),
            (0x1019, 0) => {
                require(matches!(value, 0 | 2..=240), AbortCode::INVALID_VALUE)?;
                let idle = self.dictionary.unsigned32(0x1006, 0).unwrap_or(0) == 0;
                require(idle, AbortCode::WRONG_STATE)
            }
            (0x1400..=0x15FF | 0x1800..=0x19FF, _) => self.check_pdo_parameter(address, value),
            (0x1600..=0x17FF | 0x1A00..=0x1BFF, _) => self.check_pdo_mapping(address, value),
            _ => Ok(()),
        }
    }

    /// Refuses a node id or a bit-rate code that does not exist.
    fn check_addressing(&self, address: Address, number: i128) -> Result<(), AbortCode> {
        let communication = &self.dictionary.description.communication;
        let valid = match (&communication.node_id, &communication.bit_rate) {
            (Some(change), _) if change.entry == address => (0..=127).contains(&number),
            (_, Some(change)) if change.entry == address => {
                change.codes.values().any(|&c| i128::from(c) == number)
            }
            _ => true,
        };
        require(valid, AbortCode::INVALID_VALUE)
    }
}

pub(super) fn require(condition: bool, otherwise: AbortCode) -> Result<(), AbortCode> {
    if condition { Ok(()) } else { Err(otherwise) }
}

fn check_limits(entry: &Entry, bytes: &[u8], node_id: u8) -> Result<(), AbortCode> {
    if entry.data_type == DataType::Bool {
        require(matches!(bytes, [0 | 1]), AbortCode::INVALID_VALUE)?;
    }
    let limits = [
        (&entry.low, entry.low_enforced, Ordering::Less),
        (&entry.high, entry.high_enforced, Ordering::Greater),
    ];
    for (limit, enforced, beyond) in limits {
        // Going through the entry's type rounds an `f32` limit as the value was rounded.
        let limit = limit.as_ref().filter(|_| enforced);
        let Some(limit) = limit.and_then(|l| l.resolve(node_id).encode(entry.data_type)) else {
            continue;
        };
        let value = Value::decode(bytes, entry.data_type);
        let order = match (value, Value::decode(&limit, entry.data_type)) {
            (Some(Value::Integer(value)), Some(Value::Integer(limit))) => value.cmp(&limit),
            (Some(Value::Real(value)), Some(Value::Real(limit))) => {
                value.partial_cmp(&limit).ok_or(AbortCode::INVALID_VALUE)?
            }
            _ => continue,
        };
        match order {
            Ordering::Less if order == beyond => return Err(AbortCode::VALUE_TOO_LOW),
            Ordering::Greater if order == beyond => return Err(AbortCode::VALUE_TOO_HIGH),
            _ => {}
        }
    }
    let allowed = Value::decode(bytes, entry.data_type).is_none_or(|value| entry.allows(&value));
    require(allowed, AbortCode::INVALID_VALUE)
}
