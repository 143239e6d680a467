//! A straight line through the positions of several axes.

use core::array::from_fn;
use core::time::Duration;

use heapless::Vec;

use super::feed::Course;
use super::leg::Leg;
use super::lockstep::Lockstep;
use super::members::{Axes, each};
use super::trapezoid::Trapezoid;
use crate::host::Host;
use crate::motion::error::MotionError;
use crate::motion::units::quantities::{Position, Profile};

#[derive(Debug)]
pub struct Line<const N: usize> {
    from: [i64; N],
    lengths: [f64; N],
    /// The velocity, acceleration and deceleration, in shares of the line.
    limits: [f64; 3],
    /// The share of the line that is behind is `offset` and what `ramp` has covered at `time`.
    offset: f64,
    ramp: Trapezoid,
    time: f64,
    is_braking: bool,
    is_cancelled: bool,
}

/// Checks every axis, opens the streams, and lays the line from where the axes then stand.
pub async fn open<const N: usize, H: Host>(
    axes: &mut Axes<'_, N, H>,
    moves: [(Position, Profile); N],
) -> Result<Lockstep<Line<N>, N>, MotionError> {
    let (mut legs, mut from, mut to) = (Vec::<_, N>::new(), [0; N], [0; N]);
    each!(axes, |index, member| {
        let (target, profile) = moves[index];
        let leg = Leg::plan(member, target, profile).await?;
        let drive = member.drive();
        to[index] = drive.fit_target(leg.cyclic.object(), drive.scale().position(target)?)?;
        legs.extend([leg]);
        Ok(())
    });
    each!(axes, |index, member| {
        from[index] = legs[index].open(member).await?;
        Ok(())
    });
    let lengths: [f64; N] = from_fn(|index| to[index] as f64 - from[index] as f64);
    let moving = legs
        .iter()
        .zip(lengths)
        .filter(|(_, length)| *length != 0.0);
    let shares = moving.map(|(leg, length)| leg.limits.map(|limit| limit / length.abs()));
    let tightest = shares.reduce(|a, b| from_fn(|kind| a[kind].min(b[kind])));
    let mut line = Line {
        from,
        lengths,
        limits: tightest.unwrap_or([1.0; 3]),
        offset: if tightest.is_some() { 0.0 } else { 1.0 },
        ramp: Trapezoid::REST,
        time: 0.0,
        is_braking: false,
        is_cancelled: false,
    };
    line.go_on_at(0.0);
    Ok(Lockstep::new(axes, &legs, from, line))
}

impl<const N: usize> Line<N> {
    fn share(&self) -> f64 {
        self.offset + self.ramp.at(self.time)
    }

    /// Heads for the end, as a move from rest that has just reached `speed` here.
    fn go_on_at(&mut self, speed: f64) {
        let [velocity, acceleration, deceleration] = self.limits;
        let time = speed / acceleration;
        self.offset = self.share() - speed * time / 2.0;
        let distance = (1.0 - self.offset).max(0.0);
        self.ramp = Trapezoid::new(distance, velocity, acceleration, deceleration);
        (self.time, self.is_braking) = (time, false);
    }

    fn brake(&mut self) {
        if !core::mem::replace(&mut self.is_braking, true) {
            self.ramp = self.ramp.braking_from(self.time);
        }
    }

    /// Ends the line as early as the decelerations allow.
    pub fn cancel(&mut self) {
        self.is_cancelled = true;
        self.brake();
    }

    pub fn is_over(&self) -> bool {
        self.time >= self.ramp.duration() && (self.is_cancelled || !self.is_braking)
    }
}

impl<const N: usize> Course<N> for Line<N> {
    const BRAKES_AFTER_A_FAILURE: bool = false;

    fn advance(&mut self, period: Duration, brakes: bool) -> [f64; N] {
        if brakes || self.is_cancelled {
            self.brake();
        } else if self.is_braking {
            self.go_on_at(self.ramp.speed(self.time));
        }
        self.time += period.as_secs_f64();
        let share = self.share();
        from_fn(|index| self.from[index] as f64 + libm::round(self.lengths[index] * share))
    }

    fn is_moving(&self) -> bool {
        self.ramp.speed(self.time) > 0.0
    }

    fn restart_from_rest(&mut self) {
        self.go_on_at(0.0);
    }
}
