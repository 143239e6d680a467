//! A node's SDO channel: who holds it, its replies, and the replies that may still come.

use core::time::Duration;

use super::storage::{Queue, Storage};
use super::unanswered::Unanswered;
use super::{Engine, Lane, Pace, Revocation, Topic};
use crate::protocol::sdo;
use crate::{AbortCode, Address, BusError, Frame, Instant, PdoId};

/// Two of the largest blocks.
const REPLY_BACKLOG: usize = 256;
/// How long an urgent write keeps the channel if it is not answered. Many servers have room for
/// one request, and would lose the write to the next.
const URGENT_HOLD: Duration = Duration::from_millis(50);
/// A stop for each axis that a CiA 402 device can have.
const URGENT_BACKLOG: usize = 8;

pub(crate) struct Channel<S: Storage> {
    owner: Option<Owner>,
    leases: u32,
    /// The frames that the open transfer has sent.
    requests: usize,
    /// Those of them since its last reply.
    round: usize,
    /// When the last frame on it left for the bus.
    pub(super) departed: Instant,
    pub(crate) replies: S::Incoming<Frame>,
    pub(crate) unanswered: Unanswered,
    urgent: heapless::Deque<(Address, [u8; 8]), URGENT_BACKLOG>,
}

#[derive(Clone, Copy)]
enum Owner {
    /// A procedure, and the entry that it has an open request for.
    Lease(u32, Option<Address>),
    Urgent(Address, Instant),
}

impl<S: Storage> Channel<S> {
    pub(super) fn new() -> Self {
        Self {
            owner: None,
            leases: 0,
            requests: 0,
            round: 0,
            departed: Instant::ZERO,
            replies: Queue::bounded(REPLY_BACKLOG),
            unanswered: Unanswered::default(),
            urgent: heapless::Deque::new(),
        }
    }

    pub(crate) fn lease(&mut self) -> Option<u32> {
        self.owner.is_none().then(|| {
            self.leases = self.leases.wrapping_add(1);
            self.owner = Some(Owner::Lease(self.leases, None));
            self.leases
        })
    }

    #[cfg(feature = "std")]
    pub(super) fn is_leased(&self) -> bool {
        matches!(self.owner, Some(Owner::Lease(..)))
    }

    pub(crate) fn is_leased_to(&self, lease: u32) -> bool {
        matches!(self.owner, Some(Owner::Lease(owner, _)) if owner == lease)
    }

    /// Notes which entry the lease's holder now has a transfer open for.
    pub(crate) fn set_open(&mut self, address: Option<Address>) {
        if let Some(Owner::Lease(_, open)) = &mut self.owner {
            *open = address;
        }
    }

    pub(crate) fn count_request(&mut self) {
        self.requests = self.requests.saturating_add(1);
        self.round = self.round.saturating_add(1);
    }

    /// Ends the open transfer, which the server has aborted.
    pub(crate) fn close_aborted(&mut self) {
        if let Some(Owner::Lease(_, Some(address))) = self.owner
            && self.requests > 1
        {
            self.unanswered.break_off(address);
        }
        self.set_open(None);
    }

    pub(super) fn has_urgent(&self) -> bool {
        !self.urgent.is_empty()
    }

    pub(super) fn discard_urgent(&mut self) -> u64 {
        core::mem::take(&mut self.urgent).len() as u64
    }
}

impl<S: Storage> Engine<S> {
    pub(super) fn receive_sdo(&mut self, place: usize, frame: &Frame) {
        let channel = &mut self.nodes[place].channel;
        if let Some(address) = sdo::answered_address(frame.data()) {
            channel.unanswered.answer(address);
        }
        match channel.owner {
            Some(Owner::Lease(_, Some(_))) => {
                channel.replies.push_over(*frame);
                self.wake(Topic::Transfer(place));
            }
            Some(Owner::Urgent(address, _)) if !channel.unanswered.contains(address) => {
                self.free_channel(place)
            }
            _ => {}
        }
    }

    /// Begins a transfer on a leased channel. No reply from before this can be for it.
    pub(crate) fn open_transfer(&mut self, place: usize, address: Address, write: bool) {
        let channel = &mut self.nodes[place].channel;
        channel.replies.clear();
        (channel.requests, channel.round) = (0, 0);
        channel.set_open(Some(address));
        channel.unanswered.ask(address);
        if write {
            self.note_write(place, address);
        }
    }

    /// Notes a reply to the open transfer, with which it has come `gained` bytes further.
    pub(crate) fn note_reply(&mut self, place: usize, gained: usize) {
        let (now, is_queued) = (self.now, self.is_queued(self.request_id(place)));
        let channel = &mut self.nodes[place].channel;
        let may_be_late = matches!(
            channel.owner,
            Some(Owner::Lease(_, Some(address))) if channel.unanswered.contains(address)
        );
        match core::mem::take(&mut channel.round) {
            0 => {}
            1 if may_be_late => {}
            // Only a reply to all of a block's segments of seven bytes is one to the last.
            frames if is_queued || frames > 1 && gained <= 7 * (frames - 1) => self.pacer().doubt(),
            _ => self.pacer().confirm(place, now),
        }
        self.wake(Topic::Sent);
    }

    /// From when the node has had all the frames for it, and the time for a reply to travel.
    /// `None` while one is still under way.
    pub(crate) fn asked_since(&mut self, place: usize) -> Option<Instant> {
        let is_under_way = self.is_under_way(self.request_id(place));
        (!is_under_way).then(|| self.nodes[place].channel.departed + self.pacer().frame_time())
    }

    fn note_write(&mut self, place: usize, address: Address) {
        self.nodes[place].downloads += 1;
        if let Some(pdo) = PdoId::laid_out_by(address) {
            self.revoke(self.nodes[place].id, Revocation::Remap(pdo));
        }
    }

    /// Ends the transfer that is open on a leased channel. What it has not sent yet stays unsent,
    /// since its caller is told that it failed. With a `code`, the node is told too.
    pub(crate) fn abandon(&mut self, place: usize, code: Option<AbortCode>) {
        let id = self.request_id(place);
        let channel = &mut self.nodes[place].channel;
        if let Some(Owner::Lease(_, Some(address))) = channel.owner {
            channel.set_open(None);
            if !channel.unanswered.contains(address) {
                channel.unanswered.break_off(address);
            }
            self.unqueue(|waiting| waiting.frame.id() == id);
            if let Some(code) = code {
                // The statistics count a frame that finds no room.
                let _ = self.queue_request(Lane::Bulk, place, sdo::abort(address, code));
            }
        }
    }

    pub(crate) fn release(&mut self, place: usize, lease: u32) {
        if self.nodes[place].channel.is_leased_to(lease) {
            self.abandon(place, Some(AbortCode::GENERAL));
            self.free_channel(place);
        }
    }

    /// Sends an expedited write ahead of every transfer, behind only other urgent writes.
    pub(crate) fn write_urgently(
        &mut self,
        place: usize,
        address: Address,
        request: [u8; 8],
    ) -> Result<(), BusError> {
        self.note_write(place, address);
        let channel = &mut self.nodes[place].channel;
        if let Some(Owner::Urgent(..)) = channel.owner {
            // A stop that is given twice must not take the place of another axis's.
            let waiting = channel.urgent.iter().rfind(|write| write.0 == address);
            if waiting == Some(&(address, request)) {
                return Ok(());
            }
            return channel
                .urgent
                .push_back((address, request))
                .map_err(|_| BusError::QueueFull);
        }
        self.abandon(place, Some(AbortCode::GENERAL));
        self.wake(Topic::Transfer(place));
        self.start_urgent(place, address, request)
    }

    fn start_urgent(
        &mut self,
        place: usize,
        address: Address,
        request: [u8; 8],
    ) -> Result<(), BusError> {
        let until = self.now + URGENT_HOLD;
        self.nodes[place].channel.owner = Some(Owner::Urgent(address, until));
        self.nodes[place].channel.unanswered.ask(address);
        self.schedule(until);
        self.queue_request(Lane::Urgent, place, request)
    }

    fn free_channel(&mut self, place: usize) {
        let channel = &mut self.nodes[place].channel;
        channel.owner = None;
        match channel.urgent.pop_front() {
            // Its caller is gone; the statistics count a frame that finds no room.
            Some((address, request)) => _ = self.start_urgent(place, address, request),
            None => self.offer_channel(place),
        }
    }

    pub(super) fn offer_channel(&mut self, place: usize) {
        if self.nodes[place].channel.owner.is_none() {
            self.wake_first(Topic::Channel(place));
        }
    }

    pub(super) fn tick_channel(&mut self, place: usize) {
        let Some(Owner::Urgent(address, until)) = self.nodes[place].channel.owner else {
            return;
        };
        if until > self.now {
            return self.schedule(until);
        }
        // Held until it is sent, or a transfer that is given up would take it out of the queue.
        let until = self.asked_since(place).unwrap_or(self.now) + URGENT_HOLD;
        if until > self.now {
            self.nodes[place].channel.owner = Some(Owner::Urgent(address, until));
            self.schedule(until);
        } else {
            self.free_channel(place);
        }
    }
}
