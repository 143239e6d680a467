//! A node's emergencies and its error history.

use core::time::Duration;

use super::Node;
use crate::engine::Topic;
use crate::host::Host;
use crate::{Emergency, EmergencyReport, Error, ErrorRecord, Sample};

const ERROR_HISTORY: u16 = 0x1003;

impl<D, H: Host> Node<D, H> {
    /// The node's last emergency since it booted. Its sequence is the count of all so far.
    /// [`Network::events`](super::Network::events) has every one.
    pub fn last_emergency(&self) -> Option<Sample<EmergencyReport>> {
        let last =
            self.engine(|engine| Some(engine.nodes[self.place].emergency?.seen_at(engine.now)));
        last.map(|last| self.report(last))
    }

    /// How many emergencies the node has sent, over all its boots.
    pub fn emergency_count(&self) -> u64 {
        self.engine(|engine| engine.nodes[self.place].emergencies)
    }

    /// Waits for a new emergency; `None` if there is none within `timeout`.
    pub async fn next_emergency(
        &self,
        timeout: Duration,
    ) -> Result<Option<Sample<EmergencyReport>>, Error> {
        let (before, deadline) = (self.emergency_count(), self.network.now() + timeout);
        let next = self.wait_for(
            self.checkpoint(),
            Topic::Node(self.place),
            deadline,
            |engine| {
                let last = engine.nodes[self.place].emergency?;
                (last.sequence > before).then(|| last.seen_at(engine.now))
            },
        );
        Ok(next.await?.map(|next| self.report(next)))
    }

    fn report(&self, sample: Sample<Emergency>) -> Sample<EmergencyReport> {
        sample.with(EmergencyReport::new(sample.value, self.info))
    }

    /// Reads the error history (1003h), newest first.
    #[cfg(feature = "std")]
    pub async fn error_history(&self) -> Result<std::vec::Vec<ErrorRecord>, Error> {
        let mut records = std::vec::Vec::new();
        self.visit_error_history(|record| records.push(record))
            .await?;
        Ok(records)
    }

    /// Reads the error history (1003h) and gives `visit` each record, newest first.
    pub async fn visit_error_history(
        &self,
        mut visit: impl FnMut(ErrorRecord),
    ) -> Result<(), Error> {
        let count: u8 = self.upload_as((ERROR_HISTORY, 0)).await?;
        for sub in 1..=count {
            match self.upload_as((ERROR_HISTORY, sub)).await {
                // Some devices count their slots, not their errors.
                Ok(0) => {}
                Ok(raw) => visit(ErrorRecord::new(raw, self.info)),
                Err(error) if error.abort_code() == Some(crate::AbortCode::NO_DATA) => break,
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }

    /// Empties the error history.
    pub async fn clear_error_history(&self) -> Result<(), Error> {
        self.download_as((ERROR_HISTORY, 0), 0_u8).await
    }
}
