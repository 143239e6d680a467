//! What goes on beside the command under way: counting laps, and watching a touch probe.

use heapless::Deque;

use super::{Outcome, Task};
use crate::host::Host;
use crate::motion::Probe;

impl<H: Host> Task<'_, H> {
    /// To be called at each look at the drive.
    pub(super) async fn attend(&mut self) -> Outcome {
        self.axis.count_laps().await?;
        self.tell_place();
        // A latch for which there is no room stays in the drive.
        let has_room = (self.watcher).with(|cell| cell.latches.as_ref().map(|all| !all.is_full()));
        let Some(probe) = self.probe.as_mut().filter(|_| has_room == Some(Some(true))) else {
            return Ok(());
        };
        let latch = self.axis.poll_probe(probe).await;
        self.watcher.with(|cell| match (&latch, &mut cell.latches) {
            (&Ok(Some(latch)), Some(all)) => drop(all.push_back(latch)),
            (Err(_), all) => *all = None,
            _ => {}
        });
        latch.map(drop)
    }

    pub(super) fn tell_place(&mut self) {
        let place = self.axis.place();
        self.watcher.with(|cell| cell.place = place);
    }

    /// Switches the armed probe off, and arms `next`.
    pub(super) async fn change_probe(&mut self, next: Option<Probe>) -> Outcome {
        self.watcher.with(|cell| cell.latches = None);
        if let Some(armed) = self.probe.take() {
            self.axis.disarm_probe(armed).await?;
        }
        if let Some(probe) = next {
            self.probe = Some(self.axis.arm_probe(probe).await?);
            self.watcher.with(|cell| cell.latches = Some(Deque::new()));
        }
        Ok(())
    }
}
