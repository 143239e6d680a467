//! `canopenctl monitor`.

mod live;
mod printer;
mod recording;
mod replay;

use std::{path::PathBuf, time::Duration};

use canopen_codegen::Description;
use canopen_commission::monitor::Monitor as Decoder;
use canopen_runtime::NodeId;

use crate::{
    arguments,
    bus::{self, BusArgs},
    device::Choice,
    failure::{Failure, Outcome},
    output,
};
use printer::View;

/// Shows live traffic or a log in words
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  canopenctl monitor --bus can0 --device tmcm-1240@1 --device drive.eds@2
  canopenctl monitor --bus can0 --read-mappings --changes --record bench.log
  canopenctl monitor --log bench.log --device isv2-can --node 3 --json

Without --read-mappings nothing is sent. Ctrl-C ends it. The exit status is 1 if a log has bad lines.")]
#[group(id = "source", required = true, multiple = false, args = ["bus", "log"])]
pub struct Monitor {
    #[arg(long, help = bus::HELP)]
    bus: Option<String>,
    /// Read candump's output, or a PCAN, MiniMon or ASC trace, in place of a bus; - is standard input
    #[arg(long, value_name = "FILE")]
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
    /// How long --read-mappings waits for each reply, in milliseconds [default: 1000]
    #[arg(long, value_name = "MS", conflicts_with = "log", value_parser = clap::value_parser!(u64).range(1..=600_000))]
    timeout: Option<u64>,
    /// Also write every frame to a candump log
    #[arg(long, value_name = "FILE", conflicts_with = "log")]
    record: Option<PathBuf>,
    /// End after this long
    #[arg(long, value_name = "SECONDS", value_parser = arguments::seconds, conflicts_with = "log")]
    duration: Option<Duration>,
}

/// Descriptions, each for one node or for all others.
type Devices = Vec<(Option<NodeId>, Description)>;

impl Monitor {
    pub fn run(self) -> Outcome {
        let devices = self.devices()?;
        let is_simulated = self.bus.as_ref().is_some_and(|bus| bus.starts_with("sim:"));
        if devices.is_empty() && !self.read_mappings && !is_simulated {
            output::message("note: without --device, only the objects of CiA 301 have names");
        }
        match &self.log {
            Some(path) => replay::run(path, &decoder(&devices), self.view),
            None => {
                let bus = BusArgs {
                    bus: self.bus.clone(),
                    timeout: self.timeout,
                    ..BusArgs::default()
                };
                live::run(self, &bus, devices)
            }
        }
    }

    fn devices(&self) -> Outcome<Devices> {
        let mut devices = Devices::new();
        for argument in &self.device {
            // A path may hold an @ too, but does not end in a number after it.
            let (name, node) = match argument.rsplit_once('@') {
                Some((name, id)) if !id.contains(['.', '/']) => {
                    let id = arguments::node_id(id)
                        .map_err(|why| Failure::usage(format!("--device {argument}: {why}")))?;
                    (name, NodeId::new(id).ok())
                }
                _ => (argument.as_str(), None),
            };
            if devices.iter().any(|(other, _)| *other == node) {
                return Err(Failure::usage(
                    "two descriptions are given for one node\ngive each its own, as --device DEVICE@NODE",
                ));
            }
            devices.push((node, self.choice.load(name)?.description));
        }
        Ok(devices)
    }
}

fn decoder(devices: &Devices) -> Decoder<'_> {
    let mut decoder = Decoder::new();
    for (node, description) in devices {
        decoder.describe(*node, description);
    }
    decoder
}
