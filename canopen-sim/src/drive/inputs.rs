//! How commands reach a drive: in the order written, after its reaction delay.

use std::time::Duration;

use canopen_codegen::model::{Address, Axis, Event, Mode, Quirk};
use canopen_runtime::cia402::State;
use canopen_runtime::{AbortCode, Instant};

use super::addresses::{INTERPOLATION_DATA, own_address};
use super::{CSP, Drive, HM, IP, PP};
use crate::dictionary::Dictionary;

/// Who wrote an entry.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Via {
    Sdo,
    /// The RPDO with this number, counted from 1.
    Rpdo(u16),
    Device,
}

/// The bits of the controlword (CiA 402-2, 8.4.1).
pub(super) mod control {
    pub const SWITCH_ON: u16 = 1 << 0;
    pub const ENABLE_VOLTAGE: u16 = 1 << 1;
    pub const NO_QUICK_STOP: u16 = 1 << 2;
    pub const ENABLE_OPERATION: u16 = 1 << 3;
    /// New set-point in pp, start in hm, enable in ip.
    pub const START: u16 = 1 << 4;
    pub const IMMEDIATELY: u16 = 1 << 5;
    pub const RELATIVE: u16 = 1 << 6;
    pub const FAULT_RESET: u16 = 1 << 7;
    pub const HALT: u16 = 1 << 8;
}

/// The process values that a master writes, in the drive's units.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Inputs {
    pub controlword: u16,
    pub mode: i8,
    pub position: i64,
    pub velocity: i64,
    pub vl_velocity: i64,
    pub probe_function: u16,
    pub torque: i64,
    pub position_offset: i64,
    pub velocity_offset: i64,
    pub torque_offset: i64,
    pub interpolation_point: i64,
    pub events: Events,
}

/// What happened along with the latest change of the inputs.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Events {
    pub sync: bool,
    /// 60FFh came in a way that pv follows at once.
    pub velocity: bool,
    pub position_by_sdo: bool,
}

/// The entries behind [`Inputs`], at the first axis's indices.
const INPUTS: [(u16, u8); 12] = [
    (0x6040, 0),
    (0x6042, 0),
    (0x6060, 0),
    (0x6071, 0),
    (0x607A, 0),
    (0x60B0, 0),
    (0x60B1, 0),
    (0x60B2, 0),
    (0x60B8, 0),
    (0x60C1, 0),
    (0x60C1, 1),
    (0x60FF, 0),
];

impl Inputs {
    pub fn at_start(axis: &Axis, dictionary: &Dictionary) -> Self {
        // A drive with no 6060h has one mode. It is vl only if there is no other.
        let modes = axis.modes.iter();
        let mode = modes.min_by_key(|&&mode| mode == Mode::Velocity);
        let mut inputs = Self {
            mode: mode.map_or(0, |&mode| mode as i8),
            ..Self::default()
        };
        for (index, sub) in INPUTS {
            if let Some(value) =
                dictionary.signed(own_address(axis, &dictionary.description, index, sub))
            {
                inputs.set(index, value);
            }
        }
        inputs
    }

    fn set(&mut self, index: u16, value: i64) {
        match index {
            0x6040 => self.controlword = value as u16,
            0x6042 => self.vl_velocity = value,
            0x60B8 => self.probe_function = value as u16,
            0x6060 => self.mode = value as i8,
            0x6071 => self.torque = value,
            0x607A => self.position = value,
            0x60B0 => self.position_offset = value,
            0x60B1 => self.velocity_offset = value,
            0x60B2 => self.torque_offset = value,
            0x60C1 => self.interpolation_point = value,
            _ => self.velocity = value,
        }
    }

    pub fn has(&self, bit: u16) -> bool {
        self.controlword & bit != 0
    }
}

impl Drive {
    fn input_index(&self, address: Address) -> Option<u16> {
        if address == own_address(&self.axis, &self.description, INTERPOLATION_DATA, 1) {
            return Some(INTERPOLATION_DATA);
        }
        let index = self.standard_variable(address)?;
        INPUTS.contains(&(index, 0)).then_some(index)
    }

    /// Whether the entry is a command or a target, which no drive stores.
    pub fn is_set_point(&self, address: Address) -> bool {
        self.input_index(address).is_some_and(|i| i != 0x6060)
    }

    /// Refuses a mode or a homing method that the drive lacks.
    pub fn check(&self, address: Address, value: i64) -> Result<(), AbortCode> {
        let drive = &self.axis.drive;
        let small = i8::try_from(value).ok();
        let valid = match self.standard_index(address.index) {
            Some(0x6060) if small == Some(self.written.mode) => !self.has(Quirk::NoModeRewrite),
            Some(0x6060) => small.is_some_and(|mode| {
                let is = |known: &Mode| *known as i8 == mode;
                mode == 0 || drive.electronic_axle == small || self.axis.modes.iter().any(is)
            }),
            Some(0x6098) => small.is_some_and(|method| {
                let methods = drive.homing_methods.as_ref();
                method == 0 || methods.is_none_or(|methods| methods.contains(&method))
            }),
            _ => true,
        };
        valid.then_some(()).ok_or(AbortCode::INVALID_VALUE)
    }

    pub fn written(&mut self, dictionary: &Dictionary, address: Address, via: Via) {
        let index = self.input_index(address);
        let mut rules = self.description.simulation.rules.iter();
        self.settings_changed |=
            index.is_none() || rules.any(|rule| rule.when.iter().any(|own| own.address == address));
        let Some(index) = index else { return };
        let Some(value) = dictionary.signed(address) else {
            return;
        };
        self.written.set(index, value);
        self.written_changed = true;
        let events = &mut self.written.events;
        match (index, self.axis.drive.velocity_rpdo) {
            (0x607A, _) => events.position_by_sdo |= via == Via::Sdo,
            (0x60FF, None) => events.velocity = true,
            (0x60FF, Some(rpdo)) => events.velocity |= via == Via::Rpdo(rpdo) || via == Via::Device,
            _ => {}
        }
    }

    /// A rule can give the mode in 6060h another meaning, by the value of any entry.
    pub(super) fn follow_acting_mode(&mut self, dictionary: &Dictionary) {
        let address = own_address(&self.axis, &self.description, 0x6060, 0);
        let mode = dictionary
            .signed(address)
            .map_or(self.written.mode, |mode| mode as i8);
        self.written_changed |= std::mem::replace(&mut self.written.mode, mode) != mode;
    }

    pub fn synchronise(&mut self, now: Instant) {
        if let Some(last) = self.last_sync.replace(now).filter(|&last| last < now) {
            self.sync_interval = Some((now - last).as_secs_f64());
        }
        if self.written.mode == IP {
            self.written.events.sync = true;
            self.written_changed = true;
        }
    }

    /// Sends what one frame has written on its way, as one command.
    pub(super) fn dispatch(&mut self, now: Instant) {
        if !std::mem::take(&mut self.written_changed) {
            return;
        }
        let mut command = self.written;
        self.written.events = Events::default();
        let period = self.sample_time.as_nanos().max(1);
        let sampled = now.since_start().as_nanos().next_multiple_of(period);
        let sampled = Duration::from_nanos(sampled.try_into().unwrap_or(u64::MAX));
        let due = Instant::from_start(sampled) + self.reaction_delay;
        let unseen = |(at, _): &(Instant, Inputs)| *at == due && !self.sample_time.is_zero();
        if let Some((_, replaced)) = self.on_their_way.back().copied().filter(unseen) {
            self.on_their_way.pop_back();
            command.events.sync |= replaced.events.sync;
            command.events.velocity |= replaced.events.velocity;
            command.events.position_by_sdo |= replaced.events.position_by_sdo;
        }
        self.on_their_way.push_back((due, command));
    }

    pub(super) fn react(&mut self, inputs: Inputs) {
        let old = std::mem::replace(&mut self.inputs, inputs);
        let mut rose = inputs.controlword & !old.controlword;
        let fell = old.controlword & !inputs.controlword;
        let was_running = self.is_running();
        if rose & control::FAULT_RESET != 0 {
            self.begin_fault_reset();
        }
        if inputs.mode != old.mode && self.stop.is_none() {
            self.begin_mode();
        }
        self.obey();
        self.command_probes();
        if rose & control::START != 0 && self.waits_for_brake() {
            self.fault_on(Event::EarlyStart);
            rose &= !control::START;
        }
        if self.is_deaf() {
            rose &= !control::START;
        }
        self.false_acknowledge &= fell & control::START == 0;
        if inputs.events.velocity || fell & control::HALT != 0 {
            self.target_velocity = inputs.velocity;
        }
        match inputs.mode {
            HM => self.command_homing(rose & control::START != 0),
            _ if !self.is_running() => {}
            PP => self.command_position(rose),
            IP => self.command_interpolation(),
            CSP => {
                let fresh = !was_running || inputs.mode != old.mode;
                let target = |i: Inputs| i.position.saturating_add(i.position_offset);
                if fresh || target(inputs) != target(old) {
                    self.aim_at(target(inputs));
                }
            }
            _ => {}
        }
    }

    /// Whether the mode of operation is in charge of the motor.
    pub(super) fn is_running(&self) -> bool {
        self.state == State::OperationEnabled && self.stop.is_none()
    }

    /// Acts as if the master had cleared `bit` of the controlword.
    pub(super) fn override_controlword(&mut self, bit: u16) {
        let waiting = self.on_their_way.iter_mut().map(|(_, inputs)| inputs);
        for inputs in waiting.chain([&mut self.written, &mut self.commanded, &mut self.inputs]) {
            inputs.controlword &= !bit;
        }
        self.obey();
    }
}
