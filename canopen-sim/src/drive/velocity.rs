//! The modes that command a velocity or a torque: pv, csv, pt and cst.

use canopen_codegen::model::Quirk;

use super::inputs::control;
use super::ramp::{Profile, approach};
use super::{Drive, PT};

/// What the rated torque does to the unloaded motor, in revolutions a second squared.
const RATED_ACCELERATION: f64 = 500.0;

/// How friction slows a motor without torque, in revolutions a second squared.
const FRICTION: f64 = 100.0;

/// The speed at which a torque stops gaining where no limit is set, in revolutions a second.
const FREE_SPEED: f64 = 50.0;

impl Drive {
    pub(super) fn velocity_profile(&self) -> Profile {
        let settings = &self.settings;
        let deceleration = match self.has(Quirk::SymmetricVelocityRamp) {
            true => settings.acceleration,
            false => settings.deceleration,
        };
        let wanted = (self.target_velocity as f64 * settings.velocity_unit).abs();
        Profile {
            speed: wanted.min(settings.speed_limit),
            acceleration: settings.velocity_ramp.unwrap_or(settings.acceleration),
            deceleration: settings.velocity_ramp.unwrap_or(deceleration),
        }
    }

    pub(super) fn run_velocity(&mut self, dt: f64) {
        if self.inputs.has(control::HALT) {
            return self.halt(dt);
        }
        let wanted = self.target_velocity as f64 * self.settings.velocity_unit;
        let profile = self.velocity_profile();
        self.limited = profile.speed < wanted.abs();
        let guarded = !self.has(Quirk::NoSoftwareLimitsInVelocity);
        self.run_at(1_f64.copysign(wanted), profile, guarded, dt);
    }

    pub(super) fn velocity_reached(&self) -> bool {
        let speed = match self.inputs.has(control::HALT) {
            true => 0.0,
            false => self.velocity_profile().speed,
        };
        self.mechanics.velocity == speed.copysign(self.target_velocity as f64)
    }

    pub(super) fn run_cyclic_velocity(&mut self, dt: f64) {
        let wanted = self.inputs.velocity as f64 + self.inputs.velocity_offset as f64;
        let wanted = wanted * self.settings.velocity_unit;
        // The master makes the ramps; the drive's loop is there within a cycle.
        let step = (wanted.abs() + self.demand.velocity.abs() + 1.0) / dt;
        let profile = Profile {
            speed: wanted.abs().min(self.settings.speed_limit),
            acceleration: step,
            deceleration: step,
        };
        self.limited = profile.speed < wanted.abs();
        self.run_at(1_f64.copysign(wanted), profile, true, dt);
    }

    /// Runs in `direction`, and if `guarded` comes to rest at the software limit there.
    fn run_at(&mut self, direction: f64, profile: Profile, guarded: bool, dt: f64) {
        let end = self.within_software_limits(f64::INFINITY * direction);
        if !guarded || end.is_infinite() || profile.speed == 0.0 {
            self.demand.run(direction, profile, dt);
        } else if (end - self.demand.position) * direction > 0.0 {
            self.limited |= self.demand.travel(end, profile, dt);
        } else {
            self.limited = true;
            self.demand.brake(profile.deceleration, dt);
        }
    }

    fn target_torque(&self) -> f64 {
        let wanted = match self.inputs.mode {
            PT if self.inputs.has(control::HALT) => 0.0,
            PT => self.inputs.torque as f64,
            _ => self.inputs.torque as f64 + self.inputs.torque_offset as f64,
        };
        wanted
            .abs()
            .min(self.settings.torque_limit)
            .copysign(wanted)
    }

    pub(super) fn run_torque(&mut self, dt: f64) {
        let settings = &self.settings;
        let slope = match self.inputs.mode {
            PT => settings.torque_slope,
            _ => f64::INFINITY,
        };
        self.torque = approach(self.torque, self.target_torque(), slope * dt);
        // No position loop is closed, so a load that is held back builds up no following error.
        self.demand = self.mechanics.motion();
        let friction = FRICTION * settings.turn;
        if self.torque == 0.0 {
            return self.demand.brake(friction, dt);
        }
        let acceleration = self.torque.abs() / 1000.0 * RATED_ACCELERATION * settings.turn;
        let profile = Profile {
            speed: settings.speed_limit.min(FREE_SPEED * settings.turn),
            acceleration,
            deceleration: acceleration + friction,
        };
        self.demand.run(self.torque.signum(), profile, dt);
    }

    pub(super) fn torque_reached(&self) -> bool {
        self.torque == self.target_torque()
            && (!self.inputs.has(control::HALT) || self.mechanics.velocity == 0.0)
    }
}
