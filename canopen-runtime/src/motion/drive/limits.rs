//! What a drive may be sent, and how near its target counts as there.

use super::Drive;
use super::objects::{self, Object, keys};
use crate::cia402::Quirks;
use crate::host::Host;
use crate::motion::error::{Cause, Outcome};

/// The counts by which an axis at rest is taken to wander.
pub const JITTER: i64 = 20;

impl<H: Host> Drive<H> {
    /// How far from a position the axis may stand and count as there.
    pub fn tolerance(&self) -> u64 {
        self.given_tolerance().unwrap_or(JITTER.unsigned_abs())
    }

    fn given_tolerance(&self) -> Option<u64> {
        let window = self.parameters().position_window.map(i64::unsigned_abs);
        self.settings().position_tolerance.map(u64::from).or(window)
    }

    /// How far from its target a move over `distance` may end.
    pub fn move_tolerance(&self, distance: u64) -> u64 {
        let scale = self.scale();
        let is_fine = scale
            .counts_per_revolution()
            .is_some_and(|counts| counts >= 1000.0)
            || scale.counts_per_mm().is_some_and(|counts| counts >= 100.0);
        // Where a count may be large, a short move must not fit into its own tolerance.
        let least = match is_fine {
            true => JITTER.unsigned_abs(),
            false => (distance / 4).clamp(2, JITTER.unsigned_abs()),
        };
        self.given_tolerance()
            .unwrap_or((distance / 1000).max(least))
    }

    /// The way `from` one position `to` another: on a modulo axis, the shorter one.
    pub fn way(&self, from: i64, to: i64) -> i64 {
        let ring = self.ring();
        ring.map_or(to.saturating_sub(from), |ring| ring.way(from, to))
    }

    pub fn gap(&self, a: i64, b: i64) -> u64 {
        self.way(a, b).unsigned_abs()
    }

    pub fn is_near(&self, a: i64, b: i64) -> bool {
        self.gap(a, b) <= self.tolerance()
    }

    /// Whether a modulo axis at `position` may as well show the other end of its range.
    pub fn is_near_wrap(&self, position: i64) -> bool {
        (self.ring()).is_some_and(|ring| self.is_near(position, ring.0))
    }

    /// The position within 607Bh that is nearest to `position`.
    pub fn within_range(&self, position: i64) -> i64 {
        let range = self.parameters().position_range;
        range.map_or(position, |(min, max)| position.clamp(min, max))
    }

    /// Whether the entry for the points of ip is as wide as a position. Some drives have a time
    /// in its place.
    pub fn takes_points(&self) -> bool {
        let size = |object: Object| object.find(self.info()).map(|entry| entry.size);
        self.info().interpolation_point.is_some()
            || size(objects::INTERPOLATION_POINT) >= size(objects::POSITION)
    }

    /// `value`, if `object` takes it.
    pub fn fit(&self, object: Object, value: i64) -> Outcome<i64> {
        let (min, max) = object.entry(self.info())?.range();
        object.within(value, min, max)
    }

    /// `value`, if it is above 0 and within the entry's range and the drive's `limit`.
    pub fn fit_rate(&self, object: Object, value: i64, limit: Option<i64>) -> Outcome<i64> {
        let (min, max) = object.entry(self.info())?.range();
        if value > 0 {
            self.fit_stated(object, value)?;
        }
        let [velocity, acceleration, deceleration] = self.parameters().least_rates;
        let least = match object.key() {
            keys::PROFILE_VELOCITY => velocity,
            keys::ACCELERATION => acceleration,
            keys::DECELERATION => deceleration,
            _ => 0,
        };
        object.within(value, min.max(least).max(1), max.min(limit.unwrap_or(max)))
    }

    /// The software limits in each reading, if they hold now.
    pub fn software_limits(&self) -> Option<[(i64, i64); 2]> {
        let hold = self.is_homed() || !self.has(Quirks::SOFTWARE_LIMITS_NEED_HOMING);
        self.parameters().limit_readings().filter(|_| hold)
    }

    /// `target`, if the axis may be sent there through `object`.
    pub fn fit_target(&self, object: Object, target: i64) -> Outcome<i64> {
        self.fit_drive_target(object, self.fit_stated(object, target)?)
    }

    /// The same, by the drive's limits alone.
    pub fn fit_drive_target(&self, object: Object, target: i64) -> Outcome<i64> {
        if self.parameters().homing_required && !self.is_homed() {
            return Err(Cause::NotHomed);
        }
        self.fit(object, target)?;
        if let Some((min, max)) = self.parameters().position_range {
            // The drive would wrap the target, and so go another distance or the other way.
            object.within(target, min, max)?;
        }
        if let Some((min, max)) = self.parameters().travel {
            object.within(target, min, max)?;
        }
        match self.software_limits() {
            Some([a, b]) => object.within(target, a.0.min(b.0), a.1.max(b.1)),
            None => Ok(target),
        }
    }

    /// Checks the way to `unwrapped`, which on an endless axis may lie past the counter's end.
    pub fn fit_crossing(&self, object: Object, unwrapped: i64) -> Outcome<i64> {
        let target = self.wrapped(unwrapped);
        let Some(ring) = self
            .ring()
            .filter(|_| self.is_endless() && target != unwrapped)
        else {
            return Ok(target);
        };
        // The way leads over both ends of the counter, so no limit may lie within it.
        let limits = self.software_limits().map(|[plain, _]| plain);
        for (min, max) in [limits, self.parameters().travel].into_iter().flatten() {
            if min > ring.0.saturating_add(1) || max < ring.1 {
                object.within(unwrapped, min.max(ring.0), max.min(ring.1))?;
            }
        }
        Ok(target)
    }

    /// `velocity`, if it is within 60FFh's range and 607Fh.
    pub fn fit_velocity(&self, velocity: i64) -> Outcome<i64> {
        self.fit_stated(objects::TARGET_VELOCITY, velocity)?;
        let top = self.parameters().max_velocity.unwrap_or(i64::MAX);
        objects::TARGET_VELOCITY.within(self.fit(objects::TARGET_VELOCITY, velocity)?, -top, top)
    }

    /// `torque`, if it is within 6071h's range and 6072h.
    pub fn fit_torque(&self, torque: i64) -> Outcome<i64> {
        let top = self.parameters().max_torque.unwrap_or(i64::MAX);
        objects::TARGET_TORQUE.within(self.fit(objects::TARGET_TORQUE, torque)?, -top, top)
    }
}
