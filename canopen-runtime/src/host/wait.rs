//! The one future that every procedure is made of.

use core::future::poll_fn;
use core::task::Poll;

use super::Host;
use crate::Instant;
use crate::engine::{Engine, Topic};

/// Takes a future that is dropped off the engine's list.
struct Enlisted<'a, H: Host> {
    host: &'a H,
    ticket: Option<u64>,
}

impl<H: Host> Drop for Enlisted<'_, H> {
    fn drop(&mut self) {
        if let Some(ticket) = self.ticket {
            self.host.with(|engine| engine.delist(ticket));
        }
    }
}

/// Tries `ready` now and whenever `topic` stirs, until it gives a value or `deadline` has come.
pub(crate) fn wait<H: Host, T>(
    host: &H,
    topic: Topic,
    deadline: Instant,
    mut ready: impl FnMut(&mut Engine<H::Storage>) -> Option<T>,
) -> impl Future<Output = Option<T>> {
    wait_in_line(host, topic, deadline, move |engine, _| ready(engine))
}

/// As [`wait`], and gives `ready` the future's ticket once it has one.
pub(crate) fn wait_in_line<H: Host, T>(
    host: &H,
    topic: Topic,
    deadline: Instant,
    mut ready: impl FnMut(&mut Engine<H::Storage>, Option<u64>) -> Option<T>,
) -> impl Future<Output = Option<T>> {
    let mut enlisted = Enlisted { host, ticket: None };
    poll_fn(move |context| {
        let Enlisted { host, ticket } = &mut enlisted;
        let first = ticket.is_none();
        let poll = host.with(|engine| {
            let value = ready(engine, *ticket);
            if value.is_none() && engine.now < deadline {
                engine.enlist(ticket, topic, deadline, context.waker());
                return Poll::Pending;
            }
            if let Some(ticket) = ticket.take() {
                engine.delist(ticket);
            }
            Poll::Ready(value)
        });
        if poll.is_pending() {
            host.pending(context.waker(), first);
        }
        poll
    })
}
