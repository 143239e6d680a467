//! `canopenctl lss`.

use std::time::Duration;

use canopen_commission::{LssChange, LssTarget, configure_by_lss};
use canopen_runtime::{LssAddress, NodeId};
use serde::Serialize;

use crate::{
    arguments,
    bus::{BusArgs, NodeChoice},
    failure::Outcome,
    json, output,
    progress::Bar,
};

const EXAMPLES: &str = "\
Examples:
  canopenctl lss show --bus can0 --unconfigured
  canopenctl lss set --bus can0 --unconfigured --node-id 5
  canopenctl lss set --bus can0 --node 5 --bit-rate 250k
  canopenctl lss set --bus can0 --address 0xFB:0x6350:0x10000:1001 --node-id 7";

/// Finds a node by the layer setting services, and gives it an id and a bit rate
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Lss {
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Subcommand)]
enum Command {
    /// Shows a node's identity and node id
    #[command(after_help = EXAMPLES)]
    Show(Selection),
    /// Sets a node's id and bit rate, and stores them
    #[command(after_help = EXAMPLES)]
    Set(Set),
}

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("which").required(true).args(["node", "address", "unconfigured"]))]
struct Selection {
    #[command(flatten)]
    bus: BusArgs,
    /// The node that has this id now, or this name in the machine file
    #[arg(long, value_name = "N")]
    node: Option<NodeChoice>,
    /// The node with this identity
    #[arg(long, value_name = "VENDOR:PRODUCT:REVISION:SERIAL", value_parser = arguments::lss_address)]
    address: Option<LssAddress>,
    /// A node that has no id yet; of several, the one with the lowest identity
    #[arg(long)]
    unconfigured: bool,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("what").required(true).multiple(true).args(["node_id", "bit_rate"]))]
struct Set {
    #[command(flatten)]
    selection: Selection,
    /// The new node id, or the name of the machine's node whose id it gets
    #[arg(long, value_name = "N")]
    node_id: Option<NodeChoice>,
    /// The new bit rate, such as 500k
    #[arg(long, value_name = "RATE", value_parser = arguments::bit_rate)]
    bit_rate: Option<u32>,
    /// Do not store: the node forgets the id at power-off
    #[arg(long, conflicts_with = "bit_rate")]
    no_store: bool,
}

#[derive(Serialize)]
struct Report {
    node: Option<u8>,
    identity: json::Identity,
    new_node_id: Option<u8>,
    new_bit_rate: Option<u32>,
    stored: bool,
}

impl Lss {
    pub fn run(self) -> Outcome {
        let mut change = LssChange::default();
        let selection = match self.command {
            Command::Show(selection) => selection,
            Command::Set(set) => {
                let new_id = set.node_id.map(|new| set.selection.bus.new_id(&new));
                change.node_id = new_id.transpose()?;
                change.bit_rate = set.bit_rate;
                change.store = !set.no_store;
                set.selection
            }
        };
        let id = selection.node.map(|node| selection.bus.node_id(&node));
        let target = match (id.transpose()?, selection.address) {
            (Some(id), _) => LssTarget::Node(id),
            (_, Some(address)) => LssTarget::Address(address),
            // Half of the search's 133 questions get no answer, so each has a part of the timeout.
            _ => LssTarget::Unconfigured(
                Duration::from_millis(selection.bus.timeout.unwrap_or(1000)) / 40,
            ),
        };
        let network = selection.bus.open()?.network;
        let spinner = Bar::spinner("searching");
        let found = configure_by_lss(&network, target, change)?;
        drop(spinner);
        let old_id = found.id;
        let LssAddress {
            vendor_id,
            product_code,
            revision,
            serial_number,
        } = found.address;
        if selection.json {
            return json::print(&Report {
                node: old_id.map(NodeId::get),
                identity: json::Identity {
                    vendor_id: Some(vendor_id),
                    product_code: Some(product_code),
                    revision: Some(revision),
                    serial_number: Some(serial_number),
                },
                new_node_id: change.node_id.map(NodeId::get),
                new_bit_rate: change.bit_rate.map(|rate| rate / 1000),
                stored: change.store,
            });
        }
        let has = old_id.map_or("has no node id".into(), |id| format!("is node {id}"));
        output::line(format!(
            "{vendor_id:#X}:{product_code:#X}:{revision:#X}:{serial_number:#X} {has}"
        ))?;
        let stored = if change.store { "stored" } else { "not stored" };
        if let Some(id) = change.node_id {
            let when = if old_id.is_some() {
                "after its next reset"
            } else {
                "now"
            };
            output::line(format!("it is node {id} {when} ({stored})"))?;
        }
        match change.bit_rate {
            Some(rate) => output::line(format!(
                "it runs at {} kbit/s after a power cycle ({stored})",
                rate / 1000
            )),
            None => Ok(()),
        }
    }
}
