//! The cell on its twin, in virtual time: boot, cycle and recovery as a program sees them.

#![cfg(test)]

mod async_chip;
mod async_host;
mod boot;
mod cycle;
mod hosts;
mod optional;
mod recovery;
mod seeded;

use std::sync::LazyLock;
use std::time::Duration;

use canopen_codegen::machine::{Machine as Loaded, MachineFile};
use canopen_runtime::{Network, machine};
use canopen_sim::Simulator;
use cell::cell::Machine;

const AXES: [&str; 3] = ["x", "y", "z"];

const fn ms(millis: u64) -> Duration {
    Duration::from_millis(millis)
}

fn file() -> MachineFile {
    MachineFile::new("cell.yaml").bundled(canopen_devices::DESCRIPTIONS)
}

fn twin() -> Simulator {
    static CELL: LazyLock<Loaded> = LazyLock::new(|| file().strict(true).load().unwrap());
    let twin = Simulator::from_machine(&CELL);
    twin.set_input("door_closed", true).unwrap();
    twin
}

/// The cell with one line of its file changed.
fn changed(from: &str, to: &str) -> (Simulator, &'static machine::plan::Plan) {
    let text = std::fs::read_to_string("cell.yaml").unwrap();
    assert!(text.contains(from));
    let loaded = file().load_text(text.replace(from, to)).unwrap();
    (Simulator::from_machine(&loaded), loaded.plan())
}

fn booted() -> (Simulator, Network, Machine) {
    let twin = twin();
    let network = twin.network();
    let cell = Machine::boot(&network).unwrap();
    (twin, network, cell)
}

fn homed() -> (Simulator, Network, Machine) {
    let (twin, network, mut cell) = booted();
    cell.enable_and_home().unwrap();
    (twin, network, cell)
}

#[test]
fn the_example_makes_its_parts_through_a_power_cut() {
    let output = std::process::Command::new(env!("CARGO_BIN_EXE_cell"))
        .output()
        .unwrap();
    assert!(output.status.success(), "{output:?}");
    assert_eq!(
        String::from_utf8(output.stdout)
            .unwrap()
            .lines()
            .collect::<Vec<_>>(),
        [
            "part 1 is in the tray",
            "the machine has stopped: x (node 1): it has restarted",
            "part 2 is in the tray",
            "part 3 is in the tray",
        ]
    );
}
