//! One axis's part in a move whose positions are streamed.

use crate::cia402::Mode;
use crate::host::Host;
use crate::motion::drive::objects;
use crate::motion::error::{Cause, Outcome};
use crate::motion::modes::cyclic::Cyclic;
use crate::motion::modes::ramps;
use crate::motion::sequencer::Sequencer;
use crate::motion::units::Wording;
use crate::motion::units::quantities::{Position, Profile};

#[derive(Clone, Copy, Debug)]
pub struct Leg {
    pub cyclic: Cyclic,
    /// The velocity, acceleration and deceleration, in counts and seconds.
    pub limits: [f64; 3],
    /// The deceleration in the drive's unit, where that is known.
    braking: Option<i64>,
}

impl Leg {
    /// Checks that the axis can stream with `profile`, and writes nothing. Errors give positions
    /// in the unit of `unit`.
    pub async fn plan<H: Host>(
        member: &mut Sequencer<H>,
        unit: Position,
        profile: Profile,
    ) -> Outcome<Self> {
        let mode = match member.drive().supports(Mode::InterpolatedPosition)
            && !member.drive().supports(Mode::CyclicPosition)
        {
            true => Mode::InterpolatedPosition,
            false => Mode::CyclicPosition,
        };
        let cyclic = member.plan_stream(mode, Some(profile.velocity)).await?;
        member.note(Wording::of_move(unit, profile));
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
            if let Ok(ramp) = scale.acceleration(ramp) {
                object.within(
                    member.drive().fit_stated(object, ramp)?,
                    0,
                    top.unwrap_or(i64::MAX),
                )?;
            }
        }
        Ok(Self {
            cyclic,
            limits,
            braking: scale.acceleration(deceleration).ok(),
        })
    }

    /// Opens the stream, and returns where the axis then stands.
    pub async fn open<H: Host>(&mut self, member: &mut Sequencer<H>) -> Outcome<i64> {
        ramps::keep_quick_stop_steeper(&mut member.axis.drive, self.braking).await?;
        member.open_stream(&mut self.cyclic).await
    }
}
