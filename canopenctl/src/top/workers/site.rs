//! The bus, and what the files and the arguments say of its nodes.

use std::sync::Arc;

use canopen_codegen::Description;
use canopen_commission::{Error, check_product};
use canopen_runtime::motion::{Acceleration, AxisSettings};
use canopen_runtime::{Node, NodeId};

use crate::bus::Bus;
use crate::motion::{ScaleArgs, machine_axis};
use crate::node::check_in_machine;
use crate::top::device::{Device, Devices};

pub struct Site {
    pub bus: Bus,
    pub devices: Devices,
    /// The node of `--node`, and what the other flags say of it.
    pub stated: Option<Stated>,
    pub ignores_identity: bool,
}

pub struct Stated {
    pub node: NodeId,
    pub description: Option<Arc<Description>>,
    pub scale: ScaleArgs,
    pub acceleration: Option<Acceleration>,
    pub ignores_limit_switches: bool,
}

impl Site {
    pub fn new(bus: Bus) -> Self {
        Self {
            bus,
            devices: Devices::default(),
            stated: None,
            ignores_identity: false,
        }
    }

    pub fn stated(&self, id: NodeId) -> Option<&Stated> {
        self.stated.as_ref().filter(|stated| stated.node == id)
    }

    fn stated_description(&self, id: NodeId) -> Option<&Arc<Description>> {
        self.stated(id)?.description.as_ref()
    }

    /// The device that a file or the simulator says a node is. This sends nothing.
    pub fn known(&self, id: NodeId) -> Option<&'static Device> {
        let description = self.stated_description(id).cloned();
        let description = description.or_else(|| self.bus.known(id))?;
        Some(self.devices.described(description))
    }

    pub fn node(&self, id: NodeId, device: &Device) -> Result<Node, canopen_runtime::Error> {
        Ok(self.bus.network.node(id)?.with_info(device.info))
    }

    /// Refuses another product than the one that is stated.
    pub fn check(&self, node: &Node) -> Result<(), Error> {
        match (self.stated_description(node.id()), &self.bus.machine) {
            _ if self.ignores_identity => Ok(()),
            (Some(description), _) => check_product(node, description),
            (None, Some(machine)) => check_in_machine(node, machine),
            (None, None) => Ok(()),
        }
    }

    pub fn settings(&self, id: NodeId, axis: u8) -> AxisSettings {
        let machine = self.bus.machine.as_deref();
        let file = machine_axis::axis_plan(machine, id, axis).map(|plan| &plan.settings);
        // Flags that contradict the file have been refused at the start.
        let flagged = self.stated(id).and_then(|it| it.scale.settings(file).ok());
        let settings = flagged.unwrap_or_else(|| machine_axis::axis_settings(machine, id, axis));
        let ramp = self.stated(id).and_then(|stated| stated.acceleration);
        ramp.map_or(settings, |ramp| settings.with_max_acceleration(ramp))
    }
}
