//! Generates the machine, and tells the linker where flash and RAM are.

use canopen_codegen::Builder;
use canopen_codegen::machine::MachineFile;

fn main() -> Result<(), canopen_codegen::Error> {
    println!("cargo::rerun-if-changed=link.x");
    println!(
        "cargo::rustc-link-arg=-T{}/link.x",
        env!("CARGO_MANIFEST_DIR")
    );

    let file = MachineFile::new("feeder.yaml");
    Builder::new()
        .machine(file.bundled(canopen_devices::DESCRIPTIONS))
        .generate()
}
