//! What a boot would do to each node.

use std::fmt;
use std::time::Duration;

use canopen_codegen::machine::Machine;
use canopen_codegen::model::{Description, LayoutField, Value};
use canopen_commission::Words;
use canopen_core::machine::{NodePlan, PdoPlan, Reset};
use canopen_core::{Keyword, Setting};
use canopen_runtime::Identity;
use serde::Serialize;

use crate::{
    failure::Outcome,
    json::{self, JsonValue},
    object::title,
    output,
};

#[derive(Serialize)]
struct Report<'a> {
    machine: &'a str,
    nodes: Vec<NodeSteps>,
}

#[derive(Serialize)]
struct NodeSteps {
    name: &'static str,
    node: u8,
    optional: bool,
    steps: Vec<Step>,
}

#[derive(Serialize)]
struct Step {
    #[serde(flatten)]
    action: Action,
    message: String,
}

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
enum Action {
    Identify {
        identity: json::Identity,
    },
    Reset {
        reset: &'static str,
    },
    Write {
        index: u16,
        sub: u8,
        value: JsonValue,
        bytes: JsonValue,
    },
    Pdo {
        direction: &'static str,
        number: u16,
        enabled: bool,
        cob_id: Option<u16>,
        no_rtr: Option<bool>,
        transmission: Option<u8>,
        inhibit_time_us: Option<u128>,
        event_timer_us: Option<u128>,
        sync_start: Option<u8>,
        fields: Option<Vec<json::Field>>,
    },
    SafeOutputs,
    Start,
}

pub fn print(machine: &Machine, as_json: bool) -> Outcome {
    let nodes = machine.plan().nodes.iter().zip(machine.nodes());
    let nodes = nodes.map(|(plan, node)| NodeSteps {
        name: plan.name,
        node: plan.id,
        optional: plan.optional,
        steps: steps(plan, node.description()),
    });
    let (machine, nodes) = (machine.name(), nodes.collect::<Vec<_>>());
    match as_json {
        true => json::print(&Report { machine, nodes }),
        false => nodes.iter().try_for_each(output::line),
    }
}

impl fmt::Display for NodeSteps {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let optional = if self.optional { ", optional" } else { "" };
        write!(f, "{} (node {}{optional}):", self.name, self.node)?;
        (self.steps.iter()).try_for_each(|step| write!(f, "\n  {}", step.message))
    }
}

fn step(action: Action, message: impl Into<String>) -> Step {
    let message = message.into();
    Step { action, message }
}

fn steps(plan: &NodePlan, description: &Description) -> Vec<Step> {
    let mut expected = Identity::from(plan.identity);
    expected.serial_number = plan.serial_number;
    let message = match expected == Identity::default() {
        true => "check that it answers".into(),
        false => format!("check that it is {expected}"),
    };
    let identity = expected.into();
    let mut steps = vec![step(Action::Identify { identity }, message)];
    if plan.reset != Reset::None {
        let reset = plan.reset.keyword();
        steps.push(step(Action::Reset { reset }, format!("reset {reset}")));
    }
    let write = |setting| write(setting, description);
    steps.extend(plan.settings.iter().map(write));
    steps.extend(plan.pdos.iter().map(pdo));
    steps.extend(plan.supervision_settings.iter().map(write));
    if plan.outputs.iter().any(|output| output.on_loss.is_some()) {
        steps.push(step(
            Action::SafeOutputs,
            "put the outputs in their safe state",
        ));
    }
    steps.push(step(Action::Start, "start"));
    steps
}

fn write(setting: &Setting, description: &Description) -> Step {
    let (address, bytes) = (setting.address, Value::Bytes(setting.data.into()));
    let entry = description.entry(address);
    let value = entry.and_then(|entry| Value::decode(setting.data, entry.data_type));
    let message = match entry.zip(value.as_ref()) {
        Some((entry, value)) => {
            let shown = Words::with_standard(description, entry).show(value);
            format!("write {} = {shown}", title(description, entry))
        }
        None => format!("write {address} = {bytes}"),
    };
    let action = Action::Write {
        index: address.index,
        sub: address.sub,
        value: JsonValue(value.unwrap_or_else(|| bytes.clone())),
        bytes: JsonValue(bytes),
    };
    step(action, message)
}

fn pdo(plan: &PdoPlan) -> Step {
    let direction = if plan.transmits { "tpdo" } else { "rpdo" };
    let fields = || {
        Some(
            plan.mapping?
                .iter()
                .map(|&raw| LayoutField::from_mapping(raw)),
        )
    };
    let mapping = fields().map(|fields| {
        let fields: Vec<_> = fields
            .map(|it| format!("{} ({} bits)", it.address, it.bits))
            .collect();
        format!("mapping [{}]", fields.join(", "))
    });
    let timer = |name: &str, time: std::time::Duration| match time.is_zero() {
        true => format!("no {name}"),
        false => format!("{name} {time:?}"),
    };
    let parts = [
        Some(if plan.enabled { "on" } else { "off" }.into()),
        plan.can_id.map(|id| format!("COB-ID {id:03X}h")),
        plan.no_rtr
            .map(|set| if set { "no RTR" } else { "RTR allowed" }.into()),
        plan.transmission.map(|raw| format!("type {raw}")),
        plan.inhibit_time.map(|time| timer("inhibit time", time)),
        plan.event_timer.map(|time| timer("event timer", time)),
        plan.sync_start.map(|count| format!("SYNC start {count}")),
        mapping,
    ];
    let parts = parts
        .into_iter()
        .flatten()
        .collect::<Vec<String>>()
        .join(", ");
    let action = Action::Pdo {
        direction,
        number: plan.number,
        enabled: plan.enabled,
        cob_id: plan.can_id,
        no_rtr: plan.no_rtr,
        transmission: plan.transmission,
        inhibit_time_us: plan.inhibit_time.as_ref().map(Duration::as_micros),
        event_timer_us: plan.event_timer.as_ref().map(Duration::as_micros),
        sync_start: plan.sync_start,
        fields: fields().map(|fields| fields.map(json::Field::from).collect()),
    };
    step(
        action,
        format!("{} {}: {parts}", direction.to_uppercase(), plan.number),
    )
}
