//! Holding commands against the limits that the settings state.

use core::time::Duration;

use super::Drive;
use super::objects::{self, Object};
use crate::host::Host;
use crate::motion::error::{Cause, Outcome};
use crate::motion::units::quantities::Acceleration;
use crate::motion::units::{Kind, Run};

/// What a halt takes to reach the drive and to act, beside the cycles and the polls.
const HALT_DELAY: Duration = Duration::from_millis(40);

impl<H: Host> Drive<H> {
    /// The least and the most of a `kind` that the settings allow, in drive units.
    pub fn stated_range(&self, kind: Kind) -> Outcome<(i64, i64)> {
        Ok(self.settings().limits.range(&self.scale(), kind)?)
    }

    /// `value`, if the settings allow it in `object`.
    pub fn fit_stated(&self, object: Object, value: i64) -> Outcome<i64> {
        let (min, max) = self.stated_range_of(object)?;
        object.within(value, min, max)
    }

    /// The nearest to `value` that the settings allow in `object`.
    pub fn nearest_stated(&self, object: Object, value: i64) -> Outcome<i64> {
        (self.stated_range_of(object)).map(|(min, max)| value.max(min).min(max))
    }

    fn stated_range_of(&self, object: Object) -> Outcome<(i64, i64)> {
        (object.kind()).map_or(Ok((i64::MIN, i64::MAX)), |kind| self.stated_range(kind))
    }

    /// `target`, if a move may go there. One from outside the stated travel may go toward it.
    pub fn fit_move(&self, origin: i64, target: i64) -> Outcome<i64> {
        let (min, max) = self.stated_range(Kind::Position)?;
        if target < min.min(origin) || target > max.max(origin) {
            objects::TARGET_POSITION.within(target, min, max)?;
        }
        self.fit_drive_target(objects::TARGET_POSITION, target)
    }

    /// The least and the most position that the axis may be sent to through `object`.
    pub fn ends(&self, object: Object) -> Outcome<(i64, i64)> {
        let (min, max) = self.stated_range(Kind::Position)?;
        let nearest = |mut end: i64| {
            // Each refusal names one limit, and no drive has as many as this.
            for _ in 0..8 {
                end = match self.fit_drive_target(object, end) {
                    Err(Cause::OutOfRange { min, max, .. }) => end.max(min).min(max),
                    outcome => return outcome,
                };
            }
            self.fit_drive_target(object, end)
        };
        let ends = (nearest(min)?, nearest(max)?);
        let ring = self.ring().filter(|_| self.is_endless());
        match ring.is_some_and(|ring| ends.0 <= ring.0.saturating_add(1) && ends.1 >= ring.1) {
            true => Ok((min, max)),
            false => Ok(ends),
        }
    }

    /// The drive's own deceleration, for a command that states none.
    pub fn present_ramp(&self) -> Option<Acceleration> {
        let known = self.parameters();
        let ramp = known.deceleration.or(known.acceleration);
        ramp.filter(|&ramp| ramp > 0).map(Acceleration::DriveUnits)
    }

    /// Where a run at `velocity` has to be halted, to stand within the stated travel.
    pub fn braking_point(&self, velocity: i64, ramp: Option<Acceleration>) -> Outcome<Option<i64>> {
        let (settings, cycle) = (self.settings(), self.network().sync_period());
        let look = settings.poll_interval.max(cycle.unwrap_or_default());
        let run = Run {
            velocity,
            ramp,
            delay: look.saturating_mul(3).saturating_add(HALT_DELAY),
        };
        Ok(settings.limits.braking_point(&self.scale(), run)?)
    }

    /// Fails if the axis is outside the stated travel, and the sign of `heading` leads further out.
    pub fn check_heading(&self, position: i64, heading: i64) -> Outcome {
        let (min, max) = self.stated_range(Kind::Position)?;
        let limit = if heading > 0 { max } else { min };
        match heading > 0 && position > max || heading < 0 && position < min {
            true => Err(Cause::PastLimit { position, limit }),
            false => Ok(()),
        }
    }
}
