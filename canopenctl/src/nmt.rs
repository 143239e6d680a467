//! `canopenctl nmt`.

use canopen_commission::command_nmt;
use canopen_runtime::{NmtCommand, NmtState};

use crate::node::{self, NodeChoice};
use crate::{bus::BusArgs, failure::Outcome, output};

/// Starts, stops or resets a node, or all of them
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  canopenctl nmt --bus can0 --node 1 start
  canopenctl nmt --bus can0 --node 1 reset
  canopenctl nmt --bus can0 --all pre-operational

A reset takes the torque off a motor, and some drives fault on stop.")]
#[command(group = clap::ArgGroup::new("whom").required(true).args(["node", "all"]))]
pub struct Nmt {
    #[command(flatten)]
    bus: BusArgs,
    #[arg(long, value_name = "N", help = node::HELP)]
    node: Option<NodeChoice>,
    /// Every node on the bus, without confirmation
    #[arg(long)]
    all: bool,
    #[arg(ignore_case = true)]
    command: Command,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Command {
    /// Go to operational, where PDOs flow
    Start,
    /// Go to stopped, where only NMT and heartbeats work
    Stop,
    /// Go to pre-operational, where all but PDOs works
    #[value(alias = "preop")]
    PreOperational,
    /// Restart the device, which forgets what is not stored
    #[value(alias = "reset-node")]
    Reset,
    /// Restart with the stored values of 1000h to 1FFFh
    ResetCommunication,
}

impl Nmt {
    pub fn run(self) -> Outcome {
        let bus = self.bus.open()?;
        let network = &bus.network;
        let command = match self.command {
            Command::Start => NmtCommand::Start,
            Command::Stop => NmtCommand::Stop,
            Command::PreOperational => NmtCommand::EnterPreOperational,
            Command::Reset => NmtCommand::ResetNode,
            Command::ResetCommunication => NmtCommand::ResetCommunication,
        };
        let Some(node) = &self.node else {
            canopen_commission::broadcast_nmt(network, command)?;
            return output::line("sent to all nodes; `canopenctl scan` shows their states");
        };
        let id = bus.node_id(node)?;
        let node = match self.command {
            Command::Reset | Command::ResetCommunication => bus.restarting(&network.node(id)?),
            _ => network.node(id)?,
        };
        output::line(match command_nmt(&node, command)? {
            Some(NmtState::BootUp) => format!("node {id} has restarted"),
            Some(state) => format!("node {id} is {state}"),
            None => format!("sent to node {id}, which does not tell its state"),
        })
    }
}
