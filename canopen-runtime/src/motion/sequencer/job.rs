//! The command under way, whatever its mode.

use core::time::Duration;

use crate::apart::apart;
use crate::cia402::{Controlword, Mode, Quirks};
use crate::host::Host;
use crate::linked::if_linked;
use crate::motion::awaited;
use crate::motion::drive::{Deadline, Pace};
use crate::motion::error::Outcome;
use crate::motion::modes::Controller;
use crate::motion::modes::velocity_torque::RampJob;
use crate::motion::modes::{HomingJob, PositionJob, vl};

/// How far a command has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MoveState {
    /// The axis is on its way.
    Running,
    /// The axis is halted, and goes on when resumed.
    Halted,
    /// The axis has reached the position, the home, the velocity or the torque.
    Done,
}

#[derive(Clone, Copy, Debug)]
pub enum Job {
    /// The axis is at rest, and there is no command to report on.
    None,
    /// The drive may be doing anything: a command was cut off, or came from elsewhere.
    Unknown,
    /// The axis is at rest after a command that was done, and at this target if it had one.
    Done(Option<i64>),
    Running(Task, Deadline),
    Halted(Task, Deadline),
}

impl Job {
    pub const fn is_at_rest(&self) -> bool {
        matches!(self, Self::None | Self::Done(_))
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Task {
    Position(PositionJob),
    Ramp(RampJob),
    Homing(HomingJob),
    Axle(Mode),
}

impl Task {
    /// The job of this task once it has started. It gets `extra` beyond the motion timeout.
    pub(super) fn running<H: Host>(self, axis: &Controller<H>, extra: Duration) -> Job {
        let awaited = match self {
            Self::Position(_) => awaited::ARRIVAL,
            Self::Ramp(job) if job.mode() == Mode::ProfileTorque => awaited::TORQUE,
            Self::Ramp(_) => awaited::VELOCITY,
            Self::Homing(_) => awaited::HOME,
            Self::Axle(_) => awaited::AXLE,
        };
        let timeout = axis.drive.settings().motion_timeout.saturating_add(extra);
        Job::Running(self, Deadline::new(awaited.0, timeout, axis.drive.now()))
    }

    /// Looks at the drive once, and tells whether the task is running or done.
    pub(super) async fn watch<H: Host>(
        &mut self,
        axis: &mut Controller<H>,
        deadline: &mut Deadline,
    ) -> Outcome<MoveState> {
        let status = axis.enabled_status().await?;
        if matches!(self, Self::Ramp(_) | Self::Axle(_)) {
            if_linked!(endless, axis.drive.keep_count())?;
        }
        let done = match self {
            Self::Position(job) => apart!(job.watch(axis, status))?,
            Self::Ramp(job) => if_linked!(ramps, job.watch(axis, status))?,
            Self::Homing(job) => apart!(job.watch(axis))?,
            Self::Axle(_) => true,
        };
        if !done {
            deadline
                .check(axis.drive.now(), status)
                .map_err(|timeout| {
                    let cause = match &self {
                        Self::Position(job) => job.explain(&axis.drive, status),
                        Self::Homing(job) => job.explain(&axis.drive, status),
                        Self::Ramp(_) | Self::Axle(_) => None,
                    };
                    cause.unwrap_or(timeout)
                })?;
            return Ok(MoveState::Running);
        }
        Ok(MoveState::Done)
    }

    /// The job once this task is done.
    pub(super) fn done<H: Host>(&self, axis: &mut Controller<H>, deadline: Deadline) -> Job {
        match self {
            Self::Position(job) => {
                axis.drive.place_near(job.target());
                axis.drive.odometer().rest();
                Job::Done(Some(job.target()))
            }
            Self::Homing(_) => Job::Done(None),
            Self::Ramp(_) | Self::Axle(_) => Job::Running(*self, deadline),
        }
    }

    pub(super) async fn halt<H: Host>(&self, axis: &mut Controller<H>) -> Outcome {
        axis.enabled_status().await?;
        let word = match self {
            Self::Axle(_) => return axis.come_to_rest().await,
            Self::Homing(_) if axis.drive.has(Quirks::NO_HALT_IN_HOMING) => {
                Controlword::COMMAND_ENABLE
            }
            // Many inverters know no halt bit.
            _ => axis.drive.controlword().without(vl::USE_TARGET) | Controlword::HALT,
        };
        axis.drive.command_surely(word).await?;
        axis.await_rest(axis.mode().unwrap_or(Mode::NoMode)).await
    }

    pub(super) async fn resume<H: Host>(&mut self, axis: &mut Controller<H>) -> Outcome {
        axis.enabled_status().await?;
        match self {
            Self::Position(job) => job.resume(axis).await,
            Self::Ramp(job) => job.resume(axis).await,
            Self::Homing(job) => job.start(axis).await,
            Self::Axle(mode) => {
                axis.enter(*mode).await?;
                axis.drive.depart(&Pace::default());
                axis.operate(Controlword::empty()).await
            }
        }
    }
}
