//! What a description says about one axis. Generated code holds these as constants.

use super::Mode;
use crate::Address;

/// One axis of a drive: its modes, units, entries and departures from the standard.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct AxisInfo {
    /// What to add to a standard index: 0 for the first axis, 800h for the second.
    pub offset: u16,
    /// The entries that motion uses, in the order of their address.
    pub entries: &'static [AxisEntry],
    /// Its standard modes.
    pub modes: &'static [Mode],
    /// Whether `modes` was stated. If not, it is a guess that the node's 6502h narrows.
    pub modes_stated: bool,
    /// The vendor's mode in which the motor follows pulses on the drive's inputs.
    pub electronic_axle: Option<i8>,
    /// Its homing methods; `None` when unknown.
    pub homing_methods: Option<&'static [i8]>,
    /// The homing methods that run against a mechanical stop, lowest first.
    pub homing_to_block: &'static [(i8, Direction)],
    /// Its units; `None` to take them from the factor group.
    pub units: Option<Units>,
    /// The window for "target reached" and its time, in place of 6067h and 6068h.
    pub position_window: Option<(Address, Address)>,
    /// The entry and value that switch both limit inputs off.
    pub limit_switches_off: Option<(Address, i64)>,
    /// An entry that, while not 0, makes homing a condition for positioning.
    pub homing_required: Option<Address>,
    /// The pv ramp as milliseconds from rest to 607Fh.
    pub velocity_ramp_time: Option<Address>,
    /// The homing deceleration as milliseconds from 607Fh to rest.
    pub homing_ramp_time: Option<Address>,
    /// The only RPDO through which a new pv velocity acts at once.
    pub velocity_rpdo: Option<u16>,
    /// Its other departures from the standard.
    pub quirks: Quirks,
}

impl AxisInfo {
    /// An axis that follows the standard.
    pub const fn new(offset: u16, modes: &'static [Mode], entries: &'static [AxisEntry]) -> Self {
        Self {
            offset,
            entries,
            modes,
            modes_stated: false,
            electronic_axle: None,
            homing_methods: None,
            homing_to_block: &[],
            units: None,
            position_window: None,
            limit_switches_off: None,
            homing_required: None,
            velocity_ramp_time: None,
            homing_ramp_time: None,
            velocity_rpdo: None,
            quirks: Quirks::empty(),
        }
    }

    setters! {
        with_modes_stated: modes_stated = (bool);
        with_electronic_axle: electronic_axle = Some(i8);
        with_homing_methods: homing_methods = Some(&'static [i8]);
        with_homing_to_block: homing_to_block = (&'static [(i8, Direction)]);
        with_units: units = Some(Units);
        with_position_window: position_window = Some((Address, Address));
        with_limit_switches_off: limit_switches_off = Some((Address, i64));
        with_homing_required: homing_required = Some(Address);
        with_velocity_ramp_time: velocity_ramp_time = Some(Address);
        with_homing_ramp_time: homing_ramp_time = Some(Address);
        with_velocity_rpdo: velocity_rpdo = Some(u16);
        with_quirks: quirks = (Quirks);
    }

    /// The entry at `address`, if the drive has it.
    pub fn entry(&self, address: Address) -> Option<&'static AxisEntry> {
        self.entries.iter().find(|entry| entry.address == address)
    }

    /// Whether `address` holds a resolution that the drive takes up only when it restarts.
    pub(crate) fn rescales_at_restart(&self, address: Address) -> bool {
        let sources = self.units.map_or(&[][..], |u| u.counts_per_revolution);
        sources.iter().any(|source| match *source {
            Resolution::Entry(entry) => entry == address,
            Resolution::Microsteps {
                full_steps,
                exponent,
            } => [full_steps, exponent].contains(&address),
            Resolution::Fixed(_) | Resolution::FactorGroup => false,
        }) && self.entry(address).is_some_and(|entry| entry.after_restart)
    }
}

/// An integer entry, as this drive has it. Vendors differ from the standard in width and sign.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct AxisEntry {
    /// Where it lives, the axis's offset included.
    pub address: Address,
    /// Its size in bytes, 1 to 8.
    pub size: u8,
    /// Whether it is signed.
    pub signed: bool,
    /// Whether an SDO can read it.
    pub readable: bool,
    /// Whether an SDO can write it.
    pub writable: bool,
    /// Whether an RPDO can carry it.
    pub in_rpdo: bool,
    /// Whether a TPDO can carry it.
    pub in_tpdo: bool,
    /// Whether a written value acts only after a restart.
    pub after_restart: bool,
    /// The enforced limits, if they are narrower than the type.
    pub limits: Option<(i64, i64)>,
}

impl AxisEntry {
    /// The entry `index:sub`, which can be read and written, but not mapped.
    pub const fn new(index: u16, sub: u8, size: u8, signed: bool) -> Self {
        Self {
            address: Address::new(index, sub),
            size,
            signed,
            readable: true,
            writable: true,
            in_rpdo: false,
            in_tpdo: false,
            after_restart: false,
            limits: None,
        }
    }

    setters! {
        with_readable: readable = (bool);
        with_writable: writable = (bool);
        with_in_rpdo: in_rpdo = (bool);
        with_in_tpdo: in_tpdo = (bool);
        with_after_restart: after_restart = (bool);
        with_limits: limits = Some((i64, i64));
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
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Units {
    /// Millimetres in one count of position, on a linear axis.
    pub mm_per_count: Option<f64>,
    /// Where to find the counts in one revolution. The first that is not 0 holds.
    pub counts_per_revolution: &'static [Resolution],
    /// Position counts a second in one unit of velocity; `None` for rpm.
    pub velocity_in_counts: Option<f64>,
    /// Position counts a second squared in one unit of acceleration; `None` for rpm/s.
    pub acceleration_in_counts: Option<f64>,
    /// The velocity and acceleration units hold only while this entry has this value.
    pub rates_require: Option<(Address, i64)>,
}

impl Units {
    /// Velocity in rpm, acceleration in rpm/s, and positions of unknown size.
    pub const RPM: Self = Self {
        mm_per_count: None,
        counts_per_revolution: &[],
        velocity_in_counts: None,
        acceleration_in_counts: None,
        rates_require: None,
    };

    setters! {
        with_mm_per_count: mm_per_count = Some(f64);
        with_counts_per_revolution: counts_per_revolution = (&'static [Resolution]);
        with_velocity_in_counts: velocity_in_counts = Some(f64);
        with_acceleration_in_counts: acceleration_in_counts = Some(f64);
        with_rates_require: rates_require = Some((Address, i64));
    }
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

/// Departures from CiA 402 that need no further data. The YAML format's `quirks` has the same.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Quirks(u32);

impl Quirks {
    /// Writing the active mode to 6060h is refused.
    pub const NO_MODE_REWRITE: Self = Self(1);
    /// pp ignores "change set immediately".
    pub const NO_CHANGE_IMMEDIATELY: Self = Self(1 << 1);
    /// In pp, a set-point sent while another waits replaces it.
    pub const QUEUE_OVERWRITES: Self = Self(1 << 2);
    /// In pp, a halted move needs a new set-point to go on.
    pub const HALT_DROPS_SET_POINT: Self = Self(1 << 3);
    /// pv ramps both ways with 6083h.
    pub const SYMMETRIC_VELOCITY_RAMP: Self = Self(1 << 4);
    /// hm ignores the halt bit.
    pub const NO_HALT_IN_HOMING: Self = Self(1 << 5);
    /// hm shows a homing that stopped as bit 10 without bit 12.
    pub const NO_HOMING_ERROR_BIT: Self = Self(1 << 6);
    /// An SDO write to 607Ah during homing ends the homing as a success.
    pub const TARGET_WRITE_ENDS_HOMING: Self = Self(1 << 7);
    /// NMT stop faults the drive while it is enabled.
    pub const NMT_STOP_FAULTS: Self = Self(1 << 8);
    /// The software limits hold only after homing.
    pub const SOFTWARE_LIMITS_NEED_HOMING: Self = Self(1 << 9);
    /// The software limits do not hold in pv.
    pub const NO_SOFTWARE_LIMITS_IN_VELOCITY: Self = Self(1 << 10);
}

crate::impl_flags!(Quirks: u32, [
    NO_MODE_REWRITE, NO_CHANGE_IMMEDIATELY, QUEUE_OVERWRITES, HALT_DROPS_SET_POINT,
    SYMMETRIC_VELOCITY_RAMP, NO_HALT_IN_HOMING, NO_HOMING_ERROR_BIT, TARGET_WRITE_ENDS_HOMING,
    NMT_STOP_FAULTS, SOFTWARE_LIMITS_NEED_HOMING, NO_SOFTWARE_LIMITS_IN_VELOCITY
], []);
