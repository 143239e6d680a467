//! The machine file that the README shows.

use canopen_codegen::machine::MachineFile;
use canopen_runtime::machine;
use canopen_sim::Simulator;

#[test]
fn its_machine_boots_and_homes() {
    let (_, rest) = include_str!("../../../README.md")
        .split_once("```yaml\n")
        .unwrap();
    let (text, _) = rest.split_once("```").unwrap();
    let file =
        MachineFile::new("../../examples/cell/readme.yaml").bundled(canopen_devices::DESCRIPTIONS);
    let loaded = file.strict(true).load_text(text).unwrap();
    let twin = Simulator::from_machine(&loaded);
    let mut cell = machine::boot(&twin.network(), loaded.plan()).unwrap();
    cell.enable_and_home().unwrap();
    assert!(twin.axis("x").unwrap().is_homed());
}
