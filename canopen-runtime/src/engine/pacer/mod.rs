//! What the engine asks about the adapter's queue.

#[cfg(feature = "std")]
mod model;

use core::time::Duration;

#[cfg(feature = "std")]
pub use model::Pacer;

use super::lane::{Lane, Outgoing};
use crate::transport::Pacing;
use crate::{CanId, Frame, Instant};

/// The defaults are those of an adapter that needs no pacing, and cost a microcontroller nothing.
pub trait Pace: Default {
    fn set(&mut self, _: Pacing) {}

    /// Whether the adapter may have a frame of this lane. `synced` is whether SYNC is in use.
    fn admits(&self, _: Lane, _synced: bool) -> bool {
        true
    }

    /// Notes a frame that the adapter took. Returns whether it counts as still in there.
    fn hand_over(&mut self, _: Outgoing, _: Instant) -> bool {
        false
    }

    /// Notes a frame that kept the bus from those in the adapter.
    fn give_way(&mut self, _: &Frame) {}

    /// Takes out a frame that has left by now, and tells when it did.
    fn departure(&mut self, _: Instant) -> Option<(Outgoing, Instant)> {
        None
    }

    /// When the next frame leaves the adapter; `None` if it is empty.
    fn next_departure(&self) -> Option<Instant> {
        None
    }

    fn holds(&self, _: CanId) -> bool {
        false
    }

    /// The node has answered the last frame on its channel.
    fn confirm(&mut self, _channel: usize, _: Instant) {}

    /// Frames were lost, perhaps because they were sent too fast.
    fn doubt(&mut self) {}

    /// Whether the pace comes from the answers of the nodes, and no long run has timed it yet.
    fn is_untimed(&self) -> bool {
        false
    }

    /// Whether a long run of frames would show the bus to be faster than single requests do. Says
    /// so once.
    fn wants_timing(&mut self) -> bool {
        false
    }

    /// The longest time that a frame takes on the wire.
    fn frame_time(&self) -> Duration {
        Duration::ZERO
    }
}

impl Pace for () {}
