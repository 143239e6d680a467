//! What a machine's task asks of the sequencer.

use super::Sequencer;
use super::job::Job;
use crate::cia402::State;
use crate::host::Host;
use crate::motion::error::Outcome;

impl<H: Host> Sequencer<H> {
    pub const fn is_at_rest(&self) -> bool {
        self.job.is_at_rest()
    }

    pub const fn is_halted(&self) -> bool {
        matches!(self.job, Job::Halted(..))
    }

    /// Brings a drive that has torque to rest, and leaves it holding. Never gives torque.
    pub async fn calm(&mut self) -> Outcome {
        let state = self.status().await?.state();
        if state != State::OperationEnabled || !self.axis.is_told_to_run(state).await? {
            return Ok(());
        }
        let axis = &mut self.axis;
        axis.power.set_responsible(true);
        axis.power.take_over(&mut axis.drive).await?;
        let outcome = self.come_to_rest().await;
        if outcome.is_ok() {
            self.axis.power.hold();
        }
        let is_holding = self.axis.power.is_holding();
        self.conclude(outcome.map(|()| Job::None))
            .or_else(|cause| if is_holding { Ok(()) } else { Err(cause) })
    }
}
