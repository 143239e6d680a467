//! Decides what goes into a node's free PDOs: first what it needs, then what its axes can use.

use std::time::Duration;

use super::axis::{
    self, Axis, CONTROLWORD, POINT, POSITION, STATUSWORD, TARGET_POSITION, VELOCITY, VL_TARGET,
};
use super::frames::{Frames, SHARED};
use super::held::description;
use super::kinds;
use super::pdo::{self, Pdo};
use super::search::Item;
use super::signals::{foreign_command, needed};
use crate::machine::stated::{Node, Signal};
use crate::model::{DataType, LayoutField, PdoDirection};
use crate::yaml::Problem;

/// Each axis has a group for each of its targets. The first is also that of its controlword.
const GROUPS: usize = axis::TARGETS.len();

pub struct Filler<'f, 'a> {
    pub node: &'a Node,
    pub axes: &'f [Axis<'a>],
    pub pdos: &'f mut [Pdo<'a>],
    pub cycle: Duration,
    /// Whether the velocity of an axis may take a frame of its own.
    pub is_generous: bool,
    pub problems: &'f mut Vec<Problem>,
}

impl<'f, 'a> Filler<'f, 'a> {
    pub fn fill(mut self) {
        self.fill_tpdos();
        self.fill_rpdos();
    }

    /// The stated axes with their numbers, those first that have a cyclic mode stated.
    fn stated_axes(&self) -> Vec<(usize, &'f Axis<'a>)> {
        let mut axes: Vec<_> = self.axes.iter().enumerate().collect();
        axes.retain(|(_, axis)| axis.stated.is_some());
        axes.sort_by_key(|(_, axis)| !axis::TARGETS.iter().any(|it| axis.states(it.1)));
        axes
    }

    fn fill_tpdos(&mut self) {
        let mut frames = Frames::new(self.pdos, PdoDirection::Tpdo, self.cycle);
        self.add_signals(&mut frames, &self.node.inputs, PdoDirection::Tpdo);
        let feedback = |frames: &Frames, axis: &Axis, indices: &[u16]| {
            let missing = indices.iter().filter(|&&it| !axis.receives(self.pdos, it));
            let fields: Vec<_> = missing.filter_map(|&index| axis.field(index)).collect();
            let reaches = |pdo: &Pdo, _: Option<&[_]>| axis.reaches(pdo.number);
            let mut item = frames.item(self.pdos, fields, SHARED, reaches);
            frames.prefer_own(&mut item, axis);
            Vec::from_iter((!item.fields.is_empty()).then_some(item))
        };
        for (_, axis) in self.stated_axes() {
            // In one frame, a statusword never comes with the position of another moment.
            if !frames.add(&feedback(&frames, axis, &[STATUSWORD, POSITION])) {
                frames.add(&feedback(&frames, axis, &[STATUSWORD]));
                frames.add(&feedback(&frames, axis, &[POSITION]));
            }
        }
        for (_, axis) in self.stated_axes() {
            frames.add(&feedback(&frames, axis, axis.vl_velocity().as_slice()));
        }
        for (_, axis) in self.stated_axes() {
            let velocity = feedback(&frames, axis, &[VELOCITY]);
            match self.is_generous {
                true => frames.add(&velocity),
                false => frames.add_to_spare_room(&velocity),
            };
        }
        frames.install(self.pdos, |_| false);
    }

    fn fill_rpdos(&mut self) {
        let mut frames = Frames::new(self.pdos, PdoDirection::Rpdo, self.cycle);
        self.add_signals(&mut frames, &self.node.outputs, PdoDirection::Rpdo);
        let mut axes = self.stated_axes();
        // An axis uses no RPDO unless PDOs carry both its words.
        axes.retain(|&(number, axis)| {
            let mut add =
                |indices: &[u16]| self.add_commands(&mut frames, axis, indices, number * GROUPS);
            if !axis.receives(self.pdos, STATUSWORD) {
                return false;
            }
            let has_target = axis.needs(TARGET_POSITION);
            if has_target && add(&[CONTROLWORD, TARGET_POSITION]) {
                return true;
            }
            let has_word = add(&[CONTROLWORD]);
            if has_word && has_target {
                add(&[TARGET_POSITION]);
            }
            has_word
        });
        for is_needed in [true, false] {
            for (place, &(target, stream, _)) in axis::TARGETS.iter().enumerate().skip(1) {
                for &(number, axis) in &axes {
                    let mut add = |group| self.add_commands(&mut frames, axis, &[target], group);
                    let is_left = axis.needs(target)
                        && axis.states(stream) == is_needed
                        && !add(number * GROUPS + place);
                    // A drive may queue each point that it gets, so no other command repeats one.
                    if is_left && is_needed && target != POINT {
                        add(number * GROUPS);
                    }
                }
            }
        }
        for &(number, axis) in axes.iter().filter(|(_, axis)| axis.needs(VL_TARGET)) {
            self.add_commands(&mut frames, axis, &[VL_TARGET], number * GROUPS);
        }
        let at_once: Vec<_> = self
            .axes
            .iter()
            .map(|axis| self.acts_at_once(axis))
            .collect();
        frames.install(self.pdos, |group| {
            at_once.get(group / GROUPS) == Some(&true)
        });
    }

    /// Whether the file gives the axis an RPDO that does not wait for the SYNC.
    fn acts_at_once(&self, axis: &Axis) -> bool {
        let stated = axis.rpdos(self.pdos);
        stated.first().is_some_and(|pdo| !pdo.is_synchronous())
    }

    /// Puts those of the entries into one RPDO that the axis cannot send yet.
    fn add_commands(
        &self,
        frames: &mut Frames,
        axis: &Axis,
        indices: &[u16],
        group: usize,
    ) -> bool {
        let missing = indices.iter().filter(|&&it| !axis.sends(self.pdos, it));
        let Some(fields) = missing
            .map(|&it| axis.field(it))
            .collect::<Option<Vec<_>>>()
        else {
            return false;
        };
        if fields.is_empty() {
            return true;
        }
        let at_once = self.acts_at_once(axis);
        let mut item = frames.item(self.pdos, fields, group, |pdo, fixed| {
            axis.reaches(pdo.number)
                && fixed.is_none_or(|fields| axis.can_send(fields))
                && pdo.timing(self.cycle, at_once).is_some()
        });
        frames.prefer_own(&mut item, axis);
        frames.add(&[item])
    }

    /// Adds the entries of the signals that no stated PDO carries.
    fn add_signals(&mut self, frames: &mut Frames, signals: &[Signal], direction: PdoDirection) {
        let (node, kind) = (self.node, pdo::kind(direction));
        let (mut items, mut owners) = (Vec::<Item>::new(), Vec::new());
        for signal in signals {
            let wanted = needed(node, signal);
            let mut own = self.pdos.iter().filter(|pdo| pdo.direction == direction);
            if own.any(|pdo| pdo.shift_of(wanted).is_some())
                || items
                    .iter()
                    .any(|it| it.fields[0].address == wanted.address)
            {
                continue;
            }
            let field = self.whole(wanted);
            let item = frames.item(self.pdos, vec![field], SHARED, |pdo, fixed| {
                pdo.transmits()
                    || fixed.is_none_or(|it| foreign_command(node, self.axes, it).is_none())
            });
            if item.bins.is_empty() {
                let (cause, help) = self.why_unmappable(field, direction);
                let message = format!("no {kind} can carry `{}`: {cause}", signal.name.value);
                let problem = Problem::new(kinds::SIGNAL, signal.entry.span, message);
                self.problems.push(problem.maybe_help(help));
            } else {
                items.push(item);
                owners.push(signal);
            }
        }
        if let Some(signal) = owners.get(frames.add_first(&items)) {
            let bits: u32 = items.iter().map(|item| pdo::bits(&item.fields)).sum();
            let message = format!(
                "`{}` does not fit: the {kind}s that `{}` has free ({}) cannot hold {} entries of {bits} bits in all",
                signal.name.value,
                node.name.value,
                frames.free(),
                items.len(),
            );
            let help = "leave a signal out, or reach it by SDO";
            self.problems
                .push(Problem::new(kinds::SIGNAL, signal.name.span, message).help(help));
        }
    }

    /// The field that maps all of an entry.
    fn whole(&self, wanted: LayoutField) -> LayoutField {
        let (description, address) = (description(self.node), wanted.address);
        let bits = match description.entry(address).map(|entry| entry.data_type) {
            Some(DataType::Bool) => {
                let defaults = self
                    .pdos
                    .iter()
                    .filter_map(|pdo| pdo.default_fields.as_ref());
                let delivered = defaults.flatten().find(|field| field.address == address);
                let in_bytes = description.communication.pdo.granularity > Some(1);
                delivered.map_or(if in_bytes { 8 } else { 1 }, |field| field.bits)
            }
            other => other.and_then(DataType::bits).unwrap_or(wanted.bits),
        };
        LayoutField { address, bits }
    }

    fn why_unmappable(
        &self,
        field: LayoutField,
        direction: PdoDirection,
    ) -> (String, Option<String>) {
        if let Err(cause) = description(self.node).check_field(field, direction) {
            let help = "if the device does map it, correct the entry's `pdo` in a YAML description";
            return (cause, Some(help.into()));
        }
        let own = || self.pdos.iter().filter(|pdo| pdo.direction == direction);
        let free = || own().filter(|pdo| pdo.origin == pdo::Origin::Unused && pdo.can_be_enabled());
        let has_entry = |pdo: &&Pdo| {
            pdo.default_fields
                .iter()
                .flatten()
                .any(|&it| pdo::covers(it, field))
        };
        let fit = free().find(|pdo| pdo.capacity > 0 || has_entry(pdo));
        let cause = match fit {
            _ if own().next().is_none() => "the device has none".into(),
            _ if free().next().is_none() => "none is free".into(),
            None => format!(
                "the free ones have fixed mappings, without {}",
                field.address
            ),
            Some(pdo) => {
                let fixed = pdo.default_fields.as_deref().unwrap_or_default();
                match foreign_command(self.node, self.axes, fixed) {
                    Some(command)
                        if !pdo.transmits() && pdo.timing(self.cycle, false).is_some() =>
                    {
                        format!(
                            "the fixed mapping of {pdo} also has {command}, which commands an axis"
                        )
                    }
                    _ => format!("{pdo} can be tied neither to SYNC nor to a timer"),
                }
            }
        };
        (cause, None)
    }
}
