//! `canopenctl boot`.

mod steps;

use canopen_runtime::machine::{NodeFault, NodeStatus, configure};
use serde::Serialize;

use crate::{
    bus::BusArgs,
    failure::{Failure, Outcome},
    json, output,
};

/// Configures and starts the nodes of a machine, without enabling the drives
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  canopenctl boot --machine cell.yaml
  canopenctl boot --machine cell.yaml --dry-run
  canopenctl boot --machine cell.yaml --bus sim

It sends no heartbeat and no SYNC, so no node misses them when it ends.")]
pub struct Boot {
    #[command(flatten)]
    bus: BusArgs,
    /// List each node's steps, and open no bus
    #[arg(long)]
    dry_run: bool,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Report {
    machine: String,
    booted: bool,
    nodes: Vec<NodeReport>,
}

#[derive(Serialize)]
struct NodeReport {
    name: &'static str,
    node: u8,
    optional: bool,
    status: &'static str,
    message: Option<String>,
}

impl From<&NodeStatus> for NodeReport {
    fn from(node: &NodeStatus) -> Self {
        Self {
            name: node.name,
            node: node.id.get(),
            optional: node.optional,
            status: match node.fault {
                None => "started",
                Some(NodeFault::Absent) => "absent",
                Some(NodeFault::Identity { .. }) => "other_device",
                Some(_) => "failed",
            },
            message: node.fault.as_ref().map(NodeFault::to_string),
        }
    }
}

impl Boot {
    pub fn run(self) -> Outcome {
        let machine = self.bus.needed_machine("`boot`")?;
        output::diagnostics(machine.warnings());
        if self.dry_run {
            return steps::print(&machine, self.json);
        }
        let outcome = configure(&self.bus.open()?.network, machine.plan())?;
        if self.json {
            json::print(&Report {
                machine: machine.name().into(),
                booted: outcome.is_ready(),
                nodes: outcome.nodes().iter().map(NodeReport::from).collect(),
            })?;
        } else {
            outcome.nodes().iter().try_for_each(output::line)?;
        }
        let missed = outcome.nodes().iter().filter(|node| node.blocks_machine());
        match missed.map(|node| node.name).collect::<Vec<_>>().join(", ") {
            names if names.is_empty() => Ok(()),
            names => Err(Failure::error(format!(
                "the machine has not booted: it needs {names}"
            ))),
        }
    }
}
