//! Runs the cell.
//!
//! ```text
//! cargo run -p cell            on its simulated twin, where a drive loses its power on the way
//! cargo run -p cell -- can0    on the machine
//! ```

use std::process::ExitCode;
use std::time::Duration;

use canopen_codegen::machine::MachineFile;
use canopen_runtime::Network;
use canopen_sim::Simulator;
use cell::{Outcome, Panel};

const PARTS: u32 = 3;
const MOST_FAILURES: u32 = 10;

#[derive(Default)]
struct Console {
    parts: u32,
    failures: u32,
}

impl Panel for Console {
    fn report(&mut self, outcome: Outcome) {
        match outcome {
            Ok(()) => {
                self.parts += 1;
                println!("part {} is in the tray", self.parts);
            }
            Err(error) => {
                self.failures += 1;
                println!("{error}");
            }
        }
    }

    fn goes_on(&self) -> bool {
        self.parts < PARTS && self.failures < MOST_FAILURES
    }
}

/// The simulated operator presses the button twice a second.
fn work_the_button(twin: Simulator, is_pressed: bool) {
    if twin.set_input("start_button", is_pressed).is_ok() {
        let later = twin.clone();
        twin.after(Duration::from_millis(250), move || {
            work_the_button(later, !is_pressed)
        });
    }
}

fn simulate() -> Outcome {
    let file = MachineFile::new(concat!(env!("CARGO_MANIFEST_DIR"), "/cell.yaml"));
    let twin = Simulator::from_machine(&file.bundled(canopen_devices::DESCRIPTIONS).load()?);
    twin.set_input("door_closed", true)?;
    work_the_button(twin.clone(), false);
    let x = twin.node_named("x")?;
    twin.after(Duration::from_secs(4), move || x.reboot());
    cell::run(&twin.network(), &mut Console::default())
}

fn run() -> Outcome {
    match std::env::args().skip(1).collect::<Vec<_>>().as_slice() {
        [] => simulate(),
        [bus] => cell::run(&Network::open(bus)?, &mut Console::default()),
        _ => Err("usage: cell [BUS], such as `cell can0`".into()),
    }
}

fn main() -> ExitCode {
    match run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}
