//! The PDOs of a node or a machine as a DBC file, from which CAN tools decode them.

mod signals;
mod text;
mod write;

use std::cmp::Reverse;
use std::collections::btree_map::{self, BTreeMap};

use canopen_codegen::commissioning::restore::cob_id;
use canopen_codegen::machine::Machine;
use canopen_codegen::model::{Address, Description, LayoutField, PdoDirection, Value};
use canopen_codegen::names::Names;
use canopen_core::machine::Signal;
use canopen_runtime::{CanId, CobId, NodeId, PdoId};

use crate::output;
use signals::DbcSignal;
use text::Scope;

/// One PDO.
struct Message {
    id: CanId,
    name: String,
    /// Such as `TPDO 1 of node 5`.
    title: String,
    bytes: usize,
    sender: String,
    receivers: Vec<String>,
    signals: Vec<DbcSignal>,
}

/// A node on the bus.
struct Station<'a> {
    id: NodeId,
    name: String,
    description: &'a Description,
    names: Names,
}

/// What a DBC file is made from.
struct Database {
    /// What it is of.
    title: String,
    /// Each with its comment.
    nodes: Vec<(String, String)>,
    node_names: Scope,
    host: String,
    /// By identifier. A DBC has room for one layout of each.
    messages: BTreeMap<u32, Message>,
}

/// The PDOs that node `id` starts with.
pub fn of_node(description: &Description, id: NodeId) -> String {
    let mut database = Database::new(format!("node {id}, {}", description.name));
    let station = database.station(id, &format!("node{id}"), description);
    let (mut pdos, mut off) = (Vec::new(), Vec::new());
    for pdo in description.default_pdos() {
        let which = pdo_id(pdo.direction, pdo.number);
        match station.described_id(which) {
            Some(can_id) => pdos.push((which, can_id, pdo.fields)),
            None => off.push(which.to_string()),
        }
    }
    if !off.is_empty() {
        let off = off.join(", ");
        output::message(format!(
            "note: left out, as switched off or without an identifier: {off}"
        ));
    }
    pdos.sort_by_key(|(which, can_id, _)| station.precedence(*which, *can_id));
    for (which, can_id, fields) in pdos {
        database.add(&station, which, can_id, &fields, &[]);
    }
    database.finish("for a node that is set up otherwise, export its backup or its machine file")
}

/// The PDOs that are on once `machine` has booted.
pub fn of_machine(machine: &Machine) -> String {
    let mut database = Database::new(format!("the machine {}", machine.name()));
    let nodes = machine.nodes().zip(machine.plan().nodes);
    let stations: Vec<_> = nodes
        .filter_map(|(node, plan)| {
            let id = NodeId::new(node.id()).ok()?;
            Some((database.station(id, node.name(), node.description()), plan))
        })
        .collect();
    let mut pdos = Vec::new();
    for pdo in machine.pdos() {
        let Some((station, plan)) = stations.iter().find(|(_, plan)| plan.name == pdo.node) else {
            continue;
        };
        let which = pdo_id(pdo.direction, pdo.number);
        let is_here = |signal: &&Signal| {
            let transmits = pdo.direction == PdoDirection::Tpdo;
            (plan.pdos.get(signal.pdo))
                .is_some_and(|it| (it.transmits, it.number) == (transmits, pdo.number))
        };
        let outputs = plan.outputs.iter().map(|output| &output.signal);
        let signals: Vec<_> = plan.inputs.iter().chain(outputs).filter(is_here).collect();
        let planned = pdo.can_id.and_then(CanId::standard);
        if let Some(can_id) = planned.or_else(|| station.described_id(which)) {
            pdos.push((station, which, can_id, &pdo.fields, signals));
        }
    }
    pdos.sort_by_key(|(station, which, can_id, ..)| station.precedence(*which, *can_id));
    for (station, which, can_id, fields, signals) in pdos {
        database.add(station, which, can_id, fields, &signals);
    }
    database.finish("a machine gets its PDOs from its axes, inputs and outputs")
}

fn pdo_id(direction: PdoDirection, number: u16) -> PdoId {
    match direction {
        PdoDirection::Rpdo => PdoId::Receive(number),
        PdoDirection::Tpdo => PdoId::Transmit(number),
    }
}

impl Station<'_> {
    /// Of PDOs that share an identifier, the one that `monitor` shows comes first: the sender,
    /// which tells best what the data is, and then the identifier's owner by the standard.
    fn precedence(&self, pdo: PdoId, can_id: CanId) -> impl Ord + use<> {
        let is_owner = pdo.predefined_id(self.id) == Some(can_id);
        Reverse((matches!(pdo, PdoId::Transmit(_)), is_owner, self.id))
    }

    /// The identifier that the description gives a PDO, if that is on.
    fn described_id(&self, pdo: PdoId) -> Option<CanId> {
        let (description, id, predefined) = (self.description, self.id, pdo.predefined_id(self.id));
        let entry = description.entry(Address::new(pdo.communication_index()?, 1));
        let Some((entry, stated)) = entry.and_then(|entry| Some((entry, entry.initial()?))) else {
            return predefined;
        };
        let value = cob_id::on_node(description, description, entry, stated, id.get());
        let cob_id =
            CobId::from_raw(value.unwrap_or(stated.resolve(id.get())).as_integer()? as u32);
        let can_id = cob_id.is_enabled().then(|| cob_id.can_id())?;
        // Files often give 0 or the base, and mean the predefined identifier.
        let base = predefined.map(|own| own.raw() - u32::from(id.get()));
        if can_id.raw() == 0 || entry.configured.is_none() && Some(can_id.raw()) == base {
            return predefined;
        }
        let is_fixed = matches!(stated, Value::Integer(_)) && entry.configured.is_none();
        if is_fixed && predefined.is_some_and(|own| own != can_id) {
            output::message(format!(
                "warning: the description gives {pdo} the identifier {:03X}h whatever the node id; \
                 check that node {id} uses it",
                can_id.raw()
            ));
        }
        Some(can_id)
    }
}

impl Database {
    fn new(title: String) -> Self {
        Self {
            title,
            nodes: Vec::new(),
            node_names: Scope::default(),
            host: String::new(),
            messages: BTreeMap::new(),
        }
    }

    fn station<'a>(&mut self, id: NodeId, name: &str, description: &'a Description) -> Station<'a> {
        // The name leaves room for that of a PDO.
        let name = self.node_names.claim(name, "_TPDO512".len());
        let comment = format!("Node {id}: {}", description.name);
        self.nodes.push((name.clone(), comment));
        Station {
            id,
            name,
            description,
            names: Names::new(description),
        }
    }

    /// The name of the program that is the other end of the PDOs. The nodes choose theirs first.
    fn host(&mut self) -> String {
        if self.host.is_empty() {
            self.host = self.node_names.claim("host", 0);
            (self.nodes).push((self.host.clone(), "The controller".into()));
        }
        self.host.clone()
    }

    fn add(
        &mut self,
        station: &Station<'_>,
        pdo: PdoId,
        id: CanId,
        fields: &[LayoutField],
        named: &[&Signal],
    ) {
        let (own, title) = (
            station.name.clone(),
            format!("{pdo} of node {}", station.id),
        );
        let (sender, receiver) = match pdo {
            PdoId::Transmit(_) => (own, self.host()),
            PdoId::Receive(_) => (self.host(), own),
        };
        let bits: usize = fields.iter().map(|field| usize::from(field.bits)).sum();
        match self.messages.entry(write::number(id)) {
            btree_map::Entry::Vacant(place) => drop(place.insert(Message {
                id,
                name: format!("{}_{}", station.name, pdo.to_string().replace(' ', "")),
                title,
                bytes: bits.div_ceil(8),
                sender,
                receivers: vec![receiver],
                signals: signals::of(station.description, &station.names, fields, named),
            })),
            btree_map::Entry::Occupied(first) => {
                let first = first.into_mut();
                output::message(format!(
                    "note: {title} shares {:03X}h with {}, whose signals the DBC has",
                    id.raw(),
                    first.title
                ));
                if !first.receivers.contains(&receiver) && first.sender != receiver {
                    first.receivers.push(receiver);
                }
            }
        }
    }

    fn finish(self, advice_if_empty: &str) -> String {
        if self.messages.is_empty() {
            output::message(format!(
                "warning: no PDO is on and mapped, so the DBC has no message\n{advice_if_empty}"
            ));
        }
        self.to_string()
    }
}
