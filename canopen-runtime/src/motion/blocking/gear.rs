//! The handle to an axis in gear.

use super::turn::Turn;
use crate::host::StdHost;
use crate::motion::{Feedback, MotionError, asynch};

/// An axis that follows a master. Dropping this before [`gear_out`](Self::gear_out) quick-stops
/// the axis.
#[derive(Debug)]
#[must_use = "dropping a gear quick-stops the axis"]
pub struct Geared<'a> {
    inner: asynch::Geared<'a>,
    turn: Turn,
}

impl<'a> From<asynch::Geared<'a>> for Geared<'a> {
    fn from(inner: asynch::Geared<'a>) -> Self {
        Self {
            inner,
            turn: Turn::new(),
        }
    }
}

impl Geared<'_> {
    fn host(&self) -> &StdHost {
        self.inner.host()
    }

    forward! { call Geared:
        /// Whether the axis has reached the master's velocity, and keeps its place to it since.
        fn is_in_gear(&self) -> bool;
    }

    /// Takes the master's position, sends the target for the next SYNC and waits for that SYNC. It
    /// shares its cycle with the thread's other gears and streams, as a [`Stream`](super::Stream)
    /// does. See [`asynch::Geared::follow`](crate::asynch::Geared::follow).
    pub fn follow(&mut self, master: impl Into<i64>) -> Result<Feedback, MotionError> {
        if !self.turn.is_last() {
            self.inner.skip_wait();
        }
        self.host().clone().block_on(self.inner.follow(master))
    }

    /// Brakes on the ramp, and waits until the axis rests.
    pub fn gear_out(self) -> Result<(), MotionError> {
        self.host().clone().block_on(self.inner.gear_out())
    }
}
