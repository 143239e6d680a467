//! What a drive shows in its dictionary.

use canopen_codegen::model::{Address, Quirk};
use canopen_runtime::cia402::State;

use super::homing::Homing;
use super::inputs::control;
use super::{CSP, CST, CSV, Drive, HM, HomeSwitch, IP, PP, PT, PV, VL};
use crate::habit::Habit;

const VOLTAGE_ENABLED: u16 = 1 << 4;
const TARGET_REACHED: i64 = 1 << 10;

impl Drive {
    /// The value of the entry at `address`, if one of `drives` computes it.
    pub fn output_of(drives: &[Self], address: Address) -> Option<i64> {
        let mut outputs = drives.iter().filter_map(|drive| {
            Some((
                drive,
                drive.with_homed_flag(address, drive.output(address))?,
            ))
        });
        let (drive, first) = outputs.next()?;
        if drive.standard_index(address.index) != Some(0x6041) {
            return Some(first);
        }
        // Motors that share a statusword have a half each. In 16 bits, "target reached" needs all.
        let wide = drive.description.entry(address)?.data_type.size() == Some(4);
        Some(outputs.fold(first, |shared, (_, next)| match wide {
            true => shared | next << 16,
            false => shared & (next | !TARGET_REACHED),
        }))
    }

    fn output(&self, address: Address) -> Option<i64> {
        let in_units = |velocity: f64| velocity / self.settings.velocity_unit;
        let measured = match self.standard_variable(address)? {
            0x603F => return Some(self.error_code.into()),
            0x6041 => return Some(self.statusword_with_stuck_bits().into()),
            0x6061 => return Some(self.mode().into()),
            0x60FD => return Some(self.digital_inputs()),
            0x6502 => return Some(self.supported_modes()),
            0x6063 | 0x6064 => return Some(self.measured_position()),
            0x6062 | 0x60FC => self.demand.position - self.zero,
            0x6069 | 0x606C => in_units(self.mechanics.velocity),
            0x6043 => self.vl_demand(),
            0x6044 => self.vl_actual(),
            0x606B => in_units(self.demand.velocity),
            0x6074 | 0x6077 | 0x6078 => self.torque,
            0x60F4 => self.demand.position - self.mechanics.position,
            index => return self.probe_output(index),
        };
        Some(measured.round() as i64)
    }

    pub fn mode(&self) -> i8 {
        match self.timers.mode.is_running() {
            true => -1,
            false => self.inputs.mode,
        }
    }

    /// The position as the drive counts it.
    pub fn measured_position(&self) -> i64 {
        let counter = self.mechanics.position - self.zero + self.jitter;
        self.within_position_range(counter.round()) as i64
    }

    fn supported_modes(&self) -> i64 {
        let modes = self.axis.modes.iter();
        let standard = modes.fold(0, |bits, &mode| bits | 1 << (mode as u8 - 1));
        standard | i64::from(self.axis.drive.electronic_axle.is_some()) << 16
    }

    fn digital_inputs(&self) -> i64 {
        let home = match self.mechanics.home_switch {
            HomeSwitch::Between(low, high) => (low..=high).contains(&self.mechanics.position),
            _ => false,
        };
        i64::from(self.limit_tripped(-1.0))
            | i64::from(self.limit_tripped(1.0)) << 1
            | i64::from(home) << 2
            | i64::from(self.input_levels)
    }

    fn statusword_with_stuck_bits(&self) -> u16 {
        let habits = self.habits.iter();
        habits.fold(self.statusword(), |statusword, habit| match habit {
            Habit::StatusBitsOn(bits) => statusword | bits,
            Habit::StatusBitsOff(bits) => statusword & !bits,
            _ => statusword,
        })
    }

    fn statusword(&self) -> u16 {
        let state = match self.state {
            State::NotReadyToSwitchOn | State::Undefined => return 0,
            State::SwitchOnDisabled => 0x40,
            State::ReadyToSwitchOn => 0x21,
            State::SwitchedOn => 0x23 | VOLTAGE_ENABLED,
            State::OperationEnabled => 0x27 | VOLTAGE_ENABLED,
            State::QuickStopActive => 0x07 | VOLTAGE_ENABLED,
            State::FaultReactionActive => 0x0F | VOLTAGE_ENABLED,
            State::Fault => 0x08,
        };
        let (reached, bit_12, bit_13) = self.mode_bits();
        let reached = match self.inputs.mode {
            HM if self.has_habit(Habit::HomingNeverReached) => false,
            PP if self.has_habit(Habit::NeverReached) => false,
            PP if self.has_habit(Habit::AlwaysReached) => true,
            _ => reached,
        };
        let limited = self.limited
            || self.positioning.clipped
            || self.limit_tripped(-1.0)
            || self.limit_tripped(1.0);
        state
            | u16::from(self.is_remote()) << 9
            | u16::from(reached) << 10
            | u16::from(limited) << 11
            | u16::from(bit_12) << 12
            | u16::from(bit_13) << 13
    }

    fn acknowledges_set_point(&self) -> bool {
        let moving = self.positioning.is_under_way() && !self.inputs.has(control::HALT);
        !self.has_habit(Habit::NeverAcknowledges)
            && (self.positioning.acknowledged
                || self.false_acknowledge
                || moving && self.has_habit(Habit::AcknowledgesUntilDone))
    }

    /// Bits 10, 12 and 13 of the statusword.
    fn mode_bits(&self) -> (bool, bool, bool) {
        let still = self.mechanics.velocity == 0.0;
        let lost = self.following_error;
        match self.inputs.mode {
            HM => match self.homing {
                Homing::NotStarted => (still, false, false),
                Homing::Running(_) => (still && self.homing_is_halted(), false, false),
                Homing::Attained => (still, true, false),
                Homing::Failed => (still, false, !self.has(Quirk::NoHomingErrorBit)),
            },
            mode if !self.is_running() => {
                let held = self.state == State::QuickStopActive && still;
                (held, mode == PV && still, lost)
            }
            PP => (self.position_reached(), self.acknowledges_set_point(), lost),
            VL => (self.vl_reached(), false, false),
            PV => (self.velocity_reached(), still, false),
            PT => (self.torque_reached(), false, false),
            IP | CSP | CSV | CST if self.has_habit(Habit::IgnoresCyclicTargets) => {
                (false, false, lost)
            }
            IP => (self.segment_reached(), self.is_interpolating(), lost),
            CSP | CSV | CST if self.has(Quirk::NoFollowsTarget) => (false, false, lost),
            CSP | CSV | CST => (false, true, lost),
            _ => (still, false, lost),
        }
    }
}
