//! Frames on their way to the transport: by rank, and within a rank or an identifier in order.

use core::time::Duration;

use super::lane::{Lane, Outgoing};
use super::pacer::Pace;
use super::storage::{Queue, Storage};
use super::{Engine, Topic};
use crate::time::nanos;
use crate::{BusError, CanId, Frame, Instant};

const CAPACITY: usize = 512;
/// Block transfers add frames only below this, so that they cannot fill the queue.
const BULK_LIMIT: usize = 4;
/// A transport that takes nothing for this long has failed, and a bus that is behind with its
/// cyclic frames for this long is overloaded. At 10 kbit/s a frame takes 13 ms.
const STALL_LIMIT: u64 = nanos(Duration::from_millis(250));
const SOONEST_RETRY: u64 = nanos(Duration::from_micros(250));
/// Cyclic frames are a burst from this many on, until there is a pause.
const BURST: u8 = 20;
const PAUSE: u64 = nanos(Duration::from_micros(500));
/// SYNC is in use if there was one within this time.
const SYNC_MEMORY: u64 = nanos(Duration::from_secs(1));

pub(super) struct Outbox<S: Storage> {
    frames: S::Outgoing<Outgoing>,
    pub(super) pacer: S::Pacer,
    stall: Option<Stall>,
    /// Since when some cyclic frame has always been waiting.
    behind_since: Option<Instant>,
    /// The cyclic frames since the last pause, and when the last was queued.
    run: (u8, Instant),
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
            pacer: Default::default(),
            stall: None,
            behind_since: None,
            run: (0, Instant::ZERO),
            room_wanted: false,
        }
    }

    fn waiting(&self) -> impl Iterator<Item = &Outgoing> {
        (0..self.frames.len()).filter_map(|index| self.frames.at(index))
    }

    /// The frame to send next, and its place. Older frames with its identifier go ahead in its lane.
    fn next(&self) -> Option<(usize, Outgoing)> {
        // Mostly the very first has the highest rank, and the rest need no look.
        let rank = |waiting: &&Outgoing| waiting.lane.rank();
        let first = self.waiting().find(|waiting| rank(waiting) == 0);
        let first = first.or_else(|| self.waiting().min_by_key(rank))?;
        let mut waiting = self.waiting().enumerate();
        let (index, older) = waiting.find(|(_, older)| older.frame.id() == first.frame.id())?;
        let lane = first.lane;
        Some((index, Outgoing { lane, ..*older }))
    }
}

impl<S: Storage> Engine<S> {
    pub(crate) fn queue(&mut self, frame: Frame) -> Result<(), BusError> {
        let mut lane = Lane::of(&frame);
        if lane == Lane::Cyclic {
            let (count, last) = self.outbox.run;
            let count = if self.now.nanos_since(last) < PAUSE {
                count
            } else {
                0
            };
            self.outbox.run = (count.saturating_add(1), self.now);
            if count >= BURST {
                lane = Lane::Burst;
            }
        }
        self.queue_in(lane, frame, None)
    }

    /// Queues an SDO frame for the node in `place`.
    pub(crate) fn queue_request(
        &mut self,
        lane: Lane,
        place: usize,
        request: [u8; 8],
    ) -> Result<(), BusError> {
        let frame = Frame::from_array(self.request_id(place), request);
        self.queue_in(lane, frame, Some(place as u8))
    }

    pub(crate) fn queue_in(
        &mut self,
        lane: Lane,
        frame: Frame,
        channel: Option<u8>,
    ) -> Result<(), BusError> {
        let outgoing = Outgoing {
            frame,
            lane,
            channel,
        };
        let queued = if self.is_disconnected() {
            Err(BusError::Disconnected)
        } else {
            (self.outbox.frames.push(outgoing)).map_err(|_| BusError::QueueFull)
        };
        self.statistics.unsent += u64::from(queued.is_err());
        queued
    }

    /// Queues a frame that nobody waits for. If it is lost, the statistics show it.
    pub(super) fn queue_unattended(&mut self, frame: Frame) {
        let _ = self.queue(frame);
    }

    pub(crate) fn is_queued(&self, id: CanId) -> bool {
        let mut waiting = self.outbox.waiting();
        waiting.any(|waiting| waiting.frame.id() == id)
    }

    /// Whether a frame with this identifier is queued, or thought to be in the adapter.
    pub(crate) fn is_under_way(&mut self, id: CanId) -> bool {
        self.note_departures();
        self.is_queued(id) || self.outbox.pacer.holds(id)
    }

    pub(super) fn unqueue(&mut self, unwanted: impl Fn(&Outgoing) -> bool) {
        let before = self.outbox.frames.len();
        self.outbox.frames.retain(&mut |waiting| !unwanted(waiting));
        self.statistics.unsent += (before - self.outbox.frames.len()) as u64;
    }

    /// Whether a transfer may queue a further frame. If not, transfers are woken when one may.
    pub(crate) fn has_bulk_room(&mut self) -> bool {
        let room = self.outbox.frames.len() < BULK_LIMIT;
        self.outbox.room_wanted |= !room;
        room
    }

    pub(crate) fn has_outgoing(&self) -> bool {
        self.outbox.frames.len() > 0
    }

    /// Whether all that was to be sent has reached the transport, and had its time to leave it.
    pub(crate) fn is_drained(&self) -> bool {
        !self.has_outgoing()
            && self.outbox.pacer.next_departure().is_none()
            && self.nodes.iter().all(|node| !node.channel.has_urgent())
    }

    /// How long the bus needs at most for the frames that are queued.
    #[cfg(feature = "std")]
    pub(crate) fn backlog(&self) -> Duration {
        self.outbox.pacer.frame_time() * self.outbox.frames.len() as u32
    }

    pub(crate) fn pacer(&mut self) -> &mut S::Pacer {
        &mut self.outbox.pacer
    }

    pub(crate) fn is_synced(&self) -> bool {
        let is_recent = |last: crate::Sample<()>| self.now.nanos_since(last.arrived) < SYNC_MEMORY;
        self.producers.sync.is_some() || self.producers.last_sync.is_some_and(is_recent)
    }

    /// Leaves of the cyclic frames only the newest of each PDO, which may be a stop.
    pub(super) fn discard_outdated(&mut self) {
        for index in (0..self.outbox.frames.len()).rev() {
            let is_outdated = self.outbox.frames.at(index).is_some_and(|old| {
                let id = old.frame.id();
                let mut later = self.outbox.waiting().skip(index + 1);
                old.lane.is_cyclic()
                    && (id.raw() == 0x80 || later.any(|later| later.frame.id() == id))
            });
            if is_outdated {
                self.outbox.frames.remove(index);
                self.statistics.unsent += 1;
            }
        }
    }

    pub(super) fn discard_outbox(&mut self) {
        self.discards = self.discards.wrapping_add(1);
        self.unqueue(|_| true);
        self.outbox.stall = None;
        for node in self.nodes.iter_mut() {
            self.statistics.unsent += node.channel.discard_urgent();
        }
    }

    /// Offers the queued frames to `send`, as far as it takes them and the pace allows.
    pub(crate) fn flush(&mut self, mut send: impl FnMut(&Frame) -> Result<(), BusError>) {
        self.note_departures();
        if !self.has_outgoing() {
            self.outbox.stall = None;
        } else if (self.outbox.stall).is_some_and(|stall| self.now < stall.retry) {
            return;
        }
        let sent = self.statistics.sent;
        while let Some((index, outgoing)) = self.outbox.next()
            && self.outbox.pacer.admits(outgoing.lane, self.is_synced())
        {
            #[cfg(feature = "machine")]
            if self.now < self.spacing.due(outgoing.lane) {
                self.schedule(self.spacing.due(outgoing.lane));
                break;
            }
            match send(&outgoing.frame) {
                Ok(()) => {
                    self.outbox.frames.remove(index);
                    self.hand_over(outgoing);
                }
                Err(error) if error.is_outage() => self.fail(error),
                Err(error) => {
                    let since = self.outbox.stall.map_or(self.now, |stall| stall.since);
                    let retry = self.retry_or_fail(since, error);
                    self.outbox.stall = retry.map(|retry| Stall { since, retry });
                    break;
                }
            }
        }
        self.watch_load(self.statistics.sent != sent);
        if let Some(due) = self.outbox.pacer.next_departure()
            && (self.has_outgoing() || self.first_in_line(Topic::Sent).is_some())
        {
            self.schedule(due);
        }
        if self.outbox.room_wanted && self.has_bulk_room() {
            self.outbox.room_wanted = false;
            self.wake_transfers();
        }
    }

    fn hand_over(&mut self, outgoing: Outgoing) {
        let frame = &outgoing.frame;
        note!(trace, "sent {frame}");
        self.outbox.stall = None;
        self.statistics.sent += 1;
        #[cfg(feature = "machine")]
        self.spacing.hand_over(outgoing, self.now);
        self.outage
            .take_if(|outage| matches!(outage, BusError::Down | BusError::Unplugged));
        if !self.outbox.pacer.hand_over(outgoing, self.now) {
            self.depart(outgoing, self.now);
        }
        self.deliver(frame, true);
        self.observe(frame);
    }

    fn note_departures(&mut self) {
        while let Some((outgoing, at)) = self.outbox.pacer.departure(self.now) {
            self.depart(outgoing, at);
        }
    }

    fn depart(&mut self, outgoing: Outgoing, at: Instant) {
        if let Some(place) = outgoing.channel {
            self.nodes[usize::from(place)].channel.departed = at;
        }
        self.wake(Topic::Sent);
    }

    /// Set-points that are long out of date must not reach a drive.
    fn watch_load(&mut self, has_sent: bool) {
        let is_behind = (self.outbox.waiting()).any(|waiting| waiting.lane.is_cyclic());
        let since = self.outbox.behind_since.unwrap_or(self.now);
        self.outbox.behind_since = is_behind.then_some(since);
        let is_cycling = self.now.nanos_since(self.outbox.run.1) < STALL_LIMIT / 2;
        if is_behind && has_sent && is_cycling && self.now.nanos_since(since) >= STALL_LIMIT {
            self.outbox.behind_since = None;
            self.interrupt(BusError::QueueFull);
        }
    }

    /// When to offer a frame again that the transport has not taken `since`, unless that is so long
    /// that the bus has failed.
    pub(crate) fn retry_or_fail(&mut self, since: Instant, error: BusError) -> Option<Instant> {
        let stalled_for = self.now.nanos_since(since);
        if stalled_for >= STALL_LIMIT {
            self.fail(error);
            return None;
        }
        // No transport says when it has room again, so ask less and less often.
        let retry = self.now.plus_nanos(SOONEST_RETRY.max(stalled_for / 4));
        self.schedule(retry);
        Some(retry)
    }

    /// For a transport that does say so: the next frame need not wait for a retry.
    #[cfg(feature = "embedded-can")]
    pub(crate) fn note_room(&mut self) {
        self.outbox.stall = None;
    }

    pub(super) fn tick_outbox(&mut self) {
        if let Some(stall) = self.outbox.stall.filter(|stall| stall.retry > self.now) {
            self.schedule(stall.retry);
        }
    }
}
