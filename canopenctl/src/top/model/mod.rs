//! What is known of a bus. It is given frames, values and the time, and does no I/O.

pub mod chart;
pub mod journal;
mod node;
mod reading;
mod traffic;

use std::collections::BTreeMap;

use canopen_codegen::machine::Machine;
use canopen_codegen::model::{Address, Value};
use canopen_commission::monitor::{MappingSource, Message, Monitor, Service};
use canopen_commission::trace::Curve;
use canopen_runtime::{Frame, Instant, NmtState, NodeId, PdoId};

use super::device::Device;
use chart::Chart;
use journal::Journal;
pub use node::{Node, Units};
pub use reading::{Reading, Source};
use traffic::{MASTER_MEMORY, Sign, Traffic};

pub struct Model {
    /// The bus, and the machine on it.
    pub title: String,
    pub start: Instant,
    pub now: Instant,
    pub nodes: BTreeMap<NodeId, Node>,
    pub traffic: Traffic,
    pub journal: Journal,
    pub chart: Chart,
    /// Whether SYNC comes from the simulation, and so is no sign of another master.
    pub owns_sync: bool,
    monitor: Monitor<'static>,
    /// What a node is taken for until more is known.
    unknown: &'static Device,
    /// The nodes that owe an answer to node guarding, by their id.
    guarded: u128,
    /// The node id of this program's heartbeat, which is no node.
    own_id: Option<NodeId>,
}

impl Model {
    pub fn new(title: String, unknown: &'static Device, now: Instant) -> Self {
        Self {
            title,
            start: now,
            now,
            nodes: BTreeMap::new(),
            traffic: Traffic::new(now),
            journal: Journal::default(),
            chart: Chart::default(),
            owns_sync: false,
            monitor: Monitor::new(),
            unknown,
            guarded: 0,
            own_id: None,
        }
    }

    /// The node `id`, which is listed from now on.
    pub fn node(&mut self, id: NodeId) -> &mut Node {
        (self.nodes.entry(id)).or_insert_with(|| Node::new(self.unknown))
    }

    /// `x (node 1)`, or `node 1`.
    pub fn title_of(&self, id: NodeId) -> String {
        match self.nodes.get(&id).and_then(|node| node.name.as_ref()) {
            Some(name) => format!("{name} (node {id})"),
            None => format!("node {id}"),
        }
    }

    /// Takes the PDOs to be those that a boot of `machine` sets up.
    pub fn describe_machine(&mut self, machine: &'static Machine) {
        self.monitor.describe_machine(machine);
    }

    /// Says what device a node is.
    pub fn describe(&mut self, id: NodeId, device: &'static Device) {
        if !std::ptr::eq(self.node(id).device, device) {
            self.node(id).set_device(device);
            self.monitor.describe(Some(id), device.description);
            self.chart.series.retain(|series| series.node != id);
        }
    }

    /// Lets time pass. Every frame up to `seen` has been taken.
    pub fn advance(&mut self, now: Instant, seen: Instant) {
        self.now = now;
        self.traffic.advance(seen);
        let overdue = self.nodes.iter().filter(|(_, node)| node.is_overdue(seen));
        for id in overdue.map(|(&id, _)| id).collect::<Vec<_>>() {
            self.lose(id, "its heartbeat has stopped");
        }
    }

    pub fn lose(&mut self, id: NodeId, why: &str) {
        let node = self.node(id);
        if !std::mem::replace(&mut node.is_lost, true) {
            node.forget();
            (self.journal).add(self.now, Some(id), format!("lost: {why}"), true);
        }
    }

    /// Notes that a node has sent something.
    pub fn hear(&mut self, id: NodeId, at: Instant) {
        let node = self.node(id);
        node.heard = node.heard.max(Some(at));
        if std::mem::take(&mut node.is_lost) {
            self.journal.add(at, Some(id), "heard again".into(), false);
        }
    }

    /// Takes the value of an entry, or the reason why it has none.
    pub fn record(
        &mut self,
        id: NodeId,
        address: Address,
        value: Result<Value, String>,
        at: Instant,
        source: Source,
    ) {
        if let Ok(value) = &value {
            self.chart.record(id, address, at, value);
        }
        self.node(id).set(address, value, at, source);
    }

    /// Whether another master has sent the node an RPDO, or a drive command by SDO, of late.
    pub fn is_commanded_by_other(&self, id: NodeId) -> bool {
        let last = self.nodes.get(&id).and_then(|node| node.commanded_by_other);
        last.is_some_and(|at| self.now - at < MASTER_MEMORY)
    }

    /// Forgets the frames of a master that has ended, and what they have set off.
    pub fn forget_master(&mut self) {
        self.traffic.forget_signs();
        for node in self.nodes.values_mut() {
            (node.asked_by_other, node.commanded_by_other) = (None, None);
        }
    }

    /// The series of `chart` from `start` on, in their units.
    pub fn curves(&self, chart: &Chart, start: Instant) -> Vec<Curve> {
        let curves = chart.series.iter().filter_map(|series| {
            let node = self.nodes.get(&series.node)?;
            let (item, unit) = (node.device.item(series.address)?, node.unit(series.address));
            Some(Curve::new(
                format!("{}: {}", self.title_of(series.node), item.name),
                unit.map(|unit| unit.symbol.clone()).unwrap_or_default(),
                series.runs(start, unit.map_or(1.0, |unit| unit.scale)),
            ))
        });
        curves.collect()
    }

    /// Takes a frame from the bus, or one that this program has sent.
    pub fn take(&mut self, frame: Frame, is_ours: bool, at: Instant) {
        self.traffic.advance(at);
        self.traffic.count(&frame, is_ours);
        // The monitor sees our own transfers too, and learns the PDO mappings from them.
        let Some(message) = self.monitor.decode(at.since_start(), frame).pop() else {
            return;
        };
        match (message.service, message.node) {
            (Service::Heartbeat, Some(id)) if frame.is_remote() => self.guarded |= 1 << id.get(),
            (Service::Heartbeat, Some(id)) if is_ours => self.own_id = Some(id),
            _ if is_ours || frame.is_remote() => {}
            (Service::Heartbeat, Some(id)) => self.heartbeat(id, &frame, at),
            (Service::Sync, _) if !self.owns_sync => self.traffic.note(Sign::Sync, at),
            (Service::Nmt, _) => self.traffic.note(Sign::Nmt, at),
            (Service::Emergency, Some(id)) => {
                self.hear(id, at);
                if message.error_code.is_some() {
                    self.node(id).emergency = message.is_problem.then(|| message.text.clone());
                }
                (self.journal).add(at, Some(id), message.text, message.is_problem);
            }
            (Service::Sdo, Some(id)) => self.sdo(id, message, at),
            (Service::Pdo(pdo), Some(id)) => self.pdo(id, pdo, message, at),
            _ => {}
        }
    }

    fn heartbeat(&mut self, id: NodeId, frame: &Frame, at: Instant) {
        let &[state] = frame.data() else { return };
        let (state, bit) = (NmtState::from_raw(state), 1 << id.get());
        let is_answer = self.guarded & bit != 0;
        self.guarded &= !bit;
        if self.own_id.take_if(|own| *own == id).is_some() {
            let text = "a node has the id of this program's heartbeat".into();
            self.journal.add(at, Some(id), text, true);
        }
        self.hear(id, at);
        let node = self.node(id);
        node.set_state(state, at);
        if state == NmtState::BootUp {
            node.forget();
            node.emergency = None;
            self.journal.add(at, Some(id), "has booted".into(), false);
        } else if !is_answer {
            node.beat(at);
        }
    }

    fn sdo(&mut self, id: NodeId, message: Message, at: Instant) {
        match message.frame.id().raw() & !0x7F {
            0x600 => {
                self.traffic.note(Sign::Sdo, at);
                // A request shows no node: a scan asks every id.
                if let Some(node) = self.nodes.get_mut(&id) {
                    node.asked_by_other = Some(at);
                    if let &[0x20..=0x3F, low, high, sub, ..] = message.frame.data()
                        && node
                            .device
                            .is_command(Address::new(u16::from_le_bytes([low, high]), sub))
                    {
                        node.commanded_by_other = Some(at);
                    }
                }
            }
            0x580 => self.hear(id, at),
            _ => {}
        }
        // An entry need not read as what was written to it, so only an upload gives its value.
        let command = message.frame.data().first().map(|byte| byte >> 5);
        let asked = self.nodes.get(&id).and_then(|node| node.asked_by_other);
        let is_of_other = asked.is_some_and(|asked| at - asked < MASTER_MEMORY);
        for field in message.fields {
            match command {
                Some(0 | 2) => self.field(id, field.address, field.value, at, Source::Sdo),
                _ if is_of_other => self.node(id).written(field.address),
                // What a jog writes leaves the scale alone.
                _ => self.node(id).expire(field.address),
            }
        }
    }

    fn pdo(&mut self, id: NodeId, pdo: PdoId, message: Message, at: Instant) {
        if matches!(pdo, PdoId::Receive(_)) {
            self.traffic.note(Sign::Rpdo, at);
            if let Some(node) = self.nodes.get_mut(&id) {
                node.commanded_by_other = Some(at);
            }
            return;
        }
        self.hear(id, at);
        let source = match message.mapping {
            Some(MappingSource::Node) => Source::Pdo,
            _ => Source::AssumedPdo,
        };
        let signals = &mut self.node(id).signals;
        for (name, value) in message.signals {
            let reading = Reading::new(value, at, source, signals.get(&name));
            signals.insert(name, reading);
        }
        for field in message.fields {
            self.field(id, field.address, field.value, at, source);
        }
    }

    /// The monitor leaves as bytes what does not fit the entry's type, and that is no value.
    fn field(&mut self, id: NodeId, address: Address, value: Value, at: Instant, source: Source) {
        let Some(item) = self.node(id).device.item(address) else {
            return;
        };
        let data_type = item.entry.data_type;
        if !matches!(value, Value::Bytes(_)) || data_type.size().is_none() {
            let value = crate::read::as_typed(value, data_type);
            self.record(id, address, Ok(value), at, source);
        }
    }
}
