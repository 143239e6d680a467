//! Generates the example cell.

use canopen_codegen::Builder;
use canopen_codegen::machine::MachineFile;

fn main() -> Result<(), canopen_codegen::Error> {
    let file = MachineFile::new("../../examples/cell/cell.yaml");
    Builder::new()
        .machine(file.bundled(canopen_devices::DESCRIPTIONS))
        .generate()
}
