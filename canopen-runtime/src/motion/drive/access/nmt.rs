//! The NMT state of a drive's node.

use super::{Drive, RECENT, Route};
use crate::cia402::Statusword;
use crate::host::Host;
use crate::motion::drive::objects;
use crate::motion::error::Outcome;
use crate::{Checkpoint, NmtCommand, NmtState};

impl<H: Host> Drive<H> {
    /// Puts past losses of the node and the bus behind. A restart stays an error, since the
    /// drive has forgotten its settings, its PDOs and its home.
    pub fn renew(&mut self) {
        self.since = Checkpoint {
            boots: self.since.boots,
            ..self.node.checkpoint()
        };
    }

    /// Makes a stopped node answer again, and one that left Operational take PDOs again.
    pub async fn wake(&mut self) -> Outcome {
        self.renew();
        self.node.check(self.since)?;
        if self.is_stopped() || self.pdos.are_used() && !self.seems_operational() {
            self.start_node()?;
            // What the TPDOs said last is from before.
            self.read_status().await?;
        }
        Ok(())
    }

    /// Starts a stopped node, which would not hear a stop. The stop is tried whatever comes of it.
    pub fn rouse(&mut self) {
        if self.is_stopped() {
            self.start_node().ok();
        }
    }

    fn is_stopped(&self) -> bool {
        let said_so = self
            .node
            .state()
            .is_some_and(|state| state.value == NmtState::Stopped);
        self.may_stop || (self.stopped || said_so) && !self.node.is_operational()
    }

    pub(in crate::motion::drive) const fn set_may_stop(&mut self, may_stop: bool) {
        self.may_stop = may_stop;
    }

    /// A node without a heartbeat shows only by its silence that it has left Operational.
    fn seems_operational(&self) -> bool {
        let word = self.pdos.latest(objects::STATUSWORD.address(self.info));
        let heard = word.ok().flatten().map(|word| word.arrived);
        let last = heard.max(self.started);
        self.node.is_operational() && last.is_some_and(|at| self.now() - at <= RECENT)
    }

    pub fn start_node(&mut self) -> Outcome {
        self.node.start()?;
        (self.stopped, self.started) = (false, Some(self.now()));
        if self.route == Route::Open {
            self.route = Route::OnTrial(None);
        }
        Ok(())
    }

    /// Starts the node of a drive that shows `status` and does not react, since some take commands
    /// only in Operational. Tells whether it may not have been there.
    pub fn start_if_unsure(&mut self, status: Statusword) -> Outcome<bool> {
        let is_unsure = !self.node.is_operational() || !status.contains(Statusword::REMOTE);
        if is_unsure {
            self.start_node()?;
        }
        Ok(is_unsure)
    }

    pub fn stop_node(&mut self) -> Outcome {
        self.stopped = true;
        Ok(self.node.nmt(NmtCommand::Stop)?)
    }
}
