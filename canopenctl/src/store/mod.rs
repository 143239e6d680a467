//! `canopenctl store`, `restore-defaults`, `set-node-id` and `set-bit-rate`: what a node keeps over
//! a power cycle.

mod defaults;
mod guess;
mod suggestion;

use canopen_commission::reset_as;
use canopen_runtime::typed::Activation;

use crate::{
    arguments,
    bus::{Found, NodeArgs, NodeChoice, ask_for_device},
    failure::{Failure, Outcome},
    output,
};
pub use defaults::RestoreDefaults;
use guess::Setting;
use suggestion::Attempt;

/// Stores a node's settings in its non-volatile memory
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  canopenctl store --bus can0 --node 1
  canopenctl store --bus can0 --node 16 --device isv2-can

It stores in the drive's own way, and without a description by 1010h:01.")]
pub struct Store {
    #[command(flatten)]
    node: NodeArgs,
}

impl Store {
    pub fn run(self) -> Outcome {
        let Found { node, description } = self.node.find(&self.node.bus.open()?)?;
        if let Ok(description) = &description {
            self.node.check(&node, description)?;
        }
        node.store().map_err(|error| match &description {
            Err(likely) if error.abort_code().is_some() => {
                let advice = ask_for_device(likely);
                Failure::error(format!(
                    "{error}\nit may store in a way of its own; {advice}"
                ))
            }
            _ => error.into(),
        })?;
        output::line(format!("node {} has stored its settings", node.id()))
    }
}

/// Changes a node's id, by the vendor's method
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  canopenctl set-node-id --bus can0 --node 1 5 --reset
  canopenctl set-node-id --bus can0 --node 40 --device zimmer-acs40 41

The id is stored. Most drives can only do that by storing all their settings.
If the description gives no way, it writes nothing and suggests the YAML that does.")]
pub struct SetNodeId {
    #[command(flatten)]
    node: NodeArgs,
    /// The new node id, 1 to 127, or the name of the machine's node whose id it gets
    #[arg(value_name = "NEW")]
    id: NodeChoice,
    /// Restart the node and wait for it under the new id, if the drive needs no power cycle
    #[arg(long)]
    reset: bool,
}

impl SetNodeId {
    pub fn run(self) -> Outcome {
        let new = self.node.bus.new_id(&self.id)?.get();
        let bus = self.node.bus.open()?;
        let (node, description) = self.node.connect(&bus)?;
        let old = node.id();
        let attempt = Attempt {
            args: &self.node,
            node: &node,
            description: &description,
            setting: Setting::NodeId,
        };
        let pending = attempt.run(|| node.set_node_id(new))?;
        output::line(format!("node {old} has stored the node id {new}"))?;
        if !self.reset {
            return output::line(pending);
        }
        if pending.activation != Activation::ResetNode {
            return Err(Failure::error(format!(
                "a reset is not enough for this drive\n{pending}"
            )));
        }
        reset_as(&bus.restarting(&node), new).map_err(|error| {
            Failure::error(format!(
                "{error}\n{}",
                pending.note.unwrap_or("`canopenctl scan` finds it")
            ))
        })?;
        output::line(format!("it has restarted as node {new}"))
    }
}

/// Changes a node's bit rate, by the vendor's method
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  canopenctl set-bit-rate --bus can0 --node 1 250k
  canopenctl set-bit-rate --bus can0 --node 16 --device isv2-can 1M

The rate is stored. Most drives can only do that by storing all their settings.
If the description gives no way, it writes nothing and suggests the YAML that does.")]
pub struct SetBitRate {
    #[command(flatten)]
    node: NodeArgs,
    /// The new bit rate, such as 500k
    #[arg(value_parser = arguments::bit_rate)]
    rate: u32,
}

impl SetBitRate {
    pub fn run(self) -> Outcome {
        let (node, description) = self.node.connect(&self.node.bus.open()?)?;
        let attempt = Attempt {
            args: &self.node,
            node: &node,
            description: &description,
            setting: Setting::BitRate(self.rate),
        };
        let pending = attempt.run(|| node.set_bit_rate(self.rate))?;
        output::line(format!(
            "node {} has stored the bit rate {} kbit/s\n{pending}\nEvery other node and the adapter need that rate too.",
            node.id(),
            self.rate / 1000
        ))
    }
}
