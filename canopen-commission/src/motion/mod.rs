//! One guarded, recorded motion: from a drive at rest, through a move, a homing or a run, to rest
//! again.
//!
//! ```
//! use canopen_commission::motion::{Goal, Motion, parse_position, parse_velocity};
//!
//! let sim: canopen_sim::Simulator = "isv2-can@1".parse()?;
//! let info = canopen_commission::device_info(&sim.node(1)?.description());
//! let node = sim.network().node(1)?.with_info(info);
//!
//! let mut motion = Motion::new(Goal::To(parse_position("2 rev")?));
//! motion.velocity = Some(parse_velocity("60 rpm")?);
//! let report = motion.run(&node, || false, |_| {});
//! report.outcome?;
//! assert_eq!(report.trace.samples.last().map(|sample| sample.position), Some(2.0));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod armed;
mod guard;
mod quantities;
mod recorder;
mod run;

use std::time::Duration;

use canopen_runtime::cia402::State;
use canopen_runtime::motion::{
    Acceleration, AxisSettings, Contradiction, DriveFault, Homing, MotionError, Position, Velocity,
};

use crate::trace::Trace;
#[doc(hidden)]
pub use armed::ArmedWatchdog;
#[doc(hidden)]
pub use quantities::parse_signed_velocity;
pub use quantities::{
    QuantityError, parse_acceleration, parse_acceleration_unit, parse_counts_per_revolution,
    parse_position, parse_velocity, parse_velocity_unit,
};

/// Where a motion leads.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Goal {
    /// To a position.
    To(Position),
    /// By a distance, from where the axis stands.
    By(Position),
    /// To the home position.
    Home(Homing),
    /// On at a signed velocity, in pv or else in vl. The braking begins this long after the start.
    Run(Velocity, Duration),
    /// On at a signed velocity while a key is held: see [`Motion::run_by_hand`].
    #[doc(hidden)]
    Jog(Velocity),
}

/// What a person asks of a jog at one moment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[doc(hidden)]
pub enum JogKey {
    /// To go at the jog's velocity.
    Forward,
    /// To go as fast the other way.
    Backward,
    /// To stand.
    Released,
    /// To stand, and to end the jog.
    End,
}

/// Whether the motor has torque after a motion, also one that failed. After a fault or a quick
/// stop it has none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Afterwards {
    /// If it had before.
    #[default]
    AsFound,
    /// It holds its position.
    Hold,
    /// It has none.
    Release,
}

/// The heartbeat by which a drive learns that its host has died.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Watchdog {
    /// The host's node id, which no other node may have. `None` is 127, or the next below if that
    /// is the drive's, or if another master has set the drive to watch it.
    pub host: Option<u8>,
    /// Another host that the drive may be set to watch, such as a machine's. Its entry is borrowed
    /// for the motion, and put back afterwards.
    #[doc(hidden)]
    pub usual_host: Option<u8>,
    /// How long the drive goes on without the heartbeat. One second by default.
    pub timeout: Duration,
}

impl Default for Watchdog {
    fn default() -> Self {
        Self {
            host: None,
            usual_host: None,
            timeout: Duration::from_secs(1),
        }
    }
}

/// A move, a homing or a run, with all that goes before and after it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Motion {
    /// Where it leads.
    pub goal: Goal,
    /// The top speed of a move; `None` for the drive's setting.
    pub velocity: Option<Velocity>,
    /// The acceleration of a move or a run; `None` for the drive's setting. A jog takes it for both
    /// ramps, in place of the highest acceleration of its `settings`.
    pub acceleration: Option<Acceleration>,
    /// The deceleration of a move or a run; `None` for the same as `acceleration`.
    pub deceleration: Option<Acceleration>,
    /// The drive's axis, from 0.
    pub axis: u8,
    /// The axis's deadlines and stated scale.
    pub settings: AxisSettings,
    /// Armed during the motion, if the drive has a heartbeat consumer.
    pub watchdog: Option<Watchdog>,
    /// Whether a fault that the drive has at the start is reset.
    pub reset_fault: bool,
    /// Whether the drive's limit inputs are switched off first. They stay off.
    pub ignore_limit_switches: bool,
    /// Whether a drive that positions only after homing is taken to be homed.
    pub assume_homed: bool,
    /// Whether the motor has torque afterwards.
    pub afterwards: Afterwards,
}

impl Motion {
    /// A motion of the first axis, with the drive's own rates and the default watchdog.
    pub fn new(goal: Goal) -> Self {
        Self {
            goal,
            velocity: None,
            acceleration: None,
            deceleration: None,
            axis: 0,
            settings: AxisSettings::DEFAULT,
            watchdog: Some(Watchdog::default()),
            reset_fault: false,
            ignore_limit_switches: false,
            assume_homed: false,
            afterwards: Afterwards::AsFound,
        }
    }
}

/// News from a motion under way.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Update<'a> {
    /// The description has no heartbeat consumer, so the drive goes on if the host dies.
    Unguarded,
    /// The stated scale is used against what the drive's factor objects suggest.
    ScaleOverridden(Contradiction),
    /// This fault was reset.
    FaultReset(DriveFault),
    /// The time of a run was over before the axis had its velocity.
    VelocityNotReached,
    /// The trace has a new sample.
    Sampled(&'a Trace),
}

/// How a motion went.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// Whether the goal was reached.
    pub outcome: Result<(), Failed>,
    /// The motion up to its end or its failure. It is empty if the drive took no command.
    pub trace: Trace,
    /// Whether the motor was left holding its position.
    pub is_holding: bool,
    /// Why the axis could not be stopped or its watchdog disarmed at the end. The watchdog then
    /// stays armed and the heartbeat ends, so that the drive stops by itself.
    pub unsettled: Option<MotionError>,
}

/// Why a motion did not reach its goal.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Failed {
    /// The axis refused or failed.
    #[error(transparent)]
    Axis(#[from] MotionError),
    /// The drive has a heartbeat consumer that cannot be armed. Nothing has moved.
    #[error("cannot arm the watchdog: {0}")]
    Watchdog(MotionError),
    /// The caller asked to stop.
    #[error("interrupted")]
    Interrupted,
    /// The velocity of a run or a jog is too low for the drive to count. Nothing has moved.
    #[error("the velocity is 0 in the drive's units")]
    TooSlow,
    /// The time of a run was over, and the axis had not begun to turn.
    #[error("the axis did not turn")]
    NeverTurned,
    /// During a jog the drive went to this state, perhaps with a fault.
    #[doc(hidden)]
    #[error("the drive left Operation Enabled for {}{}", .0, .1.map(|fault| format!(": {fault}")).unwrap_or_default())]
    Disabled(State, Option<DriveFault>),
}
