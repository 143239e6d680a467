//! The command under way: watching, halting, resuming and cancelling it.

use core::time::Duration;

use super::Cause;
use super::error::Outcome;
use super::homing::HomingJob;
use super::level::LevelJob;
use super::position::PositionJob;
use super::sequencer::{Sequencer, Wait};
use crate::cia402::{Controlword, Mode, Quirks, State};
use crate::host::Host;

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
pub(super) enum Job {
    /// The axis is at rest, and there is no command to report on.
    None,
    /// The drive may be doing anything: a command was cut off, or came from elsewhere.
    Unknown,
    /// The axis is at rest after a command that was done, and at this target if it had one.
    Done(Option<i64>),
    Active(Active),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Active {
    pub task: Task,
    pub wait: Wait,
    pub halted: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Task {
    Position(PositionJob),
    Level(LevelJob),
    Homing(HomingJob),
    Axle(Mode),
}

impl Job {
    pub(super) const fn running(task: Task, wait: Wait) -> Self {
        Self::Active(Active {
            task,
            wait,
            halted: false,
        })
    }

    pub(super) const fn is_at_rest(&self) -> bool {
        matches!(self, Self::None | Self::Done(_))
    }
}

impl<H: Host> Sequencer<H> {
    pub(super) async fn poll(&mut self) -> Outcome<MoveState> {
        let active = match self.job {
            Job::None | Job::Unknown => return Err(Cause::NoCommand),
            Job::Done(_) => return self.enabled_status().await.map(|_| MoveState::Done),
            Job::Active(active) => active,
        };
        let outcome = self.advance(active).await;
        self.or_stop(outcome)
    }

    async fn advance(&mut self, mut active: Active) -> Outcome<MoveState> {
        let status = self.enabled_status().await?;
        if active.halted {
            return Ok(MoveState::Halted);
        }
        let done = match &mut active.task {
            Task::Position(job) => self.watch_position(job, status).await?,
            Task::Level(job) => self.watch_level(job, status).await?,
            Task::Homing(job) => self.watch_homing(job).await?,
            Task::Axle(_) => true,
        };
        if !done {
            active.wait.check(self.link.now(), status)?;
        }
        self.job = match active.task {
            Task::Position(job) if done => Job::Done(Some(job.target)),
            Task::Homing(_) if done => Job::Done(None),
            _ => Job::Active(active),
        };
        Ok(if done {
            MoveState::Done
        } else {
            MoveState::Running
        })
    }

    pub(super) async fn wait(&mut self) -> Outcome {
        loop {
            match self.poll().await? {
                MoveState::Done => return Ok(()),
                MoveState::Halted => return Err(Cause::Halted),
                MoveState::Running => self.rest_between_polls(self.settings.poll_interval).await?,
            }
        }
    }

    pub(super) async fn wait_for(&mut self, duration: Duration) -> Outcome<MoveState> {
        self.keep_polling(duration, true).await
    }

    pub(super) async fn watch(&mut self, duration: Duration) -> Outcome<MoveState> {
        self.keep_polling(duration, false).await
    }

    async fn keep_polling(&mut self, duration: Duration, until_done: bool) -> Outcome<MoveState> {
        let end = self.link.now() + duration;
        loop {
            let progress = self.poll().await?;
            let left = end - self.link.now();
            if left.is_zero() || until_done && progress == MoveState::Done {
                return Ok(progress);
            }
            self.rest_between_polls(left.min(self.settings.poll_interval))
                .await?;
        }
    }

    async fn rest_between_polls(&mut self, duration: Duration) -> Outcome {
        let outcome = self.link.sleep(duration).await;
        self.or_stop(outcome)
    }

    pub(super) async fn cancel(&mut self) -> Outcome {
        let idle = self.is_idle().await;
        if !self.or_stop(idle)? {
            let outcome = match self.enabled_status().await {
                Ok(_) => self.come_to_rest().await,
                Err(cause) => Err(cause),
            };
            self.or_stop(outcome)?;
            self.job = Job::None;
        }
        Ok(())
    }

    pub(super) async fn halt(&mut self) -> Outcome {
        let Job::Active(active) = self.job else {
            self.cancel().await?;
            return match self.enabled {
                true => Ok(()),
                // Another program may have left it running.
                false => match self.link.read_status().await?.state() {
                    state @ State::OperationEnabled => Err(Cause::NotEnabled(state)),
                    _ => Ok(()),
                },
            };
        };
        self.job = Job::Unknown;
        let outcome = self.brake(active.task).await;
        self.or_stop(outcome)?;
        self.job = Job::Active(Active {
            halted: true,
            ..active
        });
        Ok(())
    }

    async fn brake(&mut self, task: Task) -> Outcome {
        self.enabled_status().await?;
        let word = match task {
            Task::Axle(_) => return self.come_to_rest().await,
            Task::Homing(_) if self.has(Quirks::NO_HALT_IN_HOMING) => Controlword::COMMAND_ENABLE,
            _ => self.link.controlword() | Controlword::HALT,
        };
        self.link.command_surely(word).await?;
        self.await_rest(self.mode.unwrap_or(Mode::NoMode)).await
    }

    pub(super) async fn resume(&mut self) -> Outcome {
        let mut active = match self.job {
            Job::Active(active) if active.halted => active,
            Job::Active(_) | Job::Done(_) => return Ok(()),
            Job::None | Job::Unknown => return Err(Cause::NoCommand),
        };
        self.job = Job::Unknown;
        let outcome = self.go_on(&mut active.task).await;
        self.or_stop(outcome)?;
        active.wait.restart(self.link.now());
        self.job = Job::running(active.task, active.wait);
        Ok(())
    }

    async fn go_on(&mut self, task: &mut Task) -> Outcome {
        self.enabled_status().await?;
        match task {
            Task::Position(job) => self.resume_position(job).await,
            Task::Level(job) => self.resume_level(job).await,
            Task::Homing(job) => self.trigger_homing().await.map(|started| *job = started),
            Task::Axle(mode) => {
                self.enter(*mode).await?;
                self.operate(Controlword::empty()).await
            }
        }
    }

    pub(super) async fn follow_pulses(&mut self) -> Outcome {
        let axle = self.link.info.electronic_axle.map(Mode::from_raw);
        let mode = axle.ok_or(Cause::Unsupported("the drive has no electronic axle"))?;
        self.plan(mode).await?;
        self.enabled_status().await?;
        let outcome = match self.begin(mode).await {
            Ok(()) => self.operate(Controlword::empty()).await,
            failed => failed,
        };
        self.or_stop(outcome)?;
        self.job = Job::running(
            Task::Axle(mode),
            self.deadline("electronic axle", Duration::MAX),
        );
        Ok(())
    }
}
