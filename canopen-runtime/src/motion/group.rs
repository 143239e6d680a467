//! Several axes that move together, and stop together.

use super::error::Outcome;
use super::job::Job;
use super::line::Line;
use super::position::Order;
use super::sequencer::Sequencer;
use super::{ActualPosition, Cause, MotionError, MoveState, Position, Profile};
use crate::Error;
use crate::cia402::Controlword;
use crate::host::{Host, StdHost};

/// An axis of any drive, lent to a group by its `member` method.
#[derive(Debug)]
pub struct Member<'a, H: Host = StdHost>(pub(super) &'a mut Sequencer<H>);

/// `N` enabled axes on one network. Once a command has begun, an error on one of them
/// quick-stops all.
#[derive(Debug)]
pub struct Group<'a, const N: usize, H: Host = StdHost> {
    axes: Axes<'a, N, H>,
}

/// The axes of a group, of which there is at least one.
#[derive(Debug)]
pub(super) struct Axes<'a, const N: usize, H: Host>(pub [&'a mut Sequencer<H>; N]);

impl<const N: usize, H: Host> Axes<'_, N, H> {
    pub(super) fn first(&self) -> &Sequencer<H> {
        self.0[0]
    }

    fn reborrow(&mut self) -> Axes<'_, N, H> {
        Axes(self.0.each_mut().map(|axis| &mut **axis))
    }

    fn defer_diagnosis(&mut self, deferred: bool) {
        for axis in &mut self.0 {
            axis.defers_diagnosis = deferred;
        }
    }

    fn stop_now(&mut self) {
        self.0.iter_mut().for_each(|axis| axis.stop_now());
    }
}

/// Awaits `$step` for each axis in turn, as `$axis` with `$index`, and returns the first error.
macro_rules! each {
    ($axes:expr, |$index:pat_param, $axis:ident| $step:expr) => {
        for ($index, $axis) in $axes.0.iter_mut().enumerate() {
            let outcome: Outcome = async { $step }.await;
            $axis.name(outcome)?;
        }
    };
}
pub(super) use each;

impl<'a, const N: usize, H: Host> Group<'a, N, H> {
    /// Groups the axes. Nothing is sent.
    pub fn new(members: [Member<'a, H>; N]) -> Result<Self, MotionError> {
        const { assert!(N > 0, "a group needs at least one axis") };
        let axes = Axes(members.map(|member| member.0));
        let engine = |axis: &Sequencer<H>| {
            axis.host()
                .with(|engine| core::ptr::from_mut(engine).addr())
        };
        match axes
            .0
            .iter()
            .find(|axis| engine(axis) != engine(axes.first()))
        {
            Some(stranger) => stranger.name(Err(Cause::Unsupported(
                "the axes of a group must share one network",
            ))),
            None => Ok(Self { axes }),
        }
    }

    /// Starts a profile position move on every axis with the same SYNC. Each takes its own time.
    /// The controlwords must be in synchronous PDOs.
    pub async fn start_together(
        &mut self,
        moves: [(Position, Profile); N],
    ) -> Result<GroupMove<'_, N, H>, MotionError> {
        let mut set_points = [None; N];
        each!(self.axes, |index, axis| {
            if !axis.link.pdos.synchronous || axis.link.rpdo_of(super::slot::CONTROLWORD).is_none()
            {
                return Err(Cause::Unsupported(
                    "a common start needs synchronous PDOs: call `start_sync`, then `map_pdos`",
                ));
            }
            let (target, profile) = moves[index];
            set_points[index] = Some(axis.plan_move(Order::new(target, profile)).await?);
            Ok(())
        });
        let mut started = GroupMove {
            axes: self.axes.reborrow(),
            line: None,
            settled: false,
        };
        let axes = &mut started.axes;
        let mut jobs = [Job::Unknown; N];
        each!(axes, |index, axis| {
            axis.cancel().await?;
            if let Some(set_point) = set_points[index] {
                jobs[index] = axis.load_move(set_point).await?;
            }
            Ok(())
        });
        axes.first().name(axes.first().link.next_sync().await)?;
        let mut frames = [None; N];
        each!(axes, |index, axis| {
            axis.enabled_status().await?;
            frames[index] = axis
                .link
                .command_frame(Controlword::COMMAND_ENABLE | Controlword::NEW_SET_POINT)?;
            Ok(())
        });
        // Queued in one go, so that no SYNC can come between them.
        let queued = axes.first().host().with(|engine| {
            frames
                .into_iter()
                .flatten()
                .try_for_each(|f| engine.queue(f))
        });
        axes.first()
            .name(queued.map_err(|error| Error::from(error).into()))?;
        each!(axes, |index, axis| {
            axis.acknowledge(Controlword::empty()).await?;
            axis.job = jobs[index];
            Ok(())
        });
        started.settled = true;
        Ok(started)
    }

    /// Moves all axes along a straight line, so that they start and arrive together and none
    /// exceeds its profile. The positions are streamed, in csp or else in ip, while the handle is
    /// polled or waited on. Each profile needs an acceleration.
    pub async fn move_linear(
        &mut self,
        moves: [(Position, Profile); N],
    ) -> Result<GroupMove<'_, N, H>, MotionError> {
        let line = Line::plan(&mut self.axes, moves).await?;
        let mut started = GroupMove {
            axes: self.axes.reborrow(),
            line: None,
            settled: false,
        };
        started.line = Some(line.open(&mut started.axes).await?);
        Ok(started)
    }

    #[cfg(feature = "std")]
    pub(crate) fn host(&self) -> &H {
        self.axes.first().host()
    }
}

/// The move of a group. Dropping the handle of a line before its end quick-stops all axes; moves
/// that were started together go on.
#[derive(Debug)]
#[must_use = "a fault on one axis stops the others only while this is polled or waited on"]
pub struct GroupMove<'a, const N: usize, H: Host = StdHost> {
    axes: Axes<'a, N, H>,
    line: Option<Line<N>>,
    /// Whether the axes can do without this handle.
    settled: bool,
}

impl<const N: usize, H: Host> GroupMove<'_, N, H> {
    /// Looks at every drive once. On a line, it first sends the next positions and waits for their
    /// SYNC, so it must be called in every cycle.
    pub async fn poll(&mut self) -> Result<MoveState, MotionError> {
        self.axes.defer_diagnosis(true);
        let outcome = self.advance().await;
        self.conclude(outcome).await
    }

    /// After an error, stops all axes, and only then asks a faulty drive what it has.
    async fn conclude<T>(&mut self, mut outcome: Result<T, MotionError>) -> Result<T, MotionError> {
        if let Err(error) = &mut outcome {
            (self.line, self.settled) = (None, true);
            self.axes.stop_now();
            let faulty = (self.axes.0.iter_mut())
                .find(|axis| (axis.link.node.id(), axis.link.number) == (error.node, error.axis));
            if let (Cause::Fault(fault), Some(axis)) = (&mut error.cause, faulty) {
                *fault = axis.identify_fault().await;
            }
        }
        outcome
    }

    async fn advance(&mut self) -> Result<MoveState, MotionError> {
        if let Some(line) = &mut self.line {
            if line.step(&mut self.axes).await? {
                return Ok(MoveState::Running);
            }
            (self.line, self.settled) = (None, true);
        }
        let mut progress = MoveState::Done;
        each!(self.axes, |_, axis| {
            if axis.poll().await? != MoveState::Done {
                progress = MoveState::Running;
            }
            Ok(())
        });
        Ok(progress)
    }

    /// Waits until every axis has arrived.
    pub async fn wait(&mut self) -> Result<(), MotionError> {
        while self.poll().await? != MoveState::Done {
            if self.line.is_none() {
                let first = self.axes.first();
                first
                    .link
                    .network()
                    .sleep(first.settings.poll_interval)
                    .await;
            }
        }
        Ok(())
    }

    /// Brakes all axes, on a line without leaving it, and waits for the standstill. They stay
    /// enabled.
    pub async fn cancel(&mut self) -> Result<(), MotionError> {
        if let Some(line) = &mut self.line {
            line.brake();
            self.wait().await?;
        }
        self.axes.defer_diagnosis(true);
        let outcome = self.rest().await;
        self.conclude(outcome).await
    }

    async fn rest(&mut self) -> Result<(), MotionError> {
        // All begin to brake before the first is waited for.
        each!(self.axes, |_, axis| match axis.job.is_at_rest() {
            true => Ok(()),
            false => {
                axis.job = Job::Unknown;
                axis.enabled_status().await?;
                axis.link
                    .command_surely(Controlword::COMMAND_ENABLE | Controlword::HALT)
                    .await
            }
        });
        each!(self.axes, |_, axis| {
            axis.cancel().await?;
            axis.job = Job::None;
            Ok(())
        });
        Ok(())
    }

    /// The actual positions.
    pub async fn positions(&mut self) -> Result<[ActualPosition; N], MotionError> {
        let mut positions = [ActualPosition {
            counts: 0,
            scale: self.axes.first().scale(),
        }; N];
        each!(self.axes, |index, axis| {
            positions[index] = axis.position().await?;
            Ok(())
        });
        Ok(positions)
    }

    #[cfg(feature = "std")]
    pub(crate) fn host(&self) -> &H {
        self.axes.first().host()
    }
}

impl<const N: usize, H: Host> Drop for GroupMove<'_, N, H> {
    fn drop(&mut self) {
        self.axes.defer_diagnosis(false);
        if !self.settled {
            self.axes.stop_now();
        }
    }
}
