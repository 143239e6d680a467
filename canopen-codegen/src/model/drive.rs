//! What a YAML description states about a CiA 402 drive.

use std::collections::{BTreeMap, BTreeSet};

use super::{Address, EntryValue};

/// A drive's modes, units and departures from CiA 402. The default is a drive that follows
/// the standard and tells its modes and units itself.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Drive {
    /// The standard modes it has; `None` when not stated.
    pub modes: Option<BTreeSet<Mode>>,
    /// The vendor's mode in which the motor follows pulses on the drive's inputs.
    pub electronic_axle: Option<i8>,
    /// The homing methods it has; `None` when not stated.
    pub homing_methods: Option<BTreeSet<i8>>,
    /// The vendor's homing methods that run against a mechanical stop, and which way.
    pub homing_to_block: BTreeMap<i8, Direction>,
    /// The units of position, velocity and acceleration; `None` for the factor group.
    pub units: Option<Units>,
    /// The window for "target reached" and its time, in place of 6067h and 6068h. The bit
    /// is never set while either is 0.
    pub position_window: Option<(Address, Address)>,
    /// The entry whose bits switch the limit inputs off, and the value that switches both off.
    /// An input that is on and not wired reads as tripped.
    pub limit_switches_off: Option<EntryValue>,
    /// An entry that, while not 0, makes homing a condition for positioning.
    pub homing_required: Option<Address>,
    /// The pv ramp as milliseconds from rest to 607Fh, in place of 6083h and 6084h.
    pub velocity_ramp_time: Option<Address>,
    /// The homing deceleration as milliseconds from 607Fh to rest.
    pub homing_ramp_time: Option<Address>,
    /// In pv, a new velocity acts at once only through this RPDO, counted from 1. Written by
    /// SDO, it acts when the halt bit next falls.
    pub velocity_rpdo: Option<u16>,
    /// Its other departures from the standard.
    pub quirks: BTreeSet<Quirk>,
}

/// The standard modes of operation, with their numbers in 6060h.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Mode {
    /// Profile position.
    ProfilePosition = 1,
    /// Velocity, for frequency converters.
    Velocity = 2,
    /// Profile velocity.
    ProfileVelocity = 3,
    /// Profile torque.
    ProfileTorque = 4,
    /// Homing.
    Homing = 6,
    /// Interpolated position.
    InterpolatedPosition = 7,
    /// Cyclic synchronous position.
    CyclicPosition = 8,
    /// Cyclic synchronous velocity.
    CyclicVelocity = 9,
    /// Cyclic synchronous torque.
    CyclicTorque = 10,
}

impl Mode {
    /// The mode's number in 6060h.
    pub const fn to_raw(self) -> i8 {
        self as i8
    }
}

/// A direction of travel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// Toward rising positions.
    Positive,
    /// Toward falling positions.
    Negative,
}

/// The units that a drive counts in.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Units {
    /// Millimetres in one count of position, on a linear axis.
    pub mm_per_count: Option<f64>,
    /// Where to find the counts in one revolution. The first that is not 0 holds.
    pub counts_per_revolution: Vec<Resolution>,
    /// Position counts a second in one count of velocity; `None` for rpm.
    pub velocity_in_counts: Option<f64>,
    /// Position counts a second squared in one count of acceleration; `None` for rpm/s.
    pub acceleration_in_counts: Option<f64>,
    /// The velocity and acceleration units hold only while this entry has this value.
    pub rates_require: Option<EntryValue>,
}

/// One source for the counts in a revolution.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Resolution {
    /// This number.
    Fixed(u32),
    /// The value of an entry.
    Entry(Address),
    /// Full steps times two to the power of the microstep exponent.
    Microsteps {
        /// The full steps in a revolution.
        full_steps: Address,
        /// The microstep exponent.
        exponent: Address,
    },
    /// The standard factor group.
    FactorGroup,
}

/// A departure from CiA 402 that needs no further data.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Quirk {
    /// Writing the active mode to 6060h is refused.
    NoModeRewrite,
    /// pp ignores "change set immediately".
    NoChangeImmediately,
    /// In pp, a set-point sent while another waits replaces it, and both are acknowledged.
    QueueOverwrites,
    /// In pp, a halted move does not go on when the halt ends; it needs a new set-point.
    HaltDropsSetPoint,
    /// pv ramps both ways with 6083h.
    SymmetricVelocityRamp,
    /// hm ignores the halt bit.
    NoHaltInHoming,
    /// hm has no error bit: a homing that stopped sets bit 10 without bit 12.
    NoHomingErrorBit,
    /// An SDO write to 607Ah during homing ends the homing as a success.
    TargetWriteEndsHoming,
    /// NMT stop faults the drive while it is enabled.
    NmtStopFaults,
    /// The software limits hold only after homing.
    SoftwareLimitsNeedHoming,
    /// The software limits do not hold in pv.
    NoSoftwareLimitsInVelocity,
}
