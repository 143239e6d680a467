//! The async axis: its power state and the commands that start motion.

use core::fmt;
use core::marker::PhantomData;
use core::time::Duration;

use super::drive::{self, objects};
use super::endless::Way;
use super::error::{Cause, DriveFault, MotionError, Outcome};
use super::groups::Member;
use super::handles::{Move, Stream, sequenced};
use super::modes::Homing;
use super::modes::position::Order;
use super::needs;
use super::sequencer::Sequencer;
use super::settings::AxisSettings;
use super::units::quantities::{Position, Profile, Torque, Velocity};
use super::units::{ActualPosition, ActualTorque, ActualVelocity, Contradiction, Scale};
use crate::apart::apart;
use crate::cia402::{
    AxisInfo, Drive, HasChangeImmediately, HasCyclicPosition, HasCyclicTorque, HasCyclicVelocity,
    HasElectronicAxle, HasHoming, HasInterpolatedPosition, HasProfilePosition, HasProfileTorque,
    HasProfileVelocity, Mode, Statusword,
};
use crate::host::{Host, StdHost};
use crate::services::Node;
use crate::{NodeId, Untyped};

/// One axis of a CiA 402 drive `D`. Dropping it quick-stops the drive, unless it is
/// [detached](Self::detach). None of this is a safety function.
///
/// A command in another mode first brings the axis to rest. After a future is dropped half way,
/// the next command does too.
pub struct Axis<D = Untyped, H: Host = StdHost> {
    pub(super) sequencer: Sequencer<H>,
    device: PhantomData<fn() -> D>,
}

impl<D, H: Host> Node<D, H> {
    /// The drive's first axis. This reads its units and limits, and writes nothing.
    pub async fn axis(&self) -> Result<Axis<D, H>, MotionError>
    where
        D: Drive,
    {
        // Awaiting `axis_at` would put one more copy of the axis on the stack.
        let mut axis = self.unread_axis(self.axis_info(0)?, 0);
        apart!(axis.sequencer.read_first())?;
        Ok(axis)
    }

    /// The axis with this number, from 0, of a drive that has several.
    pub async fn axis_at(&self, number: u8) -> Result<Axis<D, H>, MotionError>
    where
        D: Drive,
    {
        let mut axis = self.unread_axis(self.axis_info(number)?, number);
        apart!(axis.sequencer.read_first())?;
        Ok(axis)
    }

    fn axis_info(&self, number: u8) -> Result<&'static AxisInfo, MotionError>
    where
        D: Drive,
    {
        needs::link::<D>();
        let info = self.info().axes.get(usize::from(number));
        info.ok_or(MotionError::new(self.id(), number, Cause::NoAxis))
    }

    // Inlined, its copies of the axis would stay on the caller's stack for every later command.
    #[inline(never)]
    fn unread_axis(&self, info: &'static AxisInfo, number: u8) -> Axis<D, H> {
        Axis {
            sequencer: Sequencer::new(drive::Drive::new(self.untyped(), info, number)),
            device: PhantomData,
        }
    }
}

/// Setting up.
impl<D, H: Host> Axis<D, H> {
    /// The drive's node id.
    pub fn node_id(&self) -> NodeId {
        self.sequencer.drive().node().id()
    }

    /// Whether the drive has `mode`.
    pub fn supports(&self, mode: Mode) -> bool {
        self.sequencer.drive().supports(mode)
    }

    /// The deadlines and tolerances.
    pub fn settings(&self) -> AxisSettings {
        *self.sequencer.drive().settings()
    }

    /// Changes the deadlines and tolerances, or the stated scale.
    pub fn set_settings(&mut self, settings: AxisSettings) -> Result<(), MotionError> {
        let outcome = self.sequencer.configure(settings);
        self.sequencer.name(outcome)
    }

    /// Where the stated scale differs from the description or the drive, as last read. That
    /// includes what [`AxisSettings::with_scale_override`] lets pass.
    pub fn scale_contradictions(&self) -> impl Iterator<Item = Contradiction> + use<D, H> {
        self.sequencer
            .drive()
            .contradictions()
            .into_iter()
            .flatten()
    }

    /// Says that the drive was homed before this axis was made, as by an absolute encoder.
    pub fn assume_homed(&mut self) {
        self.sequencer.axis.drive.set_homed(true);
    }

    /// Whether a homing has finished on this axis, or was assumed.
    pub fn is_homed(&self) -> bool {
        self.sequencer.drive().is_homed()
    }

    /// This axis as part of a [`Group`](crate::asynch::Group).
    pub fn member(&mut self) -> Member<'_, H> {
        Member::new(&mut self.sequencer)
    }

    /// Gives the axis up, and leaves the drive doing what it does.
    pub fn detach(mut self) {
        self.sequencer.axis.power.set_responsible(false);
    }

    #[cfg(feature = "std")]
    pub(crate) fn host(&self) -> &H {
        self.sequencer.host()
    }

    sequenced! {
        /// Uses the PDOs that the drive has, as they are, and starts the node. Synchronous ones
        /// count only if the network sends SYNC. What no PDO carries still goes by SDO.
        fn use_pdos() -> ();
        /// Maps RPDOs 1 to 4 and TPDOs 1 and 2 for motion, and starts the node. They are
        /// synchronous if the network sends SYNC. On a drive with several axes, axis `n` takes
        /// only the PDOs numbered `n + 1`. The drive must have no torque.
        fn map_pdos() -> ();
        /// Sends the host's heartbeat as node `host`, and has the drive stop once it is missing
        /// for `timeout`.
        fn arm_watchdog(host: u8, timeout: Duration) -> ();
        /// Has the drive no longer watch `host`.
        fn disarm_watchdog(host: u8) -> ();
        /// Switches both limit inputs off, on a drive that takes unwired ones for tripped.
        fn ignore_limit_switches() -> ();
    }
}

/// Power and state.
impl<D, H: Host> Axis<D, H> {
    sequenced! {
        /// Gives the motor torque, holding its position, from any state but a fault. A drive
        /// that another program left enabled is brought to rest and keeps its torque.
        fn enable() -> ();
        /// Brings the axis to rest and takes its torque away.
        fn disable() -> ();
        /// Brakes with the drive's quick stop ramp, and waits until it stands or has no torque.
        /// The stop goes ahead of any other transfer to the node, which then fails.
        fn quick_stop() -> ();
        /// Brakes and holds the command under way, and waits for the standstill.
        fn halt() -> ();
        /// Goes on with a halted command. A homing starts again.
        fn resume() -> ();
        /// Resets a fault, and fails with it if it stays. The axis is left disabled.
        fn reset_fault() -> ();
        /// Brings the axis to rest and stops its node by NMT. A drive that would fault on that
        /// is disabled first. [`enable`](Self::enable) starts the node again.
        fn stop_node() -> ();
        /// The actual position. On an axis with a modulo it is within the turn.
        fn position() -> ActualPosition;
        /// The position of an endless axis with all its turns, since it was homed or first read.
        fn total_position() -> ActualPosition;
        /// Gives an endless axis at rest the laps of its drive's counter, as after a restart of
        /// the program. `position` is a total that was saved, and may be off by less than half
        /// the counter's range. Nothing is written.
        fn assume_total_position(position: Position) -> ();
        /// The actual velocity.
        fn velocity() -> ActualVelocity;
        /// The statusword, and with it the power state.
        fn status() -> Statusword;
        /// The drive's fault, if it has one.
        fn fault() -> Option<DriveFault>;
    }

    /// As [`enable`](Self::enable), and leaves the drive waiting in `mode`. This is for a drive
    /// that takes no new mode while it has torque. An axis that is enabled stays as it is.
    pub async fn enable_in(&mut self, mode: Mode) -> Result<(), MotionError> {
        let outcome = self.sequencer.enable_in(Some(mode)).await;
        self.sequencer.name(outcome)
    }

    /// The size of the drive's units, by its present settings.
    pub async fn scale(&mut self) -> Result<Scale, MotionError> {
        let outcome = self.sequencer.refresh().await;
        self.sequencer
            .name(outcome)
            .map(|()| self.sequencer.drive().main_scale())
    }

    /// The actual torque.
    pub async fn torque(&mut self) -> Result<ActualTorque, MotionError> {
        self.sequencer
            .name(self.sequencer.drive().fresh(objects::TORQUE).await)
            .map(ActualTorque::new)
    }
}

/// Commands that the drive carries out by itself. Each returns once the drive has taken it.
impl<D, H: Host> Axis<D, H> {
    /// The handle to the last command, for a program that does not keep the one it got.
    pub fn current_move(&mut self) -> Move<'_, H> {
        Move {
            sequencer: &mut self.sequencer,
        }
    }

    fn started(&mut self, outcome: Outcome) -> Result<Move<'_, H>, MotionError> {
        self.sequencer.name(outcome).map(|()| self.current_move())
    }

    #[allow(clippy::manual_async_fn, reason = "it would keep the order twice")]
    fn order(&mut self, order: Order) -> impl Future<Output = Result<Move<'_, H>, MotionError>> {
        async move {
            let outcome = apart!(self.sequencer.start_move(&order));
            self.started(outcome)
        }
    }

    /// Moves to `target`, after the move under way if there is one. While the drive's queue is
    /// full, this waits.
    pub async fn move_to(
        &mut self,
        target: Position,
        profile: impl Into<Profile>,
    ) -> Result<Move<'_, H>, MotionError>
    where
        D: HasProfilePosition,
    {
        self.order(Order::new(target, profile)).await
    }

    /// As [`move_to`](Self::move_to), by `distance` from the target of the move before, or from
    /// where the axis stands if that move did not end there.
    pub async fn move_by(
        &mut self,
        distance: Position,
        profile: impl Into<Profile>,
    ) -> Result<Move<'_, H>, MotionError>
    where
        D: HasProfilePosition,
    {
        self.order(Order {
            relative: true,
            ..Order::new(distance, profile)
        })
        .await
    }

    /// Moves to `target` in place of the move under way and of those queued.
    pub async fn move_to_now(
        &mut self,
        target: Position,
        profile: impl Into<Profile>,
    ) -> Result<Move<'_, H>, MotionError>
    where
        D: HasChangeImmediately,
    {
        self.order(Order {
            immediate: true,
            ..Order::new(target, profile)
        })
        .await
    }

    /// Turns an axis with a modulo to `target`, by less than one turn and across the wrap if
    /// `way` leads there. An axis that is at the target already stays.
    ///
    /// Where the [settings](AxisSettings::with_modulo) state no modulo, a 607Bh that starts at 0
    /// is the modulo, and the axis is endless from then on.
    pub async fn rotate_to(
        &mut self,
        target: Position,
        way: Way,
        profile: impl Into<Profile>,
    ) -> Result<Move<'_, H>, MotionError>
    where
        D: HasProfilePosition,
    {
        let order = Order {
            way: Some(way),
            ..Order::new(target, profile)
        };
        let outcome = self.sequencer.start_rotation(order).await;
        self.started(outcome)
    }

    /// Runs at a signed velocity until told otherwise. The command is done once the ramp is.
    ///
    /// It uses pv. It uses vl on a drive without pv, and on one that is in vl already, as after
    /// [`enable_in`](Self::enable_in).
    pub async fn run_at(&mut self, profile: impl Into<Profile>) -> Result<Move<'_, H>, MotionError>
    where
        D: HasProfileVelocity,
    {
        let outcome = self.sequencer.start_run(profile.into()).await;
        self.started(outcome)
    }

    /// Applies `torque` until told otherwise, changing it by `slope` each second, or as the drive
    /// is set. With no load, the motor speeds up to the drive's own limit.
    pub async fn apply_torque(
        &mut self,
        torque: Torque,
        slope: impl Into<Option<Torque>>,
    ) -> Result<Move<'_, H>, MotionError>
    where
        D: HasProfileTorque,
    {
        let outcome = self.sequencer.start_torque(torque, slope.into()).await;
        self.started(outcome)
    }

    /// Finds the home position.
    pub async fn home(&mut self, homing: Homing) -> Result<Move<'_, H>, MotionError>
    where
        D: HasHoming,
    {
        let outcome = apart!(self.sequencer.start_homing(&homing));
        self.started(outcome)
    }

    /// Follows the pulses on the drive's inputs, as an electronic axle, until told otherwise.
    pub async fn follow_pulses(&mut self) -> Result<Move<'_, H>, MotionError>
    where
        D: HasElectronicAxle,
    {
        let outcome = self.sequencer.follow_pulses().await;
        self.started(outcome)
    }

    /// As [`follow_pulses`](Self::follow_pulses), with `ratio` counts for each pulse. A negative
    /// one turns the other way, and one that the drive cannot hold exactly is refused.
    pub async fn follow_pulses_at(&mut self, ratio: f64) -> Result<Move<'_, H>, MotionError>
    where
        D: HasElectronicAxle,
    {
        let outcome = self.sequencer.follow_pulses_at(ratio).await;
        self.started(outcome)
    }
}

/// Streams of one target for each SYNC, which the network must be sending.
impl<D, H: Host> Axis<D, H> {
    /// Cyclic synchronous position. A target further from the last than `limit` allows in one
    /// cycle is an error.
    pub async fn stream_positions(
        &mut self,
        limit: Velocity,
    ) -> Result<Stream<'_, Position, H>, MotionError>
    where
        D: HasCyclicPosition,
    {
        Stream::open(
            &mut self.sequencer,
            Mode::CyclicPosition,
            Some(limit),
            Scale::worded_position,
        )
        .await
    }

    /// As [`stream_positions`](Self::stream_positions), in interpolated position mode.
    pub async fn stream_interpolated(
        &mut self,
        limit: Velocity,
    ) -> Result<Stream<'_, Position, H>, MotionError>
    where
        D: HasInterpolatedPosition,
    {
        Stream::open(
            &mut self.sequencer,
            Mode::InterpolatedPosition,
            Some(limit),
            Scale::worded_position,
        )
        .await
    }

    /// Cyclic synchronous velocity.
    pub async fn stream_velocities(&mut self) -> Result<Stream<'_, Velocity, H>, MotionError>
    where
        D: HasCyclicVelocity,
    {
        Stream::open(
            &mut self.sequencer,
            Mode::CyclicVelocity,
            None,
            Scale::worded_velocity,
        )
        .await
    }

    /// Cyclic synchronous torque.
    pub async fn stream_torques(&mut self) -> Result<Stream<'_, Torque, H>, MotionError>
    where
        D: HasCyclicTorque,
    {
        Stream::open(
            &mut self.sequencer,
            Mode::CyclicTorque,
            None,
            Scale::worded_torque,
        )
        .await
    }
}

impl<D, H: Host> fmt::Debug for Axis<D, H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.sequencer.fmt(f)
    }
}
