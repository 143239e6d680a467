//! All that a network remembers, with no I/O and no clock of its own.
//!
//! A host gives the engine the time, the frames received and a way to send. Procedures look at it
//! through the host, and wait on its [`Topic`]s.

// Without a host nothing can drive the engine.
#![cfg_attr(not(any(feature = "std", feature = "embedded-can")), allow(dead_code))]

#[cfg(feature = "machine")]
mod answers;
mod channel;
mod identifiers;
mod inbox;
mod lane;
mod nodes;
mod outbox;
mod pacer;
mod producers;
#[cfg(feature = "machine")]
mod spacing;
#[cfg(feature = "std")]
mod stand_in;
pub mod storage;
mod unanswered;
mod waiters;

use core::task::Waker;
use core::time::Duration;

pub(crate) use identifiers::Purpose;
pub(crate) use inbox::{Filter, Revocation};
pub(crate) use lane::Lane;
pub(crate) use nodes::Monitor;
pub(crate) use pacer::Pace;
pub(crate) use producers::{SyncProducer, Turn};
#[cfg(feature = "std")]
pub(crate) use stand_in::StandIn;
use storage::{Queue, Storage};
pub(crate) use waiters::Topic;

use crate::time::nanos;
use crate::{BusError, Event, Frame, Instant, NodeId, Sample, Statistics};

const EVENT_BACKLOG: usize = 1024;
const REPEATED_ERROR_INTERVAL: u64 = nanos(Duration::from_secs(1));

pub struct Engine<S: Storage> {
    pub(crate) now: Instant,
    /// No timer is due before this. It may be too early, never too late.
    alarm: Instant,
    pub(crate) nodes: S::Nodes<nodes::NodeState<S>>,
    /// Each node id's place in `nodes`. A few nodes are searched instead.
    #[cfg(feature = "std")]
    places: [Option<u8>; 128],
    has_moved_identifiers: bool,
    inboxes: S::Inboxes<Option<inbox::Inbox<S>>>,
    outbox: outbox::Outbox<S>,
    #[cfg(feature = "machine")]
    pub(crate) spacing: spacing::Spacing,
    /// Whether a machine owns SYNC and the heartbeat.
    #[cfg(feature = "machine")]
    pub(crate) has_machine: bool,
    pub(crate) producers: producers::Producers,
    timers: Timers<S>,
    waiters: S::Waiters<waiters::Waiter>,
    waiter_count: u64,
    /// For the host to wake once it has let go of the engine.
    pub(crate) woken: S::Waiters<Waker>,
    /// The newest events, and when each happened.
    events: S::Incoming<(Event, Instant)>,
    pub(crate) event_count: u64,
    /// Counts the bus failures that end every wait.
    pub(crate) failures: u32,
    last_failure: BusError,
    /// Counts those of them that discarded all that was to be sent.
    pub(crate) discards: u32,
    /// A failure that no received frame has disproved yet.
    pub(crate) outage: Option<BusError>,
    last_reported: Option<(BusError, Instant)>,
    pub(crate) statistics: Statistics,
}

/// The timers that a program may do without. The call that first needs one puts it here, so only a
/// program with that call links it.
struct Timers<S: Storage> {
    producers: Option<fn(&mut Engine<S>)>,
    monitor: Option<fn(&mut Engine<S>, usize)>,
}

impl<S: Storage> Engine<S> {
    pub(crate) fn new() -> Self {
        Self {
            now: Instant::ZERO,
            alarm: Instant::NEVER,
            nodes: Default::default(),
            #[cfg(feature = "std")]
            places: [None; 128],
            has_moved_identifiers: false,
            inboxes: Default::default(),
            outbox: outbox::Outbox::new(),
            #[cfg(feature = "machine")]
            spacing: Default::default(),
            #[cfg(feature = "machine")]
            has_machine: false,
            producers: Default::default(),
            timers: Timers {
                producers: None,
                monitor: None,
            },
            waiters: Default::default(),
            waiter_count: 0,
            woken: Default::default(),
            events: Queue::bounded(EVENT_BACKLOG),
            event_count: 0,
            failures: 0,
            discards: 0,
            last_failure: BusError::Down,
            outage: None,
            last_reported: None,
            statistics: Statistics::default(),
        }
    }

    pub(crate) fn set_time(&mut self, now: Instant) {
        self.now = self.now.max(now);
    }

    /// When [`tick`](Self::tick) next has work.
    pub(crate) fn alarm(&self) -> Instant {
        self.alarm
    }

    pub(crate) fn schedule(&mut self, at: Instant) {
        self.alarm = self.alarm.min(at);
    }

    /// Runs the timers that are due. Each schedules its own next run.
    pub(crate) fn tick(&mut self) {
        if self.now < self.alarm {
            return;
        }
        self.alarm = Instant::NEVER;
        if let Some(tick) = self.timers.producers {
            tick(self);
        }
        for place in 0..self.nodes.len() {
            if let Some(tick) = self.timers.monitor {
                tick(self, place);
            }
            self.tick_channel(place);
        }
        self.tick_waiters();
        self.tick_outbox();
    }

    /// Takes what the transport gave.
    pub(crate) fn receive(&mut self, received: Result<Frame, BusError>) {
        let frame = match received {
            Ok(frame) => frame,
            Err(error) if error.is_outage() => return self.fail(error),
            Err(error @ BusError::Refused) => return self.interrupt(error),
            Err(error) => return self.report(error),
        };
        note!(trace, "received {frame}");
        self.outbox.pacer.give_way(&frame);
        self.statistics.received += 1;
        if !self.is_disconnected() {
            self.outage = None;
        }
        self.deliver(&frame, false);
        self.observe(&frame);
        let id = frame.id();
        if frame.is_remote() {
            return;
        }
        match self.sender(id) {
            Some((place, Purpose::Reply)) => self.receive_sdo(place, &frame),
            Some((place, _)) => self.receive_emergency(place, &frame),
            // Only a SYNC from another producer: ours is counted on its predefined identifier.
            None if self.is_broadcast(Purpose::Sync, id) => self.observe_sync(),
            None => {
                let node = id.as_standard().filter(|id| id & 0x780 == 0x700);
                let node = node.and_then(|id| NodeId::new(id as u8 & 0x7F).ok());
                if let Some(place) = node.and_then(|node| self.heard(node)) {
                    self.receive_heartbeat(place, &frame);
                }
            }
        }
    }

    /// Follows the broadcasts that matter whichever master sends them.
    fn observe(&mut self, frame: &Frame) {
        match (frame.id().as_standard(), frame.data()) {
            _ if frame.is_remote() => {}
            (Some(0x000), &[command, node, ..]) => self.observe_nmt(command, node),
            (Some(0x080), [] | [_]) => self.observe_sync(),
            _ => {}
        }
    }

    pub(crate) fn is_disconnected(&self) -> bool {
        self.outage == Some(BusError::Disconnected)
    }

    /// Fails if the bus has failed since it had counted `failures`, or is gone for good.
    pub(crate) fn check_bus(&self, failures: u32) -> Result<(), BusError> {
        if self.failures != failures || self.is_disconnected() {
            Err(self.last_failure)
        } else {
            Ok(())
        }
    }

    /// Ends every wait, and forgets what was to be sent: it must not go out at some later time.
    fn fail(&mut self, error: BusError) {
        if self.is_disconnected() {
            return;
        }
        self.discard_outbox();
        self.interrupt(error);
        self.outage = error.is_outage().then_some(error).or(self.outage);
    }

    /// Ends every wait, and forgets the cyclic frames that are out of date. A stop still goes out.
    fn interrupt(&mut self, error: BusError) {
        if self.is_disconnected() {
            return;
        }
        self.failures = self.failures.wrapping_add(1);
        self.last_failure = error;
        self.discard_outdated();
        self.report(error);
        self.wake_all();
    }

    fn report(&mut self, error: BusError) {
        self.statistics.bus_errors += 1;
        let repeated =
            |(last, at)| last == error && self.now.nanos_since(at) < REPEATED_ERROR_INTERVAL;
        if !self.last_reported.is_some_and(repeated) {
            self.last_reported = Some((error, self.now));
            self.publish(Event::Bus(error));
        }
    }

    fn publish(&mut self, event: Event) {
        match event {
            Event::Lost(_) | Event::Emergency(..) | Event::Bus(_) => note!(warn, "{event}"),
            _ => note!(info, "{event}"),
        }
        self.event_count += 1;
        self.events.push_over((event, self.now));
        self.wake(Topic::Events);
    }

    /// The oldest event still kept that comes after number `seen`.
    pub(crate) fn event_after(&self, seen: u64) -> Option<Sample<Event>> {
        let forgotten = self.event_count - self.events.len() as u64;
        let skip = seen.saturating_sub(forgotten);
        let &(event, at) = self.events.at(skip as usize)?;
        Some(Sample::new(event, at, forgotten + skip + 1).seen_at(self.now))
    }
}
