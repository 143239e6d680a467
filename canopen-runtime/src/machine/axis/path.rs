//! A path over a machine's axes, run from inside its cycle.

use core::array::from_fn;
use core::fmt;

use heapless::Vec;

use super::command::{Command, Stop};
use super::mailbox::{Mailbox, Ticket};
use crate::host::{Host, StdHost};
use crate::motion::attended::{Course, Fed, Gauge, PathCourse, Target};
use crate::motion::path::{PathError, PathSettings, Segment, State, Step};
use crate::motion::{Cause, MotionError, MoveState, counts};

/// A target is sent in the cycle after it is given, and acts in the one after that.
const CYCLES_TO_ACT: u8 = 2;
/// So that the time of a poll does not grow with the path.
const CHECKS_IN_A_POLL: usize = 128;

/// A machine's axis of any drive, lent to a [`Path`] by its `member` method.
#[derive(Debug)]
pub struct Member<H: Host = StdHost>(pub(super) Mailbox<H>);

/// A path of lines and arcs over `N` enabled axes of a machine. No call waits.
///
/// If an axis fails or gets another command, the others brake on the path. If the program misses
/// a cycle or drops this, each axis brakes on its own ramp. They keep their torque.
#[must_use = "the axes move only while this is polled in every cycle"]
pub struct Path<'a, const N: usize, H: Host = StdHost> {
    axes: [Mailbox<H>; N],
    settings: PathSettings<N>,
    /// The segments for which the planner has had no room yet.
    waiting: &'a [Segment<N>],
    /// Those that are still to be checked before anything moves, and where they start.
    unchecked: (&'a [Segment<N>], [f64; N]),
    /// Those of the streams' opening, and later of their closing.
    tickets: Vec<Ticket<H>, N>,
    /// Whether each axis has a stream of this path, or is about to.
    is_ours: [bool; N],
    /// `None` until all streams are open.
    course: Option<PathCourse<N>>,
    share: f64,
    is_paused: bool,
    is_open_ended: bool,
    /// The count of SYNCs at the last targets.
    syncs: Option<u64>,
    /// For how many cycles the path has stood where it ends.
    rested: u8,
    failure: Option<MotionError>,
    is_closed: bool,
}

impl<'a, const N: usize, H: Host> Path<'a, N, H> {
    /// Has each axis open a stream, after the commands that it has. Once all are open, the
    /// next [polls](Self::poll) check all `segments` from where the axes stand, also against their
    /// travel and their `max_velocity` and `max_acceleration`. Only then does anything move.
    pub fn new(
        members: [Member<H>; N],
        settings: &PathSettings<N>,
        segments: &'a [Segment<N>],
    ) -> Result<Self, MotionError> {
        let mut path = Self {
            axes: members.map(|member| member.0),
            settings: *settings,
            waiting: segments,
            unchecked: (segments, [0.0; N]),
            tickets: Vec::new(),
            is_ours: [false; N],
            course: None,
            share: 1.0,
            is_paused: false,
            is_open_ended: false,
            syncs: None,
            rested: 0,
            failure: None,
            is_closed: false,
        };
        let engine = |axis: &Mailbox<H>| axis.host().with(|it| core::ptr::from_mut(it).addr());
        for (index, axis) in path.axes.iter().enumerate() {
            settings.check(index).map_err(|error| path.refuse(error))?;
            let is_unfit = |other: &Mailbox<H>| {
                (other.node, other.plan.number) == (axis.node, axis.plan.number)
                    || engine(other) != engine(axis)
            };
            if path.axes[..index].iter().any(is_unfit) {
                let reason = "a path needs different axes of one network";
                return Err(path.error(index, Cause::Unsupported(reason)));
            }
        }
        for index in 0..N {
            let ticket = path.axes[index].push(Command::Stream(Fed::Positions))?;
            path.tickets.extend([ticket]);
            path.is_ours[index] = true;
        }
        Ok(path)
    }

    fn error(&self, index: usize, cause: Cause) -> MotionError {
        MotionError::new(self.axes[index].node, self.axes[index].plan.number, cause)
    }

    fn refuse(&self, error: PathError) -> MotionError {
        self.error(error.axis().unwrap_or(0), error.into())
    }

    /// Gives the axes this cycle's targets. Call it in every cycle. It is done, or fails, once the
    /// axes rest.
    pub fn poll(&mut self) -> Result<MoveState, MotionError> {
        if !self.is_closed {
            match (self.open().and_then(|()| self.check())).and_then(|()| self.feed()) {
                Ok(()) if self.rested <= CYCLES_TO_ACT => {
                    return Ok(match self.step().map(|step| step.state) {
                        Some(State::Paused) if self.failure.is_none() => MoveState::Halted,
                        _ => MoveState::Running,
                    });
                }
                Ok(()) => {}
                Err(error) => self.fail(error),
            }
            self.close();
        }
        let states = self.tickets.iter().map(Ticket::poll);
        if states.clone().any(|state| state == Ok(MoveState::Running)) {
            return Ok(MoveState::Running);
        }
        if self.failure.is_none() && !self.tickets.is_empty() {
            // An axis that has not come to its last target says so only now.
            let mut checks = states.map(|state| state.map(drop));
            self.failure = (checks.find_map(Result::err))
                .or_else(|| self.axes.iter().find_map(|axis| axis.check().err()));
        }
        self.tickets.clear();
        self.failure.clone().map_or(Ok(MoveState::Done), Err)
    }

    fn fail(&mut self, error: MotionError) {
        self.failure.get_or_insert(error);
    }

    /// Lays the path, once all streams are open.
    fn open(&mut self) -> Result<(), MotionError> {
        if self.course.is_some() {
            return Ok(());
        }
        self.failure.clone().map_or(Ok(()), Err)?;
        let mut are_open = true;
        for (ticket, is_ours) in self.tickets.iter().zip(&mut self.is_ours) {
            are_open &= ticket.poll().inspect_err(|_| *is_ours = false)? == MoveState::Done;
        }
        if !are_open {
            return Ok(());
        }
        let (mut gauges, mut start) = ([Gauge::default(); N], [0; N]);
        for (index, axis) in self.axes.iter().enumerate() {
            let stream = axis.look(|cell| {
                let feed = cell.feed.as_ref()?;
                Some((feed.start.counts(), feed.bounds, cell.scale()?))
            });
            let Some((position, bounds, scale)) = stream else {
                self.is_ours[index] = false;
                return axis.check().and(Err(self.error(index, Cause::NoCommand)));
            };
            let gauge = bounds.gauge(scale, &self.settings, index);
            gauges[index] = gauge.map_err(|cause| self.error(index, cause))?;
            start[index] = position;
        }
        let course = PathCourse::new(&self.settings, gauges, start, &[]);
        let course = course.map_err(|error| self.refuse(error))?;
        self.unchecked.1 = course.step.positions;
        self.course = Some(course);
        Ok(())
    }

    /// Checks the next segments.
    fn check(&mut self) -> Result<(), MotionError> {
        let (segments, from) = self.unchecked;
        let Some(course) = self.course.as_ref().filter(|_| !segments.is_empty()) else {
            return Ok(());
        };
        self.failure.clone().map_or(Ok(()), Err)?;
        let (now, later) = segments.split_at(segments.len().min(CHECKS_IN_A_POLL));
        let first = (self.waiting.len() - segments.len()) as u64;
        let end = course.planner.check_from(first, from, now);
        self.unchecked = (later, end.map_err(|error| self.refuse(error))?);
        Ok(())
    }

    fn feed(&mut self) -> Result<(), MotionError> {
        if !self.unchecked.0.is_empty() {
            return Ok(());
        }
        let (last, cycle) = (self.axes[0].host())
            .with(|engine| (engine.producers.last_sync, engine.producers.sync));
        let syncs = last.map_or(0, |last| last.sequence);
        let Some(course) = self.course.as_mut().filter(|_| self.syncs != Some(syncs)) else {
            return Ok(());
        };
        if self.syncs.replace(syncs).is_some_and(|at| at + 1 < syncs) {
            // An axis that could not stand at once has failed, and brakes by itself.
            course.restart_from_rest();
        }
        course.is_paused = self.is_paused;
        let prepared =
            (course.planner.fill(&mut self.waiting)).and(course.planner.set_override(self.share));
        let period = cycle.map(|cycle| cycle.period).unwrap_or_default();
        let targets = course.advance(period, self.failure.is_some());
        let is_over = match self.failure {
            Some(_) => !course.is_moving() || !self.is_ours.contains(&true),
            None => {
                course.step.state == State::AtEnd && self.waiting.is_empty() && !self.is_open_ended
            }
        };
        self.rested = if is_over { self.rested + 1 } else { 0 };
        let outcomes: [_; N] = from_fn(|index| {
            let target = Target::Position(counts(libm::round(targets[index]) as i64));
            let given = self.is_ours[index].then(|| self.axes[index].give_at(syncs, target))?;
            self.is_ours[index] = given.is_ok();
            given.err()
        });
        let refusal = prepared.err().map(|error| self.refuse(error));
        (outcomes.into_iter().flatten().chain(refusal)).for_each(|error| self.fail(error));
        Ok(())
    }

    fn close(&mut self) {
        self.is_closed = true;
        self.tickets.clear();
        for index in 0..N {
            if core::mem::take(&mut self.is_ours[index]) {
                match self.axes[index].stop(Stop::Cancel.into()) {
                    Ok(ticket) => self.tickets.extend([ticket]),
                    Err(error) => self.fail(error),
                }
            }
        }
    }

    /// The targets and the outputs of the last [`poll`](Self::poll), once the path has begun.
    pub fn step(&self) -> Option<Step<N>> {
        let course = self.course.as_ref().filter(|_| self.unchecked.0.is_empty());
        course.map(|course| course.step)
    }

    /// While this is set, the path is not done at its end, but stands and waits for more segments.
    pub const fn set_open_ended(&mut self, is_open_ended: bool) {
        self.is_open_ended = is_open_ended;
    }

    /// Whether [`push`](Self::push) can take a segment in this cycle. It cannot until the path has
    /// begun.
    pub fn has_room(&self) -> bool {
        let has_room = |course: &PathCourse<N>| course.planner.has_room();
        !self.is_closed && self.waiting.is_empty() && self.course.as_ref().is_some_and(has_room)
    }

    /// Checks a segment, also against the travel, and adds it to the end of the path. If it is
    /// refused, the path goes on without it.
    pub fn push(&mut self, segment: Segment<N>) -> Result<(), MotionError> {
        if self.is_closed {
            return Err(self.error(0, Cause::NoCommand));
        }
        let course = self.course.as_mut().filter(|_| self.waiting.is_empty());
        let pushed = course.map_or(Err(PathError::Full), |course| course.planner.push(segment));
        pushed.map_err(|error| self.refuse(error))
    }

    /// Scales every speed by a `share` from 0 to 1.
    pub fn set_override(&mut self, share: f64) -> Result<(), MotionError> {
        let is_valid = (0.0..=1.0).contains(&share);
        self.share = (is_valid.then_some(share)).ok_or_else(|| self.refuse(PathError::Override))?;
        Ok(())
    }

    /// Lets the next cycles brake on the path, and then stand.
    pub const fn pause(&mut self) {
        self.is_paused = true;
    }

    /// Goes on after a pause.
    pub const fn resume(&mut self) {
        self.is_paused = false;
    }

    /// Lets the next cycles brake on the path. It then fails with [`Cause::Cancelled`].
    pub fn cancel(&mut self) {
        if !self.is_closed {
            self.fail(self.error(0, Cause::Cancelled));
        }
    }
}

impl<const N: usize, H: Host> Drop for Path<'_, N, H> {
    fn drop(&mut self) {
        self.close();
    }
}

impl<const N: usize, H: Host> fmt::Debug for Path<'_, N, H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Path")
            .field("axes", &self.axes)
            .field("step", &self.step())
            .finish_non_exhaustive()
    }
}
