//! What a failure leaves behind: an axis that stays as it is, is halted, or is quick-stopped.

use super::Sequencer;
use super::job::Job;
use crate::cia402::Mode;
use crate::host::Host;
use crate::motion::error::{Cause, Outcome};

impl<H: Host> Sequencer<H> {
    /// Sends a quick stop without waiting for anything.
    pub fn stop_now(&mut self) {
        self.job = Job::None;
        self.axis.power.stop_now(&mut self.axis.drive);
    }

    /// Quick-stops the axis, unless it is known to stand and hold its load.
    fn stop_unless_holding(&mut self) {
        match self.axis.power.is_holding() {
            true => self.job = Job::None,
            false => self.stop_now(),
        }
    }

    /// Stops the axis after an error in a command that had begun.
    pub fn or_stop<T>(&mut self, outcome: Outcome<T>) -> Outcome<T> {
        if outcome.is_err() {
            self.stop_unless_holding();
        }
        outcome
    }

    /// Takes the job that a step has led to, or stops the axis.
    pub(super) fn conclude(&mut self, outcome: Outcome<Job>) -> Outcome {
        self.job = self.or_stop(outcome)?;
        Ok(())
    }

    /// The same for a step that leaves no job.
    pub(super) fn conclude_at_rest(&mut self, outcome: Outcome) -> Outcome {
        self.or_stop(outcome).map(|()| self.job = Job::None)
    }

    /// As [`conclude`](Self::conclude), where a halt may do for a stop.
    pub(super) fn conclude_or_halt(
        &mut self,
        outcome: Outcome<Job>,
    ) -> impl Future<Output = Outcome> {
        // A job is large, so it is kept out of the future.
        let outcome = outcome.map(|job| self.job = job);
        self.or_recover(outcome)
    }

    /// Recovers from a step's failure.
    pub(super) async fn or_recover(&mut self, outcome: Outcome) -> Outcome {
        match outcome {
            Ok(()) => Ok(()),
            Err(cause) => Err(self.recover(cause).await),
        }
    }

    /// Ends a command that has failed on its way. A quick stop takes the torque from most drives,
    /// so one that still answers is halted, and quick-stopped only if that fails.
    pub(super) async fn recover(&mut self, cause: Cause) -> Cause {
        let is_urgent = match &cause {
            Cause::Network(_) => !cause.is_refusal(),
            Cause::PastLimit { .. } | Cause::HaltIgnored(_) | Cause::Silent { .. } => true,
            // A halt leaves a torque mode to coast.
            _ => self.axis.mode() == Some(Mode::ProfileTorque),
        };
        let power = &self.axis.power;
        let may_halt = power.is_enabled() && !power.is_in_group() && !is_urgent;
        if may_halt && self.come_to_rest().await.is_ok() {
            self.axis.power.hold();
        }
        self.stop_unless_holding();
        match self.axis.power.is_in_group() {
            true => cause,
            false => self.drive().blame(cause).await,
        }
    }

    /// Takes the outcome of a step beside the command under way, which a failure ends.
    pub(super) async fn or_halt<T>(&mut self, outcome: Outcome<T>) -> Outcome<T> {
        match outcome {
            Err(cause) if matches!(self.job, Job::Running(..)) => Err(self.recover(cause).await),
            outcome => outcome,
        }
    }

    /// Takes the outcome of a step that an axis at rest has made toward a start. Whatever has
    /// failed, the drive has no reason to move, and so keeps its torque.
    pub(super) fn or_stay<T>(&mut self, outcome: Outcome<T>) -> Outcome<T> {
        self.stay(outcome.as_ref().err());
        outcome
    }

    fn stay(&mut self, failure: Option<&Cause>) {
        match failure {
            Some(_) if !self.axis.power.is_enabled() => self.stop_unless_holding(),
            Some(cause) if cause.is_refusal() => self.job = Job::None,
            // A write may have acted or not, so the next command begins from the start.
            _ => self.job = Job::Unknown,
        }
    }

    /// Names the interlock behind a failure, if there is one.
    pub async fn explained<T>(&mut self, outcome: Outcome<T>) -> Outcome<T> {
        match outcome {
            Err(cause) => Err(self.drive().blame(cause).await),
            done => done,
        }
    }
}
