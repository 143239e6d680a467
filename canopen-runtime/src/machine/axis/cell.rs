//! The mailbox of an axis: what the program and the supervisor ask, and what the task reports.

use core::time::Duration;

use heapless::Deque;

use super::command::{Command, Stop, Stops};
use super::feed::{self, Feed};
use super::jog::Hold;
use super::ledger::{Failure, Lane, Ledger};
use crate::Instant;
use crate::motion::attended::{Fed, NO_MODULO, Place, Target};
use crate::motion::{
    ActualPosition, Cause, DriveFault, Latch, MotionError, MoveState, Scale, Velocity,
};

/// The most commands that are under way or wait.
const QUEUE: usize = 8;

/// Whether the axis has its node.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Link {
    Detached,
    Attaching,
    Ready,
    Failed(MotionError),
}

/// What the task knows of the axis.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Report {
    pub(super) is_enabled: bool,
    pub(super) is_homed: bool,
    /// Whether a run goes on after its ticket is done.
    pub(super) is_running: bool,
    pub(super) has_fault: bool,
    pub(super) last_fault: Option<DriveFault>,
}

/// The state that an axis's task, its handles and the supervisor share.
pub struct AxisCell {
    pub(super) link: Link,
    /// Counts `attach` and `detach`. What the task began under an older count is void.
    pub(super) epoch: u32,
    is_held: bool,
    /// The open tickets of [`Lane::Queue`]. The first is under way.
    pub(super) queue: Deque<Command, QUEUE>,
    pub(super) stops: Stops,
    pub(super) is_halted: bool,
    pub(super) jog: Option<Hold>,
    pub(super) feed: Option<Feed>,
    pub(super) ledger: Ledger,
    pub(super) report: Report,
    /// Whether its positions have had a meaning, so that it is no longer taken as it stands.
    pub(super) needs_home: bool,
    pub(super) scale: Option<Scale>,
    /// For an endless axis, until its node restarts.
    pub(super) place: Option<Place>,
    /// While a probe is armed, those that the program has not taken: one for each edge.
    pub(super) latches: Option<Deque<Latch, 2>>,
    pub(super) waits: u32,
}

/// For the supervisor.
impl AxisCell {
    pub(crate) const fn new() -> Self {
        Self {
            link: Link::Detached,
            epoch: 0,
            is_held: false,
            queue: Deque::new(),
            stops: Stops::NONE,
            is_halted: false,
            jog: None,
            feed: None,
            ledger: Ledger::new(),
            report: Report {
                is_enabled: false,
                is_homed: false,
                is_running: false,
                has_fault: false,
                last_fault: None,
            },
            needs_home: false,
            scale: None,
            place: None,
            latches: None,
            waits: 0,
        }
    }

    /// The node is configured and Operational. The task makes a new axis for it.
    pub(crate) fn attach(&mut self, keeps_home: bool) {
        self.detach();
        self.link = Link::Attaching;
        self.report.is_homed &= keeps_home;
        self.place = self.place.filter(|_| keeps_home);
    }

    /// How the last `attach` has ended, once it has.
    pub(crate) fn readiness(&self) -> Option<Result<(), MotionError>> {
        match &self.link {
            Link::Detached | Link::Attaching => None,
            Link::Ready => Some(Ok(())),
            Link::Failed(error) => Some(Err(error.clone())),
        }
    }

    /// The node is out of service. Every open command fails, and an axis that may move is
    /// quick-stopped. One at rest is left holding its load.
    pub(crate) fn detach(&mut self) {
        if self.is_busy() {
            self.fail(Cause::NotInService.into(), self.ledger.last(Lane::Stops));
        }
        (self.link, self.stops) = (Link::Detached, Stops::NONE);
        self.epoch = self.epoch.wrapping_add(1);
        (self.report.is_enabled, self.latches) = (false, None);
    }

    /// The machine has stopped. The axis brakes, keeps its torque and refuses to move.
    pub(crate) fn hold(&mut self) {
        if !core::mem::replace(&mut self.is_held, true) && self.has_command() {
            self.fail(Cause::MachineStopped.into(), 0);
            self.stop(Stop::Cancel.into()).ok();
        }
    }

    /// The axis takes commands again. Nothing starts by itself.
    pub(crate) const fn release(&mut self) {
        self.is_held = false;
    }

    /// Whether the program waits for a ticket of this axis.
    pub(crate) const fn is_awaited(&self) -> bool {
        self.waits > 0
    }

    /// The scale, once the axis has been in service.
    pub(crate) const fn scale(&self) -> Option<Scale> {
        self.scale
    }
}

/// For the handles.
impl AxisCell {
    fn has_command(&self) -> bool {
        !self.queue.is_empty() || self.report.is_running || self.feed.is_some()
    }

    pub(super) fn is_busy(&self) -> bool {
        self.has_command() || self.ledger.first_open(Lane::Stops).is_some()
    }

    pub(super) fn is_homed(&self) -> bool {
        self.link == Link::Ready && self.report.is_homed
    }

    pub(super) fn reported(&mut self) -> Result<(), Failure> {
        self.ledger.take_unreported().map_or(Ok(()), Err)
    }

    fn admit(&mut self, needs_release: bool) -> Result<(), Failure> {
        self.reported()?;
        match self.link {
            Link::Ready if self.is_held && needs_release => Err(Cause::MachineStopped.into()),
            Link::Ready => Ok(()),
            _ => Err(Cause::NotInService.into()),
        }
    }

    /// Queues `command`, and returns its ticket. It takes the place of what is halted, and ends a
    /// jog.
    pub(super) fn push(&mut self, command: Command) -> Result<u64, Failure> {
        self.admit(command.needs_release())?;
        if self.is_halted {
            self.stop(Stop::Cancel.into())?;
        }
        (self.queue.push_back(command)).map_err(|_| Cause::QueueFull)?;
        self.interrupt_jog();
        Ok(self.ledger.issue(Lane::Queue))
    }

    /// Asks for `stops`, and returns their ticket.
    pub(super) fn stop(&mut self, mut stops: Stops) -> Result<u64, Failure> {
        if self.link != Link::Ready {
            return Err(Cause::NotInService.into());
        }
        // What the program gives from cycle to cycle cannot be resumed.
        let is_live = |command: &Command| matches!(command, Command::Jog | Command::Stream(_));
        if self.feed.is_some() || self.queue.iter().any(is_live) {
            stops = stops.and(Stop::Cancel.into());
        }
        if stops.ends_commands() {
            self.end_commands(Cause::Cancelled.into(), 0);
        }
        self.is_halted = self.has_command();
        self.stops = self.stops.and(stops);
        Ok(self.ledger.issue(Lane::Stops))
    }

    /// Ends a halt, and returns the ticket of the last command.
    pub(super) fn resume(&mut self) -> Result<u64, Failure> {
        self.admit(true)?;
        self.is_halted = false;
        Ok(self.ledger.last(Lane::Queue))
    }

    /// Begins, keeps or releases a jog, and returns its ticket.
    pub(super) fn jog(
        &mut self,
        velocity: Option<Velocity>,
        now: Instant,
        timeout: Duration,
    ) -> Result<u64, Failure> {
        let last = self.jog.take();
        let Some(velocity) = velocity else {
            self.reported()?;
            return Ok(last.map_or(0, |hold| hold.ticket));
        };
        let held = last.filter(|hold| hold.is_interrupted || now < hold.until);
        let waits = self.queue.len() > 1 && self.queue.back() == Some(&Command::Jog);
        let ticket = match held {
            Some(hold) => self.admit(true).and(match hold.is_interrupted {
                true => Err(Cause::JogInterrupted.into()),
                false => Ok(hold.ticket),
            }),
            None if waits => self.admit(true).map(|()| self.ledger.last(Lane::Queue)),
            None => self.push(Command::Jog),
        };
        self.jog = Some(Hold {
            ticket: *ticket.as_ref().unwrap_or(&0),
            velocity,
            until: now + timeout,
            is_interrupted: ticket.is_err(),
        });
        ticket
    }

    /// Takes the target for the cycle that began with SYNC number `syncs`.
    pub(super) fn give(&mut self, syncs: u64, target: Target) -> Result<(), Failure> {
        self.admit(true)?;
        let first = self.ledger.first_open(Lane::Queue);
        // A command behind a stream ends it.
        let feed = (self.feed.as_mut()).filter(|feed| first.is_none_or(|at| at == feed.ticket));
        match (feed, self.queue.back()) {
            (Some(feed), _) if feed::takes(feed.fed, target) => feed.give(syncs, target),
            // Only a position has to go on from the one before.
            (_, Some(&Command::Stream(fed)))
                if fed != Fed::Positions && feed::takes(fed, target) => {}
            _ => return Err(Cause::NoCommand.into()),
        }
        Ok(())
    }

    /// One of the counts of an endless axis.
    pub(super) fn position(
        &self,
        which: fn(Place) -> Option<i64>,
    ) -> Result<ActualPosition, Cause> {
        let scale = self.scale.filter(|_| self.link == Link::Ready);
        let scale = scale.ok_or(Cause::NotInService)?;
        let counts = which(self.place.ok_or(NO_MODULO)?).ok_or(Cause::CountLost)?;
        Ok(ActualPosition::new(counts, scale))
    }

    pub(super) fn take_latch(&mut self) -> Result<Option<Latch>, Failure> {
        self.admit(false)?;
        let is_arming = |command: &Command| matches!(command, Command::Probe(Some(_)));
        match &mut self.latches {
            // What is there is from the probe before.
            _ if self.queue.iter().any(is_arming) => Ok(None),
            Some(latches) => Ok(latches.pop_front()),
            None => Err(Cause::Unsupported("no probe is armed").into()),
        }
    }

    pub(super) fn state(&mut self, lane: Lane, number: u64) -> Result<MoveState, Failure> {
        match self.ledger.outcome(lane, number) {
            Some(outcome) => outcome.map(|()| MoveState::Done),
            None if self.is_halted && lane == Lane::Queue => Ok(MoveState::Halted),
            None => Ok(MoveState::Running),
        }
    }
}

/// For the task.
impl AxisCell {
    /// The command whose turn it is, with its ticket.
    pub(super) fn first(&self) -> Option<(u64, Command)> {
        (self.ledger.first_open(Lane::Queue)).zip(self.queue.front().copied())
    }

    /// The queued command with this ticket is done, unless it has ended otherwise.
    pub(super) fn finish(&mut self, ticket: u64) {
        if self.ledger.first_open(Lane::Queue) == Some(ticket) {
            self.queue.pop_front();
            self.ledger.finish(Lane::Queue, ticket);
            self.is_halted &= self.has_command();
        }
    }

    /// Fails every queued command, and the stops up to number `stops`.
    pub(super) fn fail(&mut self, failure: Failure, stops: u64) {
        self.ledger.announce(failure.clone());
        self.end_commands(failure, stops);
    }

    fn end_commands(&mut self, failure: Failure, stops: u64) {
        self.interrupt_jog();
        self.ledger.lose(failure, stops);
        self.queue.clear();
        (self.feed, self.is_halted, self.report.is_running) = (None, false, false);
    }

    /// One that has ended since its calls stopped is left as it is.
    fn interrupt_jog(&mut self) {
        let first = self.ledger.first_open(Lane::Queue);
        if let Some(hold) = &mut self.jog {
            hold.is_interrupted |= first.is_some_and(|first| first <= hold.ticket);
        }
    }

    /// The hold of the jog with this ticket, unless it is released.
    pub(super) fn held_jog(&self, ticket: u64) -> Option<Hold> {
        (self.jog).filter(|hold| hold.ticket == ticket && !hold.is_interrupted)
    }
}
