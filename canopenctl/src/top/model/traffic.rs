//! The load of the bus, and the signs of another master on it.

use std::time::Duration;

use canopen_core::wire::longest_bits;
use canopen_runtime::{Frame, Instant};

/// The time over which the load is averaged.
const WINDOW: Duration = Duration::from_secs(1);
/// How long a frame of another master counts as a sign of it.
pub const MASTER_MEMORY: Duration = Duration::from_secs(3);

/// A kind of frame that only a master sends.
#[derive(Clone, Copy)]
pub enum Sign {
    Sync,
    Rpdo,
    Sdo,
    Nmt,
}

const SIGNS: [&str; 4] = ["SYNC", "RPDOs", "SDO requests", "NMT"];

pub struct Traffic {
    pub bit_rate: Option<u32>,
    /// Frames and bits a second, in the last whole window.
    pub rates: Option<(f64, f64)>,
    /// The frames that this program has sent.
    pub sent: u64,
    /// The frames that came faster than they were looked at.
    pub missed: u64,
    since: Instant,
    frames: u64,
    bits: u64,
    signs: [Option<Instant>; SIGNS.len()],
}

impl Traffic {
    pub fn new(now: Instant) -> Self {
        Self {
            bit_rate: None,
            rates: None,
            sent: 0,
            missed: 0,
            since: now,
            frames: 0,
            bits: 0,
            signs: Default::default(),
        }
    }

    pub(super) fn count(&mut self, frame: &Frame, is_ours: bool) {
        self.frames += 1;
        self.bits += u64::from(longest_bits(
            frame.id().is_extended(),
            frame.data().len() as u32,
        ));
        self.sent += u64::from(is_ours);
    }

    pub(super) fn advance(&mut self, now: Instant) {
        let time = now - self.since;
        if time >= WINDOW {
            let rate = |count: &mut u64| std::mem::take(count) as f64 / time.as_secs_f64();
            self.rates = Some((rate(&mut self.frames), rate(&mut self.bits)));
            self.since = now;
        }
    }

    pub(super) fn note(&mut self, sign: Sign, at: Instant) {
        self.signs[sign as usize] = Some(at);
    }

    pub(super) fn forget_signs(&mut self) {
        self.signs = Default::default();
    }

    /// What another master has sent of late, such as `SYNC, RPDOs`.
    pub fn other_master(&self, now: Instant) -> Option<String> {
        let signs = SIGNS.iter().zip(self.signs);
        let recent = signs.filter(|(_, at)| at.is_some_and(|at| now - at < MASTER_MEMORY));
        let names: Vec<_> = recent.map(|(name, _)| *name).collect();
        (!names.is_empty()).then(|| names.join(", "))
    }
}
