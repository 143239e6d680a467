//! The frames that the master sends by the clock: SYNC and its own heartbeat.

use core::time::Duration;

use super::storage::Storage;
use super::{Engine, Purpose, Topic};
use crate::time::nanos;
use crate::{CanId, Frame, Instant, NmtState, NodeId, Sample};

const SYNC_ID: CanId = CanId::masked(0x080);
/// After so many periods without a SYNC, and no sooner than this, streamed axes have stopped.
const LONG_GAP: (u32, Duration) = (8, Duration::from_millis(50));

/// Deadlines at whole periods from a start, so that lateness never adds up.
#[derive(Clone, Copy)]
pub(crate) struct Cycle {
    pub(crate) period: Duration,
    pub(super) next: Instant,
}

impl Cycle {
    /// Moves past `now`, and returns how many deadlines that were. The period is never zero.
    pub(super) fn advance(&mut self, now: Instant) -> u64 {
        if now < self.next {
            return 0;
        }
        let (late, period) = (now.nanos_since(self.next), nanos(self.period));
        self.next = now.plus_nanos(period - late % period);
        late / period + 1
    }
}

#[derive(Clone, Copy)]
pub(crate) struct SyncProducer {
    pub(crate) period: Duration,
    /// The counter's highest value, if SYNCs carry one.
    pub(crate) overflow: Option<u8>,
}

/// The cycle whose SYNC is still to be queued.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Turn {
    /// How many SYNCs the clock has queued. A long gap counts as two that had no targets.
    pub(crate) number: u32,
    pub(crate) period: Option<Duration>,
    /// How often the bus has failed.
    pub(crate) failures: u32,
}

#[derive(Default)]
pub(crate) struct Producers {
    pub(crate) sync: Option<Cycle>,
    overflow: Option<u8>,
    counter: u8,
    turns: u32,
    #[cfg(feature = "std")]
    pub(super) stand_ins: std::vec::Vec<std::sync::Weak<dyn super::StandIn>>,
    pub(crate) last_sync: Option<Sample<()>>,
    pub(crate) heartbeat: Option<(NodeId, Cycle)>,
}

impl Producers {
    /// The SYNCs so far.
    pub(crate) fn sync_count(&self) -> u64 {
        self.last_sync.map_or(0, |last| last.sequence)
    }

    pub(crate) fn sync_frame(&mut self) -> Frame {
        match self.overflow {
            Some(overflow) => {
                self.counter = self.counter % overflow + 1;
                Frame::from_array(SYNC_ID, [self.counter])
            }
            None => Frame::from_array(SYNC_ID, []),
        }
    }
}

impl<S: Storage> Engine<S> {
    pub(crate) fn set_sync(&mut self, producer: Option<SyncProducer>) {
        let cycle = producer.map(|SyncProducer { period, .. }| Cycle {
            period,
            next: self.now + period,
        });
        self.producers.sync = cycle;
        self.producers.overflow = producer.and_then(|producer| producer.overflow);
        self.producers.counter = 0;
        self.timers.producers = Some(Self::tick_producers);
        self.tick_producers();
    }

    pub(crate) fn set_heartbeat(&mut self, producer: Option<(NodeId, Duration)>) {
        self.producers.heartbeat = producer.map(|(id, period)| {
            (
                id,
                Cycle {
                    period,
                    next: self.now,
                },
            )
        });
        self.timers.producers = Some(Self::tick_producers);
        self.tick_producers();
    }

    pub(crate) fn turn(&self) -> Turn {
        Turn {
            number: self.producers.turns,
            period: self.producers.sync.map(|cycle| cycle.period),
            failures: self.failures,
        }
    }

    pub(super) fn observe_sync(&mut self) {
        let sequence = self.producers.sync_count() + 1;
        self.producers.last_sync = Some(Sample::new((), self.now, sequence));
        self.wake(Topic::Sync);
    }

    /// What could not be sent in its own period is left out: a burst would only mislead the nodes.
    fn tick_producers(&mut self) {
        if self.is_disconnected() {
            return;
        }
        if let Some(cycle) = &mut self.producers.sync {
            let (mut due, next) = (cycle.advance(self.now), cycle.next);
            let period = cycle.period;
            if due > 0 && !self.is_queued(SYNC_ID) {
                let gap = period.saturating_mul(LONG_GAP.0).max(LONG_GAP.1);
                if (self.producers.last_sync).is_some_and(|last| self.now - last.arrived > gap) {
                    self.producers.turns = self.producers.turns.wrapping_add(2);
                }
                #[cfg(feature = "std")]
                self.call_stand_ins();
                self.producers.turns = self.producers.turns.wrapping_add(1);
                let frame = self.producers.sync_frame();
                // The statistics count a frame that finds no room.
                let _ = self.broadcast(Purpose::Sync, frame);
                due -= 1;
            }
            self.statistics.missed_syncs += due;
            self.schedule(next);
        }
        if let Some((id, cycle)) = &mut self.producers.heartbeat {
            let frame = NmtState::Operational.heartbeat(*id);
            let (due, next) = (cycle.advance(self.now), cycle.next);
            if due > 0 && !self.is_queued(frame.id()) {
                self.queue_unattended(frame);
            }
            self.schedule(next);
        }
    }
}
