//! The machine around a drive: where the load is, and what stands in its way.

use super::ramp::{Motion, approach};

#[derive(Clone, Copy, Debug, Default)]
pub(crate) enum HomeSwitch {
    /// Wherever a homing run needs it.
    #[default]
    Implied,
    Absent,
    /// Active between these positions, both included.
    Between(f64, f64),
}

#[derive(Debug, Default)]
pub(crate) struct Mechanics {
    pub position: f64,
    pub velocity: f64,
    /// The path covered, in both directions.
    pub travelled: f64,
    /// The lowest and the highest position so far.
    pub extremes: (f64, f64),
    /// Each limit switch trips beyond its position. `None` while they are not wired.
    pub limit_switches: Option<(f64, f64)>,
    pub home_switch: HomeSwitch,
    /// The mechanical stops.
    pub blocks: Option<(f64, f64)>,
    pub jammed: bool,
    /// Whether the drive's own clamp holds the load.
    pub(super) clamped: bool,
    /// Where the last cycle began.
    pub(super) previous: f64,
    /// Whether something held the load back in the last cycle.
    pub(super) blocked: bool,
}

impl Mechanics {
    pub(super) fn motion(&self) -> Motion {
        Motion {
            position: self.position,
            velocity: self.velocity,
        }
    }

    pub(super) fn place(&mut self, position: f64) {
        self.position = position;
        self.previous = position;
    }

    /// With the power stage off, friction holds the load at once.
    pub(super) fn release(&mut self) {
        self.place(self.position.round());
        self.velocity = 0.0;
        self.blocked = false;
    }

    /// Follows the demand exactly, as far as the motor's speed and the obstacles allow.
    pub(super) fn follow(&mut self, demand: Motion, top_speed: f64, dt: f64) {
        let from = self.position;
        let free = approach(from, demand.position, top_speed * dt);
        let reached = match self.blocks {
            _ if self.jammed || self.clamped => from,
            Some((low, high)) => free.max(low.min(from)).min(high.max(from)),
            None => free,
        };
        self.blocked = reached != free;
        self.velocity = if reached == demand.position {
            demand.velocity
        } else {
            (reached - from) / dt
        };
        self.travelled += (reached - from).abs();
        self.extremes = (self.extremes.0.min(reached), self.extremes.1.max(reached));
        self.previous = from;
        self.position = reached;
    }
}
