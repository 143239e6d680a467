//! Following a whole network: its events, or every frame.

use core::time::Duration;

use super::Network;
use super::inbox::InboxHandle;
use crate::engine::{Filter, Topic};
use crate::host::{Host, StdHost, wait};
use crate::{BusError, Error, Event, Sample, Traffic};

impl<H: Host> Network<H> {
    /// The events from now on. Every reader gets all of them.
    pub fn events(&self) -> Events<H> {
        Events {
            host: self.host.clone(),
            seen: self.host.with(|engine| engine.event_count),
            dropped: 0,
        }
    }

    /// Every frame from now on, sent or received.
    pub fn tap(&self) -> Result<Tap<H>, Error> {
        Ok(Tap {
            inbox: InboxHandle::open(&self.host, Filter::Tap)?,
        })
    }
}

/// A reader of a network's events. One that falls behind loses the oldest.
#[derive(Clone, Debug)]
pub struct Events<H = StdHost> {
    pub(crate) host: H,
    seen: u64,
    dropped: u64,
}

impl<H: Host> Events<H> {
    /// The next event, if one has happened.
    pub fn try_next(&mut self) -> Option<Sample<Event>> {
        let event = self.host.with(|engine| engine.event_after(self.seen))?;
        Some(self.take(event))
    }

    /// The next event, or `None` after `timeout`. Fails only once the adapter is gone for good.
    pub async fn next(&mut self, timeout: Duration) -> Result<Option<Sample<Event>>, Error> {
        let (seen, deadline) = (self.seen, self.host.with(|engine| engine.now) + timeout);
        let next = wait(&self.host, Topic::Events, deadline, |engine| {
            let gone = engine
                .is_disconnected()
                .then_some(Err(BusError::Disconnected));
            engine.event_after(seen).map(Ok).or(gone)
        });
        Ok(next.await.transpose()?.map(|event| self.take(event)))
    }

    /// How many events this reader has found to be missing so far.
    pub fn dropped(&self) -> u64 {
        self.dropped
    }

    fn take(&mut self, event: Sample<Event>) -> Sample<Event> {
        self.dropped += event.sequence - self.seen - 1;
        self.seen = event.sequence;
        event
    }
}

/// A queue of every frame on a network. When full it drops the oldest.
#[derive(Debug)]
pub struct Tap<H: Host = StdHost> {
    inbox: InboxHandle<H>,
}

impl<H: Host> Tap<H> {
    /// The next frame, if one is waiting.
    pub fn try_next(&self) -> Option<Sample<Traffic>> {
        self.inbox.host.with(|engine| self.inbox.pop(engine))
    }

    /// The next frame, or `None` after `timeout`. Fails if the bus does meanwhile.
    pub async fn next(&self, timeout: Duration) -> Result<Option<Sample<Traffic>>, Error> {
        let (now, failures) = self.inbox.host.with(|engine| (engine.now, engine.failures));
        Ok(self.inbox.next(failures, now + timeout).await?)
    }

    /// How many frames were dropped because the queue was full.
    pub fn dropped(&self) -> u64 {
        self.inbox.dropped()
    }

    #[cfg(feature = "std")]
    pub(crate) fn host(&self) -> &H {
        &self.inbox.host
    }
}
