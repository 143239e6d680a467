//! A path in the program's units, and in the counts of its axes.

use core::array::from_fn;
use core::time::Duration;

use canopen_path::{Error, Limits, Planner, Segment, State, Step};

use super::feed::Course;
use crate::motion::error::Outcome;
use crate::motion::units::Scale;
use crate::motion::units::quantities::{self as units, Position, Profile};

/// What the numbers of a path mean, and what its axes may do.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct PathSettings<const N: usize> {
    /// What a 1 is in each axis's coordinates and limits, such as `mm(1.0)`.
    pub units: [Position; N],
    /// In those units and in seconds. The travel limits that an axis knows itself hold too.
    pub limits: [Limits; N],
    /// How far the axes may leave the path to round a corner.
    pub tolerance: f64,
}

impl<const N: usize> PathSettings<N> {
    /// The settings of a path whose axes all have one `unit`.
    pub const fn new(unit: Position, limits: [Limits; N], tolerance: f64) -> Self {
        Self {
            units: [unit; N],
            limits,
            tolerance,
        }
    }

    /// Gives each axis its own unit.
    #[must_use]
    pub const fn with_units(mut self, units: [Position; N]) -> Self {
        self.units = units;
        self
    }

    /// So many of an axis's units in a second, and in a second squared.
    fn rates(&self, axis: usize, velocity: f64, acceleration: f64) -> Profile {
        let (v, a) = (velocity, acceleration);
        let (velocity, ramp) = match self.units[axis] {
            Position::Counts(n) => (
                units::counts_per_s(v * n as f64),
                units::counts_per_s2(a * n as f64),
            ),
            Position::Mm(n) => (units::mm_per_s(v * n), units::mm_per_s2(a * n)),
            Position::Revolutions(n) => (units::rpm(60.0 * v * n), units::rpm_per_s(60.0 * a * n)),
            Position::Degrees(n) => (units::degrees_per_s(v * n), units::degrees_per_s2(a * n)),
        };
        Profile::new(velocity).with_ramp(ramp)
    }

    /// Refuses what is senseless for an axis, whatever its drive.
    pub(crate) fn check(&self, axis: usize) -> Result<(), Error> {
        let is_positive = match self.units[axis] {
            Position::Counts(n) => n > 0,
            Position::Mm(n) | Position::Revolutions(n) | Position::Degrees(n) => n > 0.0,
        };
        let reason = match Planner::<1, 4>::new([0.0], [self.limits[axis]], self.tolerance) {
            Err(Error::Axis { reason, .. }) => reason,
            Ok(_) if !is_positive => "the unit must be above 0",
            other => return other.map(drop),
        };
        Err(Error::Axis { axis, reason })
    }

    /// An axis's limits, as a drive's are checked.
    pub(crate) fn profile(&self, axis: usize) -> Profile {
        let limits = self.limits[axis];
        self.rates(axis, limits.velocity, limits.acceleration)
    }
}

/// What a path needs to know of an axis.
#[derive(Clone, Copy, Debug, Default)]
pub struct Gauge {
    counts_per_unit: f64,
    /// The lowest and the highest target.
    travel: (i64, i64),
}

impl Gauge {
    /// Of the path's `axis`.
    pub fn new<const N: usize>(
        scale: Scale,
        travel: (i64, i64),
        settings: &PathSettings<N>,
        axis: usize,
    ) -> Outcome<Self> {
        Ok(Self {
            counts_per_unit: scale.counts_per_s(settings.rates(axis, 1.0, 1.0).velocity)?,
            travel,
        })
    }
}

#[derive(Debug)]
pub struct PathCourse<const N: usize> {
    pub planner: Planner<N>,
    gauges: [Gauge; N],
    /// Whether the program has paused it.
    pub is_paused: bool,
    /// The last step. Braking for a late program does not show as a pause in it.
    pub step: Step<N>,
}

impl<const N: usize> PathCourse<N> {
    /// A course from `start` on which all `segments` may follow. It takes none of them yet.
    pub fn new(
        settings: &PathSettings<N>,
        mut gauges: [Gauge; N],
        start: [i64; N],
        segments: &[Segment<N>],
    ) -> Result<Self, Error> {
        let in_units = |axis: usize, counts: f64| counts / gauges[axis].counts_per_unit;
        let limits = from_fn(|axis| {
            // What is within half a count of a limit is rounded to it.
            let (limits, (lowest, highest)) = (settings.limits[axis], gauges[axis].travel);
            limits.with_travel(
                limits.travel.0.max(in_units(axis, lowest as f64 - 0.5)),
                limits.travel.1.min(in_units(axis, highest as f64 + 0.5)),
            )
        });
        let (counts, start) = (start, from_fn(|axis| in_units(axis, start[axis] as f64)));
        // Rounding to counts takes its part of the tolerance.
        let rounding = (0..N).fold(0.0, |sum, axis| libm::hypot(sum, in_units(axis, 0.5)));
        let planner = Planner::new(start, limits, (settings.tolerance - rounding).max(0.0))?;
        planner.check(segments)?;
        for (Gauge { travel, .. }, start) in gauges.iter_mut().zip(counts) {
            *travel = (travel.0.min(start), travel.1.max(start));
        }
        Ok(Self {
            step: planner.present(),
            planner,
            gauges,
            is_paused: false,
        })
    }
}

impl<const N: usize> Course<N> for PathCourse<N> {
    const BRAKES_AFTER_A_FAILURE: bool = true;

    fn advance(&mut self, period: Duration, brakes: bool) -> [f64; N] {
        match brakes || self.is_paused {
            true => self.planner.pause(),
            false => self.planner.resume(),
        }
        let step = self.planner.advance(period);
        let state = match step.state {
            State::Paused if brakes && !self.is_paused => State::Moving,
            state => state,
        };
        (self.step, self.step.state) = (step, state);
        from_fn(|axis| {
            // Rounding must not pass the travel, whose end may be that of 32 bits.
            let gauge = self.gauges[axis];
            let counts = step.positions[axis] * gauge.counts_per_unit;
            counts.clamp(gauge.travel.0 as f64, gauge.travel.1 as f64)
        })
    }

    fn is_moving(&self) -> bool {
        self.planner.present().state == State::Moving
    }

    fn restart_from_rest(&mut self) {
        self.planner.restart_from_rest();
    }
}
