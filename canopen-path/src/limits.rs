//! What each axis may do, and what follows from that along a path.

/// Within this, and its inverse for a limit, no step of the planning overflows.
const LARGEST: f64 = 1e15;
/// The shares of an axis's acceleration and jerk that a bend may take at a steady speed. The rest
/// is for changes of speed.
const BEND_ACCELERATION: f64 = 0.75;
const BEND_JERK: f64 = 0.7;

pub(crate) fn is_coordinate(value: f64) -> bool {
    value.abs() <= LARGEST
}

pub(crate) fn is_rate(value: f64) -> bool {
    (LARGEST.recip()..=LARGEST).contains(&value)
}

/// What one axis may do, in the unit of its coordinate and in seconds.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Limits {
    /// The highest velocity.
    pub velocity: f64,
    /// The highest acceleration and deceleration.
    pub acceleration: f64,
    /// The fastest change of acceleration.
    pub jerk: f64,
    /// The lowest and the highest position.
    pub travel: (f64, f64),
}

impl Limits {
    /// These rates, and a travel without ends.
    pub const fn new(velocity: f64, acceleration: f64, jerk: f64) -> Self {
        Self {
            velocity,
            acceleration,
            jerk,
            travel: (f64::NEG_INFINITY, f64::INFINITY),
        }
    }

    /// Sets the lowest and the highest position.
    #[must_use]
    pub const fn with_travel(mut self, lowest: f64, highest: f64) -> Self {
        self.travel = (lowest, highest);
        self
    }

    pub(crate) fn flaw(&self) -> Option<&'static str> {
        let rates = [self.velocity, self.acceleration, self.jerk];
        if !rates.into_iter().all(is_rate) {
            return Some("the velocity, the acceleration and the jerk must be from 1e-15 to 1e15");
        }
        let is_in_order = self.travel.0 <= self.travel.1;
        (!is_in_order).then_some("the travel must go from its lowest position to its highest")
    }
}

/// For one axis on a part of a path, bounds on the first three derivatives of its position by the
/// distance along the path.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shape {
    pub slope: f64,
    pub bend: f64,
    pub twist: f64,
}

/// Limits on the motion along a path.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Pace {
    pub speed: f64,
    pub acceleration: f64,
    pub jerk: f64,
}

impl Pace {
    /// A pace of at most `speed` that keeps every axis within its limits.
    ///
    /// At a speed v, an acceleration a and a jerk j along the path, an axis has at most
    ///
    /// ```text
    /// velocity      slope v
    /// acceleration  slope a + bend v²
    /// jerk          slope j + 3 bend v a + twist v³
    /// ```
    pub fn within<const N: usize>(limits: &[Limits; N], shapes: &[Shape; N], speed: f64) -> Self {
        // An axis that takes no part divides by 0, and so sets no bound.
        let least = |bound: &dyn Fn(&Limits, &Shape) -> f64| {
            let bounds = limits.iter().zip(shapes).map(|(l, s)| bound(l, s));
            bounds.fold(f64::INFINITY, f64::min)
        };
        let v = speed
            .min(least(&|l, s| l.velocity / s.slope))
            .min(libm::sqrt(
                BEND_ACCELERATION * least(&|l, s| l.acceleration / s.bend),
            ))
            .min(libm::cbrt(BEND_JERK * least(&|l, s| l.jerk / s.twist)));
        let spare_jerk = |l: &Limits, s: &Shape| l.jerk - s.twist * v * v * v;
        let a = least(&|l, s| (l.acceleration - s.bend * v * v) / s.slope)
            .min(least(&|l, s| spare_jerk(l, s) / (6.0 * s.bend * v)));
        Self {
            speed: v,
            acceleration: a,
            jerk: least(&|l, s| (spare_jerk(l, s) - 3.0 * s.bend * v * a) / s.slope),
        }
    }

    pub fn combine(self, other: Self, pick: fn(f64, f64) -> f64) -> Self {
        Self {
            speed: pick(self.speed, other.speed),
            acceleration: pick(self.acceleration, other.acceleration),
            jerk: pick(self.jerk, other.jerk),
        }
    }

    /// Whether this is at most `other` times the factors for the speed and for the ramps.
    pub fn is_within(self, other: Self, speed: f64, ramps: f64) -> bool {
        self.speed <= other.speed * speed
            && self.acceleration <= other.acceleration * ramps
            && self.jerk <= other.jerk * ramps
    }
}
