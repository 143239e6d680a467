//! The modes that ramp to a level and keep it: profile velocity and profile torque.

use super::error::Outcome;
use super::job::{Active, Job, Task};
use super::ramps::Ramps;
use super::sequencer::{DWELL, Sequencer};
use super::slot::{self, Slot};
use super::{Cause, Profile, Torque};
use crate::Instant;
use crate::cia402::{Controlword, Mode, Quirks, Statusword};
use crate::host::Host;

#[derive(Clone, Copy, Debug)]
pub(super) struct LevelJob {
    mode: Mode,
    target: i64,
    /// The level that the axis had when the command was given.
    origin: i64,
    started: Instant,
    reached: bool,
}

/// The entries of a mode's target and of its actual value.
fn slots(mode: Mode) -> (Slot, Slot) {
    match mode {
        Mode::ProfileTorque => (slot::TARGET_TORQUE, slot::TORQUE),
        _ => (slot::TARGET_VELOCITY, slot::VELOCITY),
    }
}

impl<H: Host> Sequencer<H> {
    /// `velocity`, if it is within 60FFh's range and 607Fh.
    pub(super) fn fit_velocity(&self, velocity: i64) -> Outcome<i64> {
        let top = self.setup.max_velocity.unwrap_or(i64::MAX);
        slot::TARGET_VELOCITY.within(self.fit(slot::TARGET_VELOCITY, velocity)?, -top, top)
    }

    /// `torque`, if it is within 6071h's range and 6072h.
    pub(super) fn fit_torque(&self, torque: i64) -> Outcome<i64> {
        let top = self.setup.max_torque.unwrap_or(i64::MAX);
        slot::TARGET_TORQUE.within(self.fit(slot::TARGET_TORQUE, torque)?, -top, top)
    }

    pub(super) async fn start_velocity(&mut self, profile: Profile) -> Outcome {
        self.plan(Mode::ProfileVelocity).await?;
        let velocity = self.fit_velocity(self.scale().velocity(profile.velocity)?)?;
        let ramps = self.plan_velocity_ramps(profile)?;
        self.enabled_status().await?;
        self.keep_software_limits(velocity).await?;
        let outcome = self
            .send_level(Mode::ProfileVelocity, velocity, ramps)
            .await;
        self.or_stop(outcome)
    }

    pub(super) async fn start_torque(&mut self, torque: Torque, slope: Option<Torque>) -> Outcome {
        self.plan(Mode::ProfileTorque).await?;
        let scale = self.scale();
        let torque = self.fit_torque(scale.torque(torque)?)?;
        let slope = match slope {
            Some(slope) => Some((
                slot::TORQUE_SLOPE,
                self.fit_rate(slot::TORQUE_SLOPE, scale.torque(slope)?, None)?,
            )),
            None => None,
        };
        self.enabled_status().await?;
        let outcome = self
            .send_level(Mode::ProfileTorque, torque, [slope, None])
            .await;
        self.or_stop(outcome)
    }

    async fn send_level(&mut self, mode: Mode, target: i64, ramps: Ramps) -> Outcome {
        let (target_slot, _) = slots(mode);
        match self.job {
            Job::Active(Active {
                task: Task::Level(job),
                ..
            }) if job.mode == mode => self.job = Job::Unknown,
            _ => self.begin(mode).await?,
        }
        self.write_ramps(ramps).await?;
        let needs_restart = mode == Mode::ProfileVelocity
            && self
                .link
                .info
                .velocity_rpdo
                .is_some_and(|rpdo| self.link.rpdo_of(target_slot) != Some(rpdo));
        if needs_restart && !self.link.controlword().contains(Controlword::HALT) {
            self.link
                .command_surely(Controlword::COMMAND_ENABLE | Controlword::HALT)
                .await?;
            self.link.sleep(DWELL).await?;
        }
        let mut job = LevelJob {
            mode,
            target,
            origin: 0,
            started: self.link.now(),
            reached: false,
        };
        // Confirmed by SDO: a lost frame must not leave the axis at its old velocity.
        self.link.write_through(target_slot, target).await?;
        self.resume_level(&mut job).await?;
        let awaited = if mode == Mode::ProfileTorque {
            "end of the torque ramp"
        } else {
            "end of the velocity ramp"
        };
        self.job = Job::running(
            Task::Level(job),
            self.deadline(awaited, self.settings.motion_timeout),
        );
        Ok(())
    }

    pub(super) async fn resume_level(&mut self, job: &mut LevelJob) -> Outcome {
        job.origin = self.actual_level(job.mode).await?.unwrap_or(0);
        if self.link.controlword() != Controlword::COMMAND_ENABLE {
            self.link
                .command_surely(Controlword::COMMAND_ENABLE)
                .await?;
        }
        (job.started, job.reached) = (self.link.now(), false);
        Ok(())
    }

    async fn actual_level(&mut self, mode: Mode) -> Outcome<Option<i64>> {
        let (_, actual) = slots(mode);
        match actual.find(self.link.info) {
            Some(_) => self.link.fresh(actual).await.map(Some),
            None => Ok(None),
        }
    }

    /// These modes have no handshake, so bit 10 counts only if the actual value bears it out.
    pub(super) async fn watch_level(
        &mut self,
        job: &mut LevelJob,
        status: Statusword,
    ) -> Outcome<bool> {
        if job.mode == Mode::ProfileVelocity {
            self.keep_software_limits(job.target).await?;
        }
        if !job.reached && status.contains(Statusword::TARGET_REACHED) {
            let reacted = self.link.now() - job.started >= self.settings.reaction_timeout;
            job.reached = match self.actual_level(job.mode).await? {
                Some(actual) => {
                    let (gap, step) =
                        (actual.abs_diff(job.target), job.origin.abs_diff(job.target));
                    // A drive's own window may be wider than ours, unless it holds the axis back.
                    let size = step.max(job.target.unsigned_abs());
                    let window = match job.mode {
                        Mode::ProfileTorque => size / 4,
                        _ if status.contains(Statusword::INTERNAL_LIMIT) => size / 50,
                        _ => size / 20,
                    };
                    gap <= step / 50 || reacted && gap <= window + 1
                }
                None => reacted,
            };
        }
        Ok(job.reached)
    }

    /// Fails if the axis is past a software limit that the drive ignores, and is to go further.
    async fn keep_software_limits(&mut self, velocity: i64) -> Outcome {
        let limits = self
            .software_limits()
            .filter(|_| self.has(Quirks::NO_SOFTWARE_LIMITS_IN_VELOCITY));
        let Some([a, b]) = limits else {
            return Ok(());
        };
        let (min, max) = (a.0.max(b.0), a.1.min(b.1));
        match self.link.fresh(slot::POSITION).await? {
            position if velocity > 0 && position >= max => Err(Cause::PastLimit {
                position,
                limit: max,
            }),
            position if velocity < 0 && position <= min => Err(Cause::PastLimit {
                position,
                limit: min,
            }),
            _ => Ok(()),
        }
    }
}
