//! A monitor's messages as lines of text or of JSON.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::{io, time::Duration};

use canopen_codegen::{machine::Machine, model::Address, printable};
use canopen_commission::monitor::{MappingSource, Message, Service};
use canopen_runtime::{CanId, NodeId, PdoId};
use serde::Serialize;

use crate::{
    bus::NodeChoice,
    failure::{Failure, Outcome},
    json::{self, JsonValue},
    output,
};

/// What is shown, and how.
#[derive(clap::Args, Clone)]
pub struct View {
    /// Show only this node, by its id or name, and what concerns all; may be repeated
    #[arg(long, value_name = "N", value_delimiter = ',')]
    node: Vec<NodeChoice>,
    /// Leave out SYNC, and heartbeats, PDOs and reads that repeat the one before
    #[arg(long)]
    changes: bool,
    /// Show every frame with its bytes, the steps of SDO transfers too
    #[arg(long, conflicts_with = "changes")]
    frames: bool,
    /// Print a line of JSON for each message
    #[arg(long)]
    json: bool,
}

pub struct Printer {
    view: View,
    /// Those of `--node`.
    nodes: BTreeSet<NodeId>,
    /// What the machine file calls each node id.
    names: BTreeMap<u8, String>,
    colour: bool,
    /// The moment that is shown as 0.
    origin: Option<Duration>,
    /// The interface that needs no mention.
    first_interface: Option<String>,
    /// For `--changes`: the last text by interface, identifier and entry.
    said: HashMap<(String, CanId, Option<Address>), String>,
    /// The PDOs of which it has been said that their mapping is assumed.
    assumed: HashSet<(Option<NodeId>, Service)>,
    is_read: bool,
}

#[derive(Serialize)]
struct JsonLine<'a> {
    time: f64,
    interface: &'a str,
    frame: String,
    node: Option<u8>,
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<&'a str>,
    service: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pdo: Option<u16>,
    text: &'a str,
    problem: bool,
    fields: Vec<Field<'a>>,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    signals: BTreeMap<&'a str, JsonValue>,
    #[serde(skip_serializing_if = "Option::is_none")]
    mapping: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    abort_code: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    error_code: Option<u16>,
}

#[derive(Serialize)]
struct Field<'a> {
    index: u16,
    sub: u8,
    name: Option<&'a str>,
    value: JsonValue,
    text: &'a str,
}

impl Printer {
    pub fn new(view: &View, machine: Option<&Machine>) -> Outcome<Self> {
        let nodes = view.node.iter().map(|node| node.id_in(machine));
        let named = machine.into_iter().flat_map(Machine::nodes);
        Ok(Self {
            view: view.clone(),
            nodes: nodes.collect::<Outcome<_>>()?,
            names: named.map(|node| (node.id(), node.name().into())).collect(),
            colour: output::wants_colour(&io::stdout()),
            origin: None,
            first_interface: None,
            said: HashMap::new(),
            assumed: HashSet::new(),
            is_read: true,
        })
    }

    /// The nodes that were asked for; none for all.
    pub fn nodes(&self) -> &BTreeSet<NodeId> {
        &self.nodes
    }

    /// Shows `origin` as 0, in place of the time of the first message.
    pub fn count_from(&mut self, origin: Duration) {
        self.origin = Some(origin);
    }

    fn name(&self, message: &Message) -> Option<&str> {
        Some(self.names.get(&message.node?.get())?)
    }

    /// Whether anyone still reads the output.
    pub fn is_read(&self) -> bool {
        self.is_read
    }

    pub fn print(&mut self, interface: &str, messages: Vec<Message>) -> Outcome {
        for message in messages {
            let origin = *self.origin.get_or_insert(message.time);
            self.first_interface.get_or_insert_with(|| interface.into());
            if self.shows(interface, &message) {
                let line = match self.view.json {
                    true => json_line(interface, self.name(&message), &message)?,
                    false => self.text_line(interface, &message, origin),
                };
                self.is_read = output::stream(&(line + "\n"))?;
            }
        }
        Ok(())
    }

    fn shows(&mut self, interface: &str, message: &Message) -> bool {
        let nodes = &self.nodes;
        let is_wanted = match message.node {
            Some(node) => nodes.contains(&node),
            None => message.service != Service::Other,
        };
        (is_wanted || nodes.is_empty())
            && (self.view.frames || !message.is_step)
            && (!self.view.changes || self.is_news(interface, message))
    }

    fn is_news(&mut self, interface: &str, message: &Message) -> bool {
        let entry = match (message.service, message.fields.first()) {
            (Service::Sync, _) => return message.is_problem,
            (Service::Heartbeat | Service::Pdo(_), _) if message.frame.is_remote() => return false,
            (Service::Heartbeat | Service::Pdo(_), _) => None,
            (Service::Sdo, Some(field)) => Some(field.address),
            _ => return true,
        };
        let before = self.said.insert(
            (interface.into(), message.frame.id(), entry),
            message.text.clone(),
        );
        // A second write or boot-up is a second event.
        before.as_ref() != Some(&message.text)
            || message.text.starts_with("write")
            || message.text == "boot-up"
    }

    fn text_line(&mut self, interface: &str, message: &Message, origin: Duration) -> String {
        let seconds = message.time.as_secs_f64() - origin.as_secs_f64();
        let mut line = format!("{seconds:9.4}  ");
        if self.first_interface.as_deref() != Some(interface) {
            line += &format!("{interface} ");
        }
        if self.view.frames {
            line += &format!("{:20}  ", message.frame.to_string());
        }
        let node = match (self.name(message), message.node) {
            (Some(name), _) => name.into(),
            (None, node) => node.map_or(String::new(), |node| format!("node {node}")),
        };
        let width = self.names.values().map(String::len).fold(8, usize::max);
        line += &format!("{node:width$}  {:9}  {}", message.service, message.text);
        let assumed = match message.mapping {
            Some(MappingSource::Description) => "  (assuming the description's mapping)",
            Some(MappingSource::Machine) => "  (assuming the machine file's mapping)",
            _ => "",
        };
        if !assumed.is_empty() && self.assumed.insert((message.node, message.service)) {
            line += assumed;
        }
        let line = printable(line.trim_end());
        match message.service {
            _ if !self.colour => line.into_owned(),
            _ if message.is_problem => format!("\x1B[31m{line}\x1B[0m"),
            Service::Heartbeat | Service::Sync => format!("\x1B[2m{line}\x1B[0m"),
            _ => line.into_owned(),
        }
    }
}

fn json_line(interface: &str, name: Option<&str>, message: &Message) -> Outcome<String> {
    let (service, pdo) = match message.service {
        Service::Pdo(PdoId::Receive(number)) => ("rpdo".into(), Some(number)),
        Service::Pdo(PdoId::Transmit(number)) => ("tpdo".into(), Some(number)),
        other => (other.to_string().to_lowercase(), None),
    };
    let fields = message.fields.iter().map(|field| Field {
        index: field.address.index,
        sub: field.address.sub,
        name: field.name.as_deref(),
        value: JsonValue(field.value.clone()),
        text: &field.text,
    });
    let signals = message.signals.iter();
    let signals = signals.map(|(name, value)| (name.as_str(), JsonValue(value.clone())));
    let line = JsonLine {
        time: message.time.as_micros() as f64 / 1e6,
        interface,
        frame: message.frame.to_string(),
        node: message.node.map(NodeId::get),
        name,
        service,
        pdo,
        text: &message.text,
        problem: message.is_problem,
        fields: fields.collect(),
        signals: signals.collect(),
        mapping: message.mapping.map(|source| match source {
            MappingSource::Node => "node",
            MappingSource::Machine => "machine",
            _ => "description",
        }),
        abort_code: message.abort_code.map(|code| code.0),
        error_code: message.error_code,
    };
    Ok(json::escape_controls(
        &serde_json::to_string(&line).map_err(Failure::error)?,
    ))
}
