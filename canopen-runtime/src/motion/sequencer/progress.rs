//! The command under way: watching, halting, resuming and cancelling it.

use core::time::Duration;

use super::Sequencer;
use super::job::{Job, MoveState};
use crate::apart::apart;
use crate::cia402::{Controlword, State};
use crate::host::Host;
use crate::motion::error::{Cause, Outcome};

impl<H: Host> Sequencer<H> {
    pub async fn poll(&mut self) -> Outcome<MoveState> {
        let outcome = match self.job {
            Job::None | Job::Unknown => return Err(Cause::NoCommand),
            Job::Done(_) => return self.axis.enabled_status().await.map(|_| MoveState::Done),
            Job::Halted(..) => self.axis.enabled_status().await.map(|_| MoveState::Halted),
            Job::Running(mut task, mut deadline) => {
                let outcome = apart!(task.watch(&mut self.axis, &mut deadline));
                outcome.inspect(|&state| {
                    self.job = match state {
                        MoveState::Done => task.done(&mut self.axis, deadline),
                        _ => Job::Running(task, deadline),
                    }
                })
            }
        };
        match outcome {
            Err(cause) => Err(self.recover(cause).await),
            state => state,
        }
    }

    pub async fn wait(&mut self) -> Outcome {
        loop {
            match self.poll().await? {
                MoveState::Done => return Ok(()),
                MoveState::Halted => return Err(Cause::Halted),
                MoveState::Running => self.rest_between_polls(Duration::MAX).await?,
            }
        }
    }

    pub fn wait_for(&mut self, duration: Duration) -> impl Future<Output = Outcome<MoveState>> {
        self.keep_polling(duration, true)
    }

    pub fn watch(&mut self, duration: Duration) -> impl Future<Output = Outcome<MoveState>> {
        self.keep_polling(duration, false)
    }

    async fn keep_polling(&mut self, duration: Duration, until_done: bool) -> Outcome<MoveState> {
        let end = self.drive().now() + duration;
        loop {
            let progress = self.poll().await?;
            let left = end - self.drive().now();
            if left.is_zero() || until_done && progress == MoveState::Done {
                return Ok(progress);
            }
            self.rest_between_polls(left).await?;
        }
    }

    pub(super) async fn rest_between_polls(&mut self, at_most: Duration) -> Outcome {
        let pause = self.drive().settings().poll_interval.min(at_most);
        let outcome = self.drive().sleep(pause).await;
        self.or_stop(outcome)
    }

    /// Begins to brake, for a [`cancel`](Self::cancel) that follows.
    pub async fn begin_cancel(&mut self) -> Outcome {
        if self.job.is_at_rest() {
            self.job = Job::None;
            return Ok(());
        }
        self.job = Job::Unknown;
        self.axis.enabled_status().await?;
        let halt = Controlword::COMMAND_ENABLE | Controlword::HALT;
        self.axis.drive.command_surely(halt).await
    }

    pub async fn cancel(&mut self) -> Outcome {
        let idle = self.is_idle().await;
        if self.or_stop(idle)? {
            return Ok(());
        }
        let outcome = match self.axis.enabled_status().await {
            Ok(_) => self.come_to_rest().await,
            Err(cause) => Err(cause),
        };
        self.conclude_at_rest(outcome)
    }

    pub async fn halt(&mut self) -> Outcome {
        let (Job::Running(task, deadline) | Job::Halted(task, deadline)) = self.job else {
            self.cancel().await?;
            return match self.axis.power.has_control() {
                true => Ok(()),
                // Another program may have left it running.
                false => match self.status().await?.state() {
                    state @ State::OperationEnabled => Err(Cause::NotEnabled(state)),
                    _ => Ok(()),
                },
            };
        };
        self.job = Job::Unknown;
        let outcome = task.halt(&mut self.axis).await;
        self.conclude(outcome.map(|()| Job::Halted(task, deadline)))
    }

    pub async fn resume(&mut self) -> Outcome {
        let (mut task, mut deadline) = match self.job {
            Job::Halted(task, deadline) => (task, deadline),
            Job::Running(..) | Job::Done(_) => return Ok(()),
            Job::None | Job::Unknown => return Err(Cause::NoCommand),
        };
        self.job = Job::Unknown;
        let outcome = task.resume(&mut self.axis).await;
        deadline.restart(self.drive().now());
        self.conclude_or_halt(outcome.map(|()| Job::Running(task, deadline)))
            .await
    }
}
