//! The handle to a path that a group follows.

use canopen_path::{Segment, Step};

use super::Group;
use crate::host::StdHost;
use crate::motion::groups::PathSettings;
use crate::motion::{ActualPosition, MotionError, asynch};

impl<const N: usize> Group<'_, N> {
    /// Checks a path of lines and arcs, and prepares to follow it.
    /// See [`asynch::Group::follow`](crate::asynch::Group::follow).
    pub fn follow<'a>(
        &'a mut self,
        settings: &PathSettings<N>,
        segments: &'a [Segment<N>],
    ) -> Result<PathMove<'a, N>, MotionError> {
        let host = self.inner.host().clone();
        Ok(PathMove {
            inner: host.block_on(self.inner.follow(settings, segments))?,
        })
    }
}

/// A path that a group follows. Dropping the handle before it is [finished](Self::finish) or
/// [cancelled](Self::cancel) quick-stops all axes.
#[derive(Debug)]
#[must_use = "the axes move only while this is polled or finished"]
pub struct PathMove<'a, const N: usize> {
    inner: asynch::PathMove<'a, N>,
}

impl<const N: usize> PathMove<'_, N> {
    fn host(&self) -> &StdHost {
        self.inner.host()
    }

    forward! { call PathMove:
        /// Whether a segment can be added in this cycle.
        fn has_room(&mut self) -> bool;
        /// Checks a segment, and adds it to the end of the path.
        fn push(&mut self, segment: Segment<N>) -> Result<(), MotionError>;
        /// Scales every speed by a `share` from 0 to 1.
        fn set_override(&mut self, share: f64) -> Result<(), MotionError>;
        /// Lets the next cycles brake on the path.
        fn pause(&mut self) -> Result<(), MotionError>;
        /// Goes on after a pause.
        fn resume(&mut self) -> Result<(), MotionError>;
    }

    forward! { wait PathMove:
        /// Runs one cycle.
        fn poll(&mut self) -> Result<Step<N>, MotionError>;
        /// Runs the path to its end, and waits until every axis rests there.
        fn finish(&mut self) -> Result<(), MotionError>;
        /// Brakes on the path, and drops the rest of it.
        fn cancel(&mut self) -> Result<(), MotionError>;
        /// The actual positions.
        fn positions(&mut self) -> Result<[ActualPosition; N], MotionError>;
    }
}
