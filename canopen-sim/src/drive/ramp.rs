//! Trapezoidal ramps, one control cycle at a time. Units are counts and seconds.

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Motion {
    pub position: f64,
    pub velocity: f64,
}

/// A top speed and the ramps to and from it. The ramps are above 0.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Profile {
    pub speed: f64,
    pub acceleration: f64,
    pub deceleration: f64,
}

/// `from` moved toward `to` by at most `step`.
pub(super) fn approach(from: f64, to: f64, step: f64) -> f64 {
    if (to - from).abs() <= step {
        to
    } else {
        from + step.copysign(to - from)
    }
}

impl Motion {
    fn change_velocity(&mut self, velocity: f64, dt: f64) {
        self.position += (self.velocity + velocity) / 2.0 * dt;
        self.velocity = velocity;
    }

    pub fn brake(&mut self, deceleration: f64, dt: f64) {
        self.change_velocity(approach(self.velocity, 0.0, deceleration * dt), dt);
    }

    /// Ramps toward the profile's speed in `direction`, which is 1 or -1.
    pub fn run(&mut self, direction: f64, profile: Profile, dt: f64) {
        let speed = next_speed(self.velocity * direction, profile, dt);
        self.change_velocity(speed * direction, dt);
    }

    /// Travels toward `target`, and tells whether it now rests there. A target too near to stop
    /// at is passed and then returned to.
    pub fn travel(&mut self, target: f64, profile: Profile, dt: f64) -> bool {
        let direction = 1_f64.copysign(target - self.position);
        let distance = (target - self.position).abs();
        let speed = self.velocity * direction;
        let step = profile.deceleration * dt;
        // The margins absorb rounding on the braking curve.
        if speed.abs() <= step * 1.01 && distance <= speed.abs() * dt / 2.0 + 1e-3 {
            *self = Self {
                position: target,
                velocity: 0.0,
            };
            return true;
        }
        // The highest speed at the end of this cycle from which it can still stop in time.
        let room = (distance - speed * dt / 2.0).max(0.0);
        let reach = 2.0 * profile.deceleration * room;
        let stoppable = reach / ((step * step / 4.0 + reach).sqrt() + step / 2.0);
        let wanted = next_speed(speed, profile, dt).min(stoppable);
        self.change_velocity(wanted.max(speed - step) * direction, dt);
        false
    }
}

fn next_speed(speed: f64, profile: Profile, dt: f64) -> f64 {
    if speed < 0.0 {
        approach(speed, 0.0, profile.deceleration * dt)
    } else if speed > profile.speed {
        approach(speed, profile.speed, profile.deceleration * dt)
    } else {
        approach(speed, profile.speed, profile.acceleration * dt)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(402), cases: 200, ..Default::default() })]

        #[test]
        fn a_move_takes_the_time_of_its_trapezoid_and_never_overshoots(
            distance in 1.0..1e5_f64,
            speed in 2e4..1e7_f64,
            acceleration in (4.5..10.0_f64).prop_map(|power| 10_f64.powf(power)),
            deceleration in (4.5..10.0_f64).prop_map(|power| 10_f64.powf(power)),
        ) {
            let profile = Profile { speed, acceleration, deceleration };
            let ramps = 0.5 / acceleration + 0.5 / deceleration;
            let peak = speed.min((distance / ramps).sqrt());
            let expected = distance / peak + peak * ramps;
            let (mut motion, mut time) = (Motion::default(), 0.001);
            while !motion.travel(distance, profile, 0.001) {
                time += 0.001;
                prop_assert!(motion.position <= distance + 1e-3 && motion.velocity <= speed);
                prop_assert!(time < expected + 0.004);
            }
            prop_assert!(time > expected - 0.002);
        }
    }
}
