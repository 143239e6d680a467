//! Builds the plan that the runtime boots.

use std::collections::BTreeMap;

use canopen_core::machine::{AxisPlan, NodePlan, Output, PdoPlan, Plan, Signal};
use canopen_core::{DeviceInfo, Setting};

use super::held::Write;
use super::node::PackedNode;
use super::signals::Place;
use crate::machine::stated::{self, Machine, Node};
use crate::rust::device_info;

pub fn leak(machine: &Machine, packed: &[PackedNode]) -> &'static Plan {
    let mut devices = BTreeMap::new();
    let nodes = machine.nodes.iter().zip(packed).map(|(own, packed)| {
        let stated::Device {
            module,
            description,
            ..
        } = &*own.device.value;
        let device = devices
            .entry(module)
            .or_insert_with(|| device_info(description));
        node(own, device, packed)
    });
    Box::leak(Box::new(Plan {
        name: text(&machine.name),
        bus: (machine.bus.as_deref())
            .map(|name| text(&with_rate(name.trim(), machine.bit_rate.value))),
        bit_rate: machine.bit_rate.value,
        cycle: machine.cycle.map(|cycle| cycle.value),
        hang_timeout: machine.hang_timeout,
        host_id: machine.host_id.value,
        heartbeat: machine.heartbeat.map(|period| period.value),
        nodes: list(nodes),
    }))
}

fn node(node: &Node, device: &'static DeviceInfo, packed: &PackedNode) -> NodePlan {
    let named = |stated: &stated::Signal, place| {
        signal(text(&stated.name.value), stated.part.is_none(), place)
    };
    let pdos = packed.pdos.iter().map(|(pdo, mapping)| PdoPlan {
        mapping: mapping.clone().map(list),
        ..*pdo
    });
    let inputs = node.inputs.iter().zip(&packed.inputs);
    let outputs = node.outputs.iter().zip(&packed.outputs);
    let axes = node.axes.iter().zip(&packed.axes);
    NodePlan {
        name: text(&node.name.value),
        id: node.id.value,
        device,
        identity: node.identity,
        serial_number: node.serial_number,
        optional: node.optional,
        reset: node.reset,
        boot_timeout: node.boot_timeout,
        settings: list(node.settings.iter().map(|it| setting(&it.value))),
        pdos: list(pdos),
        supervision_settings: list(packed.supervision_settings.iter().map(setting)),
        supervision: packed.supervision,
        inputs: list(inputs.map(|(input, &place)| named(input, place))),
        outputs: list(outputs.map(|(output, &place)| Output {
            signal: named(output, place),
            on_loss: output.on_loss,
        })),
        axes: list(axes.map(|(axis, &[status, position])| AxisPlan {
            name: text(&axis.name.value),
            number: axis.number,
            settings: axis.settings,
            status: status.map(|place| signal("statusword", true, place)),
            position: position.map(|place| signal("position", true, place)),
        })),
    }
}

fn signal(name: &'static str, whole: bool, place: Place) -> Signal {
    let Place {
        address,
        pdo,
        shift,
        bits,
    } = place;
    Signal {
        name,
        address,
        whole,
        pdo,
        shift,
        bits,
    }
}

fn setting((address, data): &Write) -> Setting {
    Setting::new(address.index, address.sub, list(data.clone()))
}

fn text(text: &str) -> &'static str {
    text.to_owned().leak()
}

fn list<T>(items: impl IntoIterator<Item = T>) -> &'static [T] {
    Vec::from_iter(items).leak()
}

/// The name of a bus, with its bit rate where that kind of name takes one.
fn with_rate(name: &str, bit_rate: u32) -> String {
    match name.split_once(':') {
        Some(("slcan" | "slcan-tcp" | "pcan" | "kvaser", target)) if !target.contains('@') => {
            format!("{name}@{bit_rate}")
        }
        _ => name.into(),
    }
}
