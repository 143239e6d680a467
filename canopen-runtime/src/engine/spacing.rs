//! Gaps between SDO transfers, in which heartbeats get onto the bus.
//!
//! Heartbeats have the lowest priority. Transfers with several nodes at once leave the bus no idle
//! moment, so healthy nodes would count as lost, and many would hold their PDOs back as well.

use core::time::Duration;

use super::lane::{Lane, Outgoing};
use crate::Instant;

/// A request and its reply with the most stuff bits, and half a heartbeat.
const BITS: u32 = 300;

/// By default there are no gaps.
#[derive(Clone, Copy, Default)]
pub(crate) struct Spacing {
    period: Duration,
    next: Instant,
}

impl Spacing {
    pub(crate) fn set(&mut self, bit_rate: Option<u32>) {
        let period = bit_rate.and_then(|rate| Duration::from_secs(BITS.into()).checked_div(rate));
        self.period = period.unwrap_or_default();
    }

    /// When a frame of this lane may go. A command never waits.
    pub(super) fn due(&self, lane: Lane) -> Instant {
        match lane {
            Lane::Bulk => self.next,
            _ => Instant::ZERO,
        }
    }

    pub(super) fn hand_over(&mut self, outgoing: Outgoing, now: Instant) {
        if outgoing.lane == Lane::Bulk {
            self.next = now + self.period;
        }
    }
}
