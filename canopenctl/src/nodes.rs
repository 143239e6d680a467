//! The arguments of a command that works on one node, on a machine's, or on all of a bus.

use std::{path::PathBuf, sync::Arc, time::Duration};

use canopen_codegen::Description;
use canopen_codegen::commissioning::settings::{axis_offsets, every_axis};
use canopen_commission::{device_info, profile_description, scan};
use canopen_runtime::{Address, Error, Network, Node, NodeId};

use crate::{
    bus::{Bus, BusArgs},
    device::{self, Choice},
    drive_status::read_word,
    failure::{Failure, Outcome},
    node::{self, NodeArgs, NodeChoice},
};

/// The wait for each reply while all 127 ids are asked.
const SCAN_TIMEOUT: Duration = Duration::from_millis(600);

pub const NOBODY: &str =
    "no node answered\ncheck the power, the bit rate, the wiring and the termination";

#[derive(clap::Args)]
pub struct NodesArgs {
    #[command(flatten)]
    pub bus: BusArgs,
    #[arg(long, value_name = "N", help = format!("{} [default: the machine's nodes, or all on the bus]", node::HELP))]
    pub node: Option<NodeChoice>,
    #[arg(long, requires = "node", help = format!("{} [default: the machine's, or found from the node]", device::HELP))]
    device: Option<PathBuf>,
    #[command(flatten)]
    choice: Choice,
    /// Go on if a node reports another identity than is expected
    #[arg(long)]
    ignore_identity: bool,
}

/// A node with its description, or else with what the standards say of it.
pub struct Described {
    pub node: Node,
    pub description: Arc<Description>,
    /// Whether the description is the device's own.
    pub is_own: bool,
}

impl NodesArgs {
    /// The node of `--node`, or the machine's nodes. `None` leaves it to the bus.
    pub fn named(&self, bus: &Bus) -> Outcome<Option<Vec<NodeId>>> {
        if let Some(choice) = &self.node {
            return Ok(Some(vec![bus.node_id(choice)?]));
        }
        let nodes = bus.machine.as_ref().map(|machine| machine.nodes());
        Ok(nodes.map(|nodes| {
            nodes
                .filter_map(|node| NodeId::new(node.id()).ok())
                .collect()
        }))
    }

    /// The [named](Self::named) nodes, or else those that a scan finds.
    pub fn ids(&self, bus: &Bus) -> Outcome<Vec<NodeId>> {
        if let Some(named) = self.named(bus)? {
            return Ok(named);
        }
        let found = scan(&bus.network, self.scan_timeout(), &[])?;
        match found.is_empty() {
            true => Err(Failure::error(NOBODY)),
            false => Ok(found.iter().map(|node| node.id).collect()),
        }
    }

    fn scan_timeout(&self) -> Duration {
        self.bus.timeout.map_or(SCAN_TIMEOUT, Duration::from_millis)
    }

    /// The network, with the timeout for asking all ids.
    pub fn scanning(&self, bus: &Bus) -> Network {
        bus.network.with_timeout(self.scan_timeout())
    }

    /// Whether the command fails without this node.
    pub fn needs(&self, bus: &Bus, id: NodeId) -> bool {
        let mut nodes = bus.machine.iter().flat_map(|machine| machine.nodes());
        self.node.is_some() || !nodes.any(|node| node.id() == id.get() && node.is_optional())
    }

    /// Whether a node is a drive, or not known yet. This sends nothing.
    pub fn may_be_drive(&self, bus: &Bus, id: NodeId) -> bool {
        let known = bus.known(id).filter(|_| !self.has_device());
        known.is_none_or(|known| looks_like_drive(&known))
    }

    /// Whether `--device` states the description.
    pub fn has_device(&self) -> bool {
        self.device.is_some()
    }

    fn one(&self, id: NodeId) -> NodeArgs {
        NodeArgs {
            bus: self.bus.clone(),
            node: NodeChoice::Id(id.get()),
            device: self.device.clone(),
            choice: self.choice.clone(),
            ignore_identity: self.ignore_identity,
        }
    }

    /// Finds the description of a node that answers. Another device than is stated is refused,
    /// since its values would get wrong names and units. This only reads.
    pub fn describe(&self, bus: &Bus, id: NodeId) -> Outcome<Described> {
        let one = self.one(id);
        let found = Described::find(&one, bus)?;
        if found.is_own {
            one.check(&found.node, &found.description)?;
        }
        Ok(found)
    }
}

impl Described {
    /// The node of `args`, whose identity is left to check.
    pub fn find(args: &NodeArgs, bus: &Bus) -> Outcome<Self> {
        let found = args.find(bus)?;
        let Ok(description) = found.description else {
            return Ok(Self::by_the_standards(&found.node)?);
        };
        Ok(Self {
            node: found.node,
            description,
            is_own: true,
        })
    }

    /// Why a node that is described as a drive has no axis to command.
    pub fn why_no_axis(&self) -> Option<String> {
        let is_drive = looks_like_drive(&self.description);
        (is_drive && self.node.info().axes.is_empty()).then(|| {
            let why = self.description.why_no_axis().unwrap_or_default();
            format!("its description has no CiA 402 axis\n{why}")
                .trim_end()
                .into()
        })
    }

    /// `node` with the standard objects of its profile, and of each axis that it has.
    pub fn by_the_standards(node: &Node) -> Result<Self, Error> {
        let read = |index| node.network().block_on(read_word(node.as_async(), index));
        let profile = read(0x1000)?;
        let mut description = profile_description(profile, None);
        for offset in every_axis().filter(|_| profile == Some(402)) {
            let statusword = Address::new(0x6041 + offset, 0);
            if read(statusword.index)?.is_none() {
                description.objects.split_off(&(0x6000 + offset));
                break;
            }
            let mut axis = profile_description(profile, Some(statusword));
            (description.objects).extend(axis.objects.split_off(&(0x6000 + offset)));
            // Vendors read the factor objects in many ways, so without a description there is no scale.
            for index in (0x608B..=0x6097).chain(0x60A8..=0x60AA) {
                description.objects.remove(&(index + offset));
            }
            // These are optional, and others then stand in for them.
            for index in [0x6044, 0x6061, 0x6063, 0x6064, 0x606C].map(|index| index + offset) {
                if read(index)?.is_none() {
                    description.objects.remove(&index);
                }
            }
        }
        Ok(Self {
            node: node.with_info(device_info(&description)),
            description: Arc::new(description),
            is_own: false,
        })
    }
}

/// Many vendors' files leave the profile out.
fn looks_like_drive(description: &Description) -> bool {
    description.profile == Some(402) || axis_offsets(description).next().is_some()
}

pub fn has_axes(description: &Description) -> bool {
    !description.axes().is_empty()
}

/// `x (node 1)`, or `node 1` for one without a name.
pub fn label(name: Option<&str>, id: u8) -> String {
    name.map_or(format!("node {id}"), |name| format!("{name} (node {id})"))
}

/// The text of a failure that concerns one node of several. A wrong call or a description
/// that does not load ends the command.
pub fn about_one(failure: Failure) -> Outcome<String> {
    match failure {
        Failure::Error(text) => Ok(text),
        other => Err(other),
    }
}
