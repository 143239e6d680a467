//! Owning one of the engine's queues of frames.

use crate::engine::{Engine, Filter, Topic};
use crate::host::{Host, wait};
use crate::{BusError, Error, Instant, Sample, Traffic};

/// An open inbox, which is closed when dropped.
#[derive(Debug)]
pub(super) struct InboxHandle<H: Host> {
    pub(super) host: H,
    pub(super) key: usize,
}

impl<H: Host> InboxHandle<H> {
    pub(super) fn open(host: &H, filter: Filter) -> Result<Self, Error> {
        let key = host.with(|engine| engine.open_inbox(filter))?;
        Ok(Self {
            host: host.clone(),
            key,
        })
    }

    pub(super) fn pop(&self, engine: &mut Engine<H::Storage>) -> Option<Sample<Traffic>> {
        Some(engine.inbox(self.key)?.pop()?.seen_at(engine.now))
    }

    /// The oldest frame, or `None` at `deadline`. With none left, a failure of the bus after it
    /// had counted `failures` is an error.
    pub(super) async fn next(
        &self,
        failures: u32,
        deadline: Instant,
    ) -> Result<Option<Sample<Traffic>>, BusError> {
        let next = wait(&self.host, Topic::Inbox(self.key), deadline, |engine| {
            self.pop(engine)
                .map(Ok)
                .or_else(|| engine.check_bus(failures).err().map(Err))
        });
        next.await.transpose()
    }

    pub(super) fn clear(&self) {
        self.host
            .with(|engine| engine.inbox(self.key).map(|inbox| inbox.clear()));
    }

    pub(super) fn dropped(&self) -> u64 {
        self.host
            .with(|engine| engine.inbox(self.key).map_or(0, |inbox| inbox.dropped))
    }
}

impl<H: Host> Drop for InboxHandle<H> {
    fn drop(&mut self) {
        self.host.with(|engine| engine.close_inbox(self.key));
    }
}
