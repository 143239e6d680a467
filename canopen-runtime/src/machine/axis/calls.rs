//! The calls of an axis, which are the same on the blocking and the async handle.

/// Declares them on a type with the methods of `Mailbox` in `self.mailbox`, and a
/// `$ticket` that is made from the async one.
macro_rules! axis_calls {
    ($ticket:ty) => {
        axis_calls! { @queued $ticket:
            /// Gives the motor torque, holding its position.
            fn enable() where Drive => Command::Enable;
            /// Resets a fault. The axis is left disabled.
            fn reset_fault() where Drive => Command::ResetFault;
            /// Finds the home as the machine file says. If it states no homing, this does nothing,
            /// and fails if the home is lost.
            fn home() where HasHoming => Command::Home(None);
            /// Finds the home in this way.
            fn home_with(homing: Homing) where HasHoming => Command::Home(Some(homing));
            /// Says that the drive's position is right without a homing.
            fn assume_homed() where Drive => Command::AssumeHomed;
            /// Moves to `target`, with the file's `max_velocity` and `max_acceleration`.
            fn move_to(target: Position) where HasProfilePosition
                => Command::Move(Goal::To(target), None);
            /// Moves to `target` with this profile.
            fn move_to_with(target: Position, profile: impl Into<Profile>) where HasProfilePosition
                => Command::Move(Goal::To(target), Some(profile.into()));
            /// Moves by `distance` from the end of the move before, or from where the axis stands.
            fn move_by(distance: Position) where HasProfilePosition
                => Command::Move(Goal::By(distance), None);
            /// Moves by `distance` with this profile.
            fn move_by_with(distance: Position, profile: impl Into<Profile>) where HasProfilePosition
                => Command::Move(Goal::By(distance), Some(profile.into()));
            /// Turns an axis with a `modulo` to `target`, across the wrap if `way` leads there.
            fn rotate_to(target: Position, way: Way) where HasProfilePosition
                => Command::Move(Goal::Round(target, way), None);
            /// The same with this profile.
            fn rotate_to_with(target: Position, way: Way, profile: impl Into<Profile>) where HasProfilePosition
                => Command::Move(Goal::Round(target, way), Some(profile.into()));
            /// Runs at a signed velocity until the next command. It is done once the ramp is.
            fn run_at(profile: impl Into<Profile>) where HasProfileVelocity
                => Command::Run(profile.into());
            /// Follows the pulses on the drive's inputs until the next command.
            fn follow_pulses() where HasElectronicAxle => Command::Pulses(None);
            /// The same, with `ratio` counts for each pulse.
            fn follow_pulses_at(ratio: f64) where HasElectronicAxle => Command::Pulses(Some(ratio));
            /// Arms a touch probe for [`take_latch`](Self::take_latch), in place of the one before.
            /// A homing switches it off.
            fn arm_probe(probe: Probe) where Drive => Command::Probe(Some(probe));
            /// Switches the touch probe off.
            fn disarm_probe() where Drive => Command::Probe(None);
            /// Gives the drive's outputs under `bits` these `levels`.
            fn set_outputs(bits: u32, levels: u32) where Drive => Command::Outputs(bits, levels);
            /// Opens the brake of an enabled axis, which its description names in `brake_closed`.
            fn open_brake() where Drive => Command::OpenBrake;
            /// Brings the axis to rest and closes the brake. The torque stays.
            fn close_brake() where Drive => Command::CloseBrake;
            /// Opens a stream for [`send_position`](Self::send_position), in csp. It is done once
            /// the stream is open, and any other command ends it.
            fn stream_positions() where HasCyclicPosition => Command::Stream(Fed::Positions);
            /// The same for a drive that has ip and no csp.
            fn stream_interpolated() where HasInterpolatedPosition => Command::Stream(Fed::Positions);
            /// Opens a stream for [`send_velocity`](Self::send_velocity), in csv.
            fn stream_velocities() where HasCyclicVelocity => Command::Stream(Fed::Velocities);
            /// Follows the master whose position [`follow`](Self::follow) gives, in csp or else in
            /// ip. It is done once the axis is in gear, and any other command disengages it.
            fn gear_in(gear: Gear) where Drive => Command::Stream(Fed::Master(gear));
        }

        axis_calls! { @stops $ticket:
            /// Brakes, and holds the command under way and those queued. A jog or a stream ends.
            fn halt => Stop::Halt.into();
            /// Brakes, and drops the command under way and those queued. The axis stays enabled.
            fn cancel => Stop::Cancel.into();
            /// As [`cancel`](Self::cancel), and then takes the torque away.
            fn disable => Stop::Disable.into();
            /// Brakes with the drive's quick stop ramp, and drops every command. The axis must be
            /// enabled again.
            fn quick_stop => Stops::QUICK;
        }

        /// Goes on after a halt. The ticket is that of the last command.
        pub fn resume(&self) -> Result<$ticket, MotionError> {
            self.mailbox.resume().map(Into::into)
        }

        /// Runs at a signed velocity for as long as this is called in each cycle, and no further
        /// than the end of the travel. `None` ends a jog, and leaves any other command alone.
        ///
        /// A jog that a stop, a failure or another command has ended does not start again until it
        /// has been released with `None`.
        pub fn jog(&self, velocity: Option<Velocity>) -> Result<$ticket, MotionError>
        where
            D: Drive,
        {
            self.mailbox.jog(velocity).map(Into::into)
        }

        /// Gives this cycle's target to a stream of positions.
        pub fn send_position(&self, target: Position) -> Result<(), MotionError> {
            self.mailbox.give(Target::Position(target))
        }

        /// Gives this cycle's target to a stream of velocities. The axis ramps to it.
        pub fn send_velocity(&self, target: Velocity) -> Result<(), MotionError> {
            self.mailbox.give(Target::Velocity(target))
        }

        /// Gives this cycle's position of the master, in its counts, to a gear.
        pub fn follow(&self, master: impl Into<i64>) -> Result<(), MotionError> {
            self.mailbox.give(Target::Master(master.into()))
        }

        /// Where the axis stood when its stream began, for as long as that is open.
        pub fn stream_start(&self) -> Option<ActualPosition> {
            self.mailbox.look(|cell| cell.feed.as_ref().map(|feed| feed.start))
        }

        /// A new latch of the armed probe, if there is one. Each is given once.
        pub fn take_latch(&self) -> Result<Option<Latch>, MotionError> {
            self.mailbox.take_latch()
        }

        /// The position of an axis with a `modulo`, from 0 to below that, at the last look.
        pub fn position_in_turn(&self) -> Result<ActualPosition, MotionError> {
            self.mailbox.position(|place| place.in_turn)
        }

        /// The same with all its turns, since it was homed or first read.
        pub fn total_position(&self) -> Result<ActualPosition, MotionError> {
            self.mailbox.position(|place| place.total)
        }

        /// Reports a failure that no ticket and no call has reported yet.
        pub fn check(&self) -> Result<(), MotionError> {
            self.mailbox.check()
        }

        /// Its name in the machine file.
        pub fn name(&self) -> &'static str {
            self.mailbox.plan.name
        }

        /// The drive's node id.
        pub fn node_id(&self) -> NodeId {
            self.mailbox.node
        }

        /// The size of the drive's units, once the axis has been in service.
        pub fn scale(&self) -> Option<Scale> {
            self.mailbox.look(|cell| cell.scale())
        }

        /// Whether it is in service and has its home. One whose file states no homing starts with it.
        pub fn is_homed(&self) -> bool {
            self.mailbox.look(|cell| cell.is_homed())
        }

        /// Whether it has torque and takes commands.
        pub fn is_enabled(&self) -> bool {
            self.mailbox.look(|cell| cell.report.is_enabled)
        }

        /// Whether a command is under way or queued. A run and a stream count until they end.
        pub fn is_busy(&self) -> bool {
            self.mailbox.look(|cell| cell.is_busy())
        }

        /// Whether the drive is in a fault.
        pub fn has_fault(&self) -> bool {
            self.mailbox.look(|cell| cell.report.has_fault)
        }

        /// The drive's last fault, also after its reset.
        pub fn last_fault(&self) -> Option<DriveFault> {
            self.mailbox.look(|cell| cell.report.last_fault)
        }
    };
    (@queued $ticket:ty: $(
        $(#[$doc:meta])*
        fn $name:ident($($arg:ident: $type:ty),*) where $capability:ident => $command:expr;
    )*) => {$(
        $(#[$doc])*
        pub fn $name(&self $(, $arg: $type)*) -> Result<$ticket, MotionError>
        where
            D: crate::cia402::$capability,
        {
            self.mailbox.push($command).map(Into::into)
        }
    )*};
    (@stops $ticket:ty: $($(#[$doc:meta])* fn $name:ident => $stops:expr;)*) => {$(
        $(#[$doc])*
        ///
        /// It goes ahead of all other commands, even if the call reports an earlier failure.
        pub fn $name(&self) -> Result<$ticket, MotionError> {
            self.mailbox.stop($stops).map(Into::into)
        }
    )*};
}
pub(super) use axis_calls;

/// What the calls name.
pub(super) mod names {
    pub(in crate::machine::axis) use crate::NodeId;
    pub(in crate::machine::axis) use crate::cia402::Drive;
    pub(in crate::machine::axis) use crate::machine::axis::command::{Command, Stop, Stops};
    pub(in crate::machine::axis) use crate::motion::attended::{Fed, Goal, Target};
    pub(in crate::machine::axis) use crate::motion::{
        ActualPosition, DriveFault, Gear, Homing, Latch, MotionError, Position, Probe, Profile,
        Scale, Velocity, Way,
    };
}
