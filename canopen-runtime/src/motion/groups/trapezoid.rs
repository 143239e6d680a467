//! A rest-to-rest move in time.

/// A move over `distance` that speeds up, cruises and brakes. All figures are above 0, but for
/// a distance of 0.
#[derive(Clone, Copy, Debug)]
pub struct Trapezoid {
    distance: f64,
    peak: f64,
    acceleration: f64,
    deceleration: f64,
}

impl Trapezoid {
    pub const REST: Self = Self {
        distance: 0.0,
        peak: 0.0,
        acceleration: 1.0,
        deceleration: 1.0,
    };

    pub fn new(distance: f64, velocity: f64, acceleration: f64, deceleration: f64) -> Self {
        let reachable = libm::sqrt(2.0 * distance / (acceleration.recip() + deceleration.recip()));
        Self {
            distance,
            peak: velocity.min(reachable),
            acceleration,
            deceleration,
        }
    }

    /// In seconds.
    pub fn duration(&self) -> f64 {
        if self.distance == 0.0 {
            return 0.0;
        }
        self.distance / self.peak
            + (self.peak / self.acceleration + self.peak / self.deceleration) / 2.0
    }

    /// The move that is the same up to `time`, and brakes from then on.
    pub fn braking_from(self, time: f64) -> Self {
        let peak = self.peak.min(self.acceleration * time);
        let distance = self.at(time) + peak * peak / self.deceleration / 2.0;
        if distance < self.distance {
            Self {
                distance,
                peak,
                ..self
            }
        } else {
            self
        }
    }

    /// The speed after `time` seconds.
    pub fn speed(&self, time: f64) -> f64 {
        let falling = self.deceleration * (self.duration() - time).max(0.0);
        self.peak.min(self.acceleration * time).min(falling)
    }

    /// The distance covered after `time` seconds.
    pub fn at(&self, time: f64) -> f64 {
        let (rise, left) = (self.peak / self.acceleration, self.duration() - time);
        if left <= 0.0 {
            self.distance
        } else if time < rise {
            self.acceleration * time * time / 2.0
        } else if left < self.peak / self.deceleration {
            self.distance - self.deceleration * left * left / 2.0
        } else {
            self.peak * (time - rise / 2.0)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_move_cruises() {
        let path = Trapezoid::new(100.0, 10.0, 5.0, 10.0);
        assert_eq!(path.duration(), 11.5);
        assert_eq!(
            [1.0, 2.0, 5.0, 11.0, 12.0].map(|t| path.at(t)),
            [2.5, 10.0, 40.0, 98.75, 100.0]
        );
    }

    #[test]
    fn braking_early_shortens_the_move() {
        let path = Trapezoid::new(100.0, 10.0, 5.0, 10.0);
        let ends = [0.0, 1.0, 5.0, 11.0].map(|time| path.braking_from(time).at(99.0));
        assert_eq!(ends, [0.0, 3.75, 45.0, 100.0]);
    }

    #[test]
    fn a_short_move_never_reaches_its_velocity() {
        let path = Trapezoid::new(4.0, 100.0, 1.0, 1.0);
        assert_eq!((path.duration(), path.at(2.0)), (4.0, 2.0));
        assert_eq!(Trapezoid::new(0.0, 1.0, 1.0, 1.0).duration(), 0.0);
    }
}
