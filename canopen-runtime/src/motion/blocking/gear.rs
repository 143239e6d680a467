//! The handle to an axis in gear.

use crate::host::StdHost;
use crate::motion::{Feedback, MotionError, asynch};

/// An axis that follows a master. Dropping this before [`gear_out`](Self::gear_out) quick-stops
/// the axis.
#[derive(Debug)]
#[must_use = "dropping a gear quick-stops the axis"]
pub struct Geared<'a> {
    inner: asynch::Geared<'a>,
}

impl<'a> From<asynch::Geared<'a>> for Geared<'a> {
    fn from(inner: asynch::Geared<'a>) -> Self {
        Self { inner }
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

    forward! { wait Geared:
        /// Takes the master's position, sends the target for the next SYNC and waits for that SYNC.
        fn follow(&mut self, master: impl Into<i64>) -> Result<Feedback, MotionError>;
    }

    /// Brakes on the ramp, and waits until the axis rests.
    pub fn gear_out(self) -> Result<(), MotionError> {
        self.host().clone().block_on(self.inner.gear_out())
    }
}
