//! From `--node` and `--device` to a node and its description.

use std::{path::PathBuf, str::FromStr, sync::Arc};

use canopen_codegen::{Description, machine::Machine};
use canopen_commission::{check_product, device_info};
use canopen_runtime::{Node, NodeId};

use crate::{
    arguments,
    bus::{Bus, BusArgs},
    device::{self, Choice},
    failure::{Failure, Outcome},
    output,
};

/// A node as the user names it.
#[derive(Clone, Debug, PartialEq)]
pub enum NodeChoice {
    Id(u8),
    /// Its name in the machine file.
    Name(String),
}

impl FromStr for NodeChoice {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.starts_with(|first: char| first.is_alphabetic() || first == '_') {
            true => Ok(Self::Name(text.into())),
            false => arguments::node_id(text).map(Self::Id),
        }
    }
}

impl NodeChoice {
    /// Its id. Only a name needs the machine.
    pub fn id_in(&self, machine: Option<&Machine>) -> Outcome<NodeId> {
        let id = match (self, machine) {
            (Self::Id(id), _) => *id,
            (Self::Name(name), None) => {
                return Err(Failure::usage(format!(
                    "a node id is 1 to 127, and the name `{name}` needs --machine"
                )));
            }
            (Self::Name(name), Some(machine)) => {
                let named = machine.nodes().find(|node| node.name() == name);
                named.map(|node| node.id()).ok_or_else(|| {
                    let names: Vec<_> = machine.nodes().map(|node| node.name()).collect();
                    Failure::usage(format!(
                        "the machine {} has no node `{name}`\nits nodes are {}",
                        machine.name(),
                        names.join(", ")
                    ))
                })?
            }
        };
        NodeId::new(id).map_err(Failure::usage)
    }
}

/// The help text of every `--node`.
pub const HELP: &str = "The node id, 1 to 127, or the node's name in the machine file";

/// The arguments that name a node and its description.
#[derive(clap::Args, Clone, Debug)]
pub struct NodeArgs {
    #[command(flatten)]
    pub bus: BusArgs,
    #[arg(long, value_name = "N", help = HELP)]
    pub node: NodeChoice,
    #[arg(long, help = format!("{} [default: the machine's, or found from the node]", device::HELP))]
    pub device: Option<PathBuf>,
    #[command(flatten)]
    pub choice: Choice,
    /// Go on if the node reports another identity than is expected
    #[arg(long)]
    pub ignore_identity: bool,
}

/// A node, and its description or else the `--device` of each that it looks like.
pub struct Found {
    pub node: Node,
    pub description: Result<Arc<Description>, Vec<String>>,
}

impl NodeArgs {
    pub fn id(&self) -> Outcome<NodeId> {
        self.bus.node_id(&self.node)
    }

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

    /// The node, and the description from `--device`, or else as [`Bus::identify`] finds it.
    pub fn find(&self, bus: &Bus) -> Outcome<Found> {
        let node = bus.network.node(self.id()?)?;
        match &self.device {
            Some(device) => {
                let description = self.choice.load(device)?.description;
                Ok(Found {
                    node: node.with_info(device_info(&description)),
                    description: Ok(Arc::new(description)),
                })
            }
            None if self.choice.variant.is_some() || self.choice.revision.is_some() => {
                Err(Failure::usage("--variant and --revision need --device"))
            }
            None => bus.identify(&node),
        }
    }

    /// Refuses another device than `--device` or the machine file states, unless
    /// `--ignore-identity`.
    pub fn check(&self, node: &Node, description: &Description) -> Outcome {
        Ok(self.compare(node, description)??)
    }

    /// As [`check`](Self::check), but only warns, for a command that only reads.
    pub fn warn(&self, node: &Node, description: &Description) -> Outcome {
        match self.compare(node, description)? {
            Err(other @ canopen_commission::Error::OtherDevice { .. }) => {
                output::message(format!("warning: {other}"));
                Ok(())
            }
            checked => Ok(checked?),
        }
    }

    fn compare(
        &self,
        node: &Node,
        description: &Description,
    ) -> Outcome<Result<(), canopen_commission::Error>> {
        Ok(match (&self.device, self.bus.machine()?) {
            _ if self.ignore_identity => Ok(()),
            (Some(_), _) => check_product(node, description),
            (None, Some(machine)) => check_in_machine(node, &machine),
            (None, None) => Ok(()),
        })
    }
}

/// Refuses another product than the machine file expects at the node's id. The serial number is
/// left to the boot, so that a spare part can be set up.
pub fn check_in_machine(node: &Node, machine: &Machine) -> Result<(), canopen_commission::Error> {
    let mut nodes = machine.nodes().zip(machine.plan().nodes);
    let Some((stated, plan)) = nodes.find(|(stated, _)| stated.id() == node.id().get()) else {
        return Ok(());
    };
    let mut expected = Description::default();
    expected.name.clone_from(&stated.description().name);
    expected.device.clone_from(&stated.description().device);
    expected.identity.vendor_id = plan.identity.vendor_id;
    expected.identity.product_code = plan.identity.product_code;
    expected.identity.revision = plan.identity.revision;
    check_product(node, &expected)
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
        [] => "give its EDS or YAML with --device, or a folder of them with --descriptions".into(),
        [name] => format!("going by its entries, try --device {name}"),
        names => format!(
            "several descriptions fit it: try --device {}",
            names.join(" or --device ")
        ),
    }
}
