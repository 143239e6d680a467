//! The modes that ramp to a value and keep it: profile velocity, vl and profile torque.

use super::Controller;
use super::following::FollowingError;
use super::ramps::{self, Ramps};
use super::vl;
use crate::Instant;
use crate::cia402::{Controlword, Mode, Quirks, Statusword};
use crate::host::Host;
use crate::linked::{self, if_linked};
use crate::motion::drive::{DWELL, Drive, Object, Pace, objects};
use crate::motion::error::{Cause, Outcome};
use crate::motion::units::Kind;
use crate::motion::units::quantities::{Profile, Torque};

/// The entries of a mode's target and of its actual value.
fn objects_of<H: Host>(drive: &Drive<H>, mode: Mode) -> (Object, Object) {
    match mode {
        Mode::ProfileTorque => (objects::TARGET_TORQUE, objects::TORQUE),
        Mode::Velocity if linked::vl() => match objects::VL_ACTUAL.find(drive.info()) {
            Some(_) => (objects::VL_TARGET, objects::VL_ACTUAL),
            None => (objects::VL_TARGET, objects::VL_DEMAND),
        },
        _ => (objects::TARGET_VELOCITY, objects::VELOCITY),
    }
}

/// A velocity or a torque with the ramps that lead to it, checked and in drive units.
#[derive(Clone, Copy)]
pub struct Ramp {
    mode: Mode,
    target: i64,
    ramps: Ramps,
    /// Where a run is halted, to stand within the stated travel.
    braking_point: Option<i64>,
}

impl Ramp {
    pub fn to_velocity<H: Host>(drive: &Drive<H>, profile: Profile) -> Outcome<Self> {
        let target = drive.fit_velocity(drive.scale().velocity(profile.velocity)?)?;
        let ramps = ramps::plan_velocity_ramps(drive, profile)?;
        Ok(Self {
            mode: Mode::ProfileVelocity,
            target,
            ramps,
            braking_point: drive.braking_point(target, ramps::of_a_run(drive, profile))?,
        })
    }

    /// A target of vl, whose ramps are written.
    pub const fn to_vl_target(target: i64) -> Self {
        Self {
            mode: Mode::Velocity,
            target,
            ramps: [None; 2],
            braking_point: None,
        }
    }

    pub fn to_torque<H: Host>(
        drive: &Drive<H>,
        torque: Torque,
        slope: Option<Torque>,
    ) -> Outcome<Self> {
        let scale = drive.scale();
        let target = drive.fit_torque(scale.torque(torque)?)?;
        let slope =
            slope.map(|slope| drive.fit_rate(objects::TORQUE_SLOPE, scale.torque(slope)?, None));
        Ok(Self {
            mode: Mode::ProfileTorque,
            target,
            ramps: [
                slope
                    .transpose()?
                    .map(|slope| (objects::TORQUE_SLOPE, slope)),
                None,
            ],
            braking_point: None,
        })
    }

    pub const fn mode(&self) -> Mode {
        self.mode
    }

    pub fn check_travel<H: Host>(&self, drive: &Drive<H>) -> impl Future<Output = Outcome> {
        keep_limits(drive, self.mode, self.target, self.braking_point)
    }

    /// Writes its ramps. That comes before the change of mode, since a torque mode holds no load.
    pub async fn load<H: Host>(&self, axis: &mut Controller<H>) -> Outcome {
        if self.mode != Mode::Velocity {
            ramps::write(&mut axis.drive, self.mode, &self.ramps).await?;
        }
        axis.await_brake().await
    }

    pub async fn start<H: Host>(self, axis: &mut Controller<H>) -> Outcome<RampJob> {
        let (target_object, _) = objects_of(&axis.drive, self.mode);
        let before = axis.enabled_status().await?;
        let drive = &mut axis.drive;
        let needs_restart = self.mode == Mode::ProfileVelocity
            && (drive.info().velocity_rpdo)
                .is_some_and(|rpdo| drive.rpdo_of(target_object) != Some(rpdo));
        if needs_restart && !drive.controlword().contains(Controlword::HALT) {
            drive
                .command_surely(Controlword::COMMAND_ENABLE | Controlword::HALT)
                .await?;
            drive.sleep(DWELL).await?;
        }
        crate::linked::use_ramps();
        let mut job = RampJob {
            mode: self.mode,
            target: self.target,
            braking_point: self.braking_point,
            origin: 0,
            started: drive.now(),
            reached: false,
            turned: drive.now(),
            following: FollowingError::new(before),
        };
        if_linked!(endless, drive.keep_count())?;
        drive.depart(&job.pace(drive));
        // Confirmed by SDO: a lost frame must not leave the axis at its old velocity.
        drive.write_parameter(target_object, self.target).await?;
        if self.mode != Mode::ProfileTorque && self.target != 0 {
            drive.set_pace(job.pace(drive));
        }
        job.resume(axis).await.map(|()| job)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct RampJob {
    mode: Mode,
    target: i64,
    braking_point: Option<i64>,
    /// The actual value when the command was given.
    origin: i64,
    started: Instant,
    reached: bool,
    /// When the axis was last seen to turn, or else was told to.
    turned: Instant,
    following: FollowingError,
}

impl RampJob {
    pub const fn mode(&self) -> Mode {
        self.mode
    }

    /// How fast it may run. A torque sets no bound on that, and vl has units of its own.
    fn pace<H: Host>(&self, drive: &Drive<H>) -> Pace {
        Pace::of(
            drive,
            (self.mode == Mode::ProfileVelocity).then_some(self.target),
        )
    }

    pub async fn resume<H: Host>(&mut self, axis: &mut Controller<H>) -> Outcome {
        let drive = &mut axis.drive;
        drive.depart(&self.pace(drive));
        self.origin = actual_value(drive, self.mode).await?.unwrap_or(0);
        let word = match (self.mode, self.target) {
            // With bit 6, a target of 0 would be raised to the drive's least velocity.
            (Mode::Velocity, 0) => Controlword::COMMAND_ENABLE | vl::RAMP_RUNS,
            (Mode::Velocity, _) => Controlword::COMMAND_ENABLE | vl::RAMP_RUNS | vl::USE_TARGET,
            _ => Controlword::COMMAND_ENABLE,
        };
        if drive.controlword() != word {
            drive.command_surely(word).await?;
        }
        (self.started, self.turned, self.reached) = (drive.now(), drive.now(), false);
        Ok(())
    }

    /// Fails if the drive shows a slip, or if the axis does not turn.
    async fn check_turning<H: Host>(&mut self, drive: &Drive<H>, status: Statusword) -> Outcome {
        if self.mode != Mode::Velocity && self.following.lasts(drive, status) {
            let position = drive.fresh_optional(objects::POSITION).await?;
            return Err(position.map_or(Cause::Stalled(status), |position| {
                Cause::FollowingError { position, status }
            }));
        }
        let standing = drive.now() - self.turned;
        // The least of all velocities may show as 0.
        if self.target.unsigned_abs() <= u64::from(self.reached) || standing < DWELL {
            return Ok(());
        }
        if drive.fresh_optional(drive.velocity()).await? != Some(0) {
            self.turned = drive.now();
        } else if standing >= drive.settings().patience() {
            return Err(Cause::Stalled(status));
        }
        Ok(())
    }

    /// These modes have no handshake, so bit 10 counts only if the actual value bears it out.
    pub async fn watch<H: Host>(
        &mut self,
        axis: &mut Controller<H>,
        status: Statusword,
    ) -> Outcome<bool> {
        keep_limits(&axis.drive, self.mode, self.target, self.braking_point).await?;
        if self.mode != Mode::ProfileTorque {
            self.check_turning(&axis.drive, status).await?;
        }
        let mut has_ended = status.contains(Statusword::TARGET_REACHED);
        // In vl bit 10 is optional, but the ramp shows its output.
        let may_lack_bit = linked::vl() && self.mode == Mode::Velocity;
        if !self.reached && may_lack_bit {
            let demand = if_linked!(vl, axis.drive.fresh_optional(objects::VL_DEMAND))?;
            has_ended = demand.map_or(has_ended, |demand| demand.abs_diff(self.target) <= 1);
        }
        if !self.reached && (has_ended || may_lack_bit) {
            let reacted = axis.drive.now() - self.started >= axis.drive.settings().reaction_timeout;
            self.reached = match actual_value(&axis.drive, self.mode).await? {
                Some(actual) => {
                    let (gap, step) = (
                        actual.abs_diff(self.target),
                        self.origin.abs_diff(self.target),
                    );
                    // A drive's own window may be wider than ours, unless it holds the axis back.
                    let size = step.max(self.target.unsigned_abs());
                    let window = match self.mode {
                        Mode::ProfileTorque => size / 4,
                        _ if status.contains(Statusword::INTERNAL_LIMIT) => size / 50,
                        // An induction motor slips.
                        Mode::Velocity => size / 10,
                        _ => size / 20,
                    };
                    match has_ended {
                        true => gap <= step / 50 || reacted && gap <= window + 1,
                        false => gap <= 1,
                    }
                }
                None => reacted && has_ended,
            };
        }
        Ok(self.reached)
    }
}

async fn actual_value<H: Host>(drive: &Drive<H>, mode: Mode) -> Outcome<Option<i64>> {
    let (_, actual) = objects_of(drive, mode);
    drive.fresh_optional(actual).await
}

/// Fails if the axis is to go further where it must not: past the stated travel, its braking
/// point, or a software limit that the drive ignores.
async fn keep_limits<H: Host>(
    drive: &Drive<H>,
    mode: Mode,
    heading: i64,
    braking_point: Option<i64>,
) -> Outcome {
    let ignored = drive.software_limits().filter(|_| {
        mode == Mode::ProfileVelocity && drive.has(Quirks::NO_SOFTWARE_LIMITS_IN_VELOCITY)
    });
    if ignored.is_none() && drive.settings().limits.travel.is_none() {
        return Ok(());
    }
    let position = drive.fresh(objects::POSITION).await?;
    let is_past = |limit| heading > 0 && position >= limit || heading < 0 && position <= limit;
    let end = |(min, max)| if heading > 0 { max } else { min };
    let limit = ignored.map(|[a, b]| end((a.0.max(b.0), a.1.min(b.1))));
    if let Some(limit) = limit.filter(|&limit| is_past(limit)) {
        return Err(Cause::PastLimit { position, limit });
    }
    drive.check_heading(position, heading)?;
    match braking_point.is_some_and(is_past) {
        true => Err(Cause::EndOfTravel {
            limit: end(drive.stated_range(Kind::Position)?),
        }),
        false => Ok(()),
    }
}
