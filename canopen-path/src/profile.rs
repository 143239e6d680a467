//! The motion up to the end of one stretch: a ramp, a steady speed, and another ramp.

use crate::limits::Pace;
use crate::ramp::{Motion, Phase, nearest_fit, way_between};

/// What a profile must keep to, and what it should.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Goal {
    pub end: f64,
    pub pace: Pace,
    /// The highest speed at `end` from which the rest of the path can be kept.
    pub safe_exit: f64,
    /// The speeds that the override asks for, on the way and at `end`.
    pub speed: f64,
    pub exit: f64,
}

#[derive(Clone, Copy, Debug)]
pub struct Profile {
    start: Motion,
    phases: [Phase; 7],
    /// It has no acceleration.
    pub end: Motion,
}

impl Profile {
    /// A profile that takes no time.
    pub fn over(end: Motion) -> Self {
        Self {
            start: end,
            phases: Default::default(),
            end,
        }
    }

    /// The quickest profile toward `goal`. `None` if a ramp under way leaves no room for another.
    pub fn plan(start: Motion, goal: &Goal) -> Option<Self> {
        let (pace, length) = (goal.pace, goal.end - start.distance);
        let fits = |top: f64| {
            start.way_to(top, pace) + way_between(top, top.min(goal.exit), pace) <= length
        };
        let settled = start.settled_speed(pace).max(0.0);
        let mut tops = [goal.speed, settled, goal.exit].into_iter();
        if let Some(fitting) = tops.find(|&top| top <= goal.speed && fits(top)) {
            let top = nearest_fit(fitting, goal.speed, fits);
            return Some(Self::through(start, top, top.min(goal.exit), goal));
        }
        // The stretch is too short for what the override asks, so the next goes on braking.
        let fits = |exit: f64| start.way_to(exit, pace) <= length;
        let safe = settled.min(goal.safe_exit);
        (safe > goal.exit && fits(safe)).then(|| {
            let exit = nearest_fit(safe, goal.exit, fits);
            Self::through(start, exit, exit, goal)
        })
    }

    /// From a steady speed that the look-ahead has allowed, where only rounding can be in the way
    /// of a plan.
    pub fn plan_surely(start: Motion, goal: &Goal) -> Self {
        let exit = start.speed.min(goal.safe_exit);
        Self::plan(start, goal).unwrap_or_else(|| Self::through(start, exit, exit, goal))
    }

    fn through(start: Motion, top: f64, exit: f64, goal: &Goal) -> Self {
        let [a, b, c] = start.ramp_to(top, goal.pace);
        let [e, f, g] = Motion::steady(0.0, top).ramp_to(exit, goal.pace);
        let ramps = start.way_to(top, goal.pace) + way_between(top, exit, goal.pace);
        let spare = (goal.end - start.distance - ramps).max(0.0);
        // What rounding leaves of the way must not be crept along.
        let time = match top > 1e-9 * goal.speed {
            true => spare / top,
            false => 0.0,
        };
        let end = match top == 0.0 && goal.speed == 0.0 {
            true => goal.end.min(start.distance + ramps),
            false => goal.end,
        };
        Self {
            start,
            phases: [a, b, c, Phase { time, jerk: 0.0 }, e, f, g],
            end: Motion::steady(end, exit),
        }
    }

    pub fn duration(&self) -> f64 {
        self.phases.iter().map(|phase| phase.time).sum()
    }

    pub fn at(&self, mut time: f64) -> Motion {
        let mut motion = self.start;
        for (number, phase) in self.phases.into_iter().enumerate() {
            if number == 3 {
                // Rounding would add up over a long time at a steady speed.
                motion.acceleration = 0.0;
            }
            if time < phase.time {
                return motion.after(Phase { time, ..phase });
            }
            (motion, time) = (motion.after(phase), time - phase.time);
        }
        self.end
    }

    pub fn shift(&mut self, distance: f64) {
        self.start.distance -= distance;
        self.end.distance -= distance;
    }
}
