//! Faults of the bus, injected on purpose.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::time::Duration;

use canopen_runtime::{CanId, Frame, Instant};

use crate::random::Random;

type Filter = Box<dyn FnMut(&Frame, Option<u8>) -> bool + Send>;

/// Something that goes wrong with frames, for [`Simulator::inject`](crate::Simulator::inject).
///
/// It hits every frame until it is narrowed. The conditions all have to hold, and are tried in
/// this order: the filters, [`skipping`](Self::skipping), the probability, [`times`](Self::times).
///
/// ```
/// use std::time::Duration;
///
/// use canopen_sim::{Disturbance, Simulator};
///
/// let sim = Simulator::with_seed(7);
/// sim.inject(Disturbance::drop().with_probability(0.02));
/// sim.inject(Disturbance::delay(Duration::from_millis(800)).with_id(0x581).times(1));
/// ```
#[must_use = "a disturbance does nothing until it is injected"]
pub struct Disturbance {
    effect: Effect,
    filters: Vec<Filter>,
    skip: u64,
    probability: f64,
    times: u64,
}

#[derive(Clone, Copy, Debug)]
enum Effect {
    Drop,
    Duplicate,
    Delay(Duration),
    DelayUpTo(Duration),
    Reorder(Duration),
}

impl Disturbance {
    fn new(effect: Effect) -> Self {
        Self {
            effect,
            filters: Vec::new(),
            skip: 0,
            probability: 1.0,
            times: u64::MAX,
        }
    }

    /// The frame reaches nobody.
    pub fn drop() -> Self {
        Self::new(Effect::Drop)
    }

    /// The frame arrives twice in a row, as after an error in its last bit.
    pub fn duplicate() -> Self {
        Self::new(Effect::Duplicate)
    }

    /// The frame is late by `time`. As on a real bus, later frames with its identifier stay
    /// behind it.
    pub fn delay(time: Duration) -> Self {
        Self::new(Effect::Delay(time))
    }

    /// As [`delay`](Self::delay), by a random time of at most `longest`.
    pub fn delay_up_to(longest: Duration) -> Self {
        Self::new(Effect::DelayUpTo(longest))
    }

    /// The frame is late by `time`, and even frames with its own identifier pass it.
    pub fn reorder(time: Duration) -> Self {
        Self::new(Effect::Reorder(time))
    }

    fn filter(mut self, filter: impl FnMut(&Frame, Option<u8>) -> bool + Send + 'static) -> Self {
        self.filters.push(Box::new(filter));
        self
    }

    /// Only frames for which `predicate` holds. It must not use the simulator or its handles.
    pub fn when(self, mut predicate: impl FnMut(&Frame) -> bool + Send + 'static) -> Self {
        self.filter(move |frame, _| predicate(frame))
    }

    /// Only frames with this 11-bit identifier.
    pub fn with_id(self, id: u16) -> Self {
        self.when(move |frame| frame.id().as_standard() == Some(id))
    }

    /// Only frames that simulated nodes send.
    pub fn sent_by_nodes(self) -> Self {
        self.filter(|_, node| node.is_some())
    }

    /// Only frames that networks, ports and clients send.
    pub fn sent_by_host(self) -> Self {
        self.filter(|_, node| node.is_none())
    }

    /// Spares the first `count` frames that it would hit.
    pub fn skipping(mut self, count: u64) -> Self {
        self.skip = count;
        self
    }

    /// Hits each frame with this probability, from 0 to 1, drawn from the simulator's seed.
    pub fn with_probability(mut self, probability: f64) -> Self {
        self.probability = probability;
        self
    }

    /// Ends after `count` hits.
    pub fn times(mut self, count: u64) -> Self {
        self.times = count;
        self
    }

    fn hits(&mut self, frame: &Frame, node: Option<u8>, random: &mut Random) -> bool {
        if self.times == 0 || !self.filters.iter_mut().all(|filter| filter(frame, node)) {
            return false;
        }
        if self.skip > 0 {
            self.skip -= 1;
            return false;
        }
        let hit = random.fraction() < self.probability;
        self.times -= u64::from(hit);
        hit
    }
}

impl fmt::Debug for Disturbance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Disturbance")
            .field("effect", &self.effect)
            .field("probability", &self.probability)
            .finish_non_exhaustive()
    }
}

/// A [`Disturbance`] at work. Dropping the handle leaves it at work.
#[derive(Clone, Debug)]
pub struct Injection(Arc<Tally>);

#[derive(Debug, Default)]
struct Tally {
    hits: AtomicU64,
    removed: AtomicBool,
}

impl Injection {
    /// How many frames it has hit.
    pub fn hits(&self) -> u64 {
        self.0.hits.load(Ordering::Relaxed)
    }

    /// Ends it. Frames that it has delayed stay late.
    pub fn remove(&self) {
        self.0.removed.store(true, Ordering::Relaxed);
    }
}

pub(crate) struct Disturbances {
    active: Vec<(Disturbance, Injection)>,
    random: Random,
    /// When the last delayed frame with each identifier arrives.
    held: BTreeMap<CanId, Instant>,
}

impl Disturbances {
    pub fn new(seed: u64) -> Self {
        Self {
            active: Vec::new(),
            random: Random(seed),
            held: BTreeMap::new(),
        }
    }

    pub fn add(&mut self, disturbance: Disturbance) -> Injection {
        let injection = Injection(Arc::default());
        self.active.push((disturbance, injection.clone()));
        injection
    }

    pub fn clear(&mut self) {
        self.active.clear();
    }

    /// How many copies of a frame arrive and when, if left alone one would arrive `on_time`.
    pub fn fate(&mut self, frame: &Frame, node: Option<u8>, on_time: Instant) -> (usize, Instant) {
        if self.active.is_empty() && self.held.is_empty() {
            return (1, on_time);
        }
        let (mut copies, mut arrival, mut aside) = (1, on_time, Duration::ZERO);
        for (disturbance, Injection(tally)) in &mut self.active {
            if tally.removed.load(Ordering::Relaxed)
                || !disturbance.hits(frame, node, &mut self.random)
            {
                continue;
            }
            tally.hits.fetch_add(1, Ordering::Relaxed);
            match disturbance.effect {
                Effect::Drop => return (0, on_time),
                Effect::Duplicate => copies += 1,
                Effect::Delay(time) => arrival += time,
                Effect::DelayUpTo(longest) => {
                    let nanos = longest.as_nanos() as f64 * self.random.fraction();
                    arrival += Duration::from_nanos(nanos as u64);
                }
                Effect::Reorder(time) => aside = aside.saturating_add(time),
            }
        }
        if let Some(ahead) = self.held.remove(&frame.id()) {
            arrival = arrival.max(ahead);
        }
        if arrival > on_time {
            self.held.insert(frame.id(), arrival);
        }
        (copies, arrival + aside)
    }
}
