//! The CiA 402 axes of a device, as the motion runtime needs them.

use std::collections::BTreeSet;

use super::{
    Address, Blocks, DataType, Description, Drive, Entry, Interlock, Mappable, Mode, ObjectKind,
    RampReference, Value,
};

/// The distance between one axis's objects and the next's.
const AXIS_STRIDE: u16 = 0x800;

/// The heartbeat consumer, which stops a drive whose host has died.
const CONSUMER_HEARTBEAT: u16 = 0x1016;

/// The record whose first entry takes the points of interpolated position mode.
const INTERPOLATION_DATA: u16 = 0x60C1;

/// The standard objects that motion reads or writes, at the first axis's indices.
const MOTION_OBJECTS: &[u16] = &[
    0x6007, 0x603F, 0x6040, 0x6041, 0x605A, 0x6060, 0x6061, 0x6062, 0x6064, 0x6067, 0x6068, 0x606C,
    0x6071, 0x6072, 0x6077, 0x607A, 0x607B, 0x607C, 0x607D, 0x607F, 0x6081, 0x6083, 0x6084, 0x6085,
    0x6087, 0x6089, 0x608A, 0x608B, 0x608C, 0x608D, 0x608E, 0x608F, 0x6091, 0x6092, 0x6093, 0x6094,
    0x6096, 0x6097, 0x6098, 0x6099, 0x609A, 0x60A8, 0x60A9, 0x60AA, 0x60B0, 0x60B1, 0x60B2, 0x60C1,
    0x60C2, 0x60C3, 0x60C5, 0x60C6, 0x60F2, 0x60FD, 0x60FF, 0x6502,
];

/// Those of vl, of the touch probes and of the digital outputs.
const FURTHER_OBJECTS: &[u16] = &[
    0x6042, 0x6043, 0x6044, 0x6046, VL_LIMITS, 0x6048, 0x6049, 0x604A, 0x604B, 0x604C, 0x60B8,
    0x60B9, 0x60BA, 0x60BB, 0x60BC, 0x60BD, 0x60D5, 0x60D6, 0x60D7, 0x60D8, 0x60FE,
];

/// The bounds of vl, which are two for each direction.
const VL_LIMITS: u16 = 0x6047;

/// Each mode, and the objects without which it cannot be commanded.
const MODE_OBJECTS: &[(Mode, &[u16])] = &[
    (Mode::ProfilePosition, &[0x607A, 0x6064]),
    (Mode::Velocity, &[0x6042]),
    (Mode::ProfileVelocity, &[0x60FF]),
    (Mode::ProfileTorque, &[0x6071]),
    (Mode::Homing, &[0x6098]),
    (Mode::InterpolatedPosition, &[INTERPOLATION_DATA, 0x6064]),
    (Mode::CyclicPosition, &[0x607A, 0x6064]),
    (Mode::CyclicVelocity, &[0x60FF]),
    (Mode::CyclicTorque, &[0x6071]),
];

/// One axis of a CiA 402 device.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Axis {
    /// What to add to a standard index: 0 for the first axis, 800h for the second.
    pub offset: u16,
    /// Its sub-index, from 1, on a drive with several [`motors`](Drive::motors).
    pub motor: Option<u8>,
    /// The modes that the YAML states, or else those whose objects exist. A vendor file's
    /// default for 6502h is too often wrong to count; the node's own is read at run time.
    pub modes: BTreeSet<Mode>,
    /// The YAML's statements, or the default. A closed brake is among the interlocks.
    pub drive: Drive,
    /// The integer entries that motion uses, in the order of their address.
    pub entries: Vec<AxisEntry>,
}

/// What motion must know of an entry to read and write it right.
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
    /// Which PDOs can carry it.
    pub mappable: Mappable,
    /// Whether a written value acts only after a restart.
    pub after_restart: bool,
    /// The enforced limits, if they are narrower than the type.
    pub limits: Option<(i64, i64)>,
}

impl Description {
    /// The device's CiA 402 axes; none unless its profile is 402 and it has a 16-bit
    /// controlword and statusword. [`why_no_axis`](Self::why_no_axis) tells which is amiss.
    pub fn axes(&self) -> Vec<Axis> {
        if self.profile != Some(402) {
            return Vec::new();
        }
        let motors: Vec<_> = match self.drive.as_ref().and_then(|drive| drive.motors) {
            Some(count) => (1..=count).map(Some).collect(),
            None => vec![None],
        };
        let offsets = (0..8).map(|number| number * AXIS_STRIDE);
        let places = offsets.flat_map(|offset| motors.iter().map(move |&motor| (offset, motor)));
        places
            .filter_map(|(offset, motor)| self.axis(offset, motor))
            .collect()
    }

    fn axis(&self, offset: u16, motor: Option<u8>) -> Option<Axis> {
        let word = |index| AxisEntry::new(self.entry(self.variable(index + offset, motor)?)?);
        word(0x6040).filter(|word| word.size == 2)?;
        word(0x6041).filter(|word| word.size == 2 || word.size == 4 && motor.is_some())?;
        // The position in the encoder's own counts serves where there is no other.
        let internal_position = word(0x6064).is_none().then(|| word(0x6063)).flatten();

        let mut drive = self.drive.clone().unwrap_or_default().shifted(offset);
        drive
            .interlocks
            .extend(drive.brake_closed.map(|brake| Interlock {
                entry: brake.entry,
                mask: brake.mask,
                value: brake.value,
                blocks: Blocks::Moving,
                cause: "the brake is closed; call `open_brake`".into(),
            }));
        let last = drive.motors.unwrap_or(0).max(2);
        let standard = (MOTION_OBJECTS.iter().chain(FURTHER_OBJECTS))
            .chain(internal_position.and(Some(&0x6063)))
            .filter_map(|index| self.objects.get(&(index + offset)))
            .flat_map(|object| {
                // Where a vendor made an array of a standard variable, sub-index 0 is only a count.
                let first = u8::from(object.kind != ObjectKind::Variable);
                let last = if object.index == VL_LIMITS + offset {
                    4
                } else {
                    last
                };
                let entries = object.entries.iter();
                entries.filter(move |entry| (first..=last).contains(&entry.address.sub))
            });
        let vendor = drive.addresses().filter_map(|address| self.entry(address));
        let watchdog = self.objects.get(&CONSUMER_HEARTBEAT).into_iter();
        let watchdog = watchdog.flat_map(|object| object.entries.iter().take(9));
        let mut entries: Vec<_> = standard
            .chain(watchdog)
            .chain(vendor)
            .filter_map(AxisEntry::new)
            .collect();
        entries.sort_by_key(|entry| entry.address);
        entries.dedup();

        let has = |&index: &u16| match index {
            0x6064 if internal_position.is_some() => true,
            INTERPOLATION_DATA => {
                let point = drive
                    .interpolation_point
                    .unwrap_or(Address::new(index + offset, 1));
                entries.iter().any(|entry| entry.address == point)
            }
            _ => word(index).is_some(),
        };
        let modes = drive.modes.clone().unwrap_or_else(|| {
            let modes = MODE_OBJECTS
                .iter()
                .filter(|(_, needs)| needs.iter().all(has));
            modes.map(|&(mode, _)| mode).collect()
        });
        Some(Axis {
            offset,
            motor,
            modes,
            drive,
            entries,
        })
    }

    /// Where `motor` has its value of what the standard makes a variable.
    pub(super) fn variable(&self, index: u16, motor: Option<u8>) -> Option<Address> {
        match self.objects.get(&index)?.kind {
            ObjectKind::Variable => Some(Address::new(index, 0)),
            ObjectKind::Array | ObjectKind::Record => Some(Address::new(index, motor?)),
        }
    }
}

impl Drive {
    /// The statements for the axis at `offset`, which has its own profile objects.
    fn shifted(mut self, offset: u16) -> Self {
        let reference = match &mut self.ramps_as_times {
            Some(RampReference::Entry(entry)) => Some(entry),
            _ => None,
        };
        let ip = [&mut self.interpolation_point, &mut self.interpolation_time];
        let flags = [&mut self.homed, &mut self.brake_closed]
            .into_iter()
            .flatten();
        let flags = flags.map(|flag| &mut flag.entry);
        for address in ip.into_iter().flatten().chain(reference).chain(flags) {
            if (0x6000..0x6000 + AXIS_STRIDE).contains(&address.index) {
                address.index += offset;
            }
        }
        self
    }
}

impl AxisEntry {
    fn new(entry: &Entry) -> Option<Self> {
        let data_type = entry.data_type;
        if !data_type.is_integer() && data_type != DataType::Bool {
            return None;
        }
        let range = data_type.range()?;
        let enforced = |limit: &Option<Value>, enforced: bool| {
            limit.as_ref().filter(|_| enforced)?.as_integer()
        };
        let low = enforced(&entry.low, entry.low_enforced).unwrap_or(*range.start());
        let high = enforced(&entry.high, entry.high_enforced).unwrap_or(*range.end());
        let narrow = |limit: i128| i64::try_from(limit).unwrap_or(i64::MAX);
        Some(Self {
            address: entry.address,
            size: u8::try_from(data_type.size()?).ok()?,
            signed: data_type.is_signed(),
            readable: entry.access.is_readable(),
            writable: entry.access.is_writable(),
            mappable: entry.mappable,
            after_restart: entry.effect == super::Effect::AfterRestart,
            limits: (range != (low..=high)).then(|| (narrow(low), narrow(high))),
        })
    }
}
