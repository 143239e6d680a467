//! Why a motion command failed.

use core::fmt;
use core::time::Duration;

use super::awaited::{self, Awaited, Limit};
use super::units::{Figure, MissingScale, UnitError};
use crate::cia402::{Mode, State, Statusword};
use crate::typed::{Diagnosis, Fault};
use crate::{Address, NodeId};

/// Why a command on an axis failed.
///
/// A command that is refused leaves the axis as it was. After one that fails on its way, the axis
/// is halted, or else quick-stopped, and must be enabled again.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct MotionError {
    /// The drive.
    pub node: NodeId,
    /// The drive's axis, counted from 0.
    pub axis: u8,
    /// What went wrong.
    pub cause: Cause,
    pub(super) detail: Detail,
}

/// What the axis can add to a cause.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Detail {
    None,
    Limit(PassedLimit),
    Missing(MissingScale),
}

impl MotionError {
    pub(crate) const fn new(node: NodeId, axis: u8, cause: Cause) -> Self {
        Self {
            node,
            axis,
            cause,
            detail: Detail::None,
        }
    }

    /// For [`Cause::OutOfRange`] of a position, a rate or a torque, the limit that it is beyond.
    /// It is `None` without the feature `std`.
    pub const fn limit(&self) -> Option<PassedLimit> {
        match self.detail {
            Detail::Limit(limit) => Some(limit),
            _ => None,
        }
    }

    /// For [`UnitError::NoScale`], all that the command lacks of the scale. It is `None`
    /// without the feature `std`, where the message names only what the first conversion lacks.
    pub const fn missing_scale(&self) -> Option<MissingScale> {
        match self.detail {
            Detail::Missing(missing) => Some(missing),
            _ => None,
        }
    }
}

/// A limit that refuses a command. It shows itself in the command's own unit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PassedLimit {
    pub(super) entry: Address,
    /// What the entry is; `None` for the one that would take the value.
    pub(super) name: Option<&'static &'static str>,
    pub(super) bound: Figure,
    pub(super) is_upper: bool,
    /// Whether the limit is from the settings, and not from the drive.
    pub(super) is_stated: bool,
}

impl PassedLimit {
    /// The entry that holds the limit, or whose own range is the limit. For a limit of the
    /// settings, the entry that would take the value.
    pub const fn entry(&self) -> Address {
        self.entry
    }
}

impl fmt::Display for PassedLimit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (side, end) = match self.is_upper {
            true => ("above", "most"),
            false => ("below", "least"),
        };
        write!(f, "outside its range: {side} {}, ", self.bound)?;
        match self.name {
            _ if self.is_stated => write!(f, "the {end} that is stated for the axis"),
            Some(name) => write!(f, "the {name} ({})", self.entry),
            None => write!(f, "the {end} that {} takes", self.entry),
        }
    }
}

impl fmt::Display for MotionError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.cause, self.axis) {
            // These name the node themselves.
            (Cause::Network(_), _) => {}
            (_, 0) => write!(f, "node {}: ", self.node)?,
            (_, axis) => write!(f, "node {}, axis {axis}: ", self.node)?,
        }
        match (&self.cause, self.detail) {
            (Cause::OutOfRange { name, .. }, Detail::Limit(limit)) => {
                write!(f, "the {name} is {limit}")?
            }
            (_, Detail::Missing(missing)) => write!(f, "{missing:#}")?,
            (cause, _) => cause.fmt(f)?,
        }
        self.cause.setting().map_or(Ok(()), |key| {
            write!(
                f,
                ". If nothing is wrong, raise `{key}` in its YAML or the axis's settings"
            )
        })
    }
}

impl core::error::Error for MotionError {}

/// What went wrong in a [`MotionError`].
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(
    missing_docs,
    reason = "the fields are plain from each variant's message"
)]
pub enum Cause {
    /// The bus failed, or the node refused, restarted or fell silent.
    #[error(transparent)]
    Network(#[from] crate::Error),
    /// The drive is in a fault.
    #[error("the drive has a fault: {0}")]
    Fault(DriveFault),
    /// The description has no axis of this number.
    #[error("the description has no such CiA 402 axis")]
    NoAxis,
    /// The drive lacks the mode.
    #[error("the drive has no {0} mode")]
    NoMode(Mode),
    /// The drive lacks the homing method.
    #[error("the drive has no homing method {0}")]
    NoHomingMethod(i8),
    /// The drive lacks an option, or is not set up for it.
    #[error("{0}")]
    Unsupported(&'static str),
    /// The description lacks an entry that the command needs.
    #[error("the description has no {name} ({address}) that can be used")]
    NoEntry {
        name: &'static str,
        address: Address,
    },
    /// A quantity has no value in the drive's units.
    #[error(transparent)]
    Unit(#[from] UnitError),
    /// A value, in drive units, is beyond its type or a known limit.
    #[error("the {name} {value} is outside {min} to {max}, in drive units")]
    OutOfRange {
        name: &'static str,
        value: i64,
        min: i64,
        max: i64,
    },
    /// The command relies on a setting of the drive that is 0.
    #[error("the drive's {name} ({address}) is 0: give one with the command")]
    Unset {
        name: &'static str,
        address: Address,
    },
    /// The axis was not enabled through this handle, or has left Operation Enabled.
    #[error("the axis is not enabled, and the drive is in {0}: call `enable` first")]
    NotEnabled(State),
    /// The drive is set to position only after homing.
    #[error(
        "the drive positions only after homing: call `home`, or `assume_homed` if that is done"
    )]
    NotHomed,
    /// There is no command to wait for.
    #[error("no command is under way: none was given, or it was stopped")]
    NoCommand,
    /// A halted command was waited for.
    #[error("the command is halted: resume or cancel it")]
    Halted,
    /// The drive did not do what it was told in time.
    #[error("no {awaited} within {timeout:?}; the drive is in {} (statusword {:04X}h){}", status.state(), status.to_raw(), hindrance(awaited, *status))]
    Timeout {
        awaited: &'static str,
        timeout: Duration,
        status: Statusword,
    },
    /// The axis came to rest away from its target.
    #[error(
        "the axis stopped at {position} instead of {target} counts: check the limit switches \
         (`ignore_limit_switches` if none are wired), the software limits and the load. A drive \
         that stays at its former target may need the quirk `slow_set_point` or \
         `no_set_point_queue`, or a longer `reaction_timeout_ms`"
    )]
    StoppedShort { position: i64, target: i64 },
    /// The axis fell behind the positions that were streamed to it.
    #[error(
        "the axis is at {position} counts and does not follow the stream, which is at {target}"
    )]
    NotFollowing { position: i64, target: i64 },
    /// The axis ran past a software limit that the drive does not keep in this mode.
    #[error("the axis is at {position} counts, past the software limit {limit}")]
    PastLimit { position: i64, limit: i64 },
    /// The drive ended the homing without finding its home.
    #[error("homing failed (statusword {:04X}h): check the method and its switches", .0.to_raw())]
    HomingFailed(Statusword),
    /// The drive confirmed a write, but reads back another value.
    #[error(
        "the drive confirmed {written} for its {name} ({address}), but has {kept}: give a value \
         that it takes, or `access: wo` in its YAML if the entry cannot be read back"
    )]
    NotKept {
        name: &'static str,
        address: Address,
        written: i64,
        kept: i64,
    },
    /// The drive stays in another mode than it was given.
    #[error(
        "the drive shows {shown} in 6061h instead of {mode}, in {} (statusword {:04X}h): if it \
         changes its mode only without torque, enable it in that mode, or give it the quirk \
         `mode_change_without_torque`", status.state(), status.to_raw()
    )]
    ModeNotTaken {
        mode: Mode,
        shown: Mode,
        status: Statusword,
    },
    /// The drive has the start of a move or a homing, but neither shows that nor moves.
    #[error("the drive has not started (statusword {:04X}h): check its brake and limit switches", .0.to_raw())]
    StartIgnored(Statusword),
    /// The axis did not slow down on a halt, so it was quick-stopped.
    #[error("the drive does not brake on a halt (statusword {:04X}h), so it was quick-stopped", .0.to_raw())]
    HaltIgnored(Statusword),
    /// The drive shows in bit 13 that the axis lags behind.
    #[error(
        "the drive shows a following error at {position} counts (statusword {:04X}h): check that \
         the axis is free, and its ramps and following error window (6065h)", status.to_raw()
    )]
    FollowingError { position: i64, status: Statusword },
    /// The axis stands although it was given a velocity.
    #[error("the axis does not turn (statusword {:04X}h): check that it is free, and its limit switches", .0.to_raw())]
    Stalled(Statusword),
    /// The axis stands at its target, but the drive does not say so.
    #[error(
        "the axis stands at its target, {position} counts, but the drive does not set bit 10, \
         target reached (statusword {:04X}h): widen its position window (6067h), or give it the \
         quirk `no_target_reached`", status.to_raw()
    )]
    NoTargetReached { position: i64, status: Statusword },
    /// The drive says in bit 12 that it does not follow a stream.
    #[error(
        "the drive says that it ignores the targets: bit 12 is clear (statusword {:04X}h). If it \
         never sets that bit, give it the quirk `no_follows_target`", .0.to_raw()
    )]
    IgnoresTargets(Statusword),
    /// The synchronous TPDO with the statusword has stopped coming.
    #[error("the drive has not answered the last {cycles} SYNCs: check its supply and its cable")]
    Silent { cycles: u64 },
    /// A condition that the description lists keeps the drive from enabling or moving.
    #[error("{0}")]
    Interlock(&'static str),
    /// The command would carry the axis past the end of its travel, so it was braked.
    #[error("the axis has to brake for the end of its travel, at {limit} counts")]
    EndOfTravel { limit: i64 },
    /// The limits of an axis in gear keep it from following its master, so it was braked.
    #[error("the master is too fast for the axis's limits, or has jumped")]
    OutOfGear,
    /// A cycle went by without a target while the axis moved, so it was braked.
    #[error("no target came in time for a cycle")]
    TargetMissed,
    /// The machine is stopped.
    #[cfg(feature = "machine")]
    #[error("the machine is stopped")]
    MachineStopped,
    /// The axis's node is absent, lost, or not yet configured again.
    #[cfg(feature = "machine")]
    #[error("the axis's node is not in service")]
    NotInService,
    /// The program has stopped the command before it was done.
    #[cfg(feature = "machine")]
    #[error("the command was stopped before it was done")]
    Cancelled,
    /// Too many commands wait on the axis.
    #[cfg(feature = "machine")]
    #[error("too many commands wait on the axis: give the next when one is done")]
    QueueFull,
    /// Something else has ended a jog, and its calls have not stopped since.
    #[cfg(feature = "machine")]
    #[error("the jog was interrupted: release it before it runs again")]
    JogInterrupted,
    /// An endless axis may have gone round its drive's position counter unseen.
    #[error("the axis has lost count of its laps: home it, and poll it more often while it runs")]
    CountLost,
    /// The planner refuses a path's settings, or one of its segments.
    #[cfg(feature = "path")]
    #[error(transparent)]
    Path(#[from] canopen_path::Error),
}

/// What the statusword tells of why a power state was not reached.
fn hindrance(text: &str, status: Statusword) -> &'static str {
    let powers_up = [awaited::SWITCHED_ON.0, awaited::OPERATION_ENABLED.0].contains(&text);
    if !powers_up && text != awaited::READY_TO_SWITCH_ON.0 {
        ""
    } else if !status.contains(Statusword::VOLTAGE_ENABLED) {
        ", and shows no voltage (bit 4): check the motor supply and the enable input"
    } else if !status.contains(Statusword::REMOTE) {
        ", and not under remote control (bit 9): check that it takes commands from the bus"
    } else {
        ": check its enable input"
    }
}

impl Cause {
    /// The key under `drive` in a YAML description that may get past this, where more time or
    /// tolerance does. [`AxisSettings`](super::AxisSettings) has a field of the like name.
    #[doc(hidden)]
    pub fn setting(&self) -> Option<&'static str> {
        match self {
            Self::Timeout { awaited, .. } => Some(Awaited::named(awaited)?.1.key()),
            Self::ModeNotTaken { .. } => Some(Limit::Transition.key()),
            Self::StartIgnored(_) => Some("start_delay_ms"),
            Self::Silent { .. } | Self::HaltIgnored(_) => Some(Limit::Reaction.key()),
            Self::StoppedShort { .. } => Some("position_tolerance"),
            _ => None,
        }
    }

    /// Whether the drive has turned a write down, which then has changed nothing.
    pub(super) fn is_refusal(&self) -> bool {
        match self {
            Self::Network(error) => error.abort_code().is_some(),
            other => matches!(other, Self::NotKept { .. }),
        }
    }

    /// Whether a drive that works and answers has not done what it was asked.
    pub(super) fn is_unwillingness(&self) -> bool {
        self.is_refusal() || matches!(self, Self::ModeNotTaken { .. } | Self::Unsupported(_))
    }

    pub(super) fn unless_refusal(outcome: Outcome) -> Outcome {
        outcome.or_else(|cause| {
            if cause.is_refusal() {
                Ok(())
            } else {
                Err(cause)
            }
        })
    }

    /// The entry to which the drive has refused a write, if not for the value's sake.
    pub(super) fn refused_entry(&self) -> Option<Address> {
        match self {
            Self::Network(error @ crate::Error::Sdo { access, .. }) if access.write => {
                // The codes 0609xxxxh are about the value.
                (error.abort_code()?.0 >> 16 != 0x0609).then_some(access.address)
            }
            Self::NotKept { address, .. } => Some(*address),
            _ => None,
        }
    }
}

/// What a drive says about its fault.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DriveFault {
    /// An emergency code.
    Code(Diagnosis),
    /// The vendor's error number, with its row in the fault table.
    Number(u32, Option<&'static Fault>),
    /// The statusword shows a fault, and nothing tells which.
    Unknown,
}

impl DriveFault {
    /// The emergency code, if it is known.
    pub fn code(self) -> Option<u16> {
        match self {
            Self::Code(diagnosis) => Some(diagnosis.code()),
            _ => self.fault()?.code,
        }
    }

    /// The row of the drive's fault table, if exactly one fits.
    pub fn fault(self) -> Option<&'static Fault> {
        match self {
            Self::Code(diagnosis) => diagnosis.fault(),
            Self::Number(_, fault) => fault,
            Self::Unknown => None,
        }
    }
}

impl fmt::Display for DriveFault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Code(diagnosis) => diagnosis.fmt(f),
            Self::Number(number, Some(fault)) => write!(f, "error {number}: {fault}"),
            Self::Number(number, None) => write!(f, "error {number}"),
            Self::Unknown => f.write_str("it gives no code; see its display or LEDs"),
        }
    }
}

/// A result before the axis's name is put on it.
pub(super) type Outcome<T = ()> = Result<T, Cause>;
