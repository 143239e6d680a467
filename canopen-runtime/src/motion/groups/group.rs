//! The handles to a group and to its move.

use super::line::{self, Line};
use super::lockstep::Lockstep;
use super::members::{Axes, Member, each};
use crate::Error;
use crate::host::{Host, StdHost};
use crate::motion::drive::objects;
use crate::motion::error::{Cause, MotionError};
use crate::motion::modes::position::Order;
use crate::motion::sequencer::{MoveState, Sequencer};
use crate::motion::units::ActualPosition;
use crate::motion::units::quantities::{Position, Profile};

/// `N` enabled axes on one network. Once a command has begun, an error on one of them
/// stops all.
#[derive(Debug)]
pub struct Group<'a, const N: usize, H: Host = StdHost> {
    pub(super) axes: Axes<'a, N, H>,
}

impl<'a, const N: usize, H: Host> Group<'a, N, H> {
    /// Groups the axes. Nothing is sent.
    pub fn new(members: [Member<'a, H>; N]) -> Result<Self, MotionError> {
        const { assert!(N > 0, "a group needs at least one axis") };
        let axes = Axes(members.map(|member| member.0));
        let engine = |member: &Sequencer<H>| {
            member
                .host()
                .with(|engine| core::ptr::from_mut(engine).addr())
        };
        match axes
            .0
            .iter()
            .find(|member| engine(member) != engine(axes.first()))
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
        each!(self.axes, |index, member| {
            if !member.drive().pdos().are_synchronous()
                || member.drive().rpdo_of(objects::CONTROLWORD).is_none()
            {
                return Err(Cause::Unsupported(
                    "a common start needs synchronous PDOs: call `start_sync`, then `map_pdos`",
                ));
            }
            let (target, profile) = moves[index];
            set_points[index] = Some(member.plan_move(&Order::new(target, profile)).await?);
            Ok(())
        });
        let mut loaded = [None; N];
        each!(self.axes, |index, member| {
            member.cancel().await?;
            if let Some(set_point) = &set_points[index] {
                loaded[index] = Some(member.load_move(set_point).await?);
            }
            Ok(())
        });
        // Until here all stand, and a failure leaves them their torque.
        let mut started = GroupMove {
            axes: self.axes.reborrow(),
            linear: None,
            settled: false,
        };
        let axes = &mut started.axes;
        axes.first().name(axes.first().drive().next_sync().await)?;
        let mut frames = [None; N];
        each!(axes, |index, member| {
            member.axis.enabled_status().await?;
            if let Some(loaded) = &loaded[index] {
                frames[index] = member.axis.drive.command_frame(loaded.start_word())?;
            }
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
        each!(axes, |index, member| match loaded[index] {
            Some(loaded) => member.acknowledge_move(loaded).await,
            None => Ok(()),
        });
        started.settled = true;
        Ok(started)
    }

    /// Moves all axes along a straight line, so that they start and arrive together and none
    /// exceeds its profile. The positions are streamed, in csp or else in ip, while the handle is
    /// polled or waited on. Each profile needs an acceleration.
    ///
    /// While the caller is late, the axes brake on the line. If one fails, all are
    /// quick-stopped.
    pub async fn move_linear(
        &mut self,
        moves: [(Position, Profile); N],
    ) -> Result<GroupMove<'_, N, H>, MotionError> {
        let linear = Some(line::open(&mut self.axes, moves).await?);
        Ok(GroupMove {
            axes: self.axes.reborrow(),
            linear,
            settled: false,
        })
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
    linear: Option<Lockstep<Line<N>, N>>,
    /// Whether the axes can do without this handle.
    settled: bool,
}

impl<const N: usize, H: Host> GroupMove<'_, N, H> {
    /// Looks at every drive once. On a line, it first sends the next positions and waits for their
    /// SYNC, so it must be called in every cycle.
    pub async fn poll(&mut self) -> Result<MoveState, MotionError> {
        self.axes.set_in_group(true);
        let outcome = self.advance().await;
        self.conclude(outcome).await
    }

    /// After an error, stops all axes, and only then asks a faulty drive what it has.
    async fn conclude<T>(&mut self, mut outcome: Result<T, MotionError>) -> Result<T, MotionError> {
        if let Err(error) = &mut outcome {
            self.stop();
            self.axes.explain(error).await;
        }
        outcome
    }

    fn stop(&mut self) {
        if let Some(mut linear) = self.linear.take() {
            linear.end(&mut self.axes);
        }
        self.settled = true;
        self.axes.stop_now();
    }

    async fn advance(&mut self) -> Result<MoveState, MotionError> {
        if let Some(linear) = &mut self.linear {
            if !linear.is_settled() || !linear.course(|line| line.is_over()) {
                linear.cycle(&mut self.axes).await?;
                return Ok(MoveState::Running);
            }
            linear.close(&mut self.axes).await?;
            (self.linear, self.settled) = (None, true);
        }
        each!(self.axes, |_, member| member.axis.drive.check_alive().await);
        let mut progress = MoveState::Done;
        each!(self.axes, |_, member| {
            if member.poll().await? != MoveState::Done {
                progress = MoveState::Running;
            }
            Ok(())
        });
        Ok(progress)
    }

    /// Waits until every axis has arrived.
    pub async fn wait(&mut self) -> Result<(), MotionError> {
        while self.poll().await? != MoveState::Done {
            if self.linear.is_none() {
                let first = self.axes.first();
                first
                    .drive()
                    .network()
                    .sleep(first.drive().settings().poll_interval)
                    .await;
            }
        }
        Ok(())
    }

    /// Brakes all axes, on a line without leaving it, and waits for the standstill. They stay
    /// enabled.
    pub async fn cancel(&mut self) -> Result<(), MotionError> {
        if let Some(linear) = &mut self.linear {
            linear.course(Line::cancel);
            self.wait().await?;
        }
        self.axes.set_in_group(true);
        let outcome = self.rest().await;
        self.conclude(outcome).await
    }

    async fn rest(&mut self) -> Result<(), MotionError> {
        // All begin to brake before the first is waited for.
        each!(self.axes, |_, member| member.begin_cancel().await);
        each!(self.axes, |_, member| member.cancel().await);
        Ok(())
    }

    /// The actual positions.
    pub async fn positions(&mut self) -> Result<[ActualPosition; N], MotionError> {
        self.axes.positions().await
    }

    #[cfg(feature = "std")]
    pub(crate) fn host(&self) -> &H {
        self.axes.first().host()
    }
}

impl<const N: usize, H: Host> Drop for GroupMove<'_, N, H> {
    fn drop(&mut self) {
        self.axes.set_in_group(false);
        if !self.settled {
            self.stop();
        }
    }
}
