//! `canopenctl monitor`.

mod live;
mod printer;
mod recording;
mod replay;

use std::{path::PathBuf, sync::Arc, time::Duration};

use canopen_codegen::{Description, machine::Machine};
use canopen_commission::monitor::Monitor as Decoder;
use canopen_runtime::NodeId;

use crate::{
    arguments,
    bus::{BusArgs, NodeChoice},
    device::Choice,
    failure::{Failure, Outcome},
    output,
};
use printer::{Printer, View};

/// Decodes the traffic on a bus or in a log
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  canopenctl monitor --machine cell.yaml --node io --changes
  canopenctl monitor --bus can0 --device tmcm-1240@1 --device drive.eds@2
  canopenctl monitor --bus can0 --read-mappings --changes --record bench.log
  canopenctl monitor --log bench.log --device isv2-can --node 3 --json

Without --read-mappings nothing is sent. Ctrl-C ends it. The exit status is 1 if a log has bad lines.")]
pub struct Monitor {
    #[command(flatten)]
    bus: BusArgs,
    /// Read candump's output, or a PCAN, MiniMon or ASC trace, in place of a bus; - is standard input
    #[arg(long, value_name = "FILE", conflicts_with_all = ["bus", "timeout", "descriptions"])]
    log: Option<PathBuf>,
    /// A description file or bundled name, for one node or for all others; may be repeated
    #[arg(long, value_name = "DEVICE[@NODE]")]
    device: Vec<String>,
    #[command(flatten)]
    choice: Choice,
    #[command(flatten)]
    view: View,
    /// First ask the nodes what they are and how their PDOs are mapped
    #[arg(long, conflicts_with = "log")]
    read_mappings: bool,
    /// Also write every frame to a candump log
    #[arg(long, value_name = "FILE", conflicts_with = "log")]
    record: Option<PathBuf>,
    /// End after this long
    #[arg(long, value_name = "SECONDS", value_parser = arguments::seconds, conflicts_with = "log")]
    duration: Option<Duration>,
}

/// What is known of the nodes.
struct Known {
    machine: Option<Arc<Machine>>,
    /// Further descriptions, each for one node or for all others.
    devices: Vec<(Option<NodeId>, Arc<Description>)>,
}

impl Monitor {
    pub fn run(self) -> Outcome {
        // A log may be of another machine than the environment's.
        let machine = match self.log.is_some() && self.bus.machine.is_none() {
            true => None,
            false => self.bus.machine()?,
        };
        let known = Known {
            devices: self.devices(machine.as_deref())?,
            machine,
        };
        match &self.log {
            Some(path) => {
                let printer = Printer::new(&self.view, known.machine.as_deref())?;
                known.note_if_empty("--device or --machine");
                replay::run(path, &known.decoder(), printer)
            }
            None => live::run(&self, known),
        }
    }

    fn devices(
        &self,
        machine: Option<&Machine>,
    ) -> Outcome<Vec<(Option<NodeId>, Arc<Description>)>> {
        let mut devices = Vec::new();
        for argument in &self.device {
            // A path may hold an @ too, but does not end in a node after it.
            let (name, node) = match argument.rsplit_once('@') {
                Some((name, node)) if !node.contains(['.', '/']) => {
                    let node: NodeChoice = (node.parse())
                        .map_err(|why| Failure::usage(format!("--device {argument}: {why}")))?;
                    (name, Some(node.id_in(machine)?))
                }
                _ => (argument.as_str(), None),
            };
            if devices.iter().any(|(other, _)| *other == node) {
                return Err(Failure::usage(
                    "two descriptions are given for one node\ngive each its own, as --device DEVICE@NODE",
                ));
            }
            devices.push((node, Arc::new(self.choice.load(name)?.description)));
        }
        Ok(devices)
    }
}

impl Known {
    fn describes(&self, node: NodeId) -> bool {
        let mut stated = self.machine.iter().flat_map(|machine| machine.nodes());
        stated.any(|stated| stated.id() == node.get())
            || (self.devices.iter()).any(|(id, _)| id.is_none_or(|id| id == node))
    }

    fn note_if_empty(&self, remedies: &str) {
        if self.machine.is_none() && self.devices.is_empty() {
            output::message(format!(
                "note: without {remedies}, only the objects of CiA 301 have names"
            ));
        }
    }

    fn decoder(&self) -> Decoder<'_> {
        let mut decoder = Decoder::new();
        if let Some(machine) = &self.machine {
            decoder.describe_machine(machine);
        }
        for (node, description) in &self.devices {
            decoder.describe(*node, description);
        }
        decoder
    }
}
