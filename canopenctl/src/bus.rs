//! From `--bus`, `--machine` and the environment to an open bus.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};
use std::{env, time::Duration};

use canopen_codegen::Description;
use canopen_codegen::machine::{Machine, MachineNode};
use canopen_commission::device_info;
use canopen_runtime::{Network, Node, NodeId};
use canopen_sim::Simulator;

pub use crate::node::{Found, NodeArgs, NodeChoice, ask_for_device};
use crate::{
    catalogue::Catalogue,
    failure::{Failure, Outcome},
    inputs, machine,
};

/// The help text of every BUS argument.
pub const HELP: &str = "can0, slcan:/dev/ttyACM0[@500k], slcan-tcp:HOST:PORT, pcan:usb1@500k, \
                        kvaser:0@500k or sim:DEVICE@NODE,...";

const BUS: &str = "CANOPEN_BUS";
const MACHINE: &str = "CANOPEN_MACHINE";
const DESCRIPTIONS: &str = "CANOPEN_DESCRIPTIONS";

/// The name of the bus on which a machine's twin runs.
const TWIN: &str = "sim";

/// The arguments that name a bus, and say what is on it.
#[derive(clap::Args, Clone, Debug, Default)]
pub struct BusArgs {
    #[arg(long, help = format!("{HELP}; sim is the machine's twin [default: ${BUS}, or the machine's]"))]
    pub bus: Option<String>,
    #[arg(long, value_name = "MACHINE", help = format!(
        "A machine file, which names the bus, the nodes and their devices [default without --bus: ${MACHINE}]"
    ))]
    pub machine: Option<PathBuf>,
    #[arg(long, value_name = "FOLDER", help = format!(
        "A folder of EDS, XDD and YAML files, searched by a node's identity [default: ${DESCRIPTIONS}]"
    ))]
    pub descriptions: Option<PathBuf>,
    /// How long to wait for each reply, in milliseconds [default: 1000; for scan 600]
    #[arg(long, value_name = "MS", value_parser = clap::value_parser!(u64).range(1..=600_000))]
    pub timeout: Option<u64>,
    /// The machine, once it has been looked for.
    #[arg(skip)]
    pub loaded: OnceLock<Option<Arc<Machine>>>,
}

/// An open bus.
pub struct Bus {
    pub network: Network,
    /// The simulator behind a simulated bus.
    pub sim: Option<Simulator>,
    /// As it was opened, such as `can0`.
    pub name: String,
    /// The machine that is on it, if a file says so.
    pub machine: Option<Arc<Machine>>,
    /// The descriptions among which a node is looked for.
    pub catalogue: Catalogue,
}

/// A variable that is set and not empty.
fn variable(name: &str) -> Option<PathBuf> {
    let value = env::var_os(name).filter(|value| !value.is_empty());
    value.map(PathBuf::from)
}

impl BusArgs {
    /// The machine file. That of the environment may be of another bus than `--bus`, and is then
    /// not used: its descriptions would give wrong names and units.
    fn machine_file(&self) -> Option<PathBuf> {
        let is_its_bus = self.bus.as_ref().is_none_or(|bus| bus.trim() == TWIN);
        (self.machine.clone()).or_else(|| variable(MACHINE).filter(|_| is_its_bus))
    }

    /// The machine, which is loaded at the first call.
    pub fn machine(&self) -> Outcome<Option<Arc<Machine>>> {
        if let Some(loaded) = self.loaded.get() {
            return Ok(loaded.clone());
        }
        let load = |path: &Path| machine::load(path).map(Arc::new);
        let machine = self.machine_file().as_deref().map(load).transpose()?;
        Ok(self.loaded.get_or_init(|| machine).clone())
    }

    /// The machine, for something that cannot do without.
    pub fn needed_machine(&self, for_what: &str) -> Outcome<Arc<Machine>> {
        self.machine()?.ok_or_else(|| self.no_machine(for_what))
    }

    fn no_machine(&self, for_what: &str) -> Failure {
        let advice = match variable(MACHINE) {
            Some(_) => format!("with --bus, {MACHINE} is not used: add --machine, or set {BUS}"),
            None => format!("give one with --machine, or set {MACHINE}"),
        };
        Failure::usage(format!("{for_what} needs a machine file\n{advice}"))
    }

    /// The name of the bus: the flag's, the environment's or the machine's.
    pub fn name(&self) -> Outcome<String> {
        let set = || variable(BUS).map(|bus| bus.to_string_lossy().into_owned());
        if let Some(bus) = self.bus.clone().or_else(set) {
            return Ok(bus);
        }
        let missing = || {
            Failure::usage(format!(
                "no bus is named\ngive --bus or --machine, or set {BUS} or {MACHINE}\n\
                 `canopenctl adapters` lists this computer's buses"
            ))
        };
        machine::bus_name(&*self.machine()?.ok_or_else(missing)?)
    }

    /// The id of the node that `choice` names.
    pub fn node_id(&self, choice: &NodeChoice) -> Outcome<NodeId> {
        let machine = match choice {
            NodeChoice::Id(_) => None,
            NodeChoice::Name(name) => {
                Some(self.needed_machine(&format!("a node id is 1 to 127, and the name `{name}`"))?)
            }
        };
        choice.id_in(machine.as_deref())
    }

    /// As [`node_id`](Self::node_id), for an id that a node is to get.
    pub fn new_id(&self, choice: &NodeChoice) -> Outcome<NodeId> {
        let id = self.node_id(choice)?;
        match self.machine()? {
            Some(machine) if machine.plan().host_id == id.get() => Err(Failure::usage(format!(
                "the machine's host sends its heartbeat as node {id}, so no node may have that id"
            ))),
            _ => Ok(id),
        }
    }

    /// The bundled descriptions, and those of the user's folder.
    pub fn catalogue(&self) -> Outcome<Catalogue> {
        Catalogue::new(self.descriptions.clone().or_else(|| variable(DESCRIPTIONS)))
    }

    /// Opens the bus. A simulated one runs in virtual time, so that nothing waits.
    pub fn open(&self) -> Outcome<Bus> {
        self.open_with(|sim| Ok(sim.network()))
    }

    /// Opens the bus, with `attach` making the network of a simulated one.
    pub fn open_with(&self, attach: impl FnOnce(&Simulator) -> Outcome<Network>) -> Outcome<Bus> {
        let (machine, name, catalogue) = (self.machine()?, self.name()?, self.catalogue()?);
        let sim = match name.trim().strip_prefix("sim:") {
            Some(nodes) => {
                inputs::note_simulated(nodes);
                Some(name.parse()?)
            }
            None if name.trim() == TWIN => machine.as_deref().map(Simulator::from_machine),
            None => None,
        };
        let network = match &sim {
            Some(sim) => attach(sim)?,
            // Without a machine it may be the name of an interface.
            None if name.trim() == TWIN => Network::open(&name)
                .map_err(|_| self.no_machine("the bus `sim`, unlike sim:DEVICE@NODE,"))?,
            None if self.bus.is_none() && variable(BUS).is_none() => {
                Network::open(&name).map_err(|error| {
                    Failure::error(format!(
                        "{error}\nthat is the machine file's bus; --bus or {BUS} names another, \
                         and --bus sim needs no hardware"
                    ))
                })?
            }
            None => Network::open(&name)?,
        };
        let timeout = self.timeout.map(Duration::from_millis);
        Ok(Bus {
            network: timeout.map_or(network.clone(), |timeout| network.with_timeout(timeout)),
            sim,
            name,
            machine,
            catalogue,
        })
    }
}

impl Bus {
    fn machine_node(&self, id: NodeId) -> Option<MachineNode<'_>> {
        let mut nodes = self.machine.as_ref()?.nodes();
        nodes.find(|node| node.id() == id.get())
    }

    /// `node` with the patience for a restart: the machine file's `boot_timeout`, if that is longer.
    pub fn restarting(&self, node: &Node) -> Node {
        let mut plans = self.machine.iter().flat_map(|it| it.plan().nodes);
        let plan = plans.find(|plan| plan.id == node.id().get());
        let stated = plan.map(|plan| plan.boot_timeout).unwrap_or_default();
        node.with_timeout(stated.max(node.timeout()))
    }

    /// What the machine file calls a node.
    pub fn node_name(&self, id: NodeId) -> Option<&str> {
        self.machine_node(id).map(MachineNode::name)
    }

    /// The id of the node that `choice` names.
    pub fn node_id(&self, choice: &NodeChoice) -> Outcome<NodeId> {
        choice.id_in(self.machine.as_deref())
    }

    /// A node's description from the machine file or the simulator. This sends nothing.
    pub fn known(&self, id: NodeId) -> Option<Arc<Description>> {
        let simulated = || Some(self.sim.as_ref()?.node(id.get()).ok()?.description());
        let stated = self.machine_node(id).map(MachineNode::shared_description);
        stated.or_else(simulated)
    }

    /// A node's description: the [known](Self::known) one, or else the one that has its identity.
    pub fn identify(&self, node: &Node) -> Outcome<Found> {
        let description = match self.known(node.id()) {
            Some(known) => Ok(known),
            None => self.catalogue.find(node)?.map(|entry| entry.description),
        };
        let info = description.as_deref().ok().map(device_info);
        let node = info.map_or(node.clone(), |info| node.with_info(info));
        Ok(Found { node, description })
    }
}
