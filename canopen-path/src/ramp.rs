//! The quickest change from one speed to another, with limited acceleration and jerk.

use crate::limits::Pace;

/// The motion along a path at one moment.
#[derive(Clone, Copy, Debug, Default)]
pub struct Motion {
    pub distance: f64,
    pub speed: f64,
    pub acceleration: f64,
}

/// A time with a constant jerk.
#[derive(Clone, Copy, Debug, Default)]
pub struct Phase {
    pub time: f64,
    pub jerk: f64,
}

impl Motion {
    pub const fn steady(distance: f64, speed: f64) -> Self {
        Self {
            distance,
            speed,
            acceleration: 0.0,
        }
    }

    pub fn is_at_rest(&self) -> bool {
        self.speed == 0.0 && self.acceleration == 0.0
    }

    pub fn after(self, Phase { time, jerk }: Phase) -> Self {
        let Self {
            distance,
            speed,
            acceleration,
        } = self;
        Self {
            distance: distance + time * (speed + time * (acceleration / 2.0 + time * jerk / 6.0)),
            speed: speed + time * (acceleration + time * jerk / 2.0),
            acceleration: acceleration + time * jerk,
        }
    }

    /// The speed that is left once the acceleration has been taken back to 0.
    pub fn settled_speed(&self, pace: Pace) -> f64 {
        self.speed + self.acceleration * self.acceleration.abs() / (2.0 * pace.jerk)
    }

    /// The phases that lead to a steady `speed`.
    pub fn ramp_to(&self, speed: f64, pace: Pace) -> [Phase; 3] {
        let sign = (speed - self.settled_speed(pace)).signum();
        let (start, jerk) = (sign * self.acceleration, pace.jerk);
        // The change of speed, had the ramp begun without acceleration.
        let change = (sign * (speed - self.speed) + start * start / (2.0 * jerk)).max(0.0);
        let peak = libm::sqrt(change * jerk).min(pace.acceleration);
        let hold = match peak < pace.acceleration {
            true => 0.0,
            false => change / peak - peak / jerk,
        };
        [
            ((peak - start) / jerk, sign * jerk),
            (hold, 0.0),
            (peak / jerk, -sign * jerk),
        ]
        .map(|(time, jerk)| Phase {
            time: time.max(0.0),
            jerk,
        })
    }

    /// The length of the ramp to `speed`.
    pub fn way_to(&self, speed: f64, pace: Pace) -> f64 {
        let start = Self {
            distance: 0.0,
            ..*self
        };
        let phases = self.ramp_to(speed, pace);
        phases.into_iter().fold(start, Self::after).distance
    }
}

/// The length of the ramp between two steady speeds.
pub fn way_between(a: f64, b: f64, pace: Pace) -> f64 {
    let (change, rise) = ((a - b).abs(), pace.acceleration / pace.jerk);
    let time = match change > pace.acceleration * rise {
        true => change / pace.acceleration + rise,
        false => 2.0 * libm::sqrt(change / pace.jerk),
    };
    (a + b) / 2.0 * time
}

/// The speed nearest to `wanted` that `fits`, searched from one that does.
pub fn nearest_fit(mut fitting: f64, mut wanted: f64, fits: impl Fn(f64) -> bool) -> f64 {
    if fits(wanted) {
        return wanted;
    }
    for _ in 0..128 {
        let middle = (fitting + wanted) / 2.0;
        if (fitting - wanted).abs() <= 1e-12 * middle {
            break;
        }
        *(if fits(middle) {
            &mut fitting
        } else {
            &mut wanted
        }) = middle;
    }
    fitting
}

/// The highest steady speed from which `length` is enough to slow down to `exit`.
///
/// With a limited jerk, slowing to a crawl takes a longer way than stopping. This allows for the
/// worst speed from `exit` up, so that a higher exit never lowers the result.
pub fn entry_speed(length: f64, exit: f64, pace: Pace) -> f64 {
    let crawl = pace.acceleration * pace.acceleration / (2.0 * pace.jerk);
    nearest_fit(exit.min(pace.speed), pace.speed, |entry| {
        let worst = (entry / 3.0).min(crawl).max(exit);
        entry <= exit || way_between(entry, worst, pace) <= length * (1.0 - 1e-9)
    })
}
