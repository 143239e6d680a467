//! The async handle to a machine's axis.

use core::fmt;
use core::marker::PhantomData;

use canopen_core::machine::AxisPlan;

use super::calls::axis_calls;
use super::calls::names::*;
use super::cell::AxisCell;
use super::mailbox::{Mailbox, Ticket};
use crate::Untyped;
use crate::host::{Host, StdHost};
use crate::machine::shared::Shared;

/// One axis of a machine, on a drive `D`. None of this is a safety function.
///
/// Every command returns at once with a [`Ticket`]. Commands take their turns in order, stops go
/// ahead, and a failure drops what is queued behind it. The handle stays valid when its node
/// restarts.
pub struct Axis<D = Untyped, H: Host = StdHost> {
    pub(super) mailbox: Mailbox<H>,
    device: PhantomData<fn() -> D>,
}

impl<D, H: Host> Axis<D, H> {
    pub(crate) const fn new(
        cell: Shared<AxisCell, H>,
        plan: &'static AxisPlan,
        node: NodeId,
    ) -> Self {
        Self::of(Mailbox::new(cell, plan, node))
    }

    pub(super) const fn of(mailbox: Mailbox<H>) -> Self {
        Self {
            mailbox,
            device: PhantomData,
        }
    }

    axis_calls!(Ticket<H>);

    /// Lends the axis to a [`Path`](crate::machine::Path).
    #[cfg(feature = "path")]
    pub fn member(&self) -> super::Member<H> {
        super::Member(self.mailbox.clone())
    }
}

impl<D, H: Host> Clone for Axis<D, H> {
    fn clone(&self) -> Self {
        Self::of(self.mailbox.clone())
    }
}

impl<D, H: Host> fmt::Debug for Axis<D, H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.mailbox.fmt(f)
    }
}
