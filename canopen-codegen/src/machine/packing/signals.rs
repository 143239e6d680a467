//! Finds each signal in the PDOs, and checks that it is safe to use there.

use std::time::Duration;

use super::axis::{self, Axis, CONTROLWORD, POSITION, STATUSWORD};
use super::held::description;
use super::kinds;
use super::pdo::{Origin, Pdo};
use crate::machine::stated::{Node, Signal};
use crate::model::{Address, LayoutField};
use crate::yaml::Problem;

/// Where a value is.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    pub address: Address,
    /// Among the node's PDOs, and in a packed node among those that the plan lists.
    pub pdo: usize,
    pub shift: u8,
    pub bits: u8,
}

/// The lowest bit and the length of a signal within its entry.
pub fn part(node: &Node, signal: &Signal) -> (u8, u8) {
    let entry = description(node).entry(signal.entry.value);
    let whole = entry.and_then(|entry| entry.data_type.bits()).unwrap_or(64);
    signal.part.unwrap_or((0, whole))
}

/// The least of its entry that a mapping must have.
pub fn needed(node: &Node, signal: &Signal) -> LayoutField {
    let (low, length) = part(node, signal);
    LayoutField {
        address: signal.entry.value,
        bits: low.saturating_add(length),
    }
}

/// An entry among `fields` that commands an axis and is no output. The cycle would repeat it.
pub fn foreign_command(node: &Node, axes: &[Axis], fields: &[LayoutField]) -> Option<Address> {
    fields.iter().map(|field| field.address).find(|&address| {
        axes.iter().any(|axis| axis.is_commanded_by(address))
            && !node.outputs.iter().any(|it| it.entry.value == address)
    })
}

pub struct Finder<'f, 'a> {
    pub node: &'a Node,
    pub axes: &'f [Axis<'a>],
    pub pdos: &'f [Pdo<'a>],
    pub problems: &'f mut Vec<Problem>,
}

impl Finder<'_, '_> {
    /// The place of `wanted` in the PDO with the lowest `rank`.
    fn find<R: Ord>(
        &self,
        wanted: LayoutField,
        transmits: bool,
        rank: impl Fn(&Pdo) -> R,
    ) -> Option<Place> {
        let pdos = self.pdos.iter().enumerate();
        let (pdo, shift) = pdos
            .filter(|(_, pdo)| pdo.transmits() == transmits && pdo.origin != Origin::Kept)
            .filter_map(|(at, pdo)| Some((at, pdo.shift_of(wanted)?)))
            .min_by_key(|&(at, _)| rank(&self.pdos[at]))?;
        let LayoutField { address, bits } = wanted;
        Some(Place {
            address,
            pdo,
            shift,
            bits,
        })
    }

    fn find_signal<R: Ord>(
        &self,
        signal: &Signal,
        transmits: bool,
        rank: impl Fn(&Pdo) -> R,
    ) -> Option<Place> {
        let place = self.find(needed(self.node, signal), transmits, rank)?;
        let (low, bits) = part(self.node, signal);
        let shift = place.shift.saturating_add(low);
        Some(Place {
            shift,
            bits,
            ..place
        })
    }

    fn refuse(&mut self, signal: &Signal, message: String, help: &str) {
        let problem = Problem::new(kinds::SIGNAL, signal.name.span, message);
        self.problems.push(problem.help(help));
    }

    /// A signal that has no place has been reported by the packing.
    pub fn inputs(&mut self, cycle: Duration) -> Vec<Place> {
        let age = |pdo: &Pdo| {
            (
                pdo.transmission != Some(1),
                pdo.max_age(cycle).unwrap_or(Duration::MAX),
            )
        };
        let mut places = Vec::new();
        for signal in &self.node.inputs {
            let Some(place) = self.find_signal(signal, true, age) else {
                continue;
            };
            let (name, pdo) = (&signal.name.value, &self.pdos[place.pdo]);
            if pdo.max_age(cycle).is_none() {
                let message =
                    format!("`{name}` could be of any age: nothing makes {pdo} come regularly");
                let help =
                    "give that PDO `transmission: 1`, or type 254 or 255 with an `event_timer`";
                self.refuse(signal, message, help);
            }
            places.push(place);
        }
        places
    }

    pub fn outputs(&mut self) -> Vec<Place> {
        let (node, axes, pdos) = (self.node, self.axes, self.pdos);
        let command = |pdo: &Pdo| foreign_command(node, axes, pdo.fields.as_deref()?);
        let mut found = Vec::new();
        for signal in &node.outputs {
            let (name, address) = (&signal.name.value, signal.entry.value);
            let mut owners = axes.iter().filter(|axis| axis.is_commanded_by(address));
            if let Some(axis) = owners.find_map(|axis| axis.stated) {
                let message = format!(
                    "`{name}` is {address}, which the axis `{}` writes",
                    axis.name.value
                );
                self.refuse(
                    signal,
                    message,
                    "command the axis, or leave the axis out of the file",
                );
            } else if let Some(place) =
                self.find_signal(signal, false, |pdo| command(pdo).is_some())
            {
                let pdo = &pdos[place.pdo];
                if let Some(command) = command(pdo) {
                    let message =
                        format!("`{name}` shares {pdo} with {command}, which commands an axis");
                    let help = "each cycle would repeat that command; give the output another RPDO";
                    self.refuse(signal, message, help);
                }
                found.push((signal, place));
            }
        }
        let is_sent = |at: &usize| found.iter().any(|(_, place)| place.pdo == *at);
        let sent: Vec<_> = (0..pdos.len()).filter(is_sent).collect();
        for (signal, place) in &found {
            let fields = sent.iter().flat_map(|&at| pdos[at].placed_fields());
            if fields
                .filter(|(_, field)| field.address == place.address)
                .count()
                > 1
            {
                let (name, address) = (&signal.name.value, place.address);
                let message = format!(
                    "the RPDOs with outputs map {address} twice, which would undo `{name}`"
                );
                self.refuse(signal, message, "map the entry once");
            }
        }
        found.into_iter().map(|(_, place)| place).collect()
    }

    /// A variable of the axis, if a TPDO brings it in each cycle.
    pub fn feedback(&self, axis: &Axis, index: u16) -> Option<Place> {
        let is_loose = |pdo: &Pdo| pdo.transmission != Some(1);
        let place = self.find(axis.field(index)?, true, is_loose)?;
        (!is_loose(&self.pdos[place.pdo])).then_some(place)
    }

    /// Reports a stated cyclic mode that lacks a PDO.
    pub fn check_streams(&mut self, axis: &Axis, has_cycle: bool) {
        let Some(modes) = axis.stated.and_then(|stated| stated.modes.as_ref()) else {
            return;
        };
        let pdos = self.pdos;
        for (target, mode, _) in axis::TARGETS.into_iter().filter(|it| axis.states(it.1)) {
            let needs = [
                (has_cycle, "a `cycle` on the bus"),
                (axis.receives(pdos, STATUSWORD), "a TPDO for the statusword"),
                (axis.receives(pdos, POSITION), "a TPDO for the position"),
                (axis.sends(pdos, CONTROLWORD), "an RPDO for the controlword"),
                (axis.sends(pdos, target), "an RPDO for its target"),
            ];
            if let Some((_, need)) = needs.into_iter().find(|(has, _)| !has) {
                let help = "an axis uses PDOs 1 to 4, and only RPDOs that hold nothing but its \
                            controlword, targets and ramps; the entry must be mappable, and a PDO free";
                let message = format!(
                    "{mode} needs {need}, and `{}` has none",
                    self.node.name.value
                );
                let problem = Problem::new(kinds::SIGNAL, modes.span, message);
                self.problems
                    .push(problem.maybe_help(has_cycle.then(|| help.into())));
            }
        }
    }
}
