//! A straight line through the positions of several axes, streamed cycle by cycle.

use heapless::Vec;

use super::members::{Axes, each};
use super::trapezoid::Trapezoid;
use crate::cia402::Mode;
use crate::host::Host;
use crate::motion::drive::objects;
use crate::motion::error::{Cause, MotionError, Outcome};
use crate::motion::modes::cyclic::Cyclic;
use crate::motion::modes::ramps;
use crate::motion::sequencer::Sequencer;
use crate::motion::units::Wording;
use crate::motion::units::nearest;
use crate::motion::units::quantities::{Position, Profile};

/// One axis's share of the line.
#[derive(Clone, Copy, Debug)]
struct Leg {
    cyclic: Cyclic,
    from: i64,
    to: i64,
    /// The velocity, acceleration and deceleration, in counts and seconds.
    limits: [f64; 3],
    /// The deceleration in the drive's unit, where that is known.
    braking: Option<i64>,
}

#[derive(Debug)]
pub struct LinearMove<const N: usize> {
    legs: Vec<Leg, N>,
    /// The share of the line that is behind, from 0 to 1, over time.
    path: Trapezoid,
    /// The seconds along the path of the positions that were sent last.
    time: f64,
    /// Whether the cycle at `time` is still to be finished, because a call was dropped.
    unsettled: bool,
}

impl Leg {
    async fn plan<H: Host>(
        member: &mut Sequencer<H>,
        target: Position,
        profile: Profile,
    ) -> Outcome<Self> {
        let mode = match member.drive().supports(Mode::InterpolatedPosition)
            && !member.drive().supports(Mode::CyclicPosition)
        {
            true => Mode::InterpolatedPosition,
            false => Mode::CyclicPosition,
        };
        let cyclic = member.plan_stream(mode, Some(profile.velocity)).await?;
        member.note(Wording::of_move(target, profile));
        let scale = member.drive().scale();
        if let (Ok(velocity), Some(top)) = (
            scale.velocity(profile.velocity),
            member.drive().parameters().max_velocity,
        ) {
            objects::PROFILE_VELOCITY.within(velocity, 0, top)?;
        }
        let needed = || Cause::Unsupported("a line needs an acceleration above 0 for each axis");
        let acceleration = profile.acceleration.ok_or_else(needed)?;
        let deceleration = profile.deceleration.unwrap_or(acceleration);
        let limits = [
            scale.counts_per_s(profile.velocity)?,
            scale.counts_per_s2(acceleration)?,
            scale.counts_per_s2(deceleration)?,
        ];
        if !limits.iter().all(|limit| limit.is_normal() && *limit > 0.0) {
            return Err(needed());
        }
        for (object, ramp, top) in [
            (
                objects::ACCELERATION,
                acceleration,
                member.drive().parameters().max_acceleration,
            ),
            (
                objects::DECELERATION,
                deceleration,
                member.drive().parameters().max_deceleration,
            ),
        ] {
            if let (Ok(ramp), Some(top)) = (scale.acceleration(ramp), top) {
                object.within(ramp, 0, top)?;
            }
        }
        let to = member
            .drive()
            .fit_target(cyclic.object(), scale.position(target)?)?;
        Ok(Self {
            cyclic,
            from: to,
            to,
            limits,
            braking: scale.acceleration(deceleration).ok(),
        })
    }

    fn length(&self) -> f64 {
        self.to as f64 - self.from as f64
    }
}

impl<const N: usize> LinearMove<N> {
    /// Checks every axis, and writes nothing.
    pub async fn plan<H: Host>(
        axes: &mut Axes<'_, N, H>,
        moves: [(Position, Profile); N],
    ) -> Result<Self, MotionError> {
        let mut legs = Vec::new();
        each!(axes, |index, member| {
            let (target, profile) = moves[index];
            legs.extend([Leg::plan(member, target, profile).await?]);
            Ok(())
        });
        Ok(Self {
            legs,
            path: Trapezoid::REST,
            time: 0.0,
            unsettled: false,
        })
    }

    /// Opens the streams, and lays the path from where the axes then stand.
    pub async fn open<H: Host>(mut self, axes: &mut Axes<'_, N, H>) -> Result<Self, MotionError> {
        each!(axes, |index, member| {
            let leg = &mut self.legs[index];
            ramps::keep_quick_stop_steeper(&mut member.axis.drive, leg.braking).await?;
            leg.from = member.open_stream(&mut leg.cyclic).await?;
            Ok(())
        });
        let moving = self.legs.iter().filter(|leg| leg.from != leg.to);
        let shares = moving.map(|leg| leg.limits.map(|limit| limit / leg.length().abs()));
        let tightest = shares.reduce(|a, b| core::array::from_fn(|kind| a[kind].min(b[kind])));
        if let Some([velocity, acceleration, deceleration]) = tightest {
            self.path = Trapezoid::new(1.0, velocity, acceleration, deceleration);
        }
        Ok(self)
    }

    /// Runs one cycle, or after the last one closes the streams and returns false.
    pub async fn step<H: Host>(&mut self, axes: &mut Axes<'_, N, H>) -> Result<bool, MotionError> {
        if !self.unsettled && self.time >= self.path.duration() {
            each!(axes, |index, member| member
                .close_stream(&mut self.legs[index].cyclic)
                .await);
            return Ok(false);
        }
        if !core::mem::replace(&mut self.unsettled, true) {
            self.time += self.legs[0].cyclic.period().as_secs_f64();
        }
        let share = self.path.at(self.time);
        each!(axes, |index, member| {
            let leg = &mut self.legs[index];
            let target = leg.from.saturating_add(nearest(leg.length() * share)?);
            leg.cyclic.send(&mut member.axis, target).await
        });
        axes.first().name(axes.first().drive().next_sync().await)?;
        self.unsettled = false;
        each!(axes, |index, member| self.legs[index]
            .cyclic
            .watch(&mut member.axis)
            .await
            .map(drop));
        Ok(true)
    }

    /// Ends the path as early as the decelerations allow.
    pub fn brake(&mut self) {
        self.path = self.path.braking_from(self.time);
    }
}
