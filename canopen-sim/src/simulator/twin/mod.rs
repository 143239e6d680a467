//! The simulated twin of a machine file.

mod scale;
mod signals;

use std::path::Path;

use canopen_codegen::machine::{Machine, MachineFile};
use canopen_codegen::model::{Address, Description};
use canopen_core::machine::NodePlan;

use super::{SimAxis, SimNode, Simulator};
use crate::node::Fitting;
use crate::{Error, Wire};

impl Simulator {
    /// The twin of the machine file at `path`. See [`from_machine`](Self::from_machine).
    ///
    /// # Errors
    /// If the file cannot be loaded. Bundled names in it need the `bundled` feature.
    pub fn load_machine(path: impl AsRef<Path>) -> Result<Self, Error> {
        let file = MachineFile::new(path);
        #[cfg(feature = "bundled")]
        let file = file.bundled(canopen_devices::DESCRIPTIONS);
        Ok(Self::from_machine(&file.load()?))
    }

    /// The twin of a machine: each node has just been switched on, on a [`Wire`] at the file's
    /// bit rate. It reports the identity that the file expects, and counts in the file's units.
    ///
    /// Twins share the descriptions, so load the file once for many runs.
    pub fn from_machine(machine: &Machine) -> Self {
        Self::from_machine_with_seed(machine, 0)
    }

    /// As [`from_machine`](Self::from_machine), with a [seed](Self::with_seed).
    pub fn from_machine_with_seed(machine: &Machine, seed: u64) -> Self {
        let (sim, plan) = (Self::with_seed(seed), machine.plan());
        sim.0.plan.get_or_init(|| plan);
        for (node, planned) in machine.nodes().zip(plan.nodes) {
            let description = node.shared_description();
            let fitting = fitting(&description, planned, plan.bit_rate);
            sim.install(&mut sim.bus(), description, planned.id, fitting);
        }
        sim.set_wire(Wire::new(plan.bit_rate));
        sim
    }

    /// The nodes of the machine file, if this is a twin.
    fn planned(&self) -> impl Iterator<Item = (SimNode, &'static NodePlan)> {
        let nodes = self.0.plan.get().map_or(&[][..], |plan| plan.nodes).iter();
        (nodes.enumerate()).map(|(place, plan)| (SimNode::new(self.clone(), place), plan))
    }

    /// The node with this name in the machine file.
    ///
    /// # Errors
    /// If there is none.
    pub fn node_named(&self, name: &str) -> Result<SimNode, Error> {
        let nodes = self
            .planned()
            .map(|(node, plan)| (plan.name.to_owned(), node));
        find("node", name, nodes)
    }

    /// The axis with this name in the machine file. A node's only axis has the node's name.
    ///
    /// # Errors
    /// If there is none.
    pub fn axis(&self, name: &str) -> Result<SimAxis, Error> {
        let axes = self.planned().flat_map(|(node, plan)| {
            let axes = plan.axes.iter();
            axes.map(move |axis| {
                (
                    axis.name.to_owned(),
                    SimAxis::new(node.clone(), axis.number.into()),
                )
            })
        });
        find("axis", name, axes)
    }
}

/// The one item that is called `name`, or `SOMETHING.name`.
fn find<T>(
    kind: &'static str,
    name: &str,
    items: impl Iterator<Item = (String, T)>,
) -> Result<T, Error> {
    let is_it =
        |own: &str| own == name || own.split_once('.').is_some_and(|(_, last)| last == name);
    let (mut found, others): (Vec<_>, _) = items.partition(|(own, _)| is_it(own));
    let candidates = match found.len() {
        0 => others,
        1 => return Ok(found.remove(0).1),
        _ => found,
    };
    Err(Error::UnknownName {
        kind,
        name: name.to_owned(),
        candidates: candidates.into_iter().map(|(own, _)| own).collect(),
    })
}

fn fitting(description: &Description, plan: &NodePlan, bit_rate: u32) -> Fitting {
    let mut fitting = Fitting::as_delivered(description);
    fitting.bit_rate = Some(bit_rate / 1000);
    let expected = plan.identity;
    let identity = [
        expected.vendor_id,
        expected.product_code,
        expected.revision,
        plan.serial_number,
    ];
    for (sub, part) in (1..).zip(identity) {
        (fitting.built_in).extend(part.map(|part| (Address::new(0x1018, sub), part.into())));
    }
    // A vendor's file does not tell the modes, so the machine file is believed.
    for axis in fitting
        .axes
        .iter()
        .filter(|axis| axis.drive.modes.is_none())
    {
        let modes = plan
            .settings
            .iter()
            .filter(|it| it.address.index == 0x6060 + axis.offset);
        fitting
            .accepted
            .extend(modes.map(|it| (it.address, it.data.to_vec())));
    }
    for stated in plan.axes {
        if let Some(axis) = fitting.axes.get_mut(usize::from(stated.number)) {
            (fitting.suggested).extend(scale::impose(axis, &stated.settings, description, plan));
        }
    }
    fitting
}
