//! `canopenctl boot`.

mod steps;

use std::{path::PathBuf, time::Duration};

use canopen_codegen::machine::Machine;
use canopen_runtime::Network;
use canopen_runtime::machine::{NodeFault, NodeStatus, configure};
use canopen_sim::Simulator;
use serde::Serialize;

use crate::{
    bus::{self, BusArgs},
    failure::{Failure, Outcome},
    json, machine, output,
};

/// Configures and starts the nodes of a machine, and gives no drive torque
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  canopenctl boot --machine cell.yaml
  canopenctl boot --machine cell.yaml --dry-run
  canopenctl boot --machine cell.yaml --bus sim

It sends no heartbeat and no SYNC, so no node misses them when it ends.")]
pub struct Boot {
    #[arg(long, value_name = "MACHINE", help = machine::HELP)]
    machine: PathBuf,
    #[arg(long, help = format!("{}; or sim, for the machine's twin [default: the file's]", bus::HELP))]
    bus: Option<String>,
    /// How long to wait for each reply, in milliseconds [default: 1000]
    #[arg(long, value_name = "MS", value_parser = clap::value_parser!(u64).range(1..=600_000))]
    timeout: Option<u64>,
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
        let machine = machine::load(&self.machine)?;
        output::diagnostics(machine.warnings());
        if self.dry_run {
            return steps::print(&machine, self.json);
        }
        let outcome = configure(&self.open(&machine)?, machine.plan())?;
        if self.json {
            json::print(&Report {
                machine: machine.name().into(),
                booted: outcome.is_ready(),
                nodes: outcome.nodes().iter().map(NodeReport::from).collect(),
            })?;
        } else {
            outcome.nodes().iter().try_for_each(output::line)?;
        }
        let missed = outcome.nodes().iter().filter(|node| node.is_missed());
        match missed.map(|node| node.name).collect::<Vec<_>>().join(", ") {
            names if names.is_empty() => Ok(()),
            names => Err(Failure::error(format!(
                "the machine has not booted: it needs {names}"
            ))),
        }
    }

    fn open(&self, machine: &Machine) -> Outcome<Network> {
        let bus = match &self.bus {
            Some(bus) => bus.clone(),
            None => machine::bus_name(machine)?,
        };
        let network = match bus.trim() {
            "sim" => Simulator::from_machine(machine).network(),
            _ => BusArgs { bus, timeout: None }.open()?.network,
        };
        let timeout = self.timeout.map(Duration::from_millis);
        Ok(timeout.map_or(network.clone(), |timeout| network.with_timeout(timeout)))
    }
}
