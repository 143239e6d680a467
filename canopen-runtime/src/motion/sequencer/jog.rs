//! Hold-to-run jog: a profile position move whose target is kept a short way ahead.
//!
//! So the drive brakes by itself when no further target comes, and at the end of the travel.

use core::time::Duration;

use super::Sequencer;
use super::job::MoveState;
use crate::Instant;
use crate::cia402::{Mode, Quirks};
use crate::host::Host;
use crate::motion::drive::objects;
use crate::motion::error::Outcome;
use crate::motion::modes::position::{ACROSS_WRAP, Order};
use crate::motion::units::Wording;
use crate::motion::units::quantities::{Position, Velocity};

/// The longest move. Drives work the way out in 32 bits.
const FAR: f64 = (1 << 30) as f64;

/// The move that a jog gave last.
#[derive(Clone, Copy, Debug)]
pub struct Jog {
    target: i64,
    /// Signed, and in drive units.
    velocity: i64,
    /// The most counts a second that the axis may have had, and when.
    fastest: (f64, Instant),
}

impl<H: Host> Sequencer<H> {
    /// Keeps the axis running for `hold`, or without one up to the end of its travel. `None` or a
    /// velocity of 0 ends a jog, and leaves any other command alone.
    pub async fn jog(&mut self, velocity: Option<Velocity>, hold: Option<Duration>) -> Outcome {
        let was_jogging = self.jog_under_way().is_some();
        let outcome = match velocity {
            Some(velocity) => self.jog_at(velocity, hold).await,
            None => Ok(false),
        };
        if was_jogging && outcome != Ok(true) && self.jog_under_way().is_some() {
            self.cancel().await?;
        }
        outcome.map(drop)
    }

    fn jog_under_way(&self) -> Option<Jog> {
        let (job, _) = self.running_move()?;
        self.jog.filter(|jog| jog.target == job.target())
    }

    /// Tells whether `velocity` is other than 0.
    async fn jog_at(&mut self, velocity: Velocity, hold: Option<Duration>) -> Outcome<bool> {
        self.plan(Mode::ProfilePosition).await?;
        self.note(Wording::default().velocity(Some(velocity)));
        let units = self.drive().scale().velocity(velocity)?;
        if units == 0 {
            return Ok(false);
        }
        let top = self.drive().parameters().max_velocity;
        let speed =
            (self.drive()).fit_rate(objects::PROFILE_VELOCITY, units.saturating_abs(), top)?;
        // A drive that takes no new target on its way jogs in steps.
        let can_change = !self.drive().has(Quirks::NO_CHANGE_IMMEDIATELY);
        let mut before = self.jog_under_way().filter(|jog| {
            jog.velocity == units || can_change && jog.velocity.signum() == units.signum()
        });
        if before.is_none() {
            self.cancel().await?;
        } else if self.poll().await? == MoveState::Done {
            before = None;
        }
        let counter = self.drive().recent(objects::POSITION).await?;
        let position = self.axis.drive.count(counter);
        let (drive, now) = (self.drive(), self.drive().now());
        let (fastest, spare, reach) = match hold {
            Some(hold) => self.reach(speed, hold, before)?,
            None => (0.0, FAR, FAR),
        };
        let (min, max) = drive.ends(objects::TARGET_POSITION)?;
        let reach = libm::ceil(reach.min(FAR)) as i64;
        let target = match units > 0 {
            true => position.saturating_add(reach).min(max),
            false => position.saturating_sub(reach).max(min),
        };
        let is_given = match before {
            Some(jog) => {
                let is_near = jog.target.abs_diff(target) as f64 <= spare / 2.0;
                jog.velocity == units && (is_near || !can_change)
            }
            None => {
                let is_at_end = [min, max].contains(&target) && drive.is_near(position, target);
                is_at_end || target.cmp(&position) != units.cmp(&0)
            }
        };
        if !is_given {
            self.jog = Some(Jog {
                target,
                velocity: units,
                fastest: (fastest, now),
            });
            let order = Order {
                immediate: before.is_some(),
                is_total: true,
                ..Order::new(Position::Counts(target), Velocity::DriveUnits(speed))
            };
            match self.start_move(&order).await {
                // An endless axis crosses the wrap of its counter in a step.
                Err(cause) if cause == ACROSS_WRAP => {
                    self.jog = before;
                    return Ok(before.is_some_and(|jog| jog.velocity == units));
                }
                outcome => outcome?,
            }
        }
        Ok(true)
    }

    /// The most counts a second that the axis may have, the way that it then goes in `hold`, and
    /// that way with the braking after it.
    fn reach(&self, speed: i64, hold: Duration, before: Option<Jog>) -> Outcome<(f64, f64, f64)> {
        let (drive, scale) = (self.drive(), self.drive().scale());
        let speed = scale.counts_per_s(Velocity::DriveUnits(speed))?;
        // Where the ramp is not known, the target is nearer and the axis may be slower.
        let ramp = (drive.settings().limits.acceleration).or(drive.present_ramp());
        let ramp = ramp.and_then(|ramp| scale.counts_per_s2(ramp).ok());
        let ramp = ramp.unwrap_or(f64::MAX);
        let fastest = before.map_or(speed, |jog| {
            let (then, since) = jog.fastest;
            speed.max(then - ramp * (drive.now() - since).as_secs_f64())
        });
        let spare = fastest * hold.as_secs_f64();
        Ok((fastest, spare, spare + fastest * fastest / ramp / 2.0))
    }
}
