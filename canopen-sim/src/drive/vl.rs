//! Velocity mode (vl): a target behind factors, limits and a ramp generator.

use canopen_codegen::model::Axis;

use super::Drive;
use super::addresses::own_address;
use super::inputs::control;
use super::ramp::Profile;
use crate::dictionary::Dictionary;
use crate::habit::{Habit, habit_value};

// Bits 4 to 6 of the controlword.
const ENABLE_RAMP: u16 = 1 << 4;
const UNLOCK_RAMP: u16 = 1 << 5;
const REFERENCE_RAMP: u16 = 1 << 6;

/// The ramps that serve where a description gives none, in rpm a second.
const RAMPS: [(u16, i128); 3] = [(0x6048, 1200), (0x6049, 1200), (0x604A, 12_000)];

/// In counts and seconds.
#[derive(Debug, Default)]
pub(super) struct VlSettings {
    /// Counts a second in one unit of 6042h.
    unit: f64,
    /// The least and the most speed, forward and backward.
    bounds: [(f64, f64); 2],
    acceleration: f64,
    pub deceleration: f64,
    pub quick_stop: f64,
}

impl VlSettings {
    /// `turn` is the counts in a revolution.
    pub fn read(axis: &Axis, dictionary: &Dictionary, turn: f64) -> Self {
        let value = |index, sub| {
            let number =
                dictionary.effective(own_address(axis, &dictionary.description, index, sub));
            number.filter(|&number| number != 0).map(|n| n as f64)
        };
        let ratio = |index| Some(value(index, 1)? / value(index, 2)?);
        let dimension = ratio(0x604C).unwrap_or(1.0) * turn / 60.0;
        let speed = |index, sub| value(index, sub).map(|amount| (amount * dimension).abs());
        let bounds = |first| {
            let least = speed(0x6046, 1).into_iter().chain(speed(0x6047, first));
            let most = speed(0x6046, 2).into_iter().chain(speed(0x6047, first + 1));
            (
                least.fold(0.0, f64::max),
                most.fold(f64::INFINITY, f64::min),
            )
        };
        let [acceleration, deceleration, quick_stop] = RAMPS.map(|(index, workable)| {
            let seconds = value(index, 2).unwrap_or(1.0).abs();
            speed(index, 1).map_or(workable as f64 * turn / 60.0, |delta| delta / seconds)
        });
        Self {
            unit: dimension * ratio(0x604B).unwrap_or(1.0),
            bounds: [bounds(1), bounds(3)],
            acceleration,
            deceleration,
            quick_stop: quick_stop.max(if value(0x604A, 1).is_none() {
                deceleration
            } else {
                0.0
            }),
        }
    }
}

/// Gives the ramps a workable value where the description has no default.
pub(super) fn suggest_defaults(axis: &Axis, dictionary: &mut Dictionary) {
    let description = dictionary.description.clone();
    for (index, ramp) in RAMPS {
        dictionary.suggest(own_address(axis, &description, index, 1), ramp);
        dictionary.suggest(own_address(axis, &description, index, 2), 1);
    }
}

impl Drive {
    fn has_ramp_bit(&self, bit: u16) -> bool {
        self.inputs.has(bit) || self.has_habit(Habit::IgnoresRampBits)
    }

    /// The share of its demand at which the motor turns.
    fn grip(&self) -> f64 {
        1.0 - f64::from(habit_value!(self.habits, Slips).unwrap_or(0).min(99)) / 100.0
    }

    /// What goes into the ramp generator, and whether a limit has changed it.
    fn vl_reference(&self) -> (f64, bool) {
        if self.inputs.has(control::HALT) || !self.has_ramp_bit(REFERENCE_RAMP) {
            return (0.0, false);
        }
        let wanted = self.inputs.vl_velocity as f64 * self.settings.vl.unit;
        let (least, most) = self.settings.vl.bounds[usize::from(wanted < 0.0)];
        // Without the bits, only a target of 0 could stop the drive.
        let is_stop = wanted == 0.0 && self.has_habit(Habit::IgnoresRampBits);
        let speed = if is_stop {
            0.0
        } else {
            wanted.abs().max(least).min(most)
        };
        (
            if wanted < 0.0 { -speed } else { speed },
            speed != wanted.abs(),
        )
    }

    pub(super) fn run_vl(&mut self, dt: f64) {
        let (settings, grip) = (&self.settings.vl, self.grip());
        if !self.has_ramp_bit(ENABLE_RAMP) {
            return self.demand.brake(settings.quick_stop, dt);
        }
        let (reference, limited) = self.vl_reference();
        let velocity = match self.has_ramp_bit(UNLOCK_RAMP) {
            true => reference * grip,
            false => self.demand.velocity,
        };
        let profile = Profile {
            speed: velocity.abs(),
            acceleration: settings.acceleration * grip,
            deceleration: settings.deceleration * grip,
        };
        self.limited = limited;
        self.demand.run(1_f64.copysign(velocity), profile, dt);
    }

    pub(super) fn vl_reached(&self) -> bool {
        self.mechanics.velocity == self.vl_reference().0 * self.grip()
    }

    /// 6043h.
    pub(super) fn vl_demand(&self) -> f64 {
        self.demand.velocity / self.grip() / self.settings.vl.unit
    }

    /// 6044h.
    pub(super) fn vl_actual(&self) -> f64 {
        self.mechanics.velocity / self.settings.vl.unit
    }
}
