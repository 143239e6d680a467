//! `canopenctl sim`.

use std::path::PathBuf;

use canopen_runtime::transport;
use canopen_sim::{Simulator, Wire};

use crate::{
    arguments,
    failure::{Failure, Outcome},
    machine, output,
};

/// Serves simulated nodes to other programs, until it is stopped
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  canopenctl sim tmcm-1240@1 isv2-can@16 --listen 127.0.0.1:7000
  canopenctl scan --bus slcan-tcp:127.0.0.1:7000
  canopenctl sim --machine cell.yaml --listen 127.0.0.1:7000
  canopenctl sim drive.eds@5 --bus vcan0
  canopenctl sim drive.eds@5+auto_enable+late_start=300ms --bus vcan0")]
#[command(group = clap::ArgGroup::new("where").required(true).args(["listen", "bus"]))]
pub struct Sim {
    /// A description file or bundled name, and a node id; with 255 the node waits for LSS. Each
    /// +HABIT after it gives the node a bad habit
    #[arg(required_unless_present = "machine", value_name = "DEVICE@NODE")]
    nodes: Vec<String>,
    /// Serve the twin of this machine file; with --listen, on a bus that is true to its bit rate
    #[arg(long, value_name = "MACHINE")]
    machine: Option<PathBuf>,
    /// Speak slcan over TCP on HOST:PORT; port 0 picks a free one
    #[arg(long, value_name = "ADDR")]
    listen: Option<String>,
    /// Join a real or virtual bus: can0, slcan:/dev/ttyACM0, slcan-tcp:HOST:PORT, pcan:usb1@500k
    /// or kvaser:0@500k
    #[arg(long)]
    bus: Option<String>,
    /// Make the bus true to this bit rate, such as 125k: frames take their time and wait their turn
    #[arg(long, value_name = "RATE", value_parser = arguments::bit_rate, conflicts_with = "bus")]
    bit_rate: Option<u32>,
}

impl Sim {
    pub fn run(self) -> Outcome {
        let machine = self.machine.as_deref().map(machine::load).transpose()?;
        let sim = machine
            .as_ref()
            .map_or_else(Simulator::new, Simulator::from_machine);
        for nodes in &self.nodes {
            sim.add_all(nodes)?;
        }
        if let Some(bit_rate) = self.bit_rate {
            sim.set_wire(Wire::new(bit_rate));
        }
        if let Some(address) = &self.listen {
            let server = sim.listen(address)?;
            output::line(format!("listening on {}", server.address()))?;
            output::message(format!("use --bus {}; Ctrl-C ends it", server.bus_name()));
            server.wait();
        }
        let bus = self.bus.unwrap_or_default();
        // The other bus takes its own time for each frame.
        sim.remove_wire();
        let bridge = sim.bridge(transport::open(&bus)?)?;
        output::line(format!("serving on {bus}"))?;
        Err(Failure::error(format!("{bus}: {}", bridge.wait())))
    }
}
