//! Turns `cell.yaml` into the module `cell`.

use canopen_codegen::Builder;
use canopen_codegen::machine::MachineFile;

fn main() -> Result<(), canopen_codegen::Error> {
    let file = MachineFile::new("cell.yaml").bundled(canopen_devices::DESCRIPTIONS);
    Builder::new().machine(file).generate()
}
