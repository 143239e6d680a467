//! Packs one node.

use canopen_core::machine::{PdoPlan, Supervision};

use super::axis::{self, Axis, POSITION, STATUSWORD};
use super::fill::Filler;
use super::held::Write;
use super::pdo::{self, Origin, Pdo};
use super::report::MachinePdo;
use super::signals::{Finder, Place};
use super::traffic::{self, Flow};
use super::{layouts, listeners, supervision};
use crate::machine::stated::{Machine, Node};
use crate::yaml::Problem;

/// What the plan of a node has beyond what the file states.
#[derive(Clone, Debug)]
pub struct PackedNode {
    /// Each with its mapping, which the plan only borrows.
    pub pdos: Vec<(PdoPlan, Option<Vec<u32>>)>,
    pub supervision_settings: Vec<Write>,
    pub supervision: Supervision,
    pub inputs: Vec<Place>,
    pub outputs: Vec<Place>,
    /// The statusword and the position of each stated axis.
    pub axes: Vec<[Option<Place>; 2]>,
}

/// A node whose PDOs lack only their identifiers.
pub struct Draft<'a> {
    machine: &'a Machine,
    node: &'a Node,
    axes: Vec<Axis<'a>>,
    pub pdos: Vec<Pdo<'a>>,
}

impl<'a> Draft<'a> {
    pub fn new(
        machine: &'a Machine,
        node: &'a Node,
        is_generous: bool,
        problems: &mut Vec<Problem>,
    ) -> Self {
        let (axes, mut pdos) = (axis::of(node), pdo::of(node));
        layouts::apply(node, &mut pdos, problems);
        problems.extend(pdos.iter().filter_map(|pdo| listeners::check(pdo, &axes)));
        if let Some(cycle) = machine.cycle {
            let filler = Filler {
                node,
                axes: &axes,
                pdos: &mut pdos,
                cycle: cycle.value,
                is_generous,
                problems,
            };
            filler.fill();
        }
        for pdo in pdos.iter_mut().filter(|pdo| pdo.origin == Origin::Unused) {
            if node.keeps_other_pdos || pdo.has_fixed_id() {
                pdo.keep();
            }
        }
        Self {
            machine,
            node,
            axes,
            pdos,
        }
    }

    /// Adds the node's rows to `table`, and its traffic to `flows`.
    pub fn finish(
        self,
        table: &mut Vec<MachinePdo>,
        flows: &mut Vec<Flow>,
        problems: &mut Vec<Problem>,
    ) -> PackedNode {
        let Self {
            machine,
            node,
            axes,
            pdos,
        } = self;
        let cycle = machine.cycle.map(|cycle| cycle.value);
        let mut finder = Finder {
            node,
            axes: &axes,
            pdos: &pdos,
            problems,
        };
        let mut inputs = cycle.map(|cycle| finder.inputs(cycle)).unwrap_or_default();
        let mut outputs = finder.outputs();
        let stated = node
            .axes
            .iter()
            .filter_map(|it| axes.get(usize::from(it.number)));
        let feedback = stated.map(|axis| {
            finder.check_streams(axis, cycle.is_some());
            [STATUSWORD, POSITION].map(|index| cycle.and(finder.feedback(axis, index)))
        });
        let mut feedback: Vec<_> = feedback.collect();

        let supervised = supervision::plan(machine, node, &axes, problems);
        let own = traffic::of_pdos(&pdos, &axes, &outputs, problems);
        let mut listed = Vec::new();
        let mut listed_before = Vec::new();
        for (at, (pdo, flow)) in pdos.iter().zip(&own).enumerate() {
            let (signals, places) = match pdo.transmits() {
                true => (&node.inputs, &inputs),
                false => (&node.outputs, &outputs),
            };
            let inside = signals
                .iter()
                .zip(places)
                .filter(|(_, place)| place.pdo == at);
            let signals: Vec<_> = inside
                .map(|(signal, _)| signal.name.value.clone())
                .collect();
            let is_aged = pdo.transmits() && pdo.transmission != Some(1) && !signals.is_empty();
            let max_age = cycle
                .filter(|_| is_aged)
                .and_then(|cycle| pdo.max_age(cycle));
            listed_before.push(listed.len());
            if pdo.origin != Origin::Kept {
                listed.push(plan_of(pdo, max_age));
            }
            table.extend((pdo.bytes() > 0).then(|| MachinePdo {
                node: node.name.value.clone(),
                direction: pdo.direction,
                number: pdo.number,
                can_id: pdo.can_id.map(|id| id.value),
                transmission: pdo.transmission,
                kept: pdo.origin == Origin::Kept,
                fields: pdo.fields.clone().unwrap_or_default(),
                signals,
                max_age,
                load: flow.as_ref().map_or(0.0, |flow| flow.load(machine)),
            }));
        }
        let places = inputs.iter_mut().chain(&mut outputs);
        for place in places.chain(feedback.iter_mut().flatten().flatten()) {
            place.pdo = listed_before[place.pdo];
        }
        flows.extend(own.into_iter().flatten());
        flows.extend(traffic::of_supervision(node, &supervised));
        PackedNode {
            pdos: listed,
            supervision_settings: supervised.writes,
            supervision: supervised.supervision,
            inputs,
            outputs,
            axes: feedback,
        }
    }
}

fn plan_of(pdo: &Pdo, max_age: Option<std::time::Duration>) -> (PdoPlan, Option<Vec<u32>>) {
    let plan = PdoPlan {
        transmits: pdo.transmits(),
        number: pdo.number,
        enabled: pdo.enabled,
        can_id: pdo.can_id.map(|id| id.value),
        no_rtr: pdo.no_rtr,
        transmission: pdo.transmission,
        inhibit_time: pdo.inhibit_time,
        event_timer: pdo.event_timer,
        sync_start: pdo.sync_start,
        mapping: None,
        max_age,
    };
    let fields = pdo.fields.as_ref();
    (
        plan,
        fields.map(|fields| fields.iter().map(|it| it.mapping()).collect()),
    )
}
