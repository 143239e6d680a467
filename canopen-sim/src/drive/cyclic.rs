//! The modes in which positions come from outside: csp, ip and the electronic axle.

use super::inputs::control;
use super::ramp::{Motion, approach};
use super::{CYCLE, Drive, IP};

/// A straight line to the latest position.
#[derive(Clone, Copy, Default)]
pub(super) struct Segment {
    target: f64,
    speed: f64,
    /// Whether a software limit cut it short.
    clipped: bool,
    /// The part of a count that the pulses so far have left over.
    rest: f64,
}

impl Segment {
    pub fn at(position: f64) -> Self {
        Self {
            target: position,
            ..Self::default()
        }
    }
}

impl Drive {
    /// Heads for a position on the drive's counter, to be there in one interpolation period.
    pub(super) fn aim_at(&mut self, position: i64) {
        let wanted = self.nearest_place(position as f64);
        let target = self.within_software_limits(wanted);
        let period = self.settings.interpolation_period.or(self.sync_interval);
        self.segment = Segment {
            target,
            speed: (target - self.demand.position).abs() / period.unwrap_or(CYCLE.as_secs_f64()),
            clipped: target != wanted,
            rest: 0.0,
        };
    }

    pub(super) fn is_interpolating(&self) -> bool {
        self.inputs.has(control::START) && !self.inputs.has(control::HALT)
    }

    pub(super) fn command_interpolation(&mut self) {
        if !self.is_interpolating() {
            self.segment = Segment::at(self.demand.position.round());
        } else if self.inputs.events.sync && self.may_position() {
            self.aim_at(self.inputs.interpolation_point);
        }
    }

    pub(super) fn follows_pulses(&self) -> bool {
        self.axis.drive.electronic_axle == Some(self.inputs.mode)
    }

    /// Pulses count only while the electronic axle runs. The halt bit has no meaning in that mode.
    pub fn feed_pulses(&mut self, pulses: i64) {
        if self.follows_pulses() && self.is_running() {
            let exact = self.segment.rest + pulses as f64 * self.settings.signals.axle_ratio;
            self.segment.target += exact.round();
            self.segment.rest = exact - exact.round();
            self.segment.speed = self.settings.speed_limit.min(self.settings.motor_speed);
        }
    }

    pub(super) fn run_segment(&mut self, dt: f64) {
        if self.inputs.mode == IP && !self.is_interpolating() {
            self.halt(dt);
            self.segment = Segment::at(self.demand.position.round());
            return;
        }
        let from = self.demand.position;
        // The margin keeps rounding from leaving a sliver for the next cycle.
        let position = approach(
            from,
            self.segment.target,
            self.segment.speed * dt * (1.0 + 1e-9),
        );
        self.demand = Motion {
            position,
            velocity: (position - from) / dt,
        };
        self.limited = self.segment.clipped;
    }

    pub(super) fn segment_reached(&self) -> bool {
        self.mechanics.position == self.segment.target && self.mechanics.velocity == 0.0
    }
}
