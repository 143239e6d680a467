//! A stream whose targets come from a [`Tracker`], so that it can always brake on its ramp.

use super::Sequencer;
use crate::cia402::Mode;
use crate::host::Host;
use crate::motion::drive::objects;
use crate::motion::error::{Cause, Outcome};
use crate::motion::modes::cyclic::Cyclic;
use crate::motion::modes::gear::{Coupling, Gear};
use crate::motion::modes::tracker::Tracker;
use crate::motion::modes::{Feedback, ramps};
use crate::motion::units::quantities::{Acceleration, Velocity};
use crate::motion::units::{Kind, Wording};

/// The seconds at full speed that an axis in gear may be off by, unless the gear says.
const LAG_TIME: f64 = 0.05;

/// The cycles from a velocity's being worked out to the position that shows it.
const DELAY_IN_CYCLES: f64 = 4.0;

#[derive(Clone, Copy, Debug)]
pub struct Guided {
    pub cyclic: Cyclic,
    pub tracker: Tracker,
}

impl Guided {
    pub const fn seconds(&self) -> f64 {
        self.cyclic.period().as_secs_f64()
    }
}

impl<H: Host> Sequencer<H> {
    /// Opens a stream of velocities, or else of positions, within the limits of the settings.
    pub async fn open_guided(
        &mut self,
        of_velocities: bool,
        ramp: Option<Acceleration>,
    ) -> Outcome<Guided> {
        let has = |mode| self.drive().supports(mode);
        let mode = if of_velocities {
            Mode::CyclicVelocity
        } else if has(Mode::InterpolatedPosition) && !has(Mode::CyclicPosition) {
            Mode::InterpolatedPosition
        } else {
            Mode::CyclicPosition
        };
        let limits = self.drive().settings().limits;
        let reason = "this needs the axis's `max_velocity` and `max_acceleration`: state them";
        let rates = limits.velocity.zip(ramp.or(limits.acceleration));
        let (top, ramp) = rates.ok_or(Cause::Unsupported(reason))?;
        let mut cyclic = self.plan_own_stream(mode, Some(top)).await?;
        self.note(Wording::default().acceleration(Some(ramp)));
        let (drive, seconds) = (self.drive(), cyclic.period().as_secs_f64());
        let (scale, known) = (drive.scale(), drive.parameters());
        let own_top = known.max_velocity.map(Velocity::DriveUnits);
        let own_top = own_top.and_then(|top| scale.counts_per_s(top).ok());
        let steepest = limits.acceleration.unwrap_or(ramp);
        let (rate, steepest) = (scale.counts_per_s2(ramp)?, scale.counts_per_s2(steepest)?);
        if !(rate > 0.0 && rate <= steepest) {
            return Err(Cause::Unsupported(
                "the ramp must be above 0, and no steeper than `max_acceleration`",
            ));
        }
        let braking = scale.acceleration(ramp).ok();
        if let Some((ramp, top)) = braking.zip(known.max_acceleration) {
            objects::ACCELERATION.within(ramp, 0, top)?;
        }
        let mut tracker = Tracker {
            position: 0.0,
            velocity: 0.0,
            top: scale.counts_per_s(top)?.min(own_top.unwrap_or(f64::MAX)) * seconds,
            ramp: rate * seconds * seconds,
            ends: match of_velocities {
                true => drive.stated_range(Kind::Position)?,
                false => drive.ends(cyclic.object())?,
            },
        };
        self.cancel().await?;
        ramps::keep_quick_stop_steeper(&mut self.axis.drive, braking).await?;
        tracker.position = self.open_stream(&mut cyclic).await? as f64;
        Ok(Guided { cyclic, tracker })
    }

    pub async fn open_gear(&mut self, gear: Gear) -> Outcome<(Guided, Coupling)> {
        let gear = gear.checked()?;
        self.refresh().await?;
        let max_lag = gear.max_lag.map(|lag| self.drive().scale().position(lag));
        let max_lag = max_lag.transpose()?;
        if max_lag.is_some_and(|lag| lag <= 0) {
            return Err(Cause::Unsupported("a gear's lag must be above 0"));
        }
        let guided = self.open_guided(false, gear.ramp).await?;
        let usual = guided.tracker.top / guided.seconds() * LAG_TIME;
        let coupling = Coupling::new(gear, max_lag.map_or(usual, |lag| lag as f64));
        Ok((guided, coupling))
    }

    /// Sends the tracker's target, and waits for its SYNC. An error quick-stops the axis.
    pub async fn guide(&mut self, guided: &mut Guided) -> Outcome<Feedback> {
        let seconds = guided.seconds();
        let Guided { cyclic, tracker } = guided;
        let target = match cyclic.streams_positions() {
            true => Ok(tracker.target()),
            false => {
                (self.drive().scale()).velocity(Velocity::CountsPerS(tracker.velocity / seconds))
            }
        };
        let outcome = match target {
            Ok(target) => cyclic.cycle(&mut self.axis, target).await,
            Err(error) => Err(error.into()),
        };
        let outcome = self.or_stop(outcome);
        let feedback = self.explained(outcome).await?;
        if !cyclic.streams_positions() {
            tracker.position =
                feedback.position.counts() as f64 + DELAY_IN_CYCLES * tracker.velocity;
        }
        Ok(feedback)
    }

    /// Brakes on the ramp, and closes the stream.
    pub async fn close_guided(&mut self, guided: &mut Guided) -> Outcome {
        while guided.tracker.velocity != 0.0 {
            guided.tracker.brake();
            self.guide(guided).await?;
        }
        self.close_stream(&mut guided.cyclic).await
    }
}
