//! From what a machine file states to its PDOs, identifiers, supervision and bus load.

mod axis;
mod error_values;
mod fill;
mod frames;
mod held;
mod identifiers;
mod kinds;
mod layouts;
mod listeners;
mod node;
mod pdo;
mod plan;
mod report;
mod search;
mod services;
mod signals;
mod supervision;
mod traffic;

use std::sync::OnceLock;

use canopen_core::machine::Plan;

use self::node::{Draft, PackedNode};
pub use self::report::{BusLoad, MachinePdo};
use super::stated::Machine;
use crate::yaml::Problem;

/// The velocities of axes get frames of their own as long as the cycle stays below this share.
const GENEROUS_BELOW: f64 = 0.7;

/// A machine with all its PDOs decided. It is whole only if packing found no error.
#[derive(Clone, Debug, Default)]
pub(crate) struct Packed {
    nodes: Vec<PackedNode>,
    pub pdos: Vec<MachinePdo>,
    pub load: BusLoad,
    plan: OnceLock<&'static Plan>,
}

pub(crate) fn pack(machine: &Machine, problems: &mut Vec<Problem>) -> Packed {
    let mut found = Vec::new();
    let mut packed = attempt(machine, true, &mut found);
    if packed.load.busiest_cycle.max(packed.load.total) > GENEROUS_BELOW {
        found.clear();
        packed = attempt(machine, false, &mut found);
    }
    problems.append(&mut found);
    packed
}

fn attempt(machine: &Machine, is_generous: bool, problems: &mut Vec<Problem>) -> Packed {
    let mut signals =
        (machine.nodes.iter()).flat_map(|node| node.inputs.iter().chain(&node.outputs));
    if let (None, Some(signal)) = (machine.cycle, signals.next()) {
        let message = format!(
            "`{}` needs a cycle, as each input and output does",
            signal.name.value
        );
        let help = "state one under `bus`, such as `cycle: 10ms`";
        problems.push(Problem::new(kinds::SIGNAL, signal.name.span, message).help(help));
    }
    let draft = |node| Draft::new(machine, node, is_generous, problems);
    let mut drafts: Vec<_> = machine.nodes.iter().map(draft).collect();
    let pdos = drafts.iter_mut().flat_map(|draft| &mut draft.pdos);
    problems.extend(services::check(machine));
    identifiers::assign(machine, pdos.collect(), problems);

    let (mut packed, mut flows) = (Packed::default(), traffic::of_host(machine));
    for draft in drafts {
        let node = draft.finish(&mut packed.pdos, &mut flows, problems);
        packed.nodes.push(node);
    }
    problems.extend(traffic::check(machine, &flows));
    packed.load = BusLoad {
        total: flows.iter().fold(0.0, |sum, flow| sum + flow.load(machine)),
        busiest_cycle: traffic::demand(machine, &flows).abs(),
    };
    packed
}

impl Packed {
    /// The plan of the machine that was packed. Its memory is never freed.
    pub fn plan(&self, machine: &Machine) -> &'static Plan {
        self.plan.get_or_init(|| plan::leak(machine, &self.nodes))
    }
}
