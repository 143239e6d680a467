//! The program's side of the cell, and the tickets that it gives.

use core::fmt;
use core::time::Duration;

use canopen_core::machine::AxisPlan;

use super::cell::AxisCell;
use super::command::{Command, Stops};
use super::jog;
use super::ledger::{Failure, Lane};
use crate::host::{Host, StdHost};
use crate::machine::shared::Shared;
use crate::motion::attended::{Place, Target};
use crate::motion::{ActualPosition, Cause, Latch, MotionError, MoveState, Velocity};
use crate::{Instant, NodeId};

#[derive(Clone)]
pub(super) struct Mailbox<H: Host> {
    cell: Shared<AxisCell, H>,
    pub(super) plan: &'static AxisPlan,
    pub(super) node: NodeId,
}

impl<H: Host> Mailbox<H> {
    pub(super) const fn new(
        cell: Shared<AxisCell, H>,
        plan: &'static AxisPlan,
        node: NodeId,
    ) -> Self {
        Self { cell, plan, node }
    }

    fn named<T>(&self, outcome: Result<T, Failure>) -> Result<T, MotionError> {
        outcome.map_err(|failure| failure.named(self.node, self.plan.number))
    }

    fn ticket(&self, lane: Lane, number: Result<u64, Failure>) -> Result<Ticket<H>, MotionError> {
        self.named(number).map(|number| Ticket {
            mailbox: self.clone(),
            lane,
            number,
        })
    }

    pub(super) fn look<R>(&self, f: impl FnOnce(&AxisCell) -> R) -> R {
        self.cell.with(|cell| f(cell))
    }

    pub(super) fn check(&self) -> Result<(), MotionError> {
        self.named(self.cell.with(AxisCell::reported))
    }

    pub(super) fn position(
        &self,
        which: fn(Place) -> Option<i64>,
    ) -> Result<ActualPosition, MotionError> {
        self.named(
            self.look(|cell| cell.position(which))
                .map_err(Failure::from),
        )
    }

    pub(super) fn take_latch(&self) -> Result<Option<Latch>, MotionError> {
        self.named(self.cell.with(AxisCell::take_latch))
    }

    pub(super) fn push(&self, command: Command) -> Result<Ticket<H>, MotionError> {
        self.ticket(Lane::Queue, self.cell.change(|cell| cell.push(command)))
    }

    pub(super) fn stop(&self, stops: Stops) -> Result<Ticket<H>, MotionError> {
        let number = self
            .cell
            .change(|cell| cell.reported().and(cell.stop(stops)));
        self.ticket(Lane::Stops, number)
    }

    pub(super) fn resume(&self) -> Result<Ticket<H>, MotionError> {
        self.ticket(Lane::Queue, self.cell.change(AxisCell::resume))
    }

    pub(super) fn jog(&self, velocity: Option<Velocity>) -> Result<Ticket<H>, MotionError> {
        let (now, cycle) = (self.cell.host())
            .with(|engine| (engine.now, engine.producers.sync.map(|cycle| cycle.period)));
        let (number, is_news) = self.cell.with(|cell| {
            let ticket = |cell: &AxisCell| cell.jog.map(|hold| hold.ticket);
            let before = ticket(cell);
            (
                cell.jog(velocity, now, jog::timeout(cycle)),
                ticket(cell) != before,
            )
        });
        if is_news {
            self.cell.change(|_| ());
        }
        self.ticket(Lane::Queue, number)
    }

    pub(super) fn give(&self, target: Target) -> Result<(), MotionError> {
        let last = self.host().with(|engine| engine.producers.last_sync);
        self.give_at(last.map_or(0, |last| last.sequence), target)
    }

    pub(super) fn host(&self) -> &H {
        self.cell.host()
    }

    /// For the cycle that began with SYNC number `syncs`.
    pub(super) fn give_at(&self, syncs: u64, target: Target) -> Result<(), MotionError> {
        self.named(self.cell.with(|cell| cell.give(syncs, target)))
    }
}

impl<H: Host> fmt::Debug for Mailbox<H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Axis")
            .field("name", &self.plan.name)
            .field("node", &self.node.get())
            .finish_non_exhaustive()
    }
}

/// Tells how one command of a machine's axis is doing. Dropping it lets the command go on; if
/// that fails, the next call on the axis reports it.
#[derive(Clone)]
pub struct Ticket<H: Host = StdHost> {
    mailbox: Mailbox<H>,
    lane: Lane,
    number: u64,
}

impl<H: Host> Ticket<H> {
    /// How far the command has come. One that waits for its turn counts as running.
    pub fn poll(&self) -> Result<MoveState, MotionError> {
        let state = (self.mailbox.cell).with(|cell| cell.state(self.lane, self.number));
        self.mailbox.named(state)
    }

    /// Waits until the command is done. It fails if the axis is halted.
    pub async fn wait(&self) -> Result<(), MotionError> {
        match self.wait_until(Instant::NEVER).await? {
            MoveState::Done => Ok(()),
            _ => self.mailbox.named(Err(Cause::Halted.into())),
        }
    }

    /// Waits until the command is done or halted, or for `duration`. It goes on either way.
    pub async fn wait_for(&self, duration: Duration) -> Result<MoveState, MotionError> {
        let now = self.host().with(|engine| engine.now);
        self.wait_until(now + duration).await
    }

    async fn wait_until(&self, deadline: Instant) -> Result<MoveState, MotionError> {
        let cell = &self.mailbox.cell;
        let _waiting = Waiting::begin(cell);
        let state = cell.until(deadline, |cell| {
            Some(cell.state(self.lane, self.number))
                .filter(|state| *state != Ok(MoveState::Running))
        });
        self.mailbox
            .named(state.await.unwrap_or(Ok(MoveState::Running)))
    }

    pub(super) fn host(&self) -> &H {
        self.mailbox.cell.host()
    }
}

impl<H: Host> fmt::Debug for Ticket<H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Ticket")
            .field("axis", &self.mailbox.plan.name)
            .finish_non_exhaustive()
    }
}

/// Shows in the cell that the program waits, and so does not hang.
struct Waiting<'a, H: Host>(&'a Shared<AxisCell, H>);

impl<'a, H: Host> Waiting<'a, H> {
    fn begin(cell: &'a Shared<AxisCell, H>) -> Self {
        cell.with(|cell| cell.waits += 1);
        Self(cell)
    }
}

impl<H: Host> Drop for Waiting<'_, H> {
    fn drop(&mut self) {
        self.0.with(|cell| cell.waits -= 1);
    }
}
