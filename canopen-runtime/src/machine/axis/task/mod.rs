//! The task that owns an axis: it carries the commands of its cell out, and watches the drive.

mod attach;
mod beside;
mod live;
mod start;
mod watcher;

use core::time::Duration;

use canopen_core::machine::AxisPlan;

use watcher::{Urgency, Watcher};

use super::cell::{AxisCell, Link, Report};
use super::command::{Stop, Stops};
use super::ledger::{Failure, Lane};
use crate::asynch::{Axis, Node};
use crate::host::Host;
use crate::machine::shared::Shared;
use crate::motion::{ArmedProbe, AxisSettings, Cause, MotionError, MoveState};
use crate::{Instant, Untyped};

/// How often a detached axis that may be moving looks whether its node is back.
const REACH_POLL: Duration = Duration::from_millis(5);

type Outcome<T = ()> = Result<T, MotionError>;

/// Serves the axis for as long as it is polled. Dropping it quick-stops the drive, and leaves the
/// cell detached.
pub(crate) async fn serve<H: Host>(
    node: Node<Untyped, H>,
    plan: &'static AxisPlan,
    cell: Shared<AxisCell, H>,
) {
    let _last_word = Departure(&cell);
    // It outlives a `detach`, so that a drop still stops the drive.
    let mut axis = None;
    loop {
        let attaching = |cell: &mut AxisCell| (cell.link == Link::Attaching).then_some(cell.epoch);
        let Some(epoch) = cell.until(Instant::NEVER, attaching).await else {
            continue;
        };
        let watcher = Watcher::new(&cell, epoch);
        let attaching = attach::attach(&node, plan, watcher, &mut axis);
        match (watcher.unless(Urgency::Detach, attaching).await, &mut axis) {
            (Some(Ok(settings)), Some(axis)) => {
                Task::new(axis, plan, settings, watcher).run().await
            }
            (Some(Err(error)), _) => drop(watcher.change(|cell| cell.link = Link::Failed(error))),
            _ => {}
        }
        if let Some(axis) = &mut axis
            && axis.stop_if_moving()
            && is_back_in_reach(&node, &cell).await
        {
            // A short outage swallows the stop, and does not set the drive's watchdog off.
            axis.stop_if_moving();
        }
    }
}

/// Waits until a node that could not be reached may be again. False if it has restarted, or if
/// the cell is attached first.
async fn is_back_in_reach<H: Host>(node: &Node<Untyped, H>, cell: &Shared<AxisCell, H>) -> bool {
    let look = || {
        node.engine(|engine| {
            let state = &engine.nodes[node.place];
            let heard = state.heartbeat.map(|last| last.sequence);
            (engine.now, engine.outage.is_some(), state.boots, heard)
        })
    };
    let (mut now, was_out, boots, heard) = look();
    let is_attaching = |cell: &mut AxisCell| (cell.link == Link::Attaching).then_some(());
    while cell.until(now + REACH_POLL, is_attaching).await.is_none() {
        let (time, is_out, boots_now, heard_now) = look();
        if boots_now != boots || !is_out && (was_out || heard_now != heard) {
            return boots_now == boots;
        }
        now = time;
    }
    false
}

/// Fails the open tickets when the task goes.
struct Departure<'a, H: Host>(&'a Shared<AxisCell, H>);

impl<H: Host> Drop for Departure<'_, H> {
    fn drop(&mut self) {
        self.0.change(AxisCell::detach);
    }
}

/// What the drive has been given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Doing {
    Nothing,
    /// The command with this ticket, and whether the drive goes on once that is done.
    Command(u64, bool),
    /// A run whose ticket is done.
    Running,
}

/// An axis in service.
struct Task<'a, H: Host> {
    axis: &'a mut Axis<Untyped, H>,
    plan: &'static AxisPlan,
    /// Without the travel.
    settings: AxisSettings,
    watcher: Watcher<'a, H>,
    doing: Doing,
    /// Whether the program has been told that the axis is enabled.
    is_enabled: bool,
    has_fault: bool,
    probe: Option<ArmedProbe>,
}

impl<'a, H: Host> Task<'a, H> {
    const fn new(
        axis: &'a mut Axis<Untyped, H>,
        plan: &'static AxisPlan,
        settings: AxisSettings,
        watcher: Watcher<'a, H>,
    ) -> Self {
        Self {
            axis,
            plan,
            settings,
            watcher,
            doing: Doing::Nothing,
            is_enabled: false,
            has_fault: false,
            probe: None,
        }
    }

    /// Returns when the cell is detached.
    async fn run(mut self) {
        // An axis that is not enabled fails no look.
        self.watcher.unless(Urgency::Detach, self.look()).await;
        let stated = &self.plan.settings;
        self.tell(|cell| {
            cell.link = Link::Ready;
            cell.needs_home |= stated.travel.is_some() || stated.modulo.is_some();
        });
        let orders = |cell: &mut AxisCell| (cell.stops, cell.is_halted, cell.first());
        while let Some((stops, is_halted, first)) = self.watcher.with(orders) {
            let is_free = !is_halted && !matches!(self.doing, Doing::Command(..));
            let outcome = match first.filter(|_| is_free) {
                _ if stops != Stops::NONE => self.stop().await,
                _ if self.axis.is_halted() && !is_halted => self.resume().await,
                Some((ticket, command)) => self.start(ticket, command).await,
                None => self.watch().await,
            };
            if let Err(error) = outcome {
                self.fail(error, None);
            }
        }
    }

    /// Reports the state of the axis together with `change`, so that the program sees both at once.
    fn tell(&mut self, change: impl FnOnce(&mut AxisCell)) {
        self.is_enabled = self.axis.is_enabled();
        self.tell_place();
        let (is_homed, scale) = (self.axis.is_homed(), self.axis.known_scale());
        self.watcher.change(|cell| {
            cell.report = Report {
                is_enabled: self.is_enabled,
                is_homed,
                has_fault: self.has_fault,
                ..cell.report
            };
            cell.scale = Some(scale);
            change(cell);
        });
    }

    /// Reports the failure of the `stops` up to that ticket, or else of a command.
    fn fail(&mut self, error: MotionError, stops: Option<u64>) {
        self.doing = Doing::Nothing;
        self.has_fault |= matches!(error.cause, Cause::Fault(_));
        self.tell(|cell| {
            if let Cause::Fault(fault) = error.cause {
                cell.report.last_fault = Some(fault);
            }
            cell.fail(Failure::Named(error), stops.unwrap_or(0));
            if stops.is_none() {
                // A command that was refused has left the one before it running.
                cell.stop(Stop::Cancel.into()).ok();
            }
        });
    }

    /// Carries out the stops that are asked for.
    async fn stop(&mut self) -> Outcome {
        let take = |cell: &mut AxisCell| {
            let stops = core::mem::replace(&mut cell.stops, Stops::NONE);
            (stops, cell.ledger.last(Lane::Stops))
        };
        let Some((stops, ticket)) = self.watcher.with(take) else {
            return Ok(());
        };
        let urgency = match stops.quick {
            true => Urgency::Detach,
            false => Urgency::QuickStop,
        };
        let watcher = self.watcher;
        match watcher.unless(urgency, self.carry_out(stops)).await {
            Some(Ok(())) => self.tell(|cell| cell.ledger.finish(Lane::Stops, ticket)),
            Some(Err(error)) => self.fail(error, Some(ticket)),
            None => drop(watcher.with(|cell| cell.stops = cell.stops.and(stops))),
        }
        Ok(())
    }

    async fn carry_out(&mut self, stops: Stops) -> Outcome {
        let doing = core::mem::replace(&mut self.doing, Doing::Nothing);
        if stops.quick {
            self.axis.quick_stop().await?;
        }
        match stops.gentle {
            Some(Stop::Disable) => self.axis.disable().await,
            Some(Stop::Halt) if doing != Doing::Nothing && !stops.quick => {
                self.axis.halt().await?;
                // A command that the drive has not kept is started again.
                match self.axis.is_halted() {
                    true => self.doing = doing,
                    false => self.replace(),
                }
                Ok(())
            }
            _ => self.brake().await,
        }
    }

    /// Ends whatever the drive does. That is no error on an axis whose enabling was cut off.
    async fn brake(&mut self) -> Outcome {
        match self.axis.current_move().cancel().await {
            Err(error) if matches!(error.cause, Cause::NotEnabled(_)) && !self.is_enabled => Ok(()),
            outcome => outcome,
        }
    }

    async fn resume(&mut self) -> Outcome {
        let resumed = self.watcher.unless(Urgency::Stop, self.axis.resume());
        resumed.await.unwrap_or(Ok(()))
    }

    /// Looks at the drive once, and waits for the next look or for news in the cell.
    async fn watch(&mut self) -> Outcome {
        let (watcher, doing) = (self.watcher, self.doing);
        let is_idle = doing == Doing::Nothing;
        let looked = watcher.unless(Urgency::QuickStop, async {
            let is_done = match is_idle {
                true => self.look().await.map(|()| false)?,
                false => self.axis.current_move().poll().await? == MoveState::Done,
            };
            self.attend().await.map(|()| is_done)
        });
        if let (Some(true), Doing::Command(ticket, goes_on)) = (looked.await.transpose()?, doing) {
            self.doing = if goes_on {
                Doing::Running
            } else {
                Doing::Nothing
            };
            self.tell(|cell| {
                cell.report.is_running = goes_on && cell.first().is_some_and(|at| at.0 == ticket);
                cell.finish(ticket);
            });
            return Ok(());
        }
        let is_halted = self.axis.is_halted();
        let is_free = !matches!(doing, Doing::Command(..));
        let has_news = |cell: &AxisCell| {
            cell.stops != Stops::NONE
                || !cell.is_halted && (is_halted || is_free && !cell.queue.is_empty())
        };
        watcher.pause(self.next_look(is_idle), has_news).await;
        Ok(())
    }

    fn next_look(&self, is_idle: bool) -> Instant {
        let is_costly = is_idle && !self.axis.has_status_by_pdo();
        (self.watcher).next_look(self.settings.poll_interval, is_costly)
    }

    /// Watches an axis that has no command.
    async fn look(&mut self) -> Outcome {
        let has_fault = match self.axis.look().await {
            // The supervisor sees to a node that does not answer, and no command has failed.
            Err(error) if matches!(error.cause, Cause::Network(_)) => return Ok(()),
            status => status?.state().is_fault(),
        };
        if has_fault != self.has_fault {
            let fault = self.axis.fault().await.ok().flatten();
            self.has_fault = has_fault;
            self.tell(|cell| cell.report.last_fault = fault.or(cell.report.last_fault));
        }
        Ok(())
    }
}
