//! The one future that every procedure is made of.

use core::future::poll_fn;
use core::task::{Context, Poll};

use super::Host;
use crate::Instant;
use crate::engine::{Engine, Topic};

/// Tells whether a wait is over. It is given the future's ticket once that has one.
type Ready<'a, S> = &'a mut dyn FnMut(&mut Engine<S>, Option<u64>) -> bool;

/// A future's place on the engine's list, which it leaves when dropped.
pub(crate) struct Waiting<'a, H: Host> {
    pub(crate) host: &'a H,
    ticket: Option<u64>,
}

impl<'a, H: Host> Waiting<'a, H> {
    pub(crate) const fn new(host: &'a H) -> Self {
        Self { host, ticket: None }
    }

    /// Tries `ready`. Unless that ends the wait or `deadline` has come, the future is woken when
    /// `topic` stirs.
    pub(crate) fn poll(
        &mut self,
        context: &Context<'_>,
        topic: Topic,
        deadline: Instant,
        ready: Ready<'_, H::Storage>,
    ) -> Poll<()> {
        let Self { host, ticket } = self;
        let first = ticket.is_none();
        let poll = host.with(|engine| {
            if !ready(engine, *ticket) && engine.now < deadline {
                engine.enlist(ticket, topic, deadline, context.waker());
                return Poll::Pending;
            }
            if let Some(ticket) = ticket.take() {
                engine.delist(ticket);
            }
            Poll::Ready(())
        });
        if poll.is_pending() {
            host.pending(context.waker(), first);
        }
        poll
    }

    pub(crate) fn leave(&mut self) {
        if let Some(ticket) = self.ticket.take() {
            self.host.with(|engine| engine.delist(ticket));
        }
    }
}

impl<H: Host> Drop for Waiting<'_, H> {
    fn drop(&mut self) {
        self.leave();
    }
}

/// Tries `ready` now and whenever `topic` stirs, until it gives a value or `deadline` has come.
pub(crate) fn wait<H: Host, T>(
    host: &H,
    topic: Topic,
    deadline: Instant,
    mut ready: impl FnMut(&mut Engine<H::Storage>) -> Option<T>,
) -> impl Future<Output = Option<T>> {
    let mut waiting = Waiting::new(host);
    poll_fn(move |context| {
        let mut value = None;
        let poll = waiting.poll(context, topic, deadline, &mut |engine, _| {
            value = ready(engine);
            value.is_some()
        });
        poll.map(|()| value)
    })
}
