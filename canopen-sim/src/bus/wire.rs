//! A wire that carries one frame at a time, at its bit rate.

use std::collections::{BTreeMap, VecDeque};
use std::time::Duration;

use canopen_runtime::transport::Pacing;
use canopen_runtime::{Frame, Instant};

use super::{Sender, bits};

/// Two of the largest SDO blocks.
const NODE_QUEUE: usize = 256;

/// A bus that is true to its bit rate, for [`Simulator::set_wire`](crate::Simulator::set_wire).
///
/// A frame takes the time of its bits, stuff bits included. Of the frames that wait, the lowest
/// identifier goes first. Each network, port and client sends through an adapter with a bounded
/// queue.
///
/// ```
/// use std::time::Duration;
///
/// use canopen_sim::{Simulator, Wire};
///
/// let sim: Simulator = "tmcm-1240@1".parse()?;
/// sim.set_wire(Wire::new(20_000).with_adapter_queue(8));
/// let network = sim.network();
/// network.node(1)?.upload((0x1000, 0))?;
/// assert!(network.now().since_start() > Duration::from_millis(11));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Wire {
    bit_rate: u32,
    adapter_queue: usize,
    pub(crate) drops: bool,
    pub(crate) pacing: Pacing,
}

impl Wire {
    /// A wire of `bit_rate` bit/s. Its adapters hold 30 frames, refuse more, and tell a network the
    /// bit rate.
    pub const fn new(bit_rate: u32) -> Self {
        Self {
            bit_rate,
            adapter_queue: 30,
            drops: false,
            pacing: Pacing::BitRate(bit_rate),
        }
    }

    /// Adapters that hold this many frames.
    pub const fn with_adapter_queue(mut self, frames: usize) -> Self {
        self.adapter_queue = frames;
        self
    }

    /// Adapters that lose a frame in silence when they are full, as a CANable does.
    /// [`Simulator::log`](crate::Simulator::log) shows it as dropped.
    pub const fn with_silent_drops(mut self) -> Self {
        self.drops = true;
        self
    }

    /// Adapters that tell a network this, instead of the bit rate.
    pub const fn with_pacing(mut self, pacing: Pacing) -> Self {
        self.pacing = pacing;
        self
    }

    /// How long `frame` keeps the wire busy.
    pub fn time_of(&self, frame: &Frame) -> Duration {
        Duration::from_secs(bits::length(frame).into()) / self.bit_rate.max(1)
    }
}

/// The frames that wait for the wire, and the one that is on it.
#[derive(Default)]
pub(super) struct Arbiter {
    /// Each sender's frames in its own order, with when they are ready.
    queues: BTreeMap<Sender, VecDeque<(Instant, Frame)>>,
    carrying: Option<Carried>,
    free_since: Instant,
}

pub(super) struct Carried {
    pub frame: Frame,
    /// Senders that start the same frame together do not notice each other.
    pub senders: Vec<Sender>,
    end: Instant,
}

impl Arbiter {
    /// Returns whether there was room.
    pub fn queue(&mut self, wire: &Wire, sender: Sender, frame: Frame, ready: Instant) -> bool {
        let is_sending = (self.carrying.as_ref()).is_some_and(|on| on.senders.contains(&sender));
        let queue = self.queues.entry(sender).or_default();
        let room = match sender {
            Sender::Port(_) => wire.adapter_queue,
            Sender::Station(_) => {
                // A node has one buffer for each PDO, which new data overwrites.
                let is_pdo = matches!(frame.id().as_standard(), Some(0x181..=0x57F));
                let mut waiting = queue.iter_mut().map(|(_, waiting)| waiting);
                if let Some(old) = waiting.find(|old| is_pdo && old.id() == frame.id()) {
                    *old = frame;
                    return true;
                }
                NODE_QUEUE
            }
        };
        let fits = queue.len() + usize::from(is_sending) < room;
        queue.extend(fits.then_some((ready, frame)));
        fits
    }

    /// Drops what `sender` has yet to start.
    pub fn clear(&mut self, sender: Sender) {
        self.queues.remove(&sender);
    }

    /// When a frame next starts or ends.
    pub fn due(&self) -> Instant {
        if let Some(carried) = &self.carrying {
            return carried.end;
        }
        let ready = self.queues.values().filter_map(|queue| queue.front());
        let ready = ready.map(|&(ready, _)| ready).min();
        ready.map_or(Instant::NEVER, |ready| ready.max(self.free_since))
    }

    /// Starts a frame or ends one, which it returns. The time is that of [`due`](Self::due).
    pub fn step(&mut self, wire: &Wire, now: Instant) -> Option<Carried> {
        if let Some(carried) = self.carrying.take() {
            self.free_since = now;
            return Some(carried);
        }
        let is_ready = |&&(ready, _): &&(Instant, Frame)| ready <= now;
        let contenders = (self.queues.values()).filter_map(|queue| queue.front().filter(is_ready));
        let frame = contenders
            .map(|&(_, frame)| frame)
            .min_by_key(bits::priority)?;
        let mut senders = Vec::new();
        self.queues.retain(|&sender, queue| {
            if queue
                .front()
                .filter(is_ready)
                .is_some_and(|own| own.1 == frame)
            {
                queue.pop_front();
                senders.push(sender);
            }
            !queue.is_empty()
        });
        self.carrying = Some(Carried {
            frame,
            senders,
            end: now + wire.time_of(&frame),
        });
        None
    }
}
