//! The futures that wait for something to happen in the engine.

use core::task::Waker;

use super::Engine;
use super::storage::{Storage, Table};
use crate::Instant;

/// What a future waits for. Reboots, lost nodes and bus failures wake every topic.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Topic {
    /// Only the deadline.
    Time,
    /// A heartbeat or emergency of the node in this place.
    Node(usize),
    /// The SDO channel of the node in this place becoming free.
    Channel(usize),
    /// An SDO reply of the node in this place, or room to send it more.
    Transfer(usize),
    Inbox(usize),
    /// A frame leaving for the bus.
    Sent,
    Sync,
    Events,
    /// A change of the state that a machine keeps under this key.
    #[cfg(feature = "machine")]
    Shared(usize),
}

pub struct Waiter {
    ticket: u64,
    topic: Topic,
    deadline: Instant,
    /// `None` from being woken until being polled.
    waker: Option<Waker>,
}

impl<S: Storage> Engine<S> {
    /// Arranges for `waker` to be woken. `ticket` is the future's own, and is set on its first call.
    pub(crate) fn enlist(
        &mut self,
        ticket: &mut Option<u64>,
        topic: Topic,
        deadline: Instant,
        waker: &Waker,
    ) {
        self.schedule(deadline);
        if let Some(waiter) = self
            .waiters
            .iter_mut()
            .find(|waiter| Some(waiter.ticket) == *ticket)
        {
            waiter.waker = Some(waker.clone());
            return;
        }
        self.waiter_count += 1;
        let waiter = Waiter {
            ticket: self.waiter_count,
            topic,
            deadline,
            waker: Some(waker.clone()),
        };
        match self.waiters.add(waiter) {
            Ok(()) => *ticket = Some(self.waiter_count),
            // With a fixed table full, the future polls instead.
            Err(_) => waker.wake_by_ref(),
        }
    }

    pub(crate) fn delist(&mut self, ticket: u64) {
        let Some(place) = self
            .waiters
            .iter()
            .position(|waiter| waiter.ticket == ticket)
        else {
            return;
        };
        let last = self.waiters.len() - 1;
        self.waiters.swap(place, last);
        // The next in line may have been held back by this one.
        if let Some(Waiter {
            topic: Topic::Channel(place),
            ..
        }) = self.waiters.take_last()
        {
            self.offer_channel(place);
        }
    }

    /// The ticket of the future that has waited longest for `topic`.
    pub(crate) fn first_in_line(&self, topic: Topic) -> Option<u64> {
        self.waiters
            .iter()
            .filter(|waiter| waiter.topic == topic)
            .map(|waiter| waiter.ticket)
            .min()
    }

    /// Whether some future has been woken and has not run yet.
    #[cfg(feature = "std")]
    pub(crate) fn has_runnable(&self) -> bool {
        self.waiters.iter().any(|waiter| waiter.waker.is_none())
    }

    /// Whether some future holds an SDO channel and is not waiting, so that it is being polled now.
    #[cfg(feature = "std")]
    pub(crate) fn has_running_transfer(&self) -> bool {
        let mut nodes = self.nodes.iter().enumerate();
        nodes.any(|(place, node)| {
            node.channel.is_leased() && self.first_in_line(Topic::Transfer(place)).is_none()
        })
    }

    /// Stops counting the futures that were woken as about to run.
    #[cfg(feature = "std")]
    pub(crate) fn overlook_runnable(&mut self) {
        for waiter in self
            .waiters
            .iter_mut()
            .filter(|waiter| waiter.waker.is_none())
        {
            waiter.waker = Some(Waker::noop().clone());
        }
    }

    pub(crate) fn wake(&mut self, topic: Topic) {
        self.wake_where(&|waiter| waiter.topic == topic);
    }

    pub(super) fn wake_first(&mut self, topic: Topic) {
        let first = self.first_in_line(topic);
        self.wake_where(&|waiter| Some(waiter.ticket) == first);
    }

    pub(super) fn wake_transfers(&mut self) {
        self.wake_where(&|waiter| matches!(waiter.topic, Topic::Transfer(_)));
    }

    pub(crate) fn wake_all(&mut self) {
        self.wake_where(&|_| true);
    }

    fn wake_where(&mut self, concerned: &dyn Fn(&Waiter) -> bool) {
        for waiter in self.waiters.iter_mut().filter(|waiter| concerned(waiter)) {
            if let Some(Err(waker)) = waiter.waker.take().map(|waker| self.woken.add(waker)) {
                waker.wake();
            }
        }
    }

    pub(super) fn tick_waiters(&mut self) {
        let now = self.now;
        self.wake_where(&|waiter| waiter.deadline <= now);
        let deadlines = self.waiters.iter().map(|waiter| waiter.deadline);
        self.schedule(
            deadlines
                .filter(|&deadline| deadline > now)
                .min()
                .unwrap_or(Instant::NEVER),
        );
    }
}
