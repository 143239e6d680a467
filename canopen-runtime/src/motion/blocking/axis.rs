//! One axis of a drive.

use core::fmt;
use core::time::Duration;

use super::{Geared, Move, Stream};
use crate::cia402::{
    Drive, HasChangeImmediately, HasCyclicPosition, HasCyclicTorque, HasCyclicVelocity,
    HasElectronicAxle, HasHoming, HasInterpolatedPosition, HasProfilePosition, HasProfileTorque,
    HasProfileVelocity, Mode, Statusword,
};
use crate::host::StdHost;
use crate::motion::{
    ActualPosition, ActualTorque, ActualVelocity, AxisSettings, Contradiction, DriveFault, Gear,
    Homing, Member, MotionError, Position, Profile, Scale, Torque, Velocity, Way, asynch,
};
use crate::{Node, NodeId, Untyped};

/// One axis of a CiA 402 drive `D`. Dropping it quick-stops the drive, unless it is
/// [detached](Self::detach). None of this is a safety function.
///
/// The [`motion`](crate::motion) module has an example and the rules.
pub struct Axis<D = Untyped> {
    pub(super) inner: asynch::Axis<D>,
}

impl<D> Node<D> {
    /// The drive's first axis. This reads its units and limits, and writes nothing.
    pub fn axis(&self) -> Result<Axis<D>, MotionError>
    where
        D: Drive,
    {
        self.axis_at(0)
    }

    /// The axis with this number, from 0, of a drive that has several.
    pub fn axis_at(&self, number: u8) -> Result<Axis<D>, MotionError>
    where
        D: Drive,
    {
        Ok(Axis {
            inner: self.host().block_on(self.as_async().axis_at(number))?,
        })
    }
}

/// Declares commands that only a drive with `$capability` has, and that return a handle.
macro_rules! commands {
    ($($(#[$doc:meta])* fn $name:ident($($arg:ident: $type:ty),*) -> $handle:ty where $capability:ident;)*) => {$(
        $(#[$doc])*
        #[doc = concat!("\nSee [`asynch::Axis::", stringify!($name), "`](crate::asynch::Axis::", stringify!($name), ").")]
        pub fn $name(&mut self $(, $arg: $type)*) -> Result<$handle, MotionError>
        where
            D: $capability,
        {
            self.host().clone().block_on(self.inner.$name($($arg),*)).map(Into::into)
        }
    )*};
}

impl<D> Axis<D> {
    pub(super) fn host(&self) -> &StdHost {
        self.inner.host()
    }

    /// The same axis, with calls that are futures.
    pub fn as_async(&mut self) -> &mut asynch::Axis<D> {
        &mut self.inner
    }

    /// Gives the axis up, and leaves the drive doing what it does.
    pub fn detach(self) {
        self.inner.detach();
    }

    /// The handle to the last command, for a program that does not keep the one it got.
    pub fn current_move(&mut self) -> Move<'_> {
        self.inner.current_move().into()
    }

    /// Where the stated scale differs from the description or the drive, as last read.
    pub fn scale_contradictions(&self) -> impl Iterator<Item = Contradiction> + use<D> {
        self.inner.scale_contradictions()
    }

    forward! { call Axis:
        /// The drive's node id.
        fn node_id(&self) -> NodeId;
        /// Whether the drive has `mode`.
        fn supports(&self, mode: Mode) -> bool;
        /// The deadlines and tolerances.
        fn settings(&self) -> AxisSettings;
        /// Changes the deadlines and tolerances, or the stated scale.
        fn set_settings(&mut self, settings: AxisSettings) -> Result<(), MotionError>;
        /// Says that the drive was homed before this axis was made.
        fn assume_homed(&mut self);
        /// Whether a homing has finished on this axis, or was assumed.
        fn is_homed(&self) -> bool;
        /// This axis as part of a [`Group`](crate::motion::Group).
        fn member(&mut self) -> Member<'_>;
    }

    forward! { wait Axis:
        /// Uses the PDOs that the drive has, and starts the node.
        fn use_pdos(&mut self) -> Result<(), MotionError>;
        /// Maps PDOs for motion, and starts the node.
        fn map_pdos(&mut self) -> Result<(), MotionError>;
        /// Has the drive stop once the host's heartbeat is missing for `timeout`.
        fn arm_watchdog(&mut self, host: u8, timeout: Duration) -> Result<(), MotionError>;
        /// Has the drive no longer watch `host`.
        fn disarm_watchdog(&mut self, host: u8) -> Result<(), MotionError>;
        /// Switches both limit inputs off, on a drive that takes unwired ones for tripped.
        fn ignore_limit_switches(&mut self) -> Result<(), MotionError>;
        /// Gives the motor torque, holding its position.
        fn enable(&mut self) -> Result<(), MotionError>;
        /// Gives the motor torque, and leaves the drive waiting in `mode`.
        fn enable_in(&mut self, mode: Mode) -> Result<(), MotionError>;
        /// Brings the axis to rest and takes its torque away.
        fn disable(&mut self) -> Result<(), MotionError>;
        /// Brakes with the drive's quick stop ramp.
        fn quick_stop(&mut self) -> Result<(), MotionError>;
        /// Brakes and holds the command under way.
        fn halt(&mut self) -> Result<(), MotionError>;
        /// Goes on with a halted command.
        fn resume(&mut self) -> Result<(), MotionError>;
        /// Resets a fault, and leaves the axis disabled.
        fn reset_fault(&mut self) -> Result<(), MotionError>;
        /// Brings the axis to rest and stops its node by NMT.
        fn stop_node(&mut self) -> Result<(), MotionError>;
        /// The actual position.
        fn position(&mut self) -> Result<ActualPosition, MotionError>;
        /// The position of an endless axis with all its turns.
        fn total_position(&mut self) -> Result<ActualPosition, MotionError>;
        /// Gives an endless axis the laps of its drive's counter, from a total that was saved.
        fn assume_total_position(&mut self, position: Position) -> Result<(), MotionError>;
        /// The actual velocity.
        fn velocity(&mut self) -> Result<ActualVelocity, MotionError>;
        /// The actual torque.
        fn torque(&mut self) -> Result<ActualTorque, MotionError>;
        /// The statusword, and with it the power state.
        fn status(&mut self) -> Result<Statusword, MotionError>;
        /// The drive's fault, if it has one.
        fn fault(&mut self) -> Result<Option<DriveFault>, MotionError>;
        /// The size of the drive's units.
        fn scale(&mut self) -> Result<Scale, MotionError>;
    }

    commands! {
        /// Moves to `target`, after the move under way if there is one.
        fn move_to(target: Position, profile: impl Into<Profile>) -> Move<'_> where HasProfilePosition;
        /// Moves by `distance` from the end of the move before.
        fn move_by(distance: Position, profile: impl Into<Profile>) -> Move<'_> where HasProfilePosition;
        /// Moves to `target` in place of the move under way.
        fn move_to_now(target: Position, profile: impl Into<Profile>) -> Move<'_> where HasChangeImmediately;
        /// Turns an axis with a modulo to `target`, across the wrap if `way` leads there.
        fn rotate_to(target: Position, way: Way, profile: impl Into<Profile>) -> Move<'_> where HasProfilePosition;
        /// Runs at a signed velocity until told otherwise.
        fn run_at(profile: impl Into<Profile>) -> Move<'_> where HasProfileVelocity;
        /// Applies `torque` until told otherwise, changing it by `slope` each second.
        fn apply_torque(torque: Torque, slope: impl Into<Option<Torque>>) -> Move<'_> where HasProfileTorque;
        /// Finds the home position.
        fn home(homing: Homing) -> Move<'_> where HasHoming;
        /// Follows the pulses on the drive's inputs until told otherwise.
        fn follow_pulses() -> Move<'_> where HasElectronicAxle;
        /// Runs at a signed velocity for as long as this is called again and again.
        fn jog(velocity: Option<Velocity>) -> () where HasProfilePosition;
        /// Makes ready to follow a master's position.
        fn gear_in(gear: Gear) -> Geared<'_> where Drive;
        /// The same, with `ratio` counts for each pulse.
        fn follow_pulses_at(ratio: f64) -> Move<'_> where HasElectronicAxle;
        /// Streams positions in csp, no faster than `limit`.
        fn stream_positions(limit: Velocity) -> Stream<'_, Position> where HasCyclicPosition;
        /// Streams positions in ip, no faster than `limit`.
        fn stream_interpolated(limit: Velocity) -> Stream<'_, Position> where HasInterpolatedPosition;
        /// Streams velocities in csv.
        fn stream_velocities() -> Stream<'_, Velocity> where HasCyclicVelocity;
        /// Streams torques in cst.
        fn stream_torques() -> Stream<'_, Torque> where HasCyclicTorque;
    }
}

impl<D> From<asynch::Axis<D>> for Axis<D> {
    fn from(inner: asynch::Axis<D>) -> Self {
        Self { inner }
    }
}

impl<D> From<Axis<D>> for asynch::Axis<D> {
    fn from(axis: Axis<D>) -> Self {
        axis.inner
    }
}

impl<D> fmt::Debug for Axis<D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.inner.fmt(f)
    }
}
