//! Gearing: the targets of an axis that follows a master's position at a ratio.

use super::tracker::{Tracker, longest_step};
use crate::motion::error::{Cause, Outcome};
use crate::motion::units::quantities::{Acceleration, Position};

/// The share of a cycle's step that goes into the master's velocity. Its counts are whole, and
/// the ratio makes their noise larger.
const SMOOTHING: f64 = 0.25;

/// The cycles that an axis goes on for without its master's position.
pub const MOST_MISSED: u8 = 3;

/// How an axis follows a master, such as an encoder or another axis.
///
/// ```
/// use canopen_runtime::motion::Gear;
///
/// // 10,000 counts for each turn of an encoder that has 4,096, and wraps after 4,096 turns.
/// let belt = Gear::new(10_000, 4096).with_master_range(4096 * 4096);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Gear {
    counts: i32,
    master_counts: u32,
    master_range: u64,
    pub(in crate::motion) ramp: Option<Acceleration>,
    pub(in crate::motion) max_lag: Option<Position>,
}

impl Gear {
    /// The axis goes by `counts` of its own for each `master_counts` of the master. A negative
    /// number turns the direction round.
    pub const fn new(counts: i32, master_counts: u32) -> Self {
        Self {
            counts,
            master_counts,
            master_range: 1 << 32,
            ramp: None,
            max_lag: None,
        }
    }

    /// Sets the counts after which the master's position repeats, in place of 2³².
    #[must_use]
    pub const fn with_master_range(self, master_range: u64) -> Self {
        Self {
            master_range,
            ..self
        }
    }

    /// Sets the ramp for engaging, following and disengaging, in place of the axis's steepest.
    #[must_use]
    pub const fn with_ramp(self, ramp: Acceleration) -> Self {
        Self {
            ramp: Some(ramp),
            ..self
        }
    }

    /// Sets how far the axis's limits may keep it from where the master puts it. By default that
    /// is the way of 50 ms at its highest velocity.
    #[must_use]
    pub const fn with_max_lag(self, max_lag: Position) -> Self {
        Self {
            max_lag: Some(max_lag),
            ..self
        }
    }

    pub(in crate::motion) const fn checked(self) -> Outcome<Self> {
        match self.master_counts > 0 && self.master_range > 2 {
            true => Ok(self),
            false => Err(Cause::Unsupported(
                "a gear needs master counts above 0, and a master range above 2",
            )),
        }
    }

    /// The master's way from one position to the next: the shorter one round its range.
    fn way(&self, from: i64, to: i64) -> i128 {
        let range = i128::from(self.master_range);
        let forward = (i128::from(to) - i128::from(from)).rem_euclid(range);
        forward - if forward > range / 2 { range } else { 0 }
    }

    /// The axis's way for one of the master. The whole counts are exact.
    fn geared(&self, way: i128) -> f64 {
        let (counts, per) = (i128::from(self.counts), i128::from(self.master_counts));
        let product = way.saturating_mul(counts);
        (product / per) as f64 + (product % per) as f64 / per as f64
    }
}

/// A gear at work.
#[derive(Clone, Copy, Debug)]
pub struct Coupling {
    gear: Gear,
    max_lag: f64,
    master: Option<i64>,
    /// The cycles since that position in which none came.
    missed: u8,
    /// The geared velocity of the master, once it has had two positions.
    pace: Option<f64>,
    /// Where the axis got in gear, and the master's way since.
    lock: Option<(f64, i128)>,
}

impl Coupling {
    pub const fn new(gear: Gear, max_lag: f64) -> Self {
        Self {
            gear,
            max_lag,
            master: None,
            missed: 0,
            pace: None,
            lock: None,
        }
    }

    pub const fn is_in_gear(&self) -> bool {
        self.lock.is_some()
    }

    /// Takes `tracker` on by one cycle. After an error it has not moved, and must brake.
    pub fn step(&mut self, tracker: &mut Tracker, master: Option<i64>) -> Outcome {
        let Some(master) = master else {
            self.missed += 1;
            return match self.missed > MOST_MISSED {
                true => Err(Cause::TargetMissed),
                false => tracker.advance(tracker.velocity),
            };
        };
        let cycles = f64::from(core::mem::take(&mut self.missed)) + 1.0;
        let Some(before) = self.master.replace(master) else {
            return Ok(());
        };
        let way = self.gear.way(before, master);
        let step = self.gear.geared(way) / cycles;
        let pace = self.pace.map_or(step, |old| old + SMOOTHING * (step - old));
        self.pace = Some(pace);
        let Some((origin, travel)) = &mut self.lock else {
            // One count of the master may be the rounding of its position.
            if pace.abs() > tracker.top + self.gear.geared(1).abs() {
                return Err(Cause::OutOfGear);
            }
            tracker.advance(pace)?;
            // If the master is too fast after all, the lag will tell.
            let is_up = tracker.velocity == pace.max(-tracker.top).min(tracker.top);
            self.lock = is_up.then_some((tracker.position, 0));
            return Ok(());
        };
        *travel = travel.saturating_add(way);
        let lag = *origin + self.gear.geared(*travel) - tracker.position - pace;
        // The other half of the ramp is for the master's own changes.
        let closing = longest_step(lag.abs(), tracker.ramp / 2.0).copysign(lag);
        let mut next = *tracker;
        next.advance(pace + closing)?;
        if (lag + pace - next.velocity).abs() > self.max_lag {
            return Err(Cause::OutOfGear);
        }
        *tracker = next;
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const AT_REST: Tracker = Tracker {
        position: 0.0,
        velocity: 0.0,
        top: 500.0,
        ramp: 5.0,
        ends: (i64::MIN, i64::MAX),
    };

    #[test]
    fn a_million_cycles_across_the_wrap_lose_no_count() {
        for (counts, per) in [(10_000, 4096), (-1, 3), (7, 1)] {
            let gear = Gear::new(counts, per).with_master_range(100_003);
            let (mut coupling, mut tracker) = (Coupling::new(gear, 5000.0), AT_REST);
            let mut master = 0_i64;
            for cycle in 0..1_000_200_i64 {
                master += (cycle / 4).min((1_000_000 - cycle) / 4).clamp(0, 61);
                let before = tracker.velocity;
                let shown = (cycle % 1000 != 999).then_some(master % 100_003);
                assert_eq!(coupling.step(&mut tracker, shown), Ok(()));
                assert!((tracker.velocity - before).abs() <= 5.0 + 1e-9);
            }
            let exact = master as f64 * f64::from(counts) / f64::from(per);
            assert_eq!(tracker.target(), libm::round(exact) as i64);
        }
    }

    #[test]
    fn a_jump_of_the_master_is_not_followed() {
        let (mut coupling, mut tracker) = (Coupling::new(Gear::new(1, 1), 5000.0), AT_REST);
        for master in [7, 7, 7] {
            assert_eq!(coupling.step(&mut tracker, Some(master)), Ok(()));
        }
        let outcome = coupling.step(&mut tracker, Some(i64::from(i32::MAX)));
        assert_eq!((outcome, tracker.target()), (Err(Cause::OutOfGear), 0));
    }
}
