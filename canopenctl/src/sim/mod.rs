//! `canopenctl sim`.

mod command;
mod console;
mod input;
mod values;

use std::{path::PathBuf, sync::mpsc, thread};

use canopen_runtime::transport;
use canopen_sim::{Simulator, Wire};

use crate::{
    arguments,
    failure::{Failure, Outcome},
    machine, output,
};
use console::Console;

/// Serves simulated nodes to other programs, until it is stopped
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  canopenctl sim tmcm-1240@1 isv2-can@16 --listen 127.0.0.1:7000
  canopenctl scan --bus slcan-tcp:127.0.0.1:7000
  canopenctl sim --machine cell.yaml --listen 127.0.0.1:7000
  canopenctl sim drive.eds@5 --bus vcan0
  canopenctl sim drive.eds@5+auto_enable+late_start=300ms --bus vcan0

While it runs it takes commands on standard input, such as `set door_closed on`,
`fault 1 0x3210`, `power 1 off` and `pull 1`. The command `help` lists them all.")]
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
        let plans = machine.map_or(&[][..], |machine| machine.plan().nodes);
        let console = Console::new(sim.clone(), plans);
        let (end, ended) = mpsc::channel();
        let _server = match &self.listen {
            Some(address) => {
                let server = sim.listen(address)?;
                output::line(format!("listening on {}", server.address()))?;
                output::message(format!("use --bus {}; Ctrl-C ends it", server.bus_name()));
                Some(server)
            }
            None => {
                let bus = self.bus.unwrap_or_default();
                // The other bus takes its own time for each frame.
                sim.remove_wire();
                let (bridge, end) = (sim.bridge(transport::open(&bus)?)?, end.clone());
                output::line(format!("serving on {bus}"))?;
                spawn(move || drop(end.send(Err(format!("{bus}: {}", bridge.wait())))))?;
                None
            }
        };
        output::message("type `help` for the commands that set inputs and raise faults");
        // A sender stays here, so the end of the input ends nothing.
        let quit = end.clone();
        spawn(move || {
            if console.run() {
                drop(quit.send(Ok(())));
            }
        })?;
        ended.recv().unwrap_or(Ok(())).map_err(Failure::error)
    }
}

fn spawn(work: impl FnOnce() + Send + 'static) -> Outcome {
    let thread = thread::Builder::new().spawn(work);
    (thread.map(drop)).map_err(|cause| Failure::error(format!("cannot start a thread: {cause}")))
}
