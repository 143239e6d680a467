//! From `--bus`, `--node` and `--device` to a node and its description.

use std::{path::PathBuf, sync::Arc, time::Duration};

use canopen_codegen::Description;
use canopen_commission::{Recognition, check_product, device_info, recognise};
use canopen_runtime::{Network, Node};
use canopen_sim::Simulator;

use crate::{
    arguments,
    device::{self, Choice},
    failure::{Failure, Outcome},
    inputs, output,
};

/// The help text of every BUS argument.
pub const HELP: &str = "can0, slcan:/dev/ttyACM0[@500k], slcan-tcp:HOST:PORT, pcan:usb1@500k, \
                        kvaser:0@500k or sim:DEVICE@NODE,...";

/// The arguments that name a bus.
#[derive(clap::Args, Clone, Debug)]
pub struct BusArgs {
    #[arg(long, help = HELP)]
    pub bus: String,
    /// How long to wait for each reply, in milliseconds [default: 1000; for scan 600]
    #[arg(long, value_name = "MS", value_parser = clap::value_parser!(u64).range(1..=600_000))]
    pub timeout: Option<u64>,
}

/// An open bus.
pub struct Bus {
    pub network: Network,
    /// The simulator behind a `sim:` bus.
    pub sim: Option<Simulator>,
}

impl BusArgs {
    /// Opens the bus. A simulated one runs in virtual time, so that nothing waits.
    pub fn open(&self) -> Outcome<Bus> {
        self.open_with(|sim| Ok(sim.network()))
    }

    /// Opens the bus, with `attach` making the network of a simulated one.
    pub fn open_with(&self, attach: impl FnOnce(&Simulator) -> Outcome<Network>) -> Outcome<Bus> {
        let simulated = self.bus.trim().strip_prefix("sim:");
        let sim = simulated.map(|_| self.bus.parse()).transpose()?;
        simulated.into_iter().for_each(inputs::note_simulated);
        let network = match &sim {
            Some(sim) => attach(sim)?,
            None => Network::open(&self.bus)?,
        };
        let timeout = self.timeout.map(Duration::from_millis);
        Ok(Bus {
            network: timeout.map_or(network.clone(), |timeout| network.with_timeout(timeout)),
            sim,
        })
    }
}

/// The arguments that name a node and its description.
#[derive(clap::Args, Clone, Debug)]
pub struct NodeArgs {
    #[command(flatten)]
    pub bus: BusArgs,
    /// The node id, 1 to 127
    #[arg(long, value_name = "N", value_parser = arguments::node_id)]
    pub node: u8,
    #[arg(long, help = format!("{} [default: found from the node]", device::HELP))]
    pub device: Option<PathBuf>,
    #[command(flatten)]
    pub choice: Choice,
    /// Go on if the node reports another identity than is expected
    #[arg(long)]
    pub ignore_identity: bool,
}

/// A node, and its description or else the names of the bundled ones that it looks like.
pub struct Found {
    pub node: Node,
    pub description: Result<Arc<Description>, Vec<String>>,
}

impl NodeArgs {
    /// The node and its description, for a command that changes something: another product than
    /// the one described is refused.
    pub fn connect(&self, bus: &Bus) -> Outcome<(Node, Arc<Description>)> {
        let (node, description) = self.find(bus)?.described()?;
        self.check(&node, &description)?;
        match node.read_identifiers() {
            // The command's own transfers tell whether the node is there.
            Ok(()) | Err(canopen_runtime::Error::NoReply { .. }) => Ok((node, description)),
            Err(error) => Err(error.into()),
        }
    }

    /// The node, and the description from `--device`, from the simulator or by its identity.
    pub fn find(&self, bus: &Bus) -> Outcome<Found> {
        let node = bus.network.node(self.node)?;
        let simulated = bus.sim.as_ref().and_then(|sim| sim.node(self.node).ok());
        let description = match (&self.device, simulated) {
            (Some(device), _) => Ok(Arc::new(self.choice.load(device)?.description)),
            _ if self.choice.variant.is_some() || self.choice.revision.is_some() => {
                return Err(Failure::usage("--variant and --revision need --device"));
            }
            (None, Some(simulated)) => Ok(simulated.description()),
            (None, None) => match recognise(&node, &device::bundled()?)? {
                Recognition::Certain(description) => Ok(Arc::new(description.clone())),
                Recognition::Likely(likely) => Err(likely.iter().map(|d| d.name.clone()).collect()),
            },
        };
        let info = description.as_deref().ok().map(device_info);
        let node = info.map_or(node.clone(), |info| node.with_info(info));
        Ok(Found { node, description })
    }

    /// Refuses another product or firmware than `--device` describes, unless `--ignore-identity`.
    pub fn check(&self, node: &Node, description: &Description) -> Outcome {
        if self.device.is_some() && !self.ignore_identity {
            check_product(node, description)?;
        }
        Ok(())
    }

    /// As [`check`](Self::check), but only warns, for a command that only reads.
    pub fn warn(&self, node: &Node, description: &Description) -> Outcome {
        if self.device.is_some() && !self.ignore_identity {
            match check_product(node, description) {
                Err(other @ canopen_commission::Error::OtherDevice { .. }) => {
                    output::message(format!("warning: {other}"));
                }
                checked => checked?,
            }
        }
        Ok(())
    }
}

impl Found {
    /// The node and its description, or a failure that asks for `--device`.
    pub fn described(self) -> Outcome<(Node, Arc<Description>)> {
        let id = self.node.id();
        match self.description {
            Ok(description) => Ok((self.node, description)),
            Err(likely) => Err(Failure::error(format!(
                "node {id} is not recognised by its identity\n{}",
                ask_for_device(&likely)
            ))),
        }
    }
}

/// Advice for a node without a description.
pub fn ask_for_device(likely: &[String]) -> String {
    match likely {
        [] => "give its EDS or YAML with --device".into(),
        names => format!(
            "going by its entries, try --device {}",
            names.join(" or --device ")
        ),
    }
}
