//! The travel, the velocity and the ramp that a program states for its machine.

use core::fmt;
use core::time::Duration;

use super::error::UnitError;
use super::quantities::{Acceleration, Position, Velocity};
use super::scale::{AccelerationUnit, Rate, Scale, nearest};
use super::wording::Kind;

const UNBOUNDED: (i64, i64) = (i64::MIN, i64::MAX);

/// The limits that the settings give.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct StatedLimits {
    pub travel: Option<(Position, Position)>,
    pub velocity: Option<Velocity>,
    pub acceleration: Option<Acceleration>,
    code: Option<&'static Code>,
}

/// A run, as far as it bears on where to brake.
#[derive(Clone, Copy)]
pub(crate) struct Run {
    /// Signed, and in drive units.
    pub velocity: i64,
    pub ramp: Option<Acceleration>,
    /// From passing a position to the start of the braking.
    pub delay: Duration,
}

type Converted<T> = Result<T, UnitError>;

/// Pointers, so that a program that states no limit does not link the code for one.
struct Code {
    are_valid: fn(&StatedLimits) -> bool,
    range: fn(&StatedLimits, &Scale, Kind) -> Converted<(i64, i64)>,
    braking_point: fn(&StatedLimits, &Scale, Run) -> Converted<Option<i64>>,
}

impl PartialEq for Code {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl fmt::Debug for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("..")
    }
}

impl StatedLimits {
    pub(crate) const NONE: Self = Self {
        travel: None,
        velocity: None,
        acceleration: None,
        code: None,
    };

    /// To be called before a limit is set.
    pub(crate) const fn in_use(&mut self) -> &mut Self {
        self.code = Some(&Code {
            are_valid,
            range,
            braking_point,
        });
        self
    }

    pub(crate) fn are_valid(&self) -> bool {
        self.code.is_none_or(|code| (code.are_valid)(self))
    }

    /// The least and the most of a `kind`, in drive units.
    pub(crate) fn range(&self, scale: &Scale, kind: Kind) -> Converted<(i64, i64)> {
        (self.code).map_or(Ok(UNBOUNDED), |code| (code.range)(self, scale, kind))
    }

    /// The position at which `run` has to brake, to stand before the end of the travel.
    pub(crate) fn braking_point(&self, scale: &Scale, run: Run) -> Converted<Option<i64>> {
        (self.code).map_or(Ok(None), |code| (code.braking_point)(self, scale, run))
    }
}

fn are_valid(limits: &StatedLimits) -> bool {
    let size = |rate| match rate {
        Rate::DriveUnits(units) => units as f64,
        Rate::Physical((size, _)) => size,
    };
    let rates = [
        limits.velocity.map(Rate::from),
        limits.acceleration.map(Rate::from),
    ];
    // Ends in two units can be compared only by a scale. If they cross, no target fits.
    let is_ordered = match limits.travel {
        Some((Position::Counts(min), Position::Counts(max))) => min < max,
        Some(
            (Position::Mm(min), Position::Mm(max))
            | (Position::Revolutions(min), Position::Revolutions(max))
            | (Position::Degrees(min), Position::Degrees(max)),
        ) => min < max,
        _ => true,
    };
    is_ordered && (rates.into_iter().flatten().map(size)).all(|size| size.is_normal() && size > 0.0)
}

fn range(limits: &StatedLimits, scale: &Scale, kind: Kind) -> Converted<(i64, i64)> {
    Ok(
        match (kind, limits.travel, limits.velocity, limits.acceleration) {
            (Kind::Position, Some((min, max)), ..) => (scale.position(min)?, scale.position(max)?),
            (Kind::Velocity, _, Some(top), _) => {
                let top = scale.velocity(top)?;
                (-top, top)
            }
            (Kind::Acceleration, .., Some(ramp)) => match scale.acceleration_unit() {
                // The shortest time is the steepest ramp.
                AccelerationUnit::Time => (scale.acceleration(ramp)?, i64::MAX),
                _ => (0, scale.acceleration(ramp)?),
            },
            _ => UNBOUNDED,
        },
    )
}

fn braking_point(limits: &StatedLimits, scale: &Scale, run: Run) -> Converted<Option<i64>> {
    if limits.travel.is_none() || run.velocity == 0 {
        return Ok(None);
    }
    let (min, max) = range(limits, scale, Kind::Position)?;
    let speed = scale
        .counts_per_s(Velocity::DriveUnits(run.velocity))?
        .abs();
    // A drive that has no ramp stands at once.
    let braking = match run.ramp {
        Some(ramp) => speed / scale.counts_per_s2(ramp)? / 2.0,
        None => 0.0,
    };
    let way = nearest(speed * (run.delay.as_secs_f64() + braking))?;
    Ok(Some(match run.velocity > 0 {
        true => max.saturating_sub(way),
        false => min.saturating_add(way),
    }))
}
