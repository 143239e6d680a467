//! Targets for each cycle that keep to a velocity, a ramp and a travel, and can always brake.

use crate::motion::error::{Cause, Outcome};

/// By how many counts the rounding of three targets changes a step.
#[cfg(feature = "machine")]
const ROUNDING: f64 = 2.0;

/// Where the targets have got to. Times are in cycles, and lengths in counts.
#[derive(Clone, Copy, Debug)]
pub struct Tracker {
    pub position: f64,
    pub velocity: f64,
    pub top: f64,
    pub ramp: f64,
    pub ends: (i64, i64),
}

/// The longest step after which an axis that brakes by `ramp` stands within `way`.
pub fn longest_step(way: f64, ramp: f64) -> f64 {
    let way = way.max(0.0);
    let further = libm::floor(libm::sqrt(0.25 + 2.0 * way / ramp) - 0.5);
    way / (further + 1.0) + ramp * further / 2.0
}

impl Tracker {
    pub fn target(&self) -> i64 {
        libm::round(self.position) as i64
    }

    /// Fails if the axis could not stand within its travel after `step`.
    fn check_room(&self, step: f64) -> Outcome {
        let (limit, way) = match step > 0.0 {
            true => (self.ends.1, self.ends.1 as f64 - self.position),
            false => (self.ends.0, self.position - self.ends.0 as f64),
        };
        match step.abs() <= longest_step(way, self.ramp) {
            true => Ok(()),
            false => Err(Cause::EndOfTravel { limit }),
        }
    }

    /// Goes on by one cycle, as near to `velocity` as the limits allow. It stays where it is if
    /// the end of the travel is too near, and must then [`brake`](Self::brake).
    pub fn advance(&mut self, velocity: f64) -> Outcome {
        let step = (velocity.max(-self.top).min(self.top))
            .max(self.velocity - self.ramp)
            .min(self.velocity + self.ramp);
        self.check_room(step)?;
        (self.position, self.velocity) = (self.position + step, step);
        Ok(())
    }

    /// Goes on by one cycle of braking.
    pub fn brake(&mut self) {
        self.velocity -= self.velocity.max(-self.ramp).min(self.ramp);
        let (min, max) = (self.ends.0 as f64, self.ends.1 as f64);
        self.position = (self.position + self.velocity)
            .max(min.min(self.position))
            .min(max.max(self.position));
    }

    /// Goes to `target` in one cycle, if the limits allow that.
    #[cfg(feature = "machine")]
    pub fn accept(&mut self, target: i64) -> Outcome {
        let step = target as f64 - self.position;
        let least = (self.velocity - self.ramp - ROUNDING).max(-self.top - 1.0);
        let most = (self.velocity + self.ramp + ROUNDING).min(self.top + 1.0);
        if step < least || step > most {
            return Err(Cause::OutOfRange {
                name: "next position of the stream",
                value: target,
                min: libm::ceil(self.position + least) as i64,
                max: libm::floor(self.position + most) as i64,
            });
        }
        let is_inside = (self.ends.0..=self.ends.1).contains(&target);
        let spare = if is_inside { ROUNDING } else { 0.0 };
        self.check_room(step - step.max(-spare).min(spare))?;
        (self.position, self.velocity) = (target as f64, step);
        Ok(())
    }

    /// Stands at once, if that is within the ramp.
    #[cfg(feature = "machine")]
    pub fn stand(&mut self) -> bool {
        let can = self.velocity.abs() <= self.ramp + ROUNDING;
        if can {
            self.velocity = 0.0;
        }
        can
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_longest_step_and_the_braking_after_it_add_up_to_the_way() {
        assert_eq!(longest_step(-1.0, 4.0), 0.0);
        assert_eq!(longest_step(3.0, 4.0), 3.0);
        // 12 + 8 + 4, and 13 + 9 + 5 + 1.
        assert_eq!(longest_step(24.0, 4.0), 12.0);
        assert_eq!(longest_step(28.0, 4.0), 13.0);
    }
}
