//! Generates the modules that the programs of the README and the manual include.

use canopen_codegen::machine::MachineFile;

fn main() -> Result<(), canopen_codegen::Error> {
    let cell = MachineFile::new("../../examples/cell/cell.yaml");
    canopen_codegen::Builder::new()
        .device("../../examples/quickstart/servo.eds")
        .machine(cell.bundled(canopen_devices::DESCRIPTIONS))
        .generate()
}
