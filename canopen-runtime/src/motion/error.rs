//! Why a motion command failed.

use core::fmt;
use core::time::Duration;

use super::units::UnitError;
use crate::cia402::{Mode, State, Statusword};
use crate::typed::{Diagnosis, Fault};
use crate::{Address, NodeId};

/// Why a command on an axis failed.
///
/// A command that is refused leaves the axis as it was. One that fails after it has begun
/// quick-stops the axis, which must then be enabled again.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct MotionError {
    /// The drive.
    pub node: NodeId,
    /// The drive's axis, counted from 0.
    pub axis: u8,
    /// What went wrong.
    pub cause: Cause,
}

impl fmt::Display for MotionError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.cause, self.axis) {
            // These name the node themselves.
            (Cause::Network(error), _) => error.fmt(f),
            (cause, 0) => write!(f, "node {}: {cause}", self.node),
            (cause, axis) => write!(f, "node {}, axis {axis}: {cause}", self.node),
        }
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
    #[error("no {awaited} within {timeout:?}; the drive is in {} (statusword {:04X}h)", status.state(), status.to_raw())]
    Timeout {
        awaited: &'static str,
        timeout: Duration,
        status: Statusword,
    },
    /// The axis came to rest away from its target.
    #[error(
        "the axis stopped at {position} instead of {target} counts: check the limit switches \
         (`ignore_limit_switches` if none are wired), the software limits and the load"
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
