//! The handle to a machine's axis whose tickets block.

use core::fmt;
use core::marker::PhantomData;
use core::time::Duration;

use super::calls::axis_calls;
use super::calls::names::*;
use super::handle;
use super::mailbox::{self, Mailbox};
use crate::Untyped;
use crate::host::StdHost;
use crate::motion::MoveState;

/// One axis of a machine, on a drive `D`. None of this is a safety function.
///
/// Every command returns at once with a [`Ticket`]. Commands take their turns in order, stops go
/// ahead, and a failure drops what is queued behind it. The handle stays valid when its node
/// restarts.
pub struct Axis<D = Untyped> {
    mailbox: Mailbox<StdHost>,
    device: PhantomData<fn() -> D>,
}

impl<D> Axis<D> {
    /// The same axis, with tickets whose waits are futures.
    pub fn as_async(&self) -> handle::Axis<D> {
        handle::Axis::of(self.mailbox.clone())
    }

    axis_calls!(Ticket);

    /// Lends the axis to a [`Path`](crate::machine::Path).
    #[cfg(feature = "path")]
    pub fn member(&self) -> super::Member {
        super::Member(self.mailbox.clone())
    }
}

impl<D> From<handle::Axis<D>> for Axis<D> {
    fn from(axis: handle::Axis<D>) -> Self {
        Self {
            mailbox: axis.mailbox,
            device: PhantomData,
        }
    }
}

impl<D> From<Axis<D>> for handle::Axis<D> {
    fn from(axis: Axis<D>) -> Self {
        Self::of(axis.mailbox)
    }
}

impl<D> Clone for Axis<D> {
    fn clone(&self) -> Self {
        self.as_async().into()
    }
}

impl<D> fmt::Debug for Axis<D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.mailbox.fmt(f)
    }
}

/// Tells how one command of a machine's axis is doing. Dropping it lets the command go on; if
/// that fails, the next call on the axis reports it.
#[derive(Clone, Debug)]
pub struct Ticket {
    inner: mailbox::Ticket,
}

impl From<mailbox::Ticket> for Ticket {
    fn from(inner: mailbox::Ticket) -> Self {
        Self { inner }
    }
}

impl Ticket {
    /// How far the command has come. One that waits for its turn counts as running.
    pub fn poll(&self) -> Result<MoveState, MotionError> {
        self.inner.poll()
    }

    /// Waits until the command is done. It fails if the axis is halted.
    pub fn wait(&self) -> Result<(), MotionError> {
        self.inner.host().block_on(self.inner.wait())
    }

    /// Waits until the command is done or halted, or for `duration`. It goes on either way.
    pub fn wait_for(&self, duration: Duration) -> Result<MoveState, MotionError> {
        self.inner.host().block_on(self.inner.wait_for(duration))
    }
}
