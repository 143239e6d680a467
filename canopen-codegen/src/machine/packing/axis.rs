//! The entries of an axis, and the PDOs that it takes up at run time.

use canopen_core::cia402::Mode;

use super::held::description;
use super::pdo::Pdo;
use crate::machine::stated::{self, Node};
use crate::model::{self, Address, LayoutField};

pub const CONTROLWORD: u16 = 0x6040;
pub const STATUSWORD: u16 = 0x6041;
pub const VL_TARGET: u16 = 0x6042;
pub const VL_DEMAND: u16 = 0x6043;
pub const VL_ACTUAL: u16 = 0x6044;
const MODE: u16 = 0x6060;
const INCREMENTS: u16 = 0x6063;
pub const POSITION: u16 = 0x6064;
pub const VELOCITY: u16 = 0x606C;
pub const TARGET_TORQUE: u16 = 0x6071;
pub const TARGET_POSITION: u16 = 0x607A;
pub const POINT: u16 = 0x60C1;
pub const TARGET_VELOCITY: u16 = 0x60FF;

/// All that an RPDO of an axis may hold: those above, the profile velocity and its ramps.
const COMMANDS: [u16; 9] = [
    CONTROLWORD,
    VL_TARGET,
    TARGET_POSITION,
    0x6081,
    0x6083,
    0x6084,
    TARGET_VELOCITY,
    TARGET_TORQUE,
    POINT,
];

/// Each target, the mode that streams it, and the mode that sets it once.
pub const TARGETS: [(u16, Mode, Option<Mode>); 4] = [
    (
        TARGET_POSITION,
        Mode::CyclicPosition,
        Some(Mode::ProfilePosition),
    ),
    (
        TARGET_VELOCITY,
        Mode::CyclicVelocity,
        Some(Mode::ProfileVelocity),
    ),
    (POINT, Mode::InterpolatedPosition, None),
    (TARGET_TORQUE, Mode::CyclicTorque, Some(Mode::ProfileTorque)),
];

/// An axis uses this many PDOs each way, of the first in the device and in its own block of 64.
const MOST_PDOS: u16 = 4;

/// An axis of the description.
pub struct Axis<'a> {
    pub model: model::Axis,
    /// `None` if the file does not name it.
    pub stated: Option<&'a stated::Axis>,
}

pub fn of(node: &Node) -> Vec<Axis<'_>> {
    let axes = description(node).axes().into_iter().enumerate();
    axes.map(|(number, model)| Axis {
        model,
        stated: node.axes.iter().find(|it| usize::from(it.number) == number),
    })
    .collect()
}

/// The PDO numbers that the same axes can use have the same class.
pub fn class(number: u16) -> u16 {
    match (number - 1) % 64 < MOST_PDOS {
        true => number / 64,
        false => u16::MAX,
    }
}

impl Axis<'_> {
    /// The whole of a standard variable, as this axis has it.
    pub fn field(&self, index: u16) -> Option<LayoutField> {
        let whole = |address| {
            let entry = self.model.entries.iter().find(|it| it.address == address)?;
            let bits = entry.size.is_power_of_two().then_some(entry.size * 8)?;
            Some(LayoutField { address, bits })
        };
        let at = |sub| Address::new(index + self.model.offset, sub);
        if index == POINT {
            let stated = self.model.drive.interpolation_point;
            let holds_position = |point: &LayoutField| {
                (self.field(POSITION)).is_none_or(|position| point.bits >= position.bits)
            };
            return stated.map_or_else(|| whole(at(1)).filter(holds_position), whole);
        }
        let own = self.model.motor.and_then(|motor| whole(at(motor)));
        let increments = || (index == POSITION).then(|| self.field(INCREMENTS))?;
        own.or_else(|| whole(at(0))).or_else(increments)
    }

    fn commands(&self) -> impl Iterator<Item = LayoutField> {
        COMMANDS.into_iter().filter_map(|index| self.field(index))
    }

    /// Whether the entry is its controlword, its mode, or a target or ramp.
    pub fn is_commanded_by(&self, address: Address) -> bool {
        let mut all = self.commands().chain(self.field(MODE));
        all.any(|field| field.address == address)
    }

    /// Whether it can send an RPDO with this mapping.
    pub fn can_send(&self, fields: &[LayoutField]) -> bool {
        let mut entries = fields.iter().filter(|field| !field.is_padding()).peekable();
        entries.peek().is_some() && entries.all(|&field| self.commands().any(|own| own == field))
    }

    pub fn reaches(&self, number: u16) -> bool {
        [0, self.own_class()].contains(&class(number))
    }

    pub fn own_class(&self) -> u16 {
        self.model.offset / 0x800
    }

    /// Whether the file names the mode.
    pub fn states(&self, mode: Mode) -> bool {
        let modes = self.stated.and_then(|axis| axis.modes.as_ref());
        modes.is_some_and(|modes| modes.value.contains(&mode))
    }

    /// Whether the program may use the mode.
    fn uses(&self, mode: Mode) -> bool {
        match self.stated.and_then(|axis| axis.modes.as_ref()) {
            Some(_) => self.states(mode),
            None => self.model.modes.iter().any(|own| own.to_mode() == mode),
        }
    }

    /// Whether it may run in vl. A drive that has pv too does so only on request.
    fn runs_in_vl(&self) -> bool {
        self.states(Mode::Velocity)
            || self.uses(Mode::Velocity) && !self.uses(Mode::ProfileVelocity)
    }

    /// The entry that tells its velocity in vl, if it may run in that mode.
    pub fn vl_velocity(&self) -> Option<u16> {
        let mut entries = [VL_ACTUAL, VL_DEMAND].into_iter();
        entries.find(|&it| self.runs_in_vl() && self.field(it).is_some())
    }

    /// Whether a mode that the program may use has this target.
    pub fn needs(&self, target: u16) -> bool {
        if target == VL_TARGET {
            return self.runs_in_vl();
        }
        TARGETS.iter().any(|&(own, stream, once)| {
            own == target && once.into_iter().chain([stream]).any(|mode| self.uses(mode))
        })
    }

    /// The RPDOs that it will send. They all act at once, or all at the SYNC, like the first.
    pub fn rpdos<'p, 'a>(&self, pdos: &'p [Pdo<'a>]) -> Vec<&'p Pdo<'a>> {
        let mut own = self.flowing(pdos, false);
        own.retain(|pdo| pdo.fields.as_ref().is_some_and(|it| self.can_send(it)));
        let synchronous = own.first().is_some_and(|first| first.is_synchronous());
        own.retain(|pdo| pdo.is_synchronous() == synchronous);
        own.truncate(MOST_PDOS.into());
        own
    }

    /// Whether one of `pdos` takes the variable to the drive.
    pub fn sends(&self, pdos: &[Pdo], index: u16) -> bool {
        self.is_in(&self.rpdos(pdos), index)
    }

    /// Whether one of `pdos` brings the variable from the drive.
    pub fn receives(&self, pdos: &[Pdo], index: u16) -> bool {
        self.is_in(&self.flowing(pdos, true), index)
    }

    fn is_in(&self, pdos: &[&Pdo], index: u16) -> bool {
        let field = self.field(index);
        field.is_some_and(|field| pdos.iter().any(|pdo| pdo.shift_of(field).is_some()))
    }

    fn flowing<'p, 'a>(&self, pdos: &'p [Pdo<'a>], transmits: bool) -> Vec<&'p Pdo<'a>> {
        let flows = |pdo: &&Pdo| {
            pdo.enabled
                && pdo.transmits() == transmits
                && self.reaches(pdo.number)
                && !matches!(pdo.transmission, None | Some(241..=253))
        };
        pdos.iter().filter(flows).collect()
    }
}
