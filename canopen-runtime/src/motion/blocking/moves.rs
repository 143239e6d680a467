//! The handles to what axes are doing.

use core::time::Duration;

use super::turn::Turn;
use crate::cia402::Statusword;
use crate::host::StdHost;
use crate::motion::{
    ActualPosition, ActualVelocity, Feedback, Member, MotionError, MoveState, Position, Profile,
    asynch,
};

/// The command that an axis is carrying out. Dropping the handle lets the command go on.
///
/// Faults, deadlines and limits are looked at only while a call on the handle runs.
#[derive(Debug)]
pub struct Move<'a> {
    inner: asynch::Move<'a>,
}

impl<'a> From<asynch::Move<'a>> for Move<'a> {
    fn from(inner: asynch::Move<'a>) -> Self {
        Self { inner }
    }
}

impl Move<'_> {
    fn host(&self) -> &StdHost {
        self.inner.host()
    }

    forward! { wait Move:
        /// Waits until the command is done.
        fn wait(&mut self) -> Result<(), MotionError>;
        /// Waits until the command is done, or for `duration`.
        fn wait_for(&mut self, duration: Duration) -> Result<MoveState, MotionError>;
        /// Watches the axis for the whole of `duration`.
        fn watch(&mut self, duration: Duration) -> Result<MoveState, MotionError>;
        /// Looks at the drive once.
        fn poll(&mut self) -> Result<MoveState, MotionError>;
        /// Brakes and drops the command. The axis stays enabled.
        fn cancel(&mut self) -> Result<(), MotionError>;
        /// Brakes and holds the command.
        fn halt(&mut self) -> Result<(), MotionError>;
        /// Goes on after a halt.
        fn resume(&mut self) -> Result<(), MotionError>;
        /// Ends the homing under way as a success, on a drive that can be told its position.
        fn finish_homing_at(&mut self, position: Position) -> Result<(), MotionError>;
        /// The actual position.
        fn position(&mut self) -> Result<ActualPosition, MotionError>;
        /// The actual velocity.
        fn velocity(&mut self) -> Result<ActualVelocity, MotionError>;
        /// The statusword.
        fn status(&mut self) -> Result<Statusword, MotionError>;
    }
}

/// A stream of targets `Q`, one for each SYNC. Any error quick-stops the axis, and so does
/// dropping the stream before it is [finished](Self::finish).
#[derive(Debug)]
#[must_use = "dropping a stream quick-stops the axis"]
pub struct Stream<'a, Q> {
    inner: asynch::Stream<'a, Q>,
    turn: Turn,
}

impl<'a, Q> From<asynch::Stream<'a, Q>> for Stream<'a, Q> {
    fn from(inner: asynch::Stream<'a, Q>) -> Self {
        Self {
            inner,
            turn: Turn::new(),
        }
    }
}

impl<Q> Stream<'_, Q> {
    fn host(&self) -> &StdHost {
        self.inner.host()
    }

    forward! { call Stream:
        /// Where the axis stood when the stream began.
        fn start(&self) -> ActualPosition;
        /// The time between two targets.
        fn period(&self) -> Duration;
    }

    forward! { wait Stream:
        /// Sends the target for the next SYNC, and does not wait for that SYNC.
        fn offer(&mut self, target: Q) -> Result<Feedback, MotionError>;
    }

    /// Sends the target for the next SYNC, and waits for that SYNC. Of several streams that one
    /// thread has open, only the last to send waits, so that all their targets act together.
    /// See [`asynch::Stream::send`](crate::asynch::Stream::send).
    pub fn send(&mut self, target: Q) -> Result<Feedback, MotionError> {
        match self.turn.is_last() {
            true => self.host().clone().block_on(self.inner.send(target)),
            false => self.offer(target),
        }
    }

    /// Ends the stream, and waits until the axis rests.
    pub fn finish(self) -> Result<(), MotionError> {
        self.host().clone().block_on(self.inner.finish())
    }
}

/// `N` enabled axes on one network. Once a command has begun, an error on one of them
/// stops all.
#[derive(Debug)]
pub struct Group<'a, const N: usize> {
    pub(super) inner: asynch::Group<'a, N>,
}

impl<'a, const N: usize> Group<'a, N> {
    /// Groups the axes. Nothing is sent.
    pub fn new(members: [Member<'a>; N]) -> Result<Self, MotionError> {
        Ok(Self {
            inner: asynch::Group::new(members)?,
        })
    }

    /// Starts a move on every axis with the same SYNC.
    /// See [`asynch::Group::start_together`](crate::asynch::Group::start_together).
    pub fn start_together(
        &mut self,
        moves: [(Position, Profile); N],
    ) -> Result<GroupMove<'_, N>, MotionError> {
        let host = self.inner.host().clone();
        Ok(GroupMove {
            inner: host.block_on(self.inner.start_together(moves))?,
        })
    }

    /// Moves all axes along a straight line.
    /// See [`asynch::Group::move_linear`](crate::asynch::Group::move_linear).
    pub fn move_linear(
        &mut self,
        moves: [(Position, Profile); N],
    ) -> Result<GroupMove<'_, N>, MotionError> {
        let host = self.inner.host().clone();
        Ok(GroupMove {
            inner: host.block_on(self.inner.move_linear(moves))?,
        })
    }
}

/// The move of a group. Dropping the handle of a line before its end quick-stops all axes; moves
/// that were started together go on.
#[derive(Debug)]
#[must_use = "a fault on one axis stops the others only while this is polled or waited on"]
pub struct GroupMove<'a, const N: usize> {
    inner: asynch::GroupMove<'a, N>,
}

impl<const N: usize> GroupMove<'_, N> {
    fn host(&self) -> &StdHost {
        self.inner.host()
    }

    forward! { wait GroupMove:
        /// Looks at every drive once; on a line, this runs one cycle.
        fn poll(&mut self) -> Result<MoveState, MotionError>;
        /// Waits until every axis has arrived.
        fn wait(&mut self) -> Result<(), MotionError>;
        /// Brakes all axes, on a line without leaving it.
        fn cancel(&mut self) -> Result<(), MotionError>;
        /// The actual positions.
        fn positions(&mut self) -> Result<[ActualPosition; N], MotionError>;
    }
}
