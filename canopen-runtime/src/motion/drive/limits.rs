//! What a drive may be sent, and how near its target counts as there.

use super::Drive;
use super::objects::{self, Object};
use crate::cia402::Quirks;
use crate::host::Host;
use crate::motion::error::{Cause, Outcome};

/// The counts by which an axis at rest is taken to wander.
pub const JITTER: i64 = 20;

impl<H: Host> Drive<H> {
    /// How far from its target a move over `distance` may end.
    pub fn tolerance(&self, distance: u64) -> u64 {
        let window = self.parameters().position_window.map(i64::unsigned_abs);
        let chosen = self.settings().position_tolerance.map(u64::from);
        chosen
            .or(window)
            .unwrap_or((distance / 1000).max(JITTER.unsigned_abs()))
    }

    /// How far an axis at rest may wander.
    pub fn jitter(&self) -> u64 {
        self.settings()
            .position_tolerance
            .map_or(JITTER.unsigned_abs(), u64::from)
    }

    /// `value`, if `object` takes it.
    pub fn fit(&self, object: Object, value: i64) -> Outcome<i64> {
        let (min, max) = object.entry(self.info())?.range();
        object.within(value, min, max)
    }

    /// `value`, if it is above 0 and within the entry's range and the drive's `limit`.
    pub fn fit_rate(&self, object: Object, value: i64, limit: Option<i64>) -> Outcome<i64> {
        let (min, max) = object.entry(self.info())?.range();
        object.within(value, min.max(1), max.min(limit.unwrap_or(max)))
    }

    /// The software limits in each reading, if they hold now.
    pub fn software_limits(&self) -> Option<[(i64, i64); 2]> {
        let hold = self.is_homed() || !self.has(Quirks::SOFTWARE_LIMITS_NEED_HOMING);
        self.parameters().limit_readings().filter(|_| hold)
    }

    /// `target`, if the axis may be sent there through `object`.
    pub fn fit_target(&self, object: Object, target: i64) -> Outcome<i64> {
        if self.parameters().homing_required && !self.is_homed() {
            return Err(Cause::NotHomed);
        }
        self.fit(object, target)?;
        if let Some((min, max)) = self.parameters().position_range {
            // The drive would wrap the target, and so go another distance or the other way.
            object.within(target, min, max)?;
        }
        match self.software_limits() {
            Some([a, b]) => object.within(target, a.0.min(b.0), a.1.max(b.1)),
            None => Ok(target),
        }
    }

    /// `velocity`, if it is within 60FFh's range and 607Fh.
    pub fn fit_velocity(&self, velocity: i64) -> Outcome<i64> {
        let top = self.parameters().max_velocity.unwrap_or(i64::MAX);
        objects::TARGET_VELOCITY.within(self.fit(objects::TARGET_VELOCITY, velocity)?, -top, top)
    }

    /// `torque`, if it is within 6071h's range and 6072h.
    pub fn fit_torque(&self, torque: i64) -> Outcome<i64> {
        let top = self.parameters().max_torque.unwrap_or(i64::MAX);
        objects::TARGET_TORQUE.within(self.fit(objects::TARGET_TORQUE, torque)?, -top, top)
    }
}
