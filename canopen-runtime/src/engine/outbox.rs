//! Frames on their way to the transport, in order.

use core::time::Duration;

use super::Engine;
use super::storage::{Queue, Storage};
use crate::{BusError, CanId, Frame, Instant};

const CAPACITY: usize = 512;
/// Block transfers add frames only below this, so that they delay a SYNC by little.
const BULK_LIMIT: usize = 4;
/// A transport that takes nothing for this long has failed. At 10 kbit/s a frame takes 13 ms.
const STALL_LIMIT: Duration = Duration::from_millis(250);
const SOONEST_RETRY: Duration = Duration::from_micros(250);

pub(super) struct Outbox<S: Storage> {
    frames: S::Outgoing<Frame>,
    stall: Option<Stall>,
    room_wanted: bool,
}

#[derive(Clone, Copy)]
struct Stall {
    since: Instant,
    retry: Instant,
}

impl<S: Storage> Outbox<S> {
    pub(super) fn new() -> Self {
        Self {
            frames: Queue::bounded(CAPACITY),
            stall: None,
            room_wanted: false,
        }
    }
}

impl<S: Storage> Engine<S> {
    pub(crate) fn queue(&mut self, frame: Frame) -> Result<(), BusError> {
        let queued = if self.is_disconnected() {
            Err(BusError::Disconnected)
        } else {
            self.outbox
                .frames
                .push(frame)
                .map_err(|_| BusError::QueueFull)
        };
        self.statistics.unsent += u64::from(queued.is_err());
        queued
    }

    /// Queues a frame that nobody waits for. If it is lost, the statistics show it.
    pub(super) fn queue_unattended(&mut self, frame: Frame) {
        let _ = self.queue(frame);
    }

    pub(crate) fn is_queued(&self, id: CanId) -> bool {
        let frames = &self.outbox.frames;
        (0..frames.len()).any(|index| frames.at(index).is_some_and(|frame| frame.id() == id))
    }

    pub(super) fn unqueue(&mut self, id: CanId) {
        let before = self.outbox.frames.len();
        self.outbox.frames.retain(|frame| frame.id() != id);
        self.statistics.unsent += (before - self.outbox.frames.len()) as u64;
    }

    /// Whether a transfer may queue a further frame. If not, transfers are woken when one may.
    pub(crate) fn has_bulk_room(&mut self) -> bool {
        let room = self.outbox.frames.len() < BULK_LIMIT;
        self.outbox.room_wanted |= !room;
        room
    }

    /// Whether all that was to be sent has reached the transport.
    pub(crate) fn is_drained(&self) -> bool {
        self.outbox.frames.len() == 0 && self.nodes.iter().all(|node| !node.channel.has_urgent())
    }

    pub(super) fn discard_outbox(&mut self) {
        self.statistics.unsent += self.outbox.frames.len() as u64;
        self.outbox.frames.clear();
        self.outbox.stall = None;
        for node in self.nodes.iter_mut() {
            self.statistics.unsent += node.channel.discard_urgent();
        }
    }

    /// Offers the queued frames to `send` until it takes no more.
    pub(crate) fn flush(&mut self, mut send: impl FnMut(&Frame) -> Result<(), BusError>) {
        if self.outbox.frames.len() == 0 {
            self.outbox.stall = None;
        } else if self
            .outbox
            .stall
            .is_some_and(|stall| self.now < stall.retry)
        {
            return;
        }
        while let Some(&frame) = self.outbox.frames.at(0) {
            match send(&frame) {
                Ok(()) => {
                    self.outbox.frames.pop();
                    self.outbox.stall = None;
                    self.statistics.sent += 1;
                    self.outage.take_if(|outage| *outage == BusError::Down);
                    self.deliver(&frame, true);
                    self.observe(&frame);
                }
                Err(error) if error.is_outage() => self.fail(error),
                Err(error) => {
                    self.stall(error);
                    break;
                }
            }
        }
        if self.outbox.room_wanted && self.has_bulk_room() {
            self.outbox.room_wanted = false;
            self.wake_transfers();
        }
    }

    fn stall(&mut self, error: BusError) {
        let since = self.outbox.stall.map_or(self.now, |stall| stall.since);
        let stalled_for = self.now - since;
        if stalled_for >= STALL_LIMIT {
            return self.fail(error);
        }
        // No transport says when it has room again, so ask less and less often.
        let retry = self.now + SOONEST_RETRY.max(stalled_for / 4);
        self.outbox.stall = Some(Stall { since, retry });
        self.schedule(retry);
    }

    pub(super) fn tick_outbox(&mut self) {
        if let Some(stall) = self.outbox.stall.filter(|stall| stall.retry > self.now) {
            self.schedule(stall.retry);
        }
    }
}
