//! Generates machines of 8 and of 80 nodes.

#[path = "src/machine/file.rs"]
mod file;

use std::path::PathBuf;

use canopen_codegen::Builder;
use canopen_codegen::machine::MachineFile;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut builder = Builder::new();
    for nodes in [8, 80] {
        let path = PathBuf::from(std::env::var("OUT_DIR")?).join(format!("of_{nodes}.yaml"));
        let text = file::text(nodes, 1000);
        // Cargo runs this again when the file is newer than its last run.
        if std::fs::read_to_string(&path).ok().as_ref() != Some(&text) {
            std::fs::write(&path, text)?;
        }
        builder = builder.machine(MachineFile::new(path).bundled(canopen_devices::DESCRIPTIONS));
    }
    Ok(builder.generate()?)
}
